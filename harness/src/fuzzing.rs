//! The way in for the `cargo fuzz` target. No other build has it.

use std::time::Duration;

use crate::process::{Ending, Outcome};
use crate::report::failure;
use crate::results::{CaseResult, Status};
use crate::suite::case_file;
use crate::{text, verdict};

/// The problems in a case file, or else its failure on an implementation that prints the file back.
pub fn reports_on_case_file(bytes: &[u8]) -> Vec<String> {
    let Ok(text) = text::decode(bytes) else { return Vec::new() };
    let case = match case_file::parse("a/b", "conformance/a/b.dash", &text) {
        Ok(case) => case,
        Err(problems) => return problems.iter().map(|problem| problem.describe(None)).collect(),
    };
    let stays_inside = |path: &String| path.split('/').all(|step| !matches!(step, "" | ".."));
    assert!(case.setup.files.iter().chain(&case.setup.dirs).all(stays_inside));
    let outcome = Outcome {
        ending: Ending::Exit(1),
        stdout: case.setup.program_file().into(),
        stderr: bytes.to_vec(),
        elapsed: Duration::ZERO,
        directory: "/cwd".to_owned(),
    };
    let result =
        CaseResult { failure: verdict::judge(&case.expectation, &outcome), ..CaseResult::new(&case, Status::Fail) };
    vec![failure::plain(&result, &[])]
}
