//! Markdown and JUnit stay within what their readers take, and say what was cut.

use serde_json::{Value, json};

use super::{Reports, case, cases, run_of, with};

const CUT: &str = "Left out to keep this report small";

#[track_caller]
fn assert_within_limits(implementations: &[Value]) -> Reports {
    let reports = Reports::of(implementations);
    assert!(reports.markdown.len() < 1 << 20, "{} bytes of Markdown", reports.markdown.len());
    assert!(reports.junit.len() < 20_000_000, "{} bytes of JUnit", reports.junit.len());
    assert!(reports.is_junit_red());
    reports
}

#[test]
fn whatever_is_printed() {
    let lines = vec![format!("+ {}", "&".repeat(4000)); 30];
    let failure = json!({ "failure": { "diffs": [{ "stream": "stdout", "lines": lines }] } });
    let failing = |n| with(case(&format!("a/{n}"), "fail", &format!("x.r{n}")), failure.clone());
    let reports = assert_within_limits(&[run_of((0..36).map(failing).collect())]);
    assert!(reports.markdown.contains(CUT) && reports.markdown.contains("FAIL a/0 "));
    assert!(reports.junit.contains(CUT) && reports.junit.contains("FAIL a/0 "));
    assert!(reports.junit.contains("tests=\"36\""));
}

#[test]
fn however_large_a_program_and_what_it_is_given() {
    let long = "\0".repeat(200_000);
    let given = [vec![format!("stdin: {long}")], vec!["file: f".to_owned(); 2000]].concat();
    let large = json!({ "program": long, "given": given, "description": long, "failure": { "problems": [long] } });
    let reports = assert_within_limits(&[run_of(vec![with(case("a/b", "fail", "x.a"), large)])]);
    reports.all_say("... (200007 bytes in all)").all_say("... (200000 bytes in all)").all_say("(2001 lines in all)");
}

#[test]
fn however_many_cases() {
    let stem = format!("a/{}", "&".repeat(300));
    let all = [cases(6000, &stem, "pass", "x.a"), cases(1000, &format!("{stem}z"), "fail", "x.b")].concat();
    let reports = assert_within_limits(&[run_of(all)]);
    assert!(reports.markdown.contains(CUT) && reports.junit.contains(CUT));
    assert!(reports.junit.contains("failures=\"1000\""));
}

#[test]
fn however_many_implementations() {
    let run = |n| {
        let cases = cases(1, "a/", if n == 299 { "fail" } else { "pass" }, "x.a");
        with(run_of(cases), json!({ "name": format!("{n}{}", "\x01".repeat(400)) }))
    };
    let reports = assert_within_limits(&(0..300).map(run).collect::<Vec<_>>());
    assert!(reports.markdown.contains(&format!("{CUT}: 280 implementations")));
    assert!(reports.junit.contains(&format!("{CUT}: 200 implementations")));
}
