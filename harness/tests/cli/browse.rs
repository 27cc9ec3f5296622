//! `list`, `explain` and `export`.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::Scratch;

fn suite() -> Scratch {
    let keys = "needs: stdin fs\nsource: crlf\nstdin: \"in\"\nfile: f\ndir: d\nstdout-like:\n| [..]\nerror: line 2: No\nmin-time: 5";
    Scratch::new().case("toy/full", "one\ntwo", keys).case("toy/plain", "three", "")
}

#[test]
fn a_long_list_has_levels_and_descriptions() {
    assert_eq!(
        suite().conform("--suite . list --long --without fs").exits(0).stdout,
        "toy/plain\tcore\tWhat it shows.\n"
    );
}

#[test]
fn explain_joins_rules_and_cases() {
    suite()
        .conform("explain --suite . toy.plain")
        .exits(0)
        .says("spec/toy.md:3")
        .says("The text of the plain rule.")
        .says("toy/full (core)");
    suite()
        .conform("explain --suite . toy/full")
        .exits(0)
        .says("one\ntwo\n#--- What it shows.")
        .says("The text of the plain rule.");
    suite().conform("explain --suite . toy").exits(0).says("Plain things work\ntoy.fancy (clarified)");
    suite().conform("explain --suite . toy.plan").exits(2).says("the nearest match is 'toy.plain'");
}

#[cfg(unix)]
#[test]
fn the_advice_explain_and_the_filter_count_the_same_cases() {
    let suite = Scratch::new().case("toy/a", "false", "").case("toy/b", "", "").case("toy/c", "", "needs: time");
    suite.write("conformance/toy/leans.dash", "false\n#--- Leans.\n# rule: toy.fancy\n# uses: toy.plain\n");
    suite.on_sh("--without time").says("fails 1 of its 3 cases, and 1 more that leans on it");
    suite.on_sh("--without time toy.plain").says("1 passed, 1 failed, 1 skipped\n");
    assert_eq!(suite.conform("explain --suite . toy.plain").stdout.matches("What it shows.").count(), 3);
}

#[test]
fn options_of_a_run_are_refused_before_a_subcommand() {
    suite().conform("--level core list").exits(2).says("put a subcommand first");
}

#[test]
fn export_writes_each_program_as_it_is_run_and_all_its_expectations() {
    let suite = suite();
    suite.conform("export --suite . out").exits(0);
    assert_eq!(suite.read("out/programs/toy/full.dash"), "one\r\ntwo\r\n");
    let manifest = suite.json("out/manifest.json");
    let full = json!({
        "name": "toy/full", "description": "What it shows.", "level": "core", "rules": ["toy.plain"], "uses": [],
        "needs": ["stdin", "fs"], "path": "programs/toy/full.dash", "program": "one\r\ntwo\r\n", "args": [],
        "stdin": "in", "files": ["f"], "dirs": ["d"], "stdout": { "like": "[..]\n" }, "stderr": null,
        "exit": "nonzero", "error": { "line": 2, "message": "No" }, "min_time": 5,
    });
    assert_eq!(manifest["cases"][0], full);
    assert_eq!([&manifest["cases"][1]["stdout"], &manifest["cases"][1]["exit"]], [&json!({ "exact": "" }), &json!(0)]);
    assert_eq!(manifest["rules"][0]["text"], "The text of the plain rule.");
}

#[test]
fn export_replaces_only_an_earlier_export() {
    let suite = suite().file("app/manifest.json", "{\"name\": \"mine\"}");
    suite.conform("export --suite . app").exits(2).says("is not from an earlier export");
    assert_eq!(suite.read("app/manifest.json"), "{\"name\": \"mine\"}");
    suite.conform("export --suite . out").exits(0);
    suite.conform("export --suite . out").exits(0);
}
