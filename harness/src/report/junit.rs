//! JUnit XML: a test suite for each implementation.

use std::collections::HashMap;
use std::time::Duration;

use anyhow::Result;
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestRerun, TestSuite};

use super::failure;
use super::size::{Room, clip, fit, left_out};
use crate::results::score::{COLUMNS, Standing};
use crate::results::{CaseResult, Report, Results, Status, leads};
use crate::suite::rule::Rule;
use crate::text::{inert, inert_lines};

/// In bytes, shared among the implementations. They keep the file well within the 30 MB that GitLab reads.
const ROOM_FOR_TESTS: usize = 10_000_000;
const ROOM_FOR_DETAILS: usize = 6_000_000;
const ROOM_FOR_REMARKS: usize = 200_000;
const MOST_IMPLEMENTATIONS: usize = 100;
/// At least what a test takes beside its name, class and message.
const MARKUP: usize = 300;

pub fn render(report: &Report) -> Result<String> {
    let (shown, cut) = report.implementations.split_at(report.implementations.len().min(MOST_IMPLEMENTATIONS));
    let mut xml = quick_junit::Report::new(line(&report.suite.to_string()));
    xml.add_test_suites(shown.iter().map(|results| suite(results, &report.rules, shown.len())));
    if let Some(sentence) = left_out(cut.len(), "implementation") {
        let is_red = cut.iter().any(|results| results.has_faults() || results.partial().is_some());
        let mut suite = TestSuite::new("others");
        suite.set_time(Duration::ZERO).add_test_case(about_the_run("others", &sentence, is_red));
        xml.add_test_suite(suite);
    }
    xml.set_time(time(shown.iter().flat_map(|results| &results.cases)));
    Ok(xml.to_string()?)
}

fn suite(results: &Results, rules: &[Rule], sharers: usize) -> TestSuite {
    let label = line(results.label());
    let mut suite = TestSuite::new(&label);
    suite.set_time(time(&results.cases)).add_properties(properties(results, rules));
    let remarks = results.notice.iter().cloned().chain(results.remarks()).map(|remark| inert_lines(&remark));
    let (mut remarks, cut) = fit(remarks, ROOM_FOR_REMARKS / sharers, "remark");
    remarks.extend(cut);
    if !remarks.is_empty() {
        suite.set_system_out(remarks.join("\n"));
    }

    // Room goes first to the failures that matter most, and last to passes.
    let failures = leads::failures_in_order(results, &leads::find(results, rules));
    let ranks: HashMap<&str, usize> = failures.iter().map(|case| &*case.name).zip(0..).collect();
    let mut cases: Vec<(usize, &CaseResult)> = results.cases.iter().enumerate().collect();
    cases.sort_by_key(|(_, case)| (!case.status.is_fault(), ranks.get(&*case.name)));
    let (mut room, mut room_for_details) = (Room(ROOM_FOR_TESTS / sharers), Room(ROOM_FOR_DETAILS / sharers));
    let mut tests = Vec::new();

    // What makes the run red must make this report red too.
    let simplest = results.simplest_fails.then(|| "the simplest case fails".to_owned());
    let stale = results.stale_entries.iter().map(|entry| format!("baseline entry matches no case: {entry}"));
    let (mut cut, mut is_a_fault_cut) = (0, false);
    let mut has_room = |texts: &[&str], is_fault: bool| {
        let fits = room.take(MARKUP + texts.iter().map(|text| escaped_size(text)).sum::<usize>());
        cut += usize::from(!fits);
        is_a_fault_cut |= is_fault && !fits;
        fits
    };
    for problem in simplest
        .into_iter()
        .chain(results.worker_faults.clone())
        .chain(results.partial())
        .chain(stale)
        .map(|problem| line(&problem))
    {
        if has_room(&[&label, &problem, &problem, &problem], true) {
            tests.push((usize::MAX, about_the_run(&label, &problem, true)));
        }
    }
    for (position, case) in cases {
        let (name, class, message) = (line(&case.name), format!("{label}.{}", line(case.chapter())), message(case));
        if has_room(&[&name, &class, &message], case.status.is_fault()) {
            let mut test = TestCase::new(name, status(case, &message, rules, &mut room_for_details));
            test.set_classname(class).set_time(time([case]));
            tests.push((position, test));
        }
    }
    tests.sort_by_key(|(position, _)| *position);
    suite.add_test_cases(tests.into_iter().map(|(_, test)| test));
    suite.add_test_cases(left_out(cut, "test").map(|sentence| about_the_run(&label, &sentence, is_a_fault_cut)));
    suite
}

/// Named as in the JSON report's `score`.
fn properties(results: &Results, rules: &[Rule]) -> Vec<(String, String)> {
    let mut properties = Vec::from_iter(results.worker.then(|| ("worker".to_owned(), "true".to_owned())));
    for (level, tally) in COLUMNS.iter().zip(Standing::of(results, rules).tallies()) {
        let numbers = [
            ("cases.passed", tally.cases.passed),
            ("cases.ran", tally.cases.ran),
            ("rules.hold", tally.rules.hold),
            ("rules.fail", tally.rules.fail),
            ("rules.unjudged", tally.rules.unjudged),
        ];
        properties.extend(numbers.map(|(name, number)| (format!("{level}.{name}"), number.to_string())));
    }
    properties
}

/// Readers put a failure's type before its message, so that one does not repeat the status.
fn message(case: &CaseResult) -> String {
    let problems = case.failure.as_ref().map(|failure| failure.problems.join("; "));
    let detail = case.reason.clone().or(problems);
    line(&match (case.status.is_fault(), detail) {
        (true, Some(detail)) => detail,
        (true, None) if case.status == Status::UnexpectedPass => "the baseline lists it as failing".to_owned(),
        (false, Some(detail)) => format!("{}: {detail}", case.outcome()),
        (true, None) => "no details were recorded".to_owned(),
        (false, None) => case.outcome(),
    })
}

fn status(case: &CaseResult, message: &str, rules: &[Rule], room: &mut Room) -> TestCaseStatus {
    let mut status = match case.status {
        Status::Pass => TestCaseStatus::success(),
        Status::Skip | Status::KnownFailure => TestCaseStatus::skipped(),
        Status::Fail | Status::UnexpectedPass => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Status::Timeout | Status::Crash => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    status.set_message(message);
    if case.status.is_fault() {
        let details = Some(failure::plain(case, rules)).filter(|details| room.take(escaped_size(details)));
        status.set_type(case.status.word()).set_description(details.or(left_out(1, "description")).unwrap_or_default());
    } else if case.flaky {
        let mut earlier = TestRerun::new(NonSuccessKind::Failure);
        earlier.set_type("flaky").set_message("passed only on a retry");
        status.add_rerun(earlier);
    }
    status
}

/// A test that stands for no case. Some readers need a time on every test, and a body in every error.
fn about_the_run(class: &str, sentence: &str, is_red: bool) -> TestCase {
    let mut status =
        if is_red { TestCaseStatus::non_success(NonSuccessKind::Error) } else { TestCaseStatus::skipped() };
    status.set_message(sentence).set_description(sentence);
    let mut test = TestCase::new(sentence, status);
    test.set_classname(class).set_time(Duration::ZERO);
    test
}

fn line(text: &str) -> String {
    inert(clip(text))
}

fn time<'a>(cases: impl IntoIterator<Item = &'a CaseResult>) -> Duration {
    Duration::try_from_secs_f64(cases.into_iter().map(|case| case.seconds).sum()).unwrap_or_default()
}

fn escaped_size(text: &str) -> usize {
    text.len() + "quot;".len() * text.matches(['<', '>', '&', '"', '\'']).count()
}
