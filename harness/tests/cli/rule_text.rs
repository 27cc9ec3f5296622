//! `check --since`: what a rule's text is, and when it has changed.

use crate::gate::sound;
use crate::since::{LONE_RULE, SPEC, released};
use crate::support::Scratch;

const RICH_TEXT: &str =
    "One *two* `a  b`\nthree [four](toy.md).\n\n- five six\n\n| a | b |\n|---|---|\n\n```text\nx\n  y\n```";

fn with_rich_text() -> Scratch {
    sound().edit(SPEC, "The text of the plain rule.", RICH_TEXT).committed()
}

#[test]
fn a_table_or_a_footnote_above_a_line_is_no_heading() {
    for added in ["| a | b |\n| --- | --- |\n| c | d |", "[^a]: A note."] {
        let suite = released().edit(SPEC, "of the plain rule.\n", &format!("of the plain rule.\n\n{added}\n---\n"));
        suite.since_head().finds(&[LONE_RULE]);
    }
}

#[test]
fn a_hash_at_the_end_of_a_title_is_part_of_it() {
    let suite = sound().edit(SPEC, "Plain things work", "Plain #").committed();
    suite.edit(SPEC, "Plain #", "Plain ##").since_head().finds(&[LONE_RULE]);
}

#[test]
fn an_underlined_heading_that_runs_on_is_all_part_of_its_rule() {
    let heading = "Plain things work `toy.plain` (core)";
    let suite = sound().edit(SPEC, &format!("### {heading}"), &format!("{heading}\nIt is 1.\n---")).committed();
    suite.edit(SPEC, "It is 1.", "It is 2.").since_head().finds(&[LONE_RULE]);
}

#[test]
fn a_comment_or_an_alignment_anywhere_in_a_rule_is_no_change() {
    let text = "One `a` two\nthree.\n\n| x | y |\n| --- | --- |\n| p | q |\n\n`<!-- code -->`";
    let suite = || sound().edit(SPEC, "The text of the plain rule.", text).committed();
    for (old, new) in [
        ("One", "<!-- c --> One"),
        ("three.", "three <!-- c -->."),
        ("three.", "<!-- c\n\nd -->\nthree."),
        ("two", "<!-- c -->two"),
        ("### Plain", "### <!-- c --> Plain"),
        ("| p", "| <!-- c --> p"),
        ("| --- | --- |", "| :-- | --: |"),
    ] {
        suite().edit(SPEC, old, new).since_head().finds(&[]).says("No rule or case has changed.");
    }
    suite().edit(SPEC, "code", "other").since_head().finds(&[LONE_RULE]);
}

#[test]
fn a_merge_conflict_is_not_taken_for_a_heading() {
    let suite = released().edit(SPEC, "fancy rule.", "fancy rule.\n\n<<<<<<< HEAD\nOne.\n=======\nTwo.\n>>>>>>> other");
    suite.since_head().finds(&["spec/toy.md:11: a merge conflict is unresolved"]);
}

#[test]
fn rewrapping_is_no_change() {
    let edits = [
        ("One *two* `a  b`\nthree", "One\n_two_\n`a  b`   three"),
        ("- five six", "* five\n  six"),
        ("| a | b |\n|---|---|", "| a   | b   |\n| --- | --- |"),
        ("\n", "\r\n"),
        ("### Plain", "\n\n## Plain"),
        ("(toy.md).", "(toy.md). <!-- A remark -->"),
        ("One *two*", "<!-- A\n\nremark -->\n\n<a id=\"plain\"></a>\n\n<a name=\"one\"></a> One *two*"),
    ];
    for (old, new) in edits {
        with_rich_text().edit(SPEC, old, new).since_head().finds(&[]).says("No rule or case").never_says("outside");
    }
}

#[test]
fn a_rule_may_move_to_another_page() {
    let rule = "### Fancy things work `toy.fancy` (clarified)\n\nThe text of the fancy rule.\n";
    released().edit(SPEC, rule, "").file("spec/zoo.md", rule).since_head().finds(&[]).says("No rule or case");
}

#[test]
fn whatever_a_reader_would_see_is_a_change() {
    let edits = [
        ("Plain things", "Some things"),
        ("`a  b`", "`a b`"),
        ("`a  b`", "`a  b `"),
        ("  y", " y"),
        ("five six", "fivesix"),
        ("(toy.md)", "(#toy)"),
    ];
    for (old, new) in edits {
        with_rich_text().edit(SPEC, old, new).since_head().finds(&[LONE_RULE]);
    }
}

#[test]
fn html_and_indented_code_are_compared_as_they_are_seen() {
    for (old, new) in
        [("    a  b", "    a b"), ("<pre>\na\n  b\n</pre>", "<pre>\na\nb\n</pre>"), ("To \\<END>.", "To <END>.")]
    {
        let suite = sound().edit(SPEC, "The text of the plain rule.", old).committed();
        suite.edit(SPEC, old, new).since_head().finds(&[LONE_RULE]);
    }
    let titled = sound().edit(SPEC, "### Plain", "### + Plain").committed();
    titled.edit(SPEC, "+ Plain", "* Plain").since_head().finds(&[LONE_RULE]);
    let linked = sound().edit(SPEC, "# Toy", "# Toy\n\n[v]: toy.md").committed();
    linked.edit(SPEC, "toy.md", "#toy").since_head().says("outside the rules has changed");
}

#[test]
fn text_under_a_deeper_heading_belongs_to_the_rule() {
    let adding = |text: &str| released().edit(SPEC, "### Fancy", &format!("{text}\n\n### Fancy")).since_head();
    for text in ["#### Exception\n\nNot on Sundays.", "###### Never", "> # Note\n> Not on Sundays."] {
        adding(text).finds(&[LONE_RULE]).never_says("outside the rules");
    }
    for text in ["### Aside\n\nMore.", "## Part two\n\n#### Aside"] {
        adding(text).finds(&[]).says("No rule or case").says("outside the rules");
    }
}

#[test]
fn a_rule_under_another_has_its_own_text_and_no_more() {
    let nested = || {
        let suite = sound().edit(SPEC, "### Fancy", "#### Fancy");
        suite.edit(SPEC, "fancy rule.", "fancy rule.\n\n##### Inner\n\n#### Outer").committed()
    };
    nested().edit(SPEC, "Inner", "Other").since_head().finds(&["spec/toy.md:7: rule `toy.fancy` changed"]);
    nested().edit(SPEC, "Outer", "Other").since_head().finds(&[LONE_RULE]);
    nested().edit(SPEC, "### ", "## ").since_head().finds(&[]).says("No rule or case");
}
