//! `check --since`: what the lines of `changes.toml` excuse, and for how long.

use crate::since::{DECLARATIONS, FANCY, LONE_CASE, LONE_RULE, PLAIN, SPEC, released};

#[test]
fn a_rule_is_held_to_be_editorial_although_an_old_line_with_its_reason_is_tidied_away() {
    let suite = released().file(DECLARATIONS, "editorial.'toy.fancy' = 'Wording.'").committed();
    let suite = suite.with_rule_changed().edit(DECLARATIONS, "toy.fancy", "toy.plain");
    suite.with_expectation_changed().since_head().exits(1).says("is declared editorial");
}

#[test]
fn an_editorial_merge_of_two_rules_excuses_no_expectation() {
    let suite = released().edit(SPEC, "### Fancy things work `toy.fancy` (clarified)", "").edit(
        FANCY,
        "toy.fancy",
        "toy.plain",
    );
    let suite = suite.file(DECLARATIONS, "retired.'toy.fancy' = 'Merged.'\neditorial.'toy.plain' = 'Took it in.'");
    suite.since_head().finds(&[]);
    suite.edit(FANCY, "| fancy", "| other").since_head().exits(1).says("`toy.plain` is declared editorial");
}

#[test]
fn the_advice_pasted_with_its_blank_is_no_reason() {
    let suite = released().with_rule_changed();
    for blank in ["REASON", "todo: explain", "..."] {
        suite.write(DECLARATIONS, format!("editorial.'toy.plain' = '{blank}'"));
        suite.since_head().exits(1).says("without a reason");
    }
}

#[test]
fn a_name_does_not_vanish_unless_it_is_retired() {
    let suite = released().without(FANCY).edit(SPEC, " `toy.fancy` (clarified)", "");
    suite.since_head().finds(&[
        "conformance/toy/fancy.dash:1: case `toy/fancy` vanished",
        "spec/toy.md:7: rule `toy.fancy` vanished",
    ]);
    let suite =
        suite.file(DECLARATIONS, "[retired]\n\"toy.fancy\" = \"Left open.\"\n\"toy/fancy\" = \"With its rule.\"\n");
    suite.since_head().finds(&[]).says("rule removed  toy.fancy: Fancy things work (retired: Left open.)");

    let suite = suite.committed().without(DECLARATIONS);
    let withdrawn = ["`toy.fancy`", "`toy/fancy`"].map(|name| format!("{DECLARATIONS}:1: {name} is no longer listed"));
    suite.since_head().finds(&[&withdrawn[0], &withdrawn[1]]);
}

#[test]
fn another_spelling_of_a_path_is_no_name_to_retire() {
    released().file(DECLARATIONS, "retired.'./toy/plain' = 'Gone.'").since_head().exits(1).says("never existed");
}

#[test]
fn an_editorial_declaration_counts_once() {
    let suite = released().with_rule_changed().file(DECLARATIONS, "[editorial]\n'toy.plain' = 'A clearer word.'");
    suite.since_head().finds(&[]).says("Editorial, with nothing to implement").says("editorial: A clearer word.");

    let suite = suite.committed().edit(SPEC, "new rule", "newer rule").edit(DECLARATIONS, "A clearer", "a  clearer,");
    suite.since_head().finds(&[LONE_RULE]).says("reason at conformance/changes.toml:2");
    suite.edit(DECLARATIONS, "clearer", "still clearer").since_head().finds(&[]);
}

#[test]
fn a_correction_counts_once_and_may_then_be_deleted() {
    let suite =
        released().with_expectation_changed().file(DECLARATIONS, "corrected.'toy/plain' = 'It misread the rule.'");
    suite.since_head().finds(&[]).says("(expectation; corrected: It misread the rule.)");

    let suite = suite.committed().edit(PLAIN, "plain!", "plain?");
    suite.since_head().finds(&[LONE_CASE]);
    suite.edit(PLAIN, "plain?", "plain!").without(DECLARATIONS).since_head().finds(&[]);
}

#[test]
fn an_editorial_change_does_not_explain_a_new_expectation() {
    let suite =
        released().with_rule_changed().with_expectation_changed().file(DECLARATIONS, "editorial.'toy.plain' = 'Typo.'");
    suite
        .since_head()
        .finds(&["conformance/toy/plain.dash:5:"])
        .says("the change to `toy.plain` is declared editorial");
}

#[test]
fn a_declaration_needs_its_change() {
    let suite = released().file(DECLARATIONS, "editorial.'toy.plain' = 'Soon.'\ncorrected.'toy/plain' = 'Soon.'");
    suite.since_head().finds(&[
        "conformance/changes.toml:1: `toy.plain` is declared editorial, but has not",
        "conformance/changes.toml:2:",
    ]);
}

#[test]
fn an_old_editorial_line_is_pointed_out_when_its_rule_changes_in_earnest() {
    let suite = released().file(DECLARATIONS, "editorial.'toy.plain' = 'Reworded.'").committed();
    suite.since_head().never_says("Delete the old");
    let suite = suite.with_rule_changed().with_expectation_changed();
    suite.since_head().finds(&[]).says("Delete the old `editorial` line of toy.plain");
}

#[test]
fn punctuation_within_a_word_does_not_renew_a_reason() {
    let suite = released().file(DECLARATIONS, "editorial.'toy.plain' = 'Re-worded.'").committed().with_rule_changed();
    suite.edit(DECLARATIONS, "Re-worded", "Reworded").since_head().finds(&[LONE_RULE]);
}

#[test]
fn malformed_declarations_can_be_mended_without_losing_their_lines() {
    let line = "editorial.'toy.plain' = 'Reworded.'\n";
    released().file(DECLARATIONS, line.repeat(2)).committed().file(DECLARATIONS, line).since_head().finds(&[]);
}

#[test]
fn other_blanks_are_no_reasons_either() {
    let with = |reason: &str| released().file(DECLARATIONS, format!("editorial.'toy.plain' = '{reason}'")).check();
    for blank in ["YOUR REASON HERE", "reason: TODO", "n/a", "WIP"] {
        with(blank).exits(1).says("without a reason");
    }
    with("Reason: it drops a TODO.").finds(&[]);
}
