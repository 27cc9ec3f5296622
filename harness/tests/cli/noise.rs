//! `check --since`: which changes to a case back a changed rule, and which are only noise.

use crate::gate::sound;
use crate::since::LONE_RULE;
use crate::support::{Ran, Scratch};

const CASE: &str = "conformance/toy/loop.dash";
const TEXT: &str = r#"var n = (2)
for i in 1 to n
    if "a #1" != 'b  c'
        echo it's $i
    sleep $#0
launch
#--- It counts.
# rule: toy.plain
# stdout: "1\n2\n"
# error: line 6
"#;

type Edits<'a> = &'a [(&'a str, &'a str)];

const COMMENTS: [Edits; 8] = [
    &[("var", "# x\nvar")],
    &[("to n", "to n # x")],
    &[("(2)", "(2)#x")],
    &[("to n", "to n\t# \"x\"")],
    &[("$i", "$i # isn't it")],
    &[("'b  c'", "'b  c' # 'd'")],
    &[("launch", "launch #")],
    &[("var", "# x\nvar"), ("line 6", "line 7")],
];
const SPACING: [Edits; 8] = [
    &[("launch", "\nlaunch")],
    &[("n = (2)", "n=( 2 )")],
    &[("1 to", "1\t to")],
    &[("to n", "to n ")],
    &[("    ", "\t")],
    &[("var", "\nvar"), ("line 6", "line 7")],
    &[("# stdout", "# source: crlf\n# stdout")],
    &[("if \"a", "if\"a")],
];
const PADDING: [Edits; 5] = [
    &[("var", "var unused = 1\nvar")],
    &[("launch", "launch\nvar unused = 1")],
    &[("var", "var unused = 1\nvar"), ("line 6", "line 7")],
    &[("# stdout", "# stdin: \"x\"\n# file: x\n# args: [\"x\"]\n# stdout")],
    &[("# stdout", "# stdout-like")],
];

const RENAMES: [Edits; 5] = [
    &[("for i", "for _unused")],
    &[("for i", "for turn-count"), ("$i", "$turn-count")],
    &[("var n", "var last"), ("to n", "to last")],
    &[("for i", "for k"), ("$i", "$k")],
    &[("for i", "for k"), ("$i", "$k"), ("launch", "launch\nvar unused = 1")],
];

fn edited(edits: Edits) -> String {
    edits.iter().fold(TEXT.to_owned(), |text, (old, new)| {
        assert!(text.contains(old));
        text.replace(old, new)
    })
}

/// The rule mentions whitespace and comments in passing, and its last sentence is replaced.
fn with_sentence(sentence: &str) -> Scratch {
    let suite =
        sound().file(CASE, TEXT).edit("spec/toy.md", "The text of the plain rule.", "A comment has spaces. It is so.");
    suite.committed().edit("spec/toy.md", "It is so.", sentence)
}

fn after(suite: &Scratch, edits: Edits) -> Ran {
    suite.write(CASE, edited(edits));
    suite.since_head()
}

#[test]
fn noise_in_a_case_does_not_back_a_rule() {
    let suite = with_sentence("It is not so.\n\n<!-- After a comment on its name. -->\n\n#### Exception");
    for edits in COMMENTS.iter().chain(&SPACING).chain(&PADDING).chain(&RENAMES) {
        after(&suite, edits).finds(&[LONE_RULE]);
    }
}

#[test]
fn noise_in_a_copy_of_a_case_does_not_back_a_rule() {
    let suite = with_sentence("It is not so.");
    for edits in COMMENTS.iter().chain(&SPACING).chain(&PADDING[..3]).chain(&RENAMES) {
        suite.write("conformance/toy/twin.dash", edited(edits));
        suite.since_head().finds(&[LONE_RULE]);
    }
}

#[test]
fn a_real_change_backs_a_rule_however_much_it_looks_like_noise() {
    let changes: [Edits; 8] = [
        &[("#1", "#2")],
        &[("b  c", "b c")],
        &[("b  c", r"b\' # c")],
        &[("$#0", "$#1")],
        &[("    sleep", "sleep")],
        &[("line 6", "line 5")],
        &[("line 6", "line 60")],
        &[("$i", "$i # x"), ("2\\n", "2 # x\\n")],
    ];
    let suite = with_sentence("It is not so.");
    for edits in changes {
        after(&suite, edits).finds(&[]);
    }
}

#[test]
fn a_new_name_backs_a_change_about_names() {
    after(&with_sentence("A name may be long."), RENAMES[0]).finds(&[]);
}

#[test]
fn a_variable_is_renamed_within_quotes_too() {
    let suite = sound().case("toy/v", "var a = 1\necho \"$a ${a} a\"", "").committed().with_rule_changed();
    let suite = suite.case("toy/v", "var b = 1\necho \"$b ${b} a\"", "");
    suite.since_head().finds(&[LONE_RULE]);
    suite.case("toy/v", "var b = 1\necho \"$b ${b} b\"", "").since_head().finds(&[]);
}

#[test]
fn padding_that_alters_how_the_rest_is_read_is_still_noise() {
    for (before, after) in [
        ("for n in 1 to 2", "var n = 0\nfor n in 1 to 2"),
        ("", "var z = 0"),
        ("for n in 1 to 2", "for count in 1 to 2"),
        ("var z = 0\nlaunch", "launch"),
        ("launch 'a'", "launch'a'"),
        ("if a\n  b\n\t\t\tc", "if a\n    b\n\t\t\tc"),
    ] {
        let suite = sound().case("toy/v", before, "").committed().with_rule_changed();
        suite.case("toy/v", after, "").since_head().finds(&[LONE_RULE]);
    }
}

#[test]
fn padding_is_noise_whichever_rule_has_the_case() {
    let others = TEXT.replace("toy.plain", "toy.fancy");
    let borrowed = sound().file(CASE, &others).committed().with_rule_changed();
    after(&borrowed, PADDING[0]).finds(&[LONE_RULE]);
    after(&borrowed, &[("    sleep $#0\n", ""), ("line 6", "line 5")]).finds(&[LONE_RULE]);
    let given_away = sound().file(CASE, TEXT).committed().with_rule_changed();
    after(&given_away, &[PADDING[0][0], ("toy.plain", "toy.fancy")]).finds(&[LONE_RULE]);
    let no_copy = sound().committed().with_rule_changed().case("toy/stop", "echo fancy\nexit", "stdout:\n| fancy");
    no_copy.since_head().finds(&[]);
}

#[test]
fn an_untouched_row_or_item_does_not_set_the_topic() {
    for text in ["| a | b |\n|---|---|\n| t | tab |\n| r | return |", "- a tab\n- a return", "A tab:\n\n- a return"] {
        let suite = sound().file(CASE, TEXT).edit("spec/toy.md", "The text of the plain rule.", text).committed();
        after(&suite.edit("spec/toy.md", "return", "feed"), SPACING[4]).finds(&[LONE_RULE]);
    }
}

#[test]
fn a_line_less_and_an_input_more_are_noise_together_too() {
    let suite = sound().case("toy/v", "launch\nexit", "").committed().with_rule_changed();
    suite.case("toy/v", "launch", "dir: box").since_head().finds(&[LONE_RULE]);
}

#[test]
fn more_inputs_are_new_to_a_case_that_has_some() {
    let suite = sound().case("toy/ls", "ls", "file: a").committed().with_rule_changed();
    suite.case("toy/ls", "ls", "file: a\nfile: .hidden").since_head().finds(&[]);
}

#[test]
fn comments_back_a_change_about_comments_and_spacing_one_about_spacing() {
    let rows = [("A `#` may follow.", &COMMENTS[..], &SPACING[..]), ("Tabs may follow.", &SPACING, &COMMENTS)];
    for (sentence, real, noise) in rows {
        let suite = with_sentence(sentence);
        real.iter().for_each(|edits| _ = after(&suite, edits).finds(&[]));
        noise.iter().for_each(|edits| _ = after(&suite, edits).finds(&[LONE_RULE]));
    }
}

#[test]
fn a_rule_whose_title_is_about_comments_is_backed_by_one() {
    let suite = sound().file(CASE, TEXT).edit("spec/toy.md", "Plain things", "Comments").committed();
    after(&suite.with_rule_changed(), COMMENTS[0]).finds(&[]);
}

#[test]
fn a_folder_that_a_case_already_had_is_no_new_input() {
    let suite = sound().case("toy/deep", "ls", "dir: a/b").committed().with_rule_changed();
    suite.case("toy/deep", "ls", "dir: a/b\ndir: a").since_head().finds(&[LONE_RULE]);
}

#[test]
fn a_name_that_is_introduced_and_never_read_is_still_a_name() {
    for program in ["for column in 1 to 2\n    echo", "input column", "label column\ngoto column"] {
        let suite = sound().case("toy/named", program, "").committed().with_rule_changed();
        suite.case("toy/named", &program.replace("column", "col"), "").since_head().finds(&[LONE_RULE]);
    }
}
