//! A broken suite is refused, with the file and the line.

use crate::support::Scratch;

#[test]
fn each_malformed_key_is_named_with_its_line() {
    // The keys start on line 4.
    let rows = [
        ("stdot:\n| a", ":4: unknown key `stdot`\n    fix: did you mean `stdout`?"),
        ("exit: 1\n| a", ":5: a misplaced `# |` line"),
        ("stdout:\n|a", ":5: cannot read `# |a`"),
        ("stdout: hello", ":4: `stdout` cannot be `hello`"),
        ("stdout: \"a\"\nstdout: \"b\"", ":5: `stdout` is given twice"),
        ("stdout: \"a\"\nstdout-contains: a", ":5: the stream already has another kind"),
        ("stdout-contains:", ":4: `stdout-contains` has no value"),
        ("exit: 256", ":4: `exit` cannot be `256`"),
        ("error: 3", ":4: `error` cannot be `3`"),
        ("error: line 0", ":4: `error` cannot be `line 0`"),
        ("error: line 1\nexit: 0", ":5: an `error` cannot have `exit: 0`"),
        ("needs: network", ":4: unknown word `network`"),
        ("source: cr crlf", ":4: `cr` and `crlf` exclude each other"),
        ("args: a b", ":4: `args` cannot be `a b`"),
        ("min-time: soon", ":4: `min-time` cannot be `soon`"),
        ("file: ../out", ":4: `file` cannot be `../out`"),
        ("dir: /tmp/out", ":4: `dir` cannot be `/tmp/out`"),
        ("file: a\nfile: a/b", ":5: a path is both a file and a folder"),
        ("uses: toy.fancyy", ":4: unknown rule `toy.fancyy`"),
    ];
    for (keys, problem) in rows {
        Scratch::new()
            .case("toy/a", "", keys)
            .conform("--suite .")
            .exits(2)
            .says(&format!("conformance/toy/a.dash{problem}"));
    }
}

#[test]
fn all_broken_files_are_named_in_one_run() {
    Scratch::new()
        .file("conformance/toy/a.dash", "true\n#---No space.\n# rule: toy.plain\n")
        .file("conformance/toy/b.dash", "true\n#--- No rule.\n")
        .file("conformance/toy/c.dash", b"true\n#--- Caf\xe9.\n# rule: toy.plain\n")
        .file("conformance/toy/d.dash", "#--- The program comes late.\n# rule: toy.plain\ntrue\n")
        .conform("--suite .")
        .exits(2)
        .says("a.dash:2: no line starts with `#--- `")
        .says("b.dash:2: the case cites no rule")
        .says("c.dash:2: unreadable text")
        .says("legacy code page")
        .says("d.dash:3: cannot read `true`");
}

#[cfg(unix)]
#[test]
fn trailing_blanks_in_the_expectations_change_nothing() {
    let case = "printf 'a\\n\\n' \n#--- Padded. \n# rule: toy.plain \t\n# stdout: \n# | a \n# | \n \n# exit: 0 ";
    Scratch::new().file("conformance/toy/a.dash", case).on_sh("").exits(0);
}

#[test]
fn a_newer_format_is_named_as_such() {
    let suite = Scratch::new().file("conformance/suite.toml", "format = 4\nlanguages = []\n");
    suite.conform("--suite .").exits(2).says("format 4 is newer than this dash-conform");
}

#[test]
fn an_empty_or_absent_suite_is_no_pass() {
    Scratch::new().conform("--suite .").exits(2).says("the suite has no cases");
    Scratch::empty().conform("--suite .").exits(2).says("it has no spec/ folder");
}

#[cfg(unix)]
#[test]
fn a_suite_may_have_its_own_extension_and_any_folder_name() {
    let suite = Scratch::empty()
        .file("[x] y/conformance/suite.toml", "format = 1\nname = \"Sh\"\nversion = \"1\"\nextension = \"sh\"\n")
        .file("[x] y/spec/a.md", "## It runs `a.runs` (core)\n")
        .file("[x] y/conformance/a/[b].sh", "echo ${0##*.}\n#--- It runs.\n# rule: a.runs\n# stdout:\n# | sh\n");
    suite.conform("--suite '[x] y' --impl sh 'a/[b]'").exits(0).says("1 passed");
    suite.conform("--suite '[x] y'").exits(2).says("give --impl");
}
