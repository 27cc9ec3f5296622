//! JUnit XML: a test suite for each implementation.

use std::time::Duration;

use anyhow::Result;
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};

use super::failure;
use crate::results::{CaseResult, Report, Status};
use crate::text::visible;

pub fn render(report: &Report) -> Result<String> {
    let mut xml = quick_junit::Report::new(visible(report.suite.to_string()));
    for results in &report.implementations {
        let label = visible(results.label());
        let mut suite = TestSuite::new(&label);
        for case in &results.cases {
            let mut test = TestCase::new(visible(&case.name), status(case, report));
            test.set_classname(format!("{label}.{}", visible(case.chapter())));
            test.set_time(Duration::try_from_secs_f64(case.seconds).unwrap_or_default());
            suite.add_test_case(test);
        }
        // What makes the run red must make this report red too.
        let stale = results.stale_entries.iter().map(|entry| format!("baseline entry matches no case: {entry}"));
        for problem in stale.chain(results.partial()).map(visible) {
            let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
            status.set_message(&problem);
            let mut test = TestCase::new(problem, status);
            test.set_classname(&label);
            suite.add_test_case(test);
        }
        xml.add_test_suite(suite);
    }
    Ok(xml.to_string()?)
}

fn status(case: &CaseResult, report: &Report) -> TestCaseStatus {
    let mut status = match case.status {
        Status::Pass => return TestCaseStatus::success(),
        Status::Skip | Status::KnownFailure => TestCaseStatus::skipped(),
        Status::Fail | Status::UnexpectedPass => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Status::Timeout | Status::Crash => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    let detail = case.reason.clone().or_else(|| Some(case.failure.as_ref()?.problems.join("; ")));
    let word = case.status.word();
    status.set_message(visible(detail.map_or(word.to_owned(), |detail| format!("{word}: {detail}"))));
    if case.status.is_fault() {
        status.set_type(word).set_description(failure::plain(case, &report.rules));
    }
    status
}
