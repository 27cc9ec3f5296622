//! `check --since`: which changes pass.

use crate::gate::{echo, sound};
use crate::support::{Ran, Scratch};

pub const SPEC: &str = "spec/toy.md";
pub const PLAIN: &str = "conformance/toy/plain.dash";
pub const FANCY: &str = "conformance/toy/fancy.dash";
pub const SPARE: &str = "conformance/toy/spare.dash";
pub const DECLARATIONS: &str = "conformance/changes.toml";

pub const LONE_RULE: &str = "spec/toy.md:3: rule `toy.plain` changed, but none of its cases";
pub const LONE_CASE: &str =
    "conformance/toy/plain.dash:5: the expectation of `toy/plain` changed, but none of its rules did";

/// A committed suite, in which `toy.plain` has a case to spare.
pub fn released() -> Scratch {
    sound().file(SPARE, echo("spare", "toy.plain")).committed()
}

impl Scratch {
    pub fn since_head(&self) -> Ran {
        self.conform("check --since HEAD")
    }

    pub fn with_rule_changed(self) -> Self {
        self.edit(SPEC, "of the plain rule", "of the plain new rule")
    }

    pub fn with_expectation_changed(self) -> Self {
        self.edit(PLAIN, "| plain", "| plain!")
    }
}

#[test]
fn no_change_passes() {
    released().since_head().finds(&[]).says("No rule or case has changed.").never_says("outside the rules");
}

#[test]
fn an_honest_change_passes() {
    let suite = released().with_rule_changed();
    suite.since_head().finds(&[LONE_RULE]).says(r#"add `"toy.plain" = "REASON"` under [editorial]"#);
    suite.with_expectation_changed().since_head().finds(&[]).says("rule changed  toy.plain").never_says("outside");
}

#[test]
fn a_new_case_a_new_program_or_a_retired_case_also_backs_a_rule() {
    let changed = || released().with_rule_changed();
    changed().file("conformance/toy/more.dash", echo("more", "toy.plain")).since_head().finds(&[]);
    changed().edit(PLAIN, "echo plain", "echo 'plain'").since_head().finds(&[]);
    let retired = |why: &str| changed().without(SPARE).file(DECLARATIONS, format!("retired.'toy/spare' = '{why}'"));
    retired("toy.plain now leaves it open.").since_head().finds(&[]);
    retired("Left open by `toy.plain`.").since_head().finds(&[]);
    retired("Left open by toy.plain.").since_head().finds(&[]);
    retired("Redundant.").since_head().finds(&[LONE_RULE]);
    retired("Covered by toy.plain-text.").since_head().finds(&[LONE_RULE]);
}

#[test]
fn a_new_rule_needs_a_new_test_or_a_declaration() {
    let added = || {
        let suite = released();
        let page = suite.read(SPEC) + "\n### Odd things work `toy.odd` (clarified)\n\nSo they do.\n";
        suite.file(SPEC, page)
    };
    let cited = || added().edit(SPARE, "toy.plain", "toy.plain toy.odd");
    cited().since_head().finds(&["spec/toy.md:11: rule `toy.odd` is new, but none of its cases tests anything new"]);
    cited().file(DECLARATIONS, "editorial.'toy.odd' = 'Split from toy.plain.'").since_head().finds(&[]);
    added().file("conformance/toy/odd.dash", echo("odd", "toy.odd")).since_head().finds(&[]);
    added().since_head().exits(1).never_says("anything new");
}

#[test]
fn a_word_in_the_why_does_not_make_spacing_a_test() {
    for why in ["*Why:*", "*Why*:"] {
        let suite =
            released().edit(SPEC, "of the plain rule.\n", &format!("of the new rule.\n\n{why} it saves space.\n"));
        suite.edit(PLAIN, "echo plain", "\necho plain").since_head().exits(1).says("tests anything new");
    }
}

#[test]
fn a_new_why_does_not_excuse_a_new_expectation() {
    let suite = released().edit(SPEC, "of the plain rule.\n", "of the plain rule.\n\n*Why:* it is plain.\n");
    suite.since_head().finds(&[LONE_RULE]);
    let suite = suite.with_expectation_changed();
    suite.since_head().finds(&[LONE_CASE]);
    let suite = suite.edit(SPEC, "\n\n*Why:*", "\n \n__Why:__");
    suite.since_head().finds(&[LONE_CASE]);
    suite.edit(SPEC, "the plain rule", "the *plain* rule").since_head().finds(&[LONE_CASE]);
}

#[test]
fn an_example_alone_does_not_excuse_a_new_expectation() {
    let with = |block: &str| {
        let suite = released().edit(SPEC, "of the plain rule.\n", &format!("of the plain rule.\n\n{block}\n"));
        suite.with_expectation_changed().since_head()
    };
    with("```dash\necho a\n```\n```output\na\n```").finds(&[LONE_CASE]);
    with("#### Example\n\n```Dash\necho a\n```\n```output\na\n```").finds(&[LONE_CASE]);
    let split = released().edit(SPEC, "of the plain rule.", "of the\n\n```dash\n```\n```output\n```\n\n`plain` rule.");
    split.with_expectation_changed().since_head().finds(&[LONE_CASE]);
    with("```text\nline = word\n```").finds(&[LONE_CASE]);
}

#[test]
fn a_case_that_is_commented_out_or_overwritten_by_another_backs_no_rule() {
    for program in
        ["# echo spare\n#--- Nothing.\n# rule: toy.plain\n", &format!("# Again.\n{}", echo("plain", "toy.plain"))]
    {
        released().with_rule_changed().file(SPARE, program).since_head().finds(&[LONE_RULE]);
    }
}

#[test]
fn citing_a_failure_changes_what_a_case_of_dash_expects_but_tests_nothing_new() {
    let base = || {
        let suite = released().edit("conformance/suite.toml", "Toy", "Dash").edit(SPEC, "toy.fancy", "status.failure");
        suite.edit(FANCY, "toy.fancy", "status.failure").committed()
    };
    let cited = || base().edit(PLAIN, "# stdout", "# uses: status.failure\n# stdout");
    cited().since_head().exits(1).says("the expectation of `toy/plain` changed");
    cited().with_rule_changed().since_head().finds(&[LONE_RULE]);
    cited().committed().edit(PLAIN, "# uses: status.failure\n", "").since_head().exits(1).says("the expectation of");
}

#[test]
fn a_case_with_no_statement_backs_no_rule() {
    released().with_rule_changed().case("toy/later", "# To be written", "").since_head().finds(&[LONE_RULE]);
}

#[test]
fn a_case_that_is_padded_and_moved_to_another_rule_does_not_back_the_one_it_left() {
    let suite = released().with_rule_changed().edit(SPARE, "toy.plain", "toy.fancy");
    suite.edit(SPARE, "echo spare", "var a = 1\necho spare").since_head().finds(&[LONE_RULE]);
}

#[test]
fn a_change_of_level_excuses_no_expectation() {
    let suite = released().edit(SPEC, "(clarified)", "(core)").edit(FANCY, "| fancy", "| other");
    suite.since_head().finds(&["conformance/toy/fancy.dash:5: the expectation of `toy/fancy` changed"]);
}

#[test]
fn a_changed_file_among_the_pages_is_mentioned() {
    let suite = sound().file("spec/table.csv", "1\n").committed();
    suite.file("spec/table.csv", "2\n").since_head().finds(&[]).says("has changed in spec/table.csv");
}

#[test]
fn a_cosmetic_touch_of_a_case_does_not_back_a_rule() {
    let touches = [
        ("It prints.", "It prints well."),
        ("echo plain\n", "# A remark.\n\necho plain \n"),
        ("# stdout:\n# | plain", "# exit: 0\n# stdout: \"plain\\n\""),
        ("# stdout:", "# needs: time\n# stdout:"),
    ];
    for (old, new) in touches {
        released().edit(PLAIN, old, new).since_head().finds(&[]);
        released().with_rule_changed().edit(PLAIN, old, new).since_head().finds(&[LONE_RULE]);
    }
}

#[test]
fn a_renamed_case_a_borrowed_case_and_another_rules_case_do_not_back_a_rule() {
    let changed = || released().with_rule_changed();
    let renamed = changed().without(SPARE).file("conformance/toy/extra.dash", echo("spare", "toy.plain"));
    renamed.file(DECLARATIONS, "retired.'toy/spare' = 'Renamed.'").since_head().finds(&[LONE_RULE]);
    changed().edit(FANCY, "toy.fancy", "toy.fancy toy.plain").since_head().finds(&[LONE_RULE]);
    changed()
        .file("conformance/toy/more.dash", echo("more", "toy.fancy\n# uses: toy.plain"))
        .since_head()
        .finds(&[LONE_RULE]);
}

#[cfg(unix)]
#[test]
fn a_suite_that_moves_and_leaves_a_link_is_still_compared() {
    let suite = released().without(SPARE);
    std::fs::create_dir(suite.path("new")).unwrap();
    for part in ["spec", "conformance"] {
        std::fs::rename(suite.path(part), suite.path("new").join(part)).unwrap();
        std::os::unix::fs::symlink(format!("new/{part}"), suite.path(part)).unwrap();
    }
    suite.conform("check --suite new --since HEAD").exits(1).says("`toy/spare` vanished");
}

#[test]
fn a_rules_level_is_part_of_it() {
    let suite = released().edit(SPEC, "(clarified)", "(core)");
    suite.since_head().finds(&["spec/toy.md:7: rule `toy.fancy` went from clarified to core, but"]);
    let suite = suite.file(DECLARATIONS, "editorial.'toy.fancy' = 'The original shows it.'");
    suite
        .since_head()
        .finds(&[])
        .says("Core\n    rule changed  toy.fancy: Fancy things work (was clarified, now core;");
}

#[test]
fn what_a_conversation_awaits_is_an_expectation() {
    let suite = sound().format(2).case("toy/talk", "input a", "await: \"name?\"\nsend: \"x\"").committed();
    let suite = suite.case("toy/talk", "input a", "send: \"x\"");
    suite.since_head().exits(1).says("the expectation of `toy/talk` changed");
    suite.case("toy/talk", "input a", "send: \"x\"\nawait: \"name?\"").since_head().exits(1);
}

#[test]
fn an_expectation_does_not_change_alone() {
    released().with_expectation_changed().since_head().finds(&[LONE_CASE]);
    released().with_expectation_changed().edit(PLAIN, "echo plain", "echo plain!").since_head().finds(&[LONE_CASE]);
    released().edit(PLAIN, "# | plain", "# exit: 3\n# | plain").since_head().exits(1).never_says("vanished");
    released().edit(PLAIN, "# | plain\n", "").since_head().finds(&["conformance/toy/plain.dash:2: the expectation"]);
    released()
        .edit(PLAIN, "| plain", "| plain\n# exit: 3")
        .since_head()
        .finds(&["conformance/toy/plain.dash:6: the exp"]);
}

#[test]
fn a_change_to_a_rule_that_a_case_uses_explains_its_new_expectation() {
    let suite = released().with_rule_changed().with_expectation_changed().edit(FANCY, "| fancy", "| fancy!");
    suite.since_head().finds(&["conformance/toy/fancy.dash:5: the expectation of `toy/fancy` changed"]);
    suite.edit(FANCY, "# stdout:", "# uses: toy.plain\n# stdout:").since_head().finds(&[]);
}

#[test]
fn a_broken_suite_can_be_mended() {
    let suite = sound().edit(PLAIN, "stdout", "stduot").committed().edit(PLAIN, "stduot", "stdout");
    suite.since_head().finds(&[]).says("malformed then: conformance/toy/plain.dash");
}

#[test]
fn what_was_broken_is_not_mended_by_vanishing() {
    let suite = released().edit(SPARE, "stdout", "stduot").committed().without(SPARE);
    suite.since_head().finds(&["conformance/toy/spare.dash:1: case `toy/spare` vanished"]);
    let record = "conformance/versions.toml";
    sound().file(record, "=======").committed().without(record).since_head().exits(1).says("record was dropped");
}

#[test]
fn markup_or_spacing_anywhere_in_a_rule_excuses_no_expectation() {
    for (old, new) in [
        ("Plain things", "`Plain` *things*"),
        ("the plain rule", "the<br><b>plain</b> <a id=\"x\"></a>rule"),
        ("plain rule.", "plain rule ."),
        ("plain rule.", "plain, rule."),
        ("The text of the plain", "> [!NOTE]\n> The text of the plain"),
        ("The text of the plain rule.", "<div>\nThe text of the plain rule.\n</div>"),
        ("plain rule.", "plain rule.\n\nFor example:\n\n```text\necho\n```\n\n**Why.** So."),
    ] {
        released().edit(SPEC, old, new).with_expectation_changed().since_head().finds(&[LONE_CASE]);
    }
    released().edit(SPEC, "Plain things", "Plainer things").with_expectation_changed().since_head().finds(&[]);
}

#[test]
fn a_label_that_is_defined_elsewhere_is_markup() {
    let suite = released().edit(SPEC, "the plain rule.", "the [plain] [rule][plain].[^note]");
    let suite = suite.edit(SPEC, "# Toy\n", "# Toy\n\n[plain]: toy.md\n\n[^note]: A note.\n");
    suite.with_expectation_changed().since_head().finds(&[LONE_CASE]);
}

#[test]
fn a_block_of_code_excuses_an_expectation_only_if_it_is_no_example_and_is_edited() {
    let blocks = "plain rule.\n\n```dash\necho a\n```\n```output\na\n```\n\n```text\nx = y\n```";
    let changed = || sound().edit(SPEC, "plain rule.", blocks).committed().with_expectation_changed();
    changed().edit(SPEC, "```dash", "```text").edit(SPEC, "```output", "```").since_head().finds(&[LONE_CASE]);
    changed().edit(SPEC, "x = y", "x = z").since_head().finds(&[]);
}

#[test]
fn the_summary_names_another_rule_that_excuses_a_change() {
    let suite = released().with_expectation_changed().edit(PLAIN, "# stdout", "# uses: toy.fancy\n# stdout");
    suite.edit(SPEC, "fancy rule", "other rule").since_head().says("expectation; by way of toy.fancy");
    let suite =
        released().edit(PLAIN, "echo plain", "echo 'plain'").edit(PLAIN, "# stdout", "# uses: toy.fancy\n# stdout");
    suite.edit(SPEC, "fancy rule", "other rule").since_head().says("program; by way of toy.fancy");
}

#[test]
fn words_that_only_move_into_or_out_of_a_why_or_a_block_excuse_no_expectation() {
    let text = "plain `rule` here.\n\n*Why:* one. Two.\n\nLast.";
    for (old, new) in
        [("\n\n*Why", "\n*Why"), (" Two", "\n\nTwo"), ("\n\nLast", " Last"), (" `rule` ", "\n```\nrule\n```\n")]
    {
        let suite = sound().edit(SPEC, "plain rule.", text).committed().edit(SPEC, old, new);
        suite.with_expectation_changed().since_head().finds(&[LONE_CASE]);
    }
}

#[test]
fn a_changed_rule_that_a_case_stops_citing_excuses_nothing() {
    let uses = "# uses: toy.fancy\n# stdout";
    let suite = sound().file(SPARE, echo("spare", "toy.plain")).edit(PLAIN, "# stdout", uses).committed();
    let suite = suite.edit(SPEC, "fancy rule", "other rule").file(FANCY, echo("other", "toy.fancy"));
    suite.edit(PLAIN, uses, "# stdout").with_expectation_changed().since_head().finds(&[LONE_CASE]);
}

#[test]
fn a_placeholder_does_not_make_a_variables_name_a_test() {
    let suite =
        sound().edit(SPEC, "plain rule.", "plain `input NAME` rule.").edit(PLAIN, "echo plain", "a = 1\necho plain");
    let suite =
        suite.committed().edit(SPEC, "The text of the plain", "The words of the plain").edit(PLAIN, "a = 1", "b = 1");
    suite.since_head().finds(&[LONE_RULE]);
}

#[test]
fn a_mention_that_follows_a_rule_to_its_new_id_excuses_no_expectation() {
    let suite = sound().edit(SPEC, "plain rule.", "plain rule, unlike `toy.fancy`.").committed();
    let suite = suite.edit(SPEC, "toy.fancy", "toy.grand").edit(FANCY, "toy.fancy", "toy.grand");
    let suite = suite.file(DECLARATIONS, "retired.'toy.fancy' = 'Renamed.'");
    suite.with_expectation_changed().since_head().finds(&[LONE_CASE]);
}

#[test]
fn a_letter_that_is_only_read_is_a_variables_name() {
    let suite = sound().edit(PLAIN, "echo plain", "echo plain$x").committed().with_rule_changed();
    suite.edit(PLAIN, "$x", "$y").since_head().finds(&[LONE_RULE]);
}

#[test]
fn a_mention_that_follows_a_rule_through_a_split_excuses_no_expectation() {
    let second = "conformance/toy/second.dash";
    let suite = sound().file(second, echo("second", "toy.fancy"));
    let suite = suite.edit(SPEC, "plain rule.", "plain rule, unlike `toy.fancy`.").committed();
    let suite = suite.edit(SPEC, "toy.fancy", "toy.grand").edit(FANCY, "toy.fancy", "toy.grand");
    let suite = suite.edit(SPEC, "fancy rule.", "fancy rule.\n\n### Part `toy.bit` (clarified)");
    let suite = suite.file(DECLARATIONS, "retired.'toy.fancy' = 'Renamed.'\neditorial.'toy.bit' = 'Split off.'");
    suite.edit(second, "toy.fancy", "toy.bit").with_expectation_changed().since_head().finds(&[LONE_CASE]);
}
