//! Filters, levels, needs and shards.

use pretty_assertions::assert_eq;

use crate::support::Scratch;

fn suite() -> Scratch {
    Scratch::new()
        .case("a/one", "", "")
        .case("a/one-more", "", "uses: toy.fancy")
        .case("ab/deep/two", "", "needs: fs time")
        .file("conformance/c/three.dash", "#--- Fancy.\n# rule: toy.fancy\n")
}

fn listed(arguments: &str) -> String {
    suite().conform(&format!("list --suite . {arguments}")).exits(0).stdout.trim_end().replace('\n', " ")
}

#[test]
fn a_filter_is_a_name_a_folder_a_rule_or_a_glob() {
    let rows = [
        ("a/one", "a/one"),
        ("conformance/a/one.dash", "a/one"),
        ("./conformance/a/one.dash /any/where/conformance/c/", "a/one c/three"),
        ("a", "a/one a/one-more"),
        ("ab/deep/ c", "ab/deep/two c/three"),
        ("toy.fancy", "c/three"),
        ("'toy.f*'", "c/three"),
        ("'*/t*'", "c/three"),
        ("'**/two'", "ab/deep/two"),
        ("'a*' a/one", "a/one a/one-more ab/deep/two"),
    ];
    for (filters, names) in rows {
        assert_eq!(listed(filters), names, "{filters}");
    }
}

#[test]
fn a_case_is_core_only_if_all_that_it_cites_is() {
    assert_eq!(listed("--level core"), "a/one ab/deep/two");
    suite().conform("--suite . --level core c").exits(2).says("none of the selected cases is core");
}

#[test]
fn without_skips_cases_and_says_why() {
    suite()
        .conform("--suite . --without stdin,time")
        .exits(0)
        .says("Skipped 1 case: needs time, which --without leaves out")
        .says("3 passed");
    suite().conform("--suite . --without network").exits(2).says("possible values");
}

#[test]
fn shards_share_out_every_case_once() {
    assert_eq!(
        ["1/3", "2/3", "3/3"].map(|shard| listed(&format!("--shard {shard}"))),
        ["a/one c/three", "a/one-more", "ab/deep/two"]
    );
}

#[test]
fn senseless_numbers_are_bad_usage() {
    for flag in
        ["--shard 0/2", "--shard 3/2", "--shard 2", "--jobs 0", "--timeout 0", "--timeout nan", "--timeout 1e99"]
    {
        suite().conform(&format!("--suite . {flag}")).exits(2).says("invalid value");
    }
}

#[test]
fn fail_fast_starts_nothing_after_a_failure() {
    suite().case("a/one", "false", "").conform("--suite . --fail-fast --jobs 1").exits(1).says("3 cases not run");
}

#[cfg(unix)]
#[test]
fn cases_run_side_by_side() {
    // Each case waits for the other's mark, so one at a time would time out.
    let suite = Scratch::new();
    let meet =
        |me, other| format!("cd '{}'; touch {me}; until test -e {other}; do sleep 0.01; done", suite.root().display());
    let (a, b) = (meet("a", "b"), meet("b", "a"));
    suite.case("toy/a", &a, "").case("toy/b", &b, "").on_sh("--jobs 2").exits(0);
}

#[cfg(unix)]
#[test]
fn a_pinned_version_stays_green_when_the_suite_grows_or_changes() {
    let suite = Scratch::new().case("toy/kept", "echo", "stdout:\n|").case("toy/changed", "echo a", "stdout:\n| a");
    let suite = suite.file("spec/toy.md", "# It works `toy.plain` (core)\n");
    suite.conform("check --record").exits(0);
    let manifest = suite.read("conformance/suite.toml").replace("\"1\"", "\"2\"");
    let suite =
        suite.file("conformance/suite.toml", manifest).case("toy/new", "false", "").case("toy/changed", "false", "");
    suite.on_sh("").exits(1);
    let ran = suite.on_sh("--suite-version 1").exits(0).says("Toy 1 on sh").says("1 passed, 0 failed");
    ran.says("changed since version 1: 1 case");
    suite.on_sh("--suite-version 1 toy/new").exits(2).says("version 1 has none of the selected cases");
    suite.on_sh("--suite-version 3").exits(2).says("its versions are 1, 2");
}
