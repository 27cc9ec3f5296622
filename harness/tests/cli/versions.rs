//! The record of a suite's versions, and how the gate keeps it true.

use pretty_assertions::assert_eq;

use crate::gate::{echo, sound};
use crate::since::DECLARATIONS;
use crate::support::Scratch;

const RECORD: &str = "conformance/versions.toml";
const PLAIN: &str = "conformance/toy/plain.dash";
const SPARE: &str = "conformance/toy/spare.dash";
const MORE: &str = "conformance/toy/more.dash";
const CHANGED: &str = "conformance/toy/plain.dash:1: `toy/plain`, a case of version 1, changed, but none of its rules";

impl Scratch {
    #[track_caller]
    fn recorded(self) -> Self {
        self.conform("check --record").finds(&[]);
        self
    }

    fn at_version_2(self) -> Self {
        self.edit("conformance/suite.toml", "\"1\"", "\"2\"")
    }

    fn with_more(self) -> Self {
        self.file(MORE, echo("more", "toy.plain"))
    }

    fn without_record_of(self, name: &str) -> Self {
        let record = self.read(RECORD);
        let line = record.lines().find(|line| line.starts_with(&format!("\"{name}\""))).unwrap();
        self.edit(RECORD, line, "")
    }
}

fn released() -> Scratch {
    sound().file(SPARE, echo("spare", "toy.plain")).recorded().committed()
}

#[test]
fn cases_may_be_added_described_and_cited_anew() {
    let suite = released().with_more().edit(PLAIN, "It prints.", "It shows.").edit(PLAIN, "\n", "\r\n");
    suite.edit(SPARE, "# stdout:", "# uses: toy.fancy\n# needs: time\n# stdout:").since_head().finds(&[]);
}

#[test]
fn a_recorded_case_changes_only_with_its_rule_or_a_correction() {
    for (old, new) in [("| plain", "| other"), ("echo plain", "echo 'plain'"), ("# stdout:", "# file: x\n# stdout:")] {
        let changed = || released().edit(PLAIN, old, new);
        changed().check().finds(&[CHANGED]);
        changed().since_head().finds(&[CHANGED]);
        changed().file(DECLARATIONS, "corrected.'toy/plain' = 'Wrong.'").since_head().finds(&[]);
    }
    let suite = released().edit(PLAIN, "| plain", "| other").with_rule_changed();
    suite.since_head().finds(&[]);
    suite.committed().check().finds(&[]);
}

#[test]
fn an_excuse_that_is_spent_or_editorial_does_not_take_a_case_out_of_a_version() {
    let spent = released().file(DECLARATIONS, "corrected.'toy/plain' = 'Long ago.'").committed();
    let editorial = released().with_rule_changed().file(DECLARATIONS, "editorial.'toy.plain' = 'Typo.'");
    for suite in [spent, editorial] {
        let ran = suite.edit(PLAIN, "echo plain", "echo 'plain'").since_head();
        ran.finds(&["conformance/toy/plain.dash:2: `toy/plain`, a case of version 1, changed, but"]);
    }
}

#[test]
fn a_recorded_case_that_was_corrected_once_is_still_guarded() {
    let corrected = released().edit(PLAIN, "echo plain", "echo 'plain'");
    let corrected = corrected.file(DECLARATIONS, "corrected.'toy/plain' = 'Wrong.'").committed();
    let again = corrected.edit(PLAIN, "'plain'", "\"plain\"");
    again.since_head().finds(&["conformance/toy/plain.dash:2: `toy/plain`, a case of version 1, changed, but"]);
    again.edit(PLAIN, "\"plain\"", "plain").since_head().exits(1);
}

#[test]
fn the_simplest_case_asks_nothing_new_of_any_version_or_level() {
    let with = |name| released().edit("conformance/suite.toml", "format", &format!("simplest = \"{name}\"\nformat"));
    with("toy/plain").check().finds(&[]);
    let corrected =
        with("toy/plain").edit(PLAIN, "| plain", "| other").file(DECLARATIONS, "corrected.'toy/plain' = 'Wrong.'");
    for suite in [with("toy/fancy"), corrected] {
        suite.check().finds(&["conformance/suite.toml:1: `simplest` names"]);
    }
}

#[test]
fn a_version_is_guarded_in_the_change_that_records_it() {
    let recording = || {
        let suite = sound().edit(PLAIN, "# stdout:", "# needs: time\n# stdout:");
        suite.file(DECLARATIONS, "corrected.'toy/plain' = 'Long ago.'").committed().recorded()
    };
    recording().edit(PLAIN, "# needs: time\n", "").since_head().exits(1).says("no longer needs time");
    recording().edit(PLAIN, "echo plain", "echo 'plain'").since_head().exits(1).says("a case of version 1, changed");
}

#[test]
fn a_pre_release_does_not_follow_its_release() {
    released().edit("conformance/suite.toml", "\"1\"", "\"1-rc1\"").check().exits(1).says("later version");
    released().edit("conformance/suite.toml", "\"1\"", "\"1+build-1\"").check().finds(&[]);
}

#[test]
fn the_version_does_not_go_back() {
    let suite = released().at_version_2().recorded().edit("conformance/suite.toml", "\"2\"", "\"1\"");
    suite.check().finds(&["conformance/suite.toml:1: `version` is 1, but the later version 2 is recorded"]);
    suite
        .edit("conformance/suite.toml", "\"1\"", "\"v1.10-rc1\"")
        .conform("check --record")
        .exits(1)
        .says("later version");
}

#[test]
fn a_recorded_case_vanishes_only_by_retiring() {
    let suite = released().without(SPARE);
    for arguments in ["check", "check --since HEAD"] {
        suite.conform(arguments).finds(&["conformance/toy/spare.dash:1: `toy/spare`, a case of version 1, vanished"]);
    }
    suite.file(DECLARATIONS, "retired.'toy/spare' = 'Left open.'").since_head().finds(&[]);
}

#[test]
fn a_new_version_appends_only_what_differs() {
    let suite =
        released().at_version_2().with_more().without(SPARE).file(DECLARATIONS, "retired.'toy/spare' = 'Open.'");
    let before = suite.read(RECORD);
    let suite = suite.recorded().recorded();
    let after = suite.read(RECORD);
    let added: Vec<&str> = after.strip_prefix(&before).unwrap().lines().filter(|line| !line.is_empty()).collect();
    let [rules, cases, more, spare] = added[..] else { panic!("{added:?}") };
    assert_eq!([rules, cases, spare], [r#"["2".rules]"#, r#"["2".cases]"#, r#""toy/spare" = "retired""#]);
    assert!(more.starts_with("\"toy/more\" = "));
    suite.since_head().finds(&[]);
}

#[test]
fn a_record_keeps_its_line_ends() {
    let suite = released().edit(RECORD, "\n", "\r\n");
    let before = suite.read(RECORD);
    let after = suite.at_version_2().recorded().read(RECORD);
    assert_eq!(after.strip_prefix(&before), Some("\r\n[\"2\".rules]\r\n\r\n[\"2\".cases]\r\n"));
}

#[test]
fn recording_never_rewrites_a_version_or_takes_in_a_problem() {
    let suite = released().with_more();
    let before = suite.read(RECORD);
    suite.conform("check --record").exits(2).says("version 1 is already recorded");
    let suite = suite.at_version_2().edit(PLAIN, "| plain", "| other");
    suite.conform("check --record").finds(&[CHANGED]);
    assert_eq!(suite.read(RECORD), before);
    Scratch::empty().conform("check --record").exits(2).says("--record needs a working tree");
}

#[test]
fn an_earlier_record_is_not_edited_extended_or_dropped() {
    let edited = format!("{RECORD}:4: the record of version 1 was edited");
    released().without_record_of("toy/spare").since_head().finds(&[&edited]);
    released().without(RECORD).with_more().recorded().since_head().finds(&[&edited]);
    let rewritten = released().without(RECORD).edit(PLAIN, "echo plain", "echo 'plain'").recorded();
    rewritten.since_head().finds(&["conformance/toy/plain.dash:2: `toy/plain`, a case of version 1, changed", &edited]);
    let dropped = format!("{RECORD}:1: the record of version 1 was dropped");
    released().without(RECORD).since_head().finds(&[&dropped]);
    released().without(RECORD).at_version_2().recorded().since_head().finds(&[&dropped]);

    let suite = released().at_version_2().recorded().committed();
    let record = suite.read(RECORD);
    let (first, second) = record.split_at(record.find("[\"2\"").unwrap());
    suite.file(RECORD, format!("{second}{first}")).since_head().exits(1).says("the record of version 1 was moved");
}

#[test]
fn a_new_record_agrees_with_what_the_revision_held() {
    let unrecorded = || sound().committed();
    unrecorded().recorded().with_more().since_head().finds(&[]);
    unrecorded().at_version_2().with_more().recorded().since_head().finds(&[]);
    let differs = |version, name| format!("version {version} differs from what the revision held, as in `{name}`");
    unrecorded().with_more().recorded().since_head().exits(1).says(&differs(1, "toy/more"));
    unrecorded().recorded().without_record_of("toy/plain").since_head().exits(1).says(&differs(1, "toy/plain"));
    let suite = unrecorded().with_rule_changed().recorded().edit("spec/toy.md", "plain new", "plain");
    suite.since_head().exits(1).says(&differs(1, "toy.plain"));
    let stale = sound().with_more().file(DECLARATIONS, "corrected.'toy/more' = 'Spent.'").committed();
    let stale = stale.at_version_2().recorded().with_rule_changed();
    let stale = stale.edit("conformance/toy/more.dash", "| more", "| less");
    stale.since_head().exits(1).says("version 2 differs from what it now holds, as in `toy/more`");
    let stale = released().at_version_2().recorded().with_rule_changed().with_expectation_changed();
    stale.since_head().exits(1).says("version 2 differs from what it now holds, as in `toy/plain`");
    let thinned = unrecorded().at_version_2().recorded().without_record_of("toy/plain");
    thinned.since_head().exits(1).says(&differs(2, "toy/plain"));
}

#[test]
fn an_unreadable_record_is_a_problem_that_stops_no_run() {
    let suite = sound().file(RECORD, "\n['1'.csaes]\n");
    suite.check().finds(&[&format!("{RECORD}:2: cannot read the record of versions")]);
    suite.conform("--suite .").exits(0);
}

#[test]
fn a_recorded_case_cannot_reach_users_who_had_left_it_out() {
    let narrow = "# uses: toy.fancy\n# needs: time\n# stdout:";
    let released =
        || sound().file(SPARE, echo("spare", "toy.plain")).edit(SPARE, "# stdout:", narrow).recorded().committed();
    released().edit(SPARE, "# needs: time\n", "").since_head().exits(1).says("no longer needs time");
    released().edit(SPARE, "# uses: toy.fancy\n", "").since_head().exits(1).says("has become core");
    let on_the_way =
        released().with_rule_changed().edit(SPARE, "| spare", "| other").edit(SPARE, "# uses: toy.fancy\n", "");
    on_the_way.since_head().exits(1).says("has become core");
    let spent = released().file(DECLARATIONS, "corrected.'toy/spare' = 'Long ago.'").committed();
    spent.edit(SPARE, "# needs: time\n", "").since_head().exits(1).says("no longer needs time");
    let retiring =
        released().edit("spec/toy.md", " `toy.fancy` (clarified)", "").edit(SPARE, "# uses: toy.fancy\n", "");
    let retiring = retiring.file(DECLARATIONS, "retired.'toy.fancy' = 'Open.'").edit(
        "conformance/toy/fancy.dash",
        "toy.fancy",
        "toy.plain",
    );
    retiring.since_head().exits(1).says("`toy/spare`, a case of version 1, has become core");
    let later = released().with_more().edit("conformance/suite.toml", "format", "simplest = \"toy/more\"\nformat");
    later.conform("check").exits(1).says("which version 1 did not have");
}

#[test]
fn a_recorded_case_that_is_only_respelt_is_said_to_leave_its_version() {
    let suite = released().edit(SPARE, "# stdout:", "# stdout-like:");
    let suite = suite.file(DECLARATIONS, "corrected.'toy/spare' = 'Respelt.'");
    suite
        .since_head()
        .finds(&[])
        .says("toy/spare asks the same in other words, so a run that pins 1 now leaves it out");
}

#[test]
fn leaving_a_version_unrecorded_is_mentioned() {
    let suite = released().at_version_2();
    suite.since_head().finds(&[]).never_says("never recorded");
    let suite = suite.committed().edit("conformance/suite.toml", "\"2\"", "\"3\"");
    suite.since_head().finds(&[]).says("Version 2 was never recorded");
}

#[test]
fn a_lower_version_is_not_recorded_after_a_higher_one() {
    let suite = released().at_version_2().recorded().edit("conformance/suite.toml", "\"2\"", "\"3\"");
    let record = suite.read(RECORD) + "\n[\"1.1\".cases]\n";
    suite.file(RECORD, record).check().exits(1).says("version 1.1 is recorded after 2");
}

#[test]
fn a_rule_that_changes_after_its_version_is_recorded_makes_the_record_stale() {
    let suite = released().at_version_2().with_rule_changed().with_expectation_changed().recorded();
    suite.since_head().finds(&[]);
    suite.edit("spec/toy.md", "new rule", "newer rule").since_head().exits(1).says("as in `toy.plain`");
}

#[test]
fn a_rule_may_become_core_under_a_new_id() {
    let suite = released().edit("spec/toy.md", "`toy.fancy` (clarified)", "`toy.grand` (core)");
    let suite = suite.edit("conformance/toy/fancy.dash", "toy.fancy", "toy.grand");
    suite
        .file(DECLARATIONS, "retired.'toy.fancy' = 'Renamed.'\neditorial.'toy.grand' = 'It is in the original.'")
        .since_head()
        .finds(&[]);
}

#[test]
fn a_recorded_case_of_dash_stops_citing_a_failure_only_by_a_correction() {
    let suite =
        sound().edit("conformance/suite.toml", "Toy", "Dash").edit("spec/toy.md", "toy.fancy", "status.failure");
    let suite = suite.edit("conformance/toy/fancy.dash", "toy.fancy", "status.failure");
    let suite =
        suite.edit(PLAIN, "# stdout", "# uses: status.failure\n# stdout").edit("spec/toy.md", "(clarified)", "(core)");
    let suite = suite.recorded().committed().with_rule_changed().with_more();
    suite.edit(PLAIN, "# uses: status.failure\n", "").since_head().exits(1).says("no longer cites `status.failure`");
}

#[test]
fn a_version_that_was_left_behind_cannot_be_recorded_later() {
    let manifest = "conformance/suite.toml";
    let late = || {
        released().edit(manifest, "\"1\"", "\"3\"").with_more().committed().edit(manifest, "\"3\"", "\"2\"").recorded()
    };
    let moved_on = || late().edit(manifest, "\"2\"", "\"3\"");
    for suite in [late(), moved_on(), moved_on().recorded()] {
        suite.since_head().exits(1).says("version 2 is recorded too late");
    }
}

#[test]
fn a_core_rule_that_takes_over_another_case_makes_none_core_that_does_not_cite_it() {
    let (fancy, second) = ("conformance/toy/fancy.dash", "conformance/toy/second.dash");
    let suite = sound().file(second, echo("second", "toy.fancy")).recorded().committed();
    let suite = suite.edit("spec/toy.md", "`toy.fancy` (clarified)", "`toy.grand` (clarified)");
    let suite = suite.edit("spec/toy.md", "fancy rule.", "fancy rule.\n\n### New `toy.new` (core)");
    let suite = suite.file(MORE, echo("more", "toy.new")).file(DECLARATIONS, "retired.'toy.fancy' = 'Renamed.'");
    let suite = suite.edit(second, "toy.fancy", "toy.grand toy.new").edit(fancy, "toy.fancy", "toy.plain");
    suite.since_head().exits(1).says("`toy/fancy`, a case of version 1, has become core");
}

#[test]
fn the_simplest_case_of_a_recorded_version_stays() {
    let (manifest, line) = ("conformance/suite.toml", "simplest = \"toy/plain\"\n");
    for other in ["", "simplest = \"toy/spare\"\n"] {
        let suite = sound().file(SPARE, echo("spare", "toy.plain")).edit(manifest, "format", &format!("{line}format"));
        let suite =
            suite.recorded().committed().edit(manifest, line, other).edit(PLAIN, "# stdout", "# needs: time\n# stdout");
        suite.since_head().finds(&["conformance/suite.toml:1: `simplest` has changed"]);
    }
}

#[test]
fn a_case_that_is_recorded_as_retired_does_not_come_back() {
    let suite =
        released().at_version_2().without(SPARE).file(DECLARATIONS, "retired.'toy/spare' = 'A twin.'").recorded();
    let suite = suite.without(DECLARATIONS).file(SPARE, echo("spare", "toy.plain"));
    suite.check().exits(1).says("version 2 is recorded as retiring it");
}

#[test]
fn recording_again_leaves_the_file_alone() {
    let suite = released();
    let record = suite.read(RECORD) + "# A note.\r\n";
    assert_eq!(suite.file(RECORD, &record).recorded().read(RECORD), record);
}
