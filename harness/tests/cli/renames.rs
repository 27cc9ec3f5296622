//! `check --since`, on rules and cases that go on under a new name.

use crate::gate::{echo, sound};
use crate::since::{DECLARATIONS, FANCY, LONE_CASE, LONE_RULE, PLAIN, SPARE, SPEC, released};

#[test]
fn a_rule_does_not_change_unseen_under_a_new_id() {
    let renamed = released().edit(SPEC, "toy.fancy", "toy.grand").edit(FANCY, "toy.fancy", "toy.grand");
    let renamed = renamed.file(DECLARATIONS, "retired.'toy.fancy' = 'Renamed.'");
    renamed.since_head().finds(&[]);
    let changed = renamed.edit(SPEC, "the fancy rule", "another rule");
    changed.since_head().finds(&["spec/toy.md:7: rule `toy.grand` changed, but none of its cases"]);
    let changed = changed.edit(FANCY, "| fancy", "| grand");
    changed.since_head().finds(&[]);

    let lone_case = "conformance/toy/fancy.dash:5: the expectation of `toy/fancy` changed";
    let editorial = changed.edit(DECLARATIONS, "retired", "editorial.'toy.grand' = 'Clearer.'\nretired");
    editorial.since_head().finds(&[lone_case]);
    editorial.edit(SPEC, "another rule", "the fancy rule").since_head().finds(&[lone_case]);
}

#[test]
fn a_rule_does_not_change_unseen_with_its_cases_renamed_too() {
    let suite = released().edit(SPEC, "Fancy things work `toy.fancy`", "Grand things fail `toy.grand`").without(FANCY);
    let suite = suite.file("conformance/toy/grand.dash", echo("fancy", "toy.grand").replacen("\n", " # note\n", 1));
    let suite = suite.file(DECLARATIONS, "[retired]\n'toy.fancy' = 'Renamed.'\n'toy/fancy' = 'Renamed.'");
    suite.since_head().finds(&["spec/toy.md:7: rule `toy.grand` changed, but none of its cases"]);
}

#[test]
fn a_merge_of_two_rules_does_not_drop_one_unseen() {
    let suite =
        released().edit(SPEC, "### Fancy things work `toy.fancy` (clarified)\n\nThe text of the fancy rule.\n", "");
    let suite = suite.edit(SPEC, "toy.plain", "toy.both").edit(FANCY, "toy.fancy", "toy.both");
    let suite = suite.edit(PLAIN, "toy.plain", "toy.both").edit(SPARE, "toy.plain", "toy.both");
    let suite = suite.file(DECLARATIONS, "[retired]\n'toy.plain' = 'Merged.'\n'toy.fancy' = 'Merged.'");
    suite.since_head().finds(&["spec/toy.md:3: rule `toy.both` went from clarified to core, but none of its cases"]);
}

#[test]
fn two_rules_with_one_title_may_both_be_renamed() {
    let suite = sound().edit(SPEC, "Fancy things", "Plain things").committed();
    let suite = suite.edit(SPEC, "`toy.", "`new.").edit(PLAIN, "toy.", "new.").edit(FANCY, "toy.", "new.");
    let suite = suite.file(DECLARATIONS, "[retired]\n'toy.plain' = 'Renamed.'\n'toy.fancy' = 'Renamed.'");
    suite.since_head().finds(&[]);
    suite.with_expectation_changed().since_head().finds(&[LONE_CASE]);
}

#[test]
fn a_rename_does_not_revive_a_spent_excuse() {
    let suite = sound().file(DECLARATIONS, "editorial.'toy.fancy' = 'Clearer.'\n").committed();
    let suite = suite.edit(SPEC, "toy.fancy", "toy.grand").edit(FANCY, "toy.fancy", "toy.grand");
    let suite = suite.file(DECLARATIONS, "editorial.'toy.grand' = 'Clearer.'\nretired.'toy.fancy' = 'Renamed.'");
    suite.since_head().finds(&[]);
    let suite = suite.edit(SPEC, "the fancy rule", "another rule");
    suite.since_head().finds(&["spec/toy.md:7: rule `toy.grand` changed, but none of its cases"]);
    suite.edit(DECLARATIONS, "Clearer.", "Plainer.").since_head().finds(&[]).says("editorial: Plainer.");
}

#[test]
fn nor_does_moving_it_to_another_rule() {
    let suite = sound().file(DECLARATIONS, "editorial.'toy.fancy' = 'Clearer.'\n").committed().with_rule_changed();
    suite.edit(DECLARATIONS, "toy.fancy", "toy.plain").since_head().finds(&[LONE_RULE]);
}

const EXTRA: &str = "conformance/toy/extra.dash";

#[test]
fn an_expectation_does_not_change_unseen_under_a_new_name() {
    let suite = released().without(SPARE).file(EXTRA, echo("spare", "toy.plain"));
    let suite = suite.file(DECLARATIONS, "retired.'toy/spare' = 'Renamed.'");
    suite.since_head().finds(&[]);
    let suite = suite.edit(EXTRA, "| spare", "| extra").edit(EXTRA, "echo spare", "echo  spare # tidied");
    suite.since_head().finds(&["conformance/toy/extra.dash:5: the expectation of `toy/extra` changed"]);
    suite.edit(DECLARATIONS, "retired", "corrected.'toy/extra' = 'Wrong.'\nretired").since_head().finds(&[]);
}

#[test]
fn nor_does_what_a_renamed_case_awaits() {
    let keys = |awaited| format!("await: \"{awaited}\"\nsend: \"x\"\nstdout: \"ready\"");
    let suite = sound().format(2).case("toy/spare", "ask a", &keys("ready")).committed();
    let suite = suite.without(SPARE).case("toy/extra", "ask line", &keys("r"));
    let suite = suite.file(DECLARATIONS, "retired.'toy/spare' = 'Renamed.'");
    suite.since_head().exits(1).says("the expectation of `toy/extra` changed");
}

#[test]
fn cases_that_differ_only_in_spacing_are_each_followed_through_a_rename() {
    let suite = sound().case("toy/a", "go on", "exit: 1").case("toy/b", "go  on", "exit: 2").committed();
    let suite = suite.without("conformance/toy/a.dash").without("conformance/toy/b.dash");
    let suite = suite.case("toy/c", "go on", "exit: 1").case("toy/d", "go  on", "exit: 2");
    let suite = suite.file(DECLARATIONS, "[retired]\n'toy/a' = 'Renamed.'\n'toy/b' = 'Renamed.'");
    suite.since_head().finds(&[]);
    suite.case("toy/c", "go on", "exit: 2").since_head().exits(1).says("the expectation of `toy/c` changed");
}
