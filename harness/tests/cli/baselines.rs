//! Known failures.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use pretty_assertions::assert_eq;

use crate::support::Scratch;

fn suite(baseline: impl AsRef<[u8]>) -> Scratch {
    Scratch::new()
        .case("a/bad", "false", "")
        .case("a/good", "", "")
        .case("b/bad", "kill -9 $$", "")
        .file("known", baseline)
}

fn updated(baseline: &str, arguments: &str) -> String {
    let suite = suite(baseline);
    suite.on_sh(&format!("--baseline known --update-baseline {arguments}"));
    suite.read("known")
}

#[test]
fn known_failures_run_and_keep_the_run_green() {
    let suite = suite("# Our list\n\n*/bad  # not yet\n");
    suite
        .on_sh("--baseline known --json r.json")
        .exits(0)
        .says("1 passed, 0 failed, 2 known to fail")
        .never_says("FAIL");
    assert_eq!(suite.statuses("r.json"), ["a/bad known-failure", "a/good pass", "b/bad known-failure"]);
    assert_eq!(suite.json("r.json")["implementations"][0]["cases"][0]["reason"], "not yet");
}

#[test]
fn a_new_failure_or_an_unexpected_pass_turns_it_red() {
    suite("a/bad\n").on_sh("--baseline known").exits(1).says("CRASH b/bad");
    suite("a/*\nb/bad\n").on_sh("--baseline known").exits(1).says("UNEXPECTED-PASS a/good");
}

#[test]
fn entries_outside_the_selection_are_no_fault() {
    suite("a/bad\nb/bad\n").on_sh("--baseline known a").exits(0);
}

#[test]
fn an_update_keeps_comments_reasons_and_true_globs() {
    assert_eq!(updated("# Ours\nb/*  # signals\n\na/good # fixed\ngone\n", ""), "# Ours\nb/*  # signals\n\na/bad\n");
}

#[test]
fn an_update_spells_out_a_glob_that_is_no_longer_true() {
    assert_eq!(updated("*/* # all of it\n", "a/good"), "a/bad # all of it\nb/bad # all of it\n");
}

#[test]
fn a_partial_update_leaves_other_entries_alone() {
    assert_eq!(updated("a/good # old\ngone\n", "b"), "a/good # old\ngone\nb/bad\n");
    assert_eq!(updated("a/good # old\n", "--shard 1/3"), "a/good # old\na/bad\n");
}

#[test]
fn an_update_keeps_the_entry_of_a_skipped_case() {
    let suite = suite("c/timed\n").case("c/timed", "", "needs: time");
    suite.on_sh("--baseline known --update-baseline --without time").exits(0);
    assert_eq!(suite.read("known"), "c/timed\na/bad\nb/bad\n");
}

#[test]
fn an_update_replaces_the_file_whole_through_a_link_and_keeps_its_mode() {
    let suite = suite("# old\n");
    symlink("known", suite.path("link")).unwrap();
    fs::hard_link(suite.path("known"), suite.path("reader")).unwrap();
    fs::set_permissions(suite.path("known"), fs::Permissions::from_mode(0o640)).unwrap();
    suite.on_sh("--baseline link --update-baseline").exits(0).says("2 added, 0 removed");
    assert_eq!([suite.read("known"), suite.read("reader")], ["# old\na/bad\nb/bad\n", "# old\n"]);
    assert_eq!(fs::metadata(suite.path("known")).unwrap().mode() & 0o777, 0o640);
}

#[test]
fn a_missing_baseline_is_made_only_on_request() {
    let suite = suite("");
    suite.on_sh("--baseline ci/new").exits(2).says("add --update-baseline to create it");
    suite.on_sh("--baseline ci/new --update-baseline").exits(0);
    assert_eq!(suite.read("ci/new"), "a/bad\nb/bad\n");
    suite.on_sh("--update-baseline").exits(2);
}

#[test]
fn each_baseline_belongs_to_the_implementation_in_its_position() {
    let suite = suite("*/bad\n").file("all", "*\n");
    suite.on_sh("--impl false --baseline known --baseline all").exits(0);
    suite.on_sh("--impl false --baseline all --baseline known").exits(1);
    suite.on_sh("--baseline known --baseline all").exits(2).says("more --baseline than --impl");
    suite.on_sh("--impl false --baseline known --baseline known --update-baseline").exits(2).says("cannot both update");
}

#[test]
fn a_baseline_that_may_be_meant_for_a_later_command_is_said_to_be_the_firsts_and_loses_nothing() {
    let suite = suite("*\n");
    suite.on_sh("--impl false --baseline known --update-baseline").exits(1).says("known is the baseline of `sh`");
    assert_eq!([suite.read("known"), suite.read("known.~1~")], ["a/bad\nb/bad\n", "*\n"]);
    suite.on_sh("--impl false --baseline known --update-baseline").exits(1).never_says("is kept");
    suite.on_sh("--baseline known").exits(0).never_says("is the baseline of");
}

#[test]
fn a_baseline_may_be_saved_in_any_usual_way() {
    let text = "\u{feff}a/bad \t\r\n  b/bad\t# 後で\r\n";
    suite(text).on_sh("--baseline known").exits(0);
    suite(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()).on_sh("--baseline known").exits(0);
    suite(b"a/bad\nb/bad # d\xe9j\xe0\n")
        .on_sh("--baseline known --update-baseline")
        .exits(2)
        .says("known:2: ")
        .says("legacy code page");
    assert_eq!(updated("b/bad # 後で\r\n", ""), "b/bad # 後で\r\na/bad\r\n");
}
