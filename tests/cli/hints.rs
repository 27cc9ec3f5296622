//! Errors that teach.

use pretty_assertions::assert_eq;

use crate::support::program;

#[test]
fn a_report_has_the_line_a_caret_and_a_hint() {
    program("var x = 5\nvar y = x-1").run().exits(1).reports(
        "\
Error on line 2: Undefined variable 'x-1'
  2 | var y = x-1
    |         ^
  hint: 'x-1' is one name; put spaces around the operator: 'x - 1'
",
    );
}

#[test]
fn the_caret_is_under_the_fault() {
    let rows = [
        ("var x = 1 + 4 / 0", "/ 0"),
        ("var x = x + 1", "x + 1"),
        ("var x = \"x\" + \"a $x\"", "x\""),
        ("echo who is $who", "who"),
        ("var a = (1 + ) * 2", ") * 2"),
        ("var a = 1 + \"${\"", "\"${\""),
        ("goto go", "go"),
        ("var s = 'a' + 'b", "'b"),
    ];
    for (source, from_caret) in rows {
        let report = program(source).run().stderr;
        let lines: Vec<&str> = report.lines().collect();
        assert_eq!(&lines[1][lines[2].find('^').unwrap()..], from_caret, "{report}");
    }
}

#[test]
fn the_caret_allows_for_tabs_and_wide_characters() {
    program("if true\n\tvar x = \"語\" - 1").run().mentions("  2 |     var x = \"語\" - 1\n    |                  ^\n");
}

#[test]
fn a_long_line_is_cut_and_control_characters_are_named() {
    let report = program(format!("var x = {0}\"\x1b\" @ {0}1", "1 + ".repeat(1000))).run().exits(1).stderr;
    assert!(report.len() < 400 && report.contains("\"\\u{1b}\" @"), "{report}");
}

#[test]
fn common_mistakes_get_hints() {
    let rows = [
        ("var x = 1\nvar y = -x", "write '0 - x'"),
        ("var y = -(1)", "no unary minus"),
        ("var a = 1\nvar c = a&&a", "'a && a'"),
        ("x = 5", "'var x = ...'"),
        ("x=5", "'var x = ...'"),
        ("n += 1", "'var n = n + 1'"),
        ("var count = 1\necho $cuont", "did you mean 'count'?"),
        ("var done = True", "did you mean 'true'?"),
        ("ehco hi", "did you mean 'echo'?"),
        ("label start\ngoto strat", "did you mean 'start'?"),
        ("elif true", "write 'else if'"),
        ("if false\n    echo a\nelif true\n    echo b", "write 'else if'"),
        ("If true\n    echo b", "did you mean 'if'?"),
        ("if 1 = 1\n    echo a", "write '=='"),
        ("if true:\n    echo a", "indentation makes the block"),
        ("if true\n    echo a\n\techo b", "mix tabs and spaces"),
        ("var s = \u{201c}hi\u{201d}", "U+201C is a curly quote"),
        ("var s = \"hi\u{201d}", "U+201D is a curly quote"),
        ("var\u{a0}x = 1", "U+00A0 is a no-break space"),
        ("if true\n\u{a0}\u{a0}echo a", "on line 2, U+00A0 is a no-break space"),
        ("var café = 1", "must be ASCII"),
        ("foo:", "write 'label foo'"),
        (":foo", "write 'label NAME'"),
        ("for i in 1..3\n    echo $i", "'for i in 1 to 3'"),
        ("if true and false\n    echo a", "'&&'"),
        ("if true then\n    echo a", "Dash has no 'then'"),
        ("let x = 1", "set with 'var'"),
        ("// note", "starts with '#'"),
        ("1 + 2", "an expression is no statement"),
        (if cfg!(windows) { "hostname" } else { "sh" }, "--external-commands"),
    ];
    for (source, hint) in rows {
        program(source).run().exits(1).mentions("\n  hint: ").mentions(hint);
    }
}

#[test]
fn no_hint_is_made_up() {
    for source in ["var a = 1\necho $b", "zzzzzz", "var x = 1 / 0"] {
        let report = program(source).run().exits(1).stderr;
        assert!(!report.contains("hint"), "{report}");
    }
}
