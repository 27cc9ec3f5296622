use std::collections::HashSet;

use pretty_assertions::assert_eq;

use super::*;
use crate::suite::files::Files;

fn of_keys(keys: &str) -> String {
    let keys: String = keys.lines().map(|line| format!("# {line}\n")).collect();
    digest_of_text(&format!("echo é\n#--- It prints.\n{keys}"), 2)
}

/// A suite with one rule. Each case is given as its name and its program.
fn suite(version: &str, record: Option<String>, cases: &[(&str, &str)]) -> Suite {
    let manifest = format!("format = 1\nname = 'Toy'\nversion = '{version}'\nextension = 'dash'");
    let mut files =
        vec![(manifest::PATH.to_owned(), manifest), ("spec/a.md".into(), "# It is `a.b` (core)\nSo\nit is.".into())];
    files.extend(record.map(|record| (PATH.to_owned(), record)));
    for (name, program) in cases {
        files.push((format!("conformance/{name}.dash"), format!("{program}\n#--- It runs.\n# rule: a.b\n")));
    }
    Suite::read(Files(files.into_iter().map(|(path, text)| (path, text.into_bytes().into())).collect())).unwrap().0
}

fn lists(suite: &Suite, version: &str) -> [String; 2] {
    let VersionedCases { names, left_out } = suite.cases_of_version(version).unwrap();
    [names.join(" "), left_out.join(" ")]
}

/// The values were worked out apart from this code, from the description of `digest`.
#[test]
fn digests_never_change() {
    let keys = "rule: a.b\nsend: \"x\"\nneeds: fs home\nstdout:\n| é\nexit: 3";
    assert_eq!(of_keys(keys), "fd553c7ef3d4");
    assert_eq!(Contents::of(&suite("1", None, &[])).rules["a.b"], "dc08804e2d15");
}

#[test]
fn citations_needs_and_spelling_are_no_part_of_a_digest() {
    let plain = of_keys("stdout:\n| a\n|\nfile: x\nfile: y");
    assert_eq!(plain, of_keys("rule: a.b\nuses: c.d\nneeds: fs\nfile: \"y\"\nexit: 0\nfile:  x \nstdout: \"a\\n\\n\""));
}

#[test]
fn every_other_key_is_part_of_a_digest_even_one_of_a_later_format() {
    let keys = [
        "",
        "stderr:",
        "stdin: \"a\"",
        "stdout: \"a\"",
        "stdout: \"a\\n\"",
        "needs: home",
        "home: unset",
        "home: \"unset\"",
        "await: \"a\"\nsend: \"b\"",
        "send: \"b\"\nawait: \"a\"",
        "unheard-of:\n| a",
        "unheard-of:\n| b",
    ];
    assert_eq!(keys.iter().map(|keys| of_keys(keys)).collect::<HashSet<_>>().len(), keys.len());
}

#[test]
fn a_version_has_its_own_cases_less_those_that_have_changed() {
    let first = suite("9", None, &[("kept", "1"), ("changed", "2"), ("gone", "3")]);
    assert_eq!(lists(&first, "9"), ["changed gone kept", ""]);

    let cases = [("kept", "1"), ("changed", "two"), ("new", "4"), ("newer", "5")];
    let second = suite("10", with_current(&first).ok(), &cases[..3]);
    let error = second.cases_of_version("8").err().unwrap().to_string();
    assert_eq!(error, "the suite has no version '8'; its versions are 9, 10");

    let third = suite("10", with_current(&second).ok(), &cases);
    assert_eq!(lists(&third, "9"), ["kept", "changed gone"]);
    assert_eq!(lists(&third, "10"), ["changed kept new", ""]);
}

#[test]
fn the_first_release_had_728_cases() {
    let VersionedCases { names, left_out } = Suite::load(None).unwrap().cases_of_version("1.0.0").unwrap();
    assert_eq!(names.len() + left_out.len(), 728);
}
