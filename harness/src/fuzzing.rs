//! The way in for the `cargo fuzz` target. No other build has it.

use std::time::Duration;

use crate::report::failure;
use crate::results::{CaseResult, Status};
use crate::running::{Ending, Outcome};
use crate::suite::{case_file, manifest};
use crate::{text, verdict};

/// The problems in a case file, or else its failure on an implementation that prints the file back.
pub fn reports_on_case_file(bytes: &[u8]) -> Vec<String> {
    let Ok(text) = text::decode(bytes) else { return Vec::new() };
    let case = match case_file::parse("a/b", "conformance/a/b.dash", &text, manifest::FORMAT) {
        Ok(case) => case,
        Err(problems) => return problems.iter().map(|problem| problem.describe(None)).collect(),
    };
    let stays_inside = |path: &str| path.split('/').all(|step| !matches!(step, "" | ".."));
    assert!(case.setup.paths().all(stays_inside));
    let outcome = Outcome::new(Ending::Exit(1), [case.setup.program_file().into(), bytes.to_vec()], Duration::ZERO);
    let result =
        CaseResult { failure: verdict::judge(&case.expectation, &outcome), ..CaseResult::new(&case, Status::Fail) };
    vec![failure::plain(&result, &[])]
}
