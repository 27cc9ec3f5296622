//! What is known of a run beside its statuses shows in every report.

use serde_json::json;

use super::{Reports, case, cases, run_of, with};

#[test]
fn a_flaky_case_is_a_pass_that_is_called_flaky() {
    let reports = Reports::of_cases(&[vec![with(case("a/b", "pass", "x.a"), json!({ "flaky": true }))]]);
    reports.all_say("Flaky, having passed only on a retry: a/b.");
    assert!(
        !reports.is_junit_red() && reports.junit.contains("<flakyFailure") && reports.html.contains("pass (flaky)")
    );
}

#[test]
fn a_note_stands_with_its_failure() {
    let mut all = cases(30, "a/", "fail", "x.a");
    all[0]["note"] = json!("It passes in a fresh worker.");
    Reports::of_cases(&[all]).all_say("It passes in a fresh worker.");
}

#[test]
fn a_known_failure_that_crashes_is_said_to() {
    let known = with(case("a/b", "known-failure", "x.a"), json!({ "failed_as": "crash" }));
    let reports = Reports::of_cases(&[vec![known]]);
    reports.all_say("Known to fail, but by a crash: a/b.");
    assert!(reports.junit.contains("known-failure (crash)") && reports.html.contains("known-failure (crash)"));
}

#[test]
fn a_hint_and_a_notice_keep_their_commands_as_they_are() {
    let [hint, notice] = ["Run दुनिया/x  --failed my_r.json", "Try 👩\u{200d}💻/*  --cwd ."];
    let run = with(run_of(cases(1, "a/", "fail", "x.a")), json!({ "hints": [hint], "notice": notice }));
    Reports::of(&[run]).all_say(hint).all_say(notice);
}

#[test]
fn a_run_whose_simplest_case_fails_is_red_everywhere() {
    let run = run_of(cases(1, "a/", "skip", "x.a"));
    let reports = Reports::of(&[with(run.clone(), json!({ "simplest_fails": true }))]);
    assert!(reports.all_say("The run fails because the simplest case does.").is_junit_red());
    assert!(!Reports::of(&[run]).is_junit_red());
}

#[test]
fn a_worker_is_called_one() {
    Reports::of(&[with(run_of(cases(1, "a/", "pass", "x.a")), json!({ "worker": true }))]).all_say("worker");
}
