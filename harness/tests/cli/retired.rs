//! The declarations file, and what becomes of a retired name.

use pretty_assertions::assert_eq;

use crate::gate::{echo, sound};
use crate::since::DECLARATIONS;
use crate::support::Scratch;

fn with_retirements() -> Scratch {
    sound().file(DECLARATIONS, "[retired]\n'old/case' = 'It pinned what is open.'\n'old.rule' = 'Left open.'\n")
}

#[test]
fn a_faulty_declaration_is_reported_at_its_line() {
    let rows = [
        ("[editorial]\ntoy.plain = 'No quotes.'", "cannot read the declarations"),
        ("\n[editoral]", "cannot read the declarations"),
        ("[retired]\n'a/b' = 'Unclosed", "cannot read the declarations"),
        ("[retired]\n'a/b' = ' '", "`a/b` is declared without a reason"),
        ("[editorial]\n'toy/plain' = 'Why.'", "`toy/plain` is declared editorial, but is no rule"),
        ("[corrected]\n'toy/plane' = 'Why.'", "`toy/plane` is declared corrected, but is no case"),
    ];
    for (text, problem) in rows {
        sound().file(DECLARATIONS, text).check().finds(&[&format!("{DECLARATIONS}:2: {problem}")]);
    }
}

#[test]
fn a_retired_name_is_never_used_again() {
    with_retirements().check().finds(&[]);
    let suite = with_retirements()
        .file("conformance/old/case.dash", echo("again", "old.rule"))
        .file("spec/old.md", "\n### Again `old.rule` (core)\n");
    suite
        .check()
        .finds(&["conformance/old/case.dash:1: `old/case` is retired", "spec/old.md:2: `old.rule` is retired"]);
}

#[test]
fn only_a_name_that_existed_can_be_retired() {
    let suite = sound().committed().file(DECLARATIONS, "[retired]\n'toy/plane' = 'Gone.'\n'toy.*' = 'Gone.'\n");
    let found = ["2: `toy/plane` is declared retired, but never existed", "3: `toy.*` is declared retired, but never"];
    let [case, rule] = found.map(|problem| format!("{DECLARATIONS}:{problem}"));
    suite.since_head().finds(&[&case, &rule]).says("the nearest is `toy/plain`");
}

#[test]
fn a_name_may_have_come_and_gone_since_the_revision() {
    let suite = sound().committed().file("conformance/old/case.dash", echo("old", "old.rule"));
    let suite = suite.file("spec/old.md", "### Old `old.rule` (core)\n").committed();
    let suite = suite.without("conformance/old/case.dash").without("spec/old.md");
    let suite = suite.file(DECLARATIONS, with_retirements().read(DECLARATIONS)).committed();
    suite.conform("check --since HEAD~2").finds(&[]);
}

#[test]
fn a_baseline_may_name_a_retired_case_until_it_is_updated() {
    let suite = with_retirements().file("known.txt", "old/case # ours fails\nold/*\nold\n");
    suite.conform("--suite . --baseline known.txt").exits(0);
    suite.conform("--suite . --baseline known.txt --update-baseline").exits(0);
    assert_eq!(suite.read("known.txt"), "");
    suite.file("known.txt", "old/other\n").conform("--suite . --baseline known.txt").exits(1).says("matches no case");
}

#[test]
fn a_filter_may_name_what_is_retired() {
    let suite = with_retirements();
    for filter in ["old/case", "old.rule", "old", "'old.*' --level core"] {
        suite.conform(&format!("--suite . {filter}")).exits(0).says("is retired").says("0 passed");
        suite.conform(&format!("--suite . toy/plain {filter}")).exits(0).says("1 passed");
    }
    suite.conform("--suite . old/other").exits(2);
    suite.conform("--suite . old/case toy/fancy --level core").exits(2);
}

#[test]
fn explain_gives_the_reason() {
    with_retirements()
        .conform("explain --suite . old/case")
        .exits(0)
        .says("old/case is retired: It pinned what is open.");
}
