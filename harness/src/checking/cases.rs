//! From a verdict to a case's result: skips and retries.

use anyhow::Result;

use super::{Checker, Manner, Verdict};
use crate::results::{CaseResult, Status};
use crate::running::Skipped;
use crate::suite::case::{Case, Expectation, Setup};

impl Checker {
    /// The result of a case of a suite, with its skips and retries.
    pub fn case(&self, case: &Case) -> Result<CaseResult> {
        Ok(match Skipped::split(self.with_retries(&case.setup, &case.expectation, self.settings.retries))? {
            Ok((verdict, failed_as)) => {
                if verdict.failure.is_none() {
                    self.note_pass(case, &verdict.outcome);
                }
                CaseResult { flaky: failed_as.is_some(), failed_as, ..verdict.into_result(case) }
            }
            Err(reason) => CaseResult { reason: Some(reason), ..CaseResult::new(case, Status::Skip) },
        })
    }

    /// If it took a retry to pass, also gives how it failed at worst.
    pub(super) fn with_retries(
        &self,
        setup: &Setup,
        expected: &Expectation,
        retries: u32,
    ) -> Result<(Verdict, Option<Status>)> {
        let mut verdict = self.check(setup, expected, Manner::default())?;
        let mut worst = verdict.status;
        for _ in 0..retries {
            if verdict.failure.is_none() {
                break;
            }
            let next = self.check(setup, expected, Manner::default())?;
            let broke_down = verdict.broke_down || next.broke_down;
            // No failure hides a graver one.
            if next.failure.is_none() || next.gravity() >= verdict.gravity() {
                worst = verdict.status;
                verdict = next;
            }
            verdict.broke_down = broke_down;
        }
        let failed_as = (worst != Status::Pass && verdict.failure.is_none()).then_some(worst);
        Ok((verdict, failed_as))
    }
}

impl Verdict {
    fn gravity(&self) -> impl Ord + use<> {
        (self.status == Status::Crash, self.status == Status::Timeout, self.outcome.ending.is_breakdown())
    }

    pub fn into_result(self, case: &Case) -> CaseResult {
        let seconds = self.outcome.elapsed.as_secs_f64();
        CaseResult {
            failure: self.failure,
            seconds,
            broke_worker: self.broke_down,
            ..CaseResult::new(case, self.status)
        }
    }
}
