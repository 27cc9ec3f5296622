//! `stderr-matches`.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::support::Scratch;

fn suite(program: &str, pattern: &str) -> Scratch {
    Scratch::new().format(3).case("toy/one", program, &format!("stderr-matches: {pattern}"))
}

#[test]
fn anchors_stand_for_the_ends_of_the_whole_stream() {
    suite("printf 'why\\nmore\\n' >&2", "^why").on_sh("").exits(0);
    suite("printf 'first\\nwhy\\n' >&2", "^why").on_sh("").exits(1).says("does not match the regular expression ^why");
    suite("printf 'a\\377\\n' >&2", r"^.*\S.*\n$").on_sh("").exits(0);
    suite("printf 'a\\n\\n' >&2", r"^.*\S.*\n$").on_sh("").exits(1);
    suite("echo ' ' >&2", r"^.*\S.*\n$").on_sh("").exits(1);
}

#[test]
fn a_banner_neither_breaks_a_match_nor_makes_one() {
    for (program, status) in [("echo why >&2", 0), (":", 1)] {
        let suite = suite(program, r"^.*\S.*\n$").file("loud.sh", "echo banner >&2; exec sh \"$1\"");
        suite.conform("--suite . --impl 'sh loud.sh'").exits(status);
    }
}

#[test]
fn a_bad_pattern_or_an_earlier_format_is_named() {
    suite("", "(").on_sh("").exits(2).says("toy/one.dash:4: `stderr-matches` cannot be `(`");
    suite("", "").on_sh("").exits(2).says("`stderr-matches` has no value");
    suite("", ".*").on_sh("").exits(2).says("does not match everything");
    suite("", "^$").on_sh("").exits(0);
    suite("", "a").format(2).on_sh("").exits(2).says("write `format = 3`");
}

#[test]
fn an_export_gives_the_pattern_a_field_of_its_own() {
    let suite = suite("", "^a");
    suite.conform("export --suite . out").exits(0);
    let manifest = suite.json("out/manifest.json");
    let case = &manifest["cases"][0];
    assert_eq!(json!([manifest["format"], case["stderr"], case["stderr_matches"]]), json!([2, null, "^a"]));
}
