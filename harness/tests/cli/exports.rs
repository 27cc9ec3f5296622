//! A second export replaces the first, and loses nothing of the user's.

use pretty_assertions::assert_eq;

use crate::support::Scratch;

#[test]
fn a_second_export_removes_its_own_stale_programs_and_nothing_else() {
    let suite = Scratch::new().case("toy/a", "a", "").case("toy/b", "b", "").case("toy/c", "c", "");
    suite.conform("export --suite . out").exits(0);
    suite.write("out/programs/toy/c.dash", "\rc\n");
    suite.conform("export --suite . out").exits(2).says("has been edited since");
    suite.write("out/programs/toy/c.dash", "edited");
    suite.conform("export --suite . out").exits(2).says("has been edited since");
    suite.conform("export --suite . out toy/a").exits(0).says("Removed out/programs/toy/b.dash");
    assert!(!suite.path("out/programs/toy/b.dash").exists());
    suite.conform("export --suite . out").exits(2).says("is not from an earlier export");
    assert_eq!(suite.read("out/programs/toy/c.dash"), "edited");
}

#[test]
fn a_second_export_keeps_a_manifest_whose_cases_were_edited() {
    for (old, new) in [("toy/a", "mine/a"), ("\"exit\": 0", "\"exit\": 1"), ("\"exit\": 0,", " ")] {
        let suite = Scratch::new().case("toy/a", "a", "");
        suite.conform("export --suite . out").exits(0);
        let suite = suite.edit("out/manifest.json", old, new);
        suite.conform("export --suite . out").exits(2).says("has been edited since");
        assert!(suite.read("out/manifest.json").contains(new));
    }
}

#[test]
fn a_second_export_keeps_a_copy_of_a_manifest_that_it_cannot_vouch_for() {
    let suite = Scratch::new().case("toy/a", "a", "").case("toy/b", "b", "");
    suite.conform("export --suite . out").exits(0);
    suite.conform("export --suite . out toy/a").exits(0).never_says("is kept");
    let suite = suite.edit("out/manifest.json", "\"format\"", "\"format\": \"mine\", \"format\"");
    suite.conform("export --suite . out").exits(0).says("is kept");
    assert!(suite.read("out/manifest.json.~1~").contains("mine"));
    let suite = suite.edit("out/manifest.json", "\"toy/a\"", "\"mine/a\"").case("toy/c", "c", "");
    suite.conform("export --suite . out").exits(0).says("is kept");
    assert_eq!(suite.json("out/manifest.json.~2~")["cases"][0]["name"], "mine/a");
}

#[test]
fn a_second_export_keeps_a_copy_of_a_manifest_that_was_trimmed_or_reordered() {
    for order in [&[1][..], &[1, 0]] {
        let suite = Scratch::new().case("toy/a", "a", "").case("toy/b", "b", "");
        suite.conform("export --suite . out").exits(0);
        let mut manifest = suite.json("out/manifest.json");
        manifest["cases"] = order.iter().map(|index| manifest["cases"][*index].clone()).collect();
        suite.write("out/manifest.json", manifest.to_string());
        suite.conform("export --suite . out").exits(0);
        assert_eq!(suite.json("out/manifest.json.~1~"), manifest);
    }
}

#[test]
fn an_export_that_is_cut_short_can_be_repeated() {
    let suite = Scratch::new().case("toy/a", "a", "").case("toy/b", "b", "");
    suite.conform("export --suite . out").exits(0);
    let suite = suite.case("toy/a", &"long ".repeat(9000), "").case("toy/b", "changed", "");
    suite.with_little_room("export --suite . out").exits(2);
    suite.conform("export --suite . out").exits(0);
    assert_eq!(suite.read("out/programs/toy/b.dash"), "changed\n");
}
