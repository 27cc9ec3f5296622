//! Finding out whether a failure comes from how the implementation is run, and not from its Dash.

use std::num::NonZeroUsize;

use anyhow::Result;

use super::replica::Replica;
use super::run::Run;
use super::{Checker, Manner, parallel};
use crate::results::{Results, Status};
use crate::suite::case::{Case, Need, Setup};

/// One of the runner's own arrangements, under which a case fails although it need not.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cause {
    /// Even the simplest program fails with `HOME` as the case sets it.
    Home,
    /// It passes in a worker that has run nothing else.
    LeakedState,
    /// It passes when no other case is running.
    Crowding,
}

impl Run<'_> {
    /// Whether the simplest case, which fails in a folder of its own, passes in a copy of the user's.
    pub fn needs_users_folder(&self) -> bool {
        let Checker { settings, opening: (setup, expected), .. } = self.checker;
        // Only the first start may have failed.
        let still_fails =
            || self.checker.check(setup, expected, Manner::AFRESH).is_ok_and(|verdict| verdict.failure.is_some());
        let works_in_copy = || -> Result<bool> {
            let copy = Replica::of(".".as_ref())?;
            let implementation = self.checker.implementation().started_in(&copy.path);
            // A build from nothing is not worth waiting for.
            let there = Checker::start_within(settings.timeout, self.suite, implementation, settings.clone())?;
            Ok(there.opening_verdict.is_some() && there.opening_failure().is_none())
        };
        self.checker.opening_failure().is_some_and(|verdict| verdict.status != Status::Timeout)
            && self.checker.implementation().starts_in_cases_folder()
            && still_fails()
            && works_in_copy().unwrap_or(false)
    }

    /// A worker may break down or hang late, in the next case. If that is a known failure, the baseline must not take
    /// it in.
    pub fn borrowed_breakdown(&self, results: &Results) -> Option<String> {
        let suspects = results.with_status(Status::KnownFailure).filter(|it| results.worker && it.broke_worker);
        let suspects: Vec<&Case> = suspects.filter_map(|result| self.suite.case(&result.name)).collect();
        let faults = parallel::map(&suspects, self.jobs, |case| {
            let why = match self.checker.check(&case.setup, &case.expectation, Manner::AFRESH) {
                Ok(it) if it.outcome.ending.is_breakdown() => {
                    return Ok(Some(None));
                }
                Ok(_) => "a fresh one does not".to_owned(),
                Err(error) => format!("a fresh one could not be tried ({error:#})"),
            };
            Ok(Some(Some(format!("A worker broke down in {}, perhaps of an earlier program: {why}.", case.name))))
        });
        faults.map_or_else(|error| Some(format!("{error:#}")), |faults| faults.into_iter().flatten().next())
    }

    /// Tries failed cases again, under other arrangements. No verdict changes.
    pub fn causes<'c>(&self, failed: &[(&'c Case, Status)], was_crowded: bool) -> Result<Vec<(&'c Case, Cause)>> {
        let is_worker = self.checker.implementation().is_worker;
        let (jobs, cause) =
            if is_worker { (self.jobs, Cause::LeakedState) } else { (NonZeroUsize::MIN, Cause::Crowding) };
        // One after another, each real hang would cost a whole timeout again, so one stands for all.
        let first_timeout = failed.iter().find(|(_, status)| *status == Status::Timeout).map(|(case, _)| &case.name);
        let causes = parallel::map(failed, jobs, |&(case, status)| {
            // A slow start may pass for a missing sleep, which is no reason to advise retries.
            let is_too_short = status == Status::Fail && case.expectation.min_milliseconds > 0;
            let is_worth_it = is_worker
                || (was_crowded && !is_too_short && (status != Status::Timeout || first_timeout == Some(&case.name)));
            Ok(Some(if case.setup.needs.contains(&Need::Home) && !self.survives_home_of(&case.setup)? {
                Some((case, Cause::Home))
            } else {
                let alone = || self.checker.check(&case.setup, &case.expectation, Manner::AFRESH);
                (is_worth_it && alone()?.status == Status::Pass).then_some((case, cause))
            }))
        })?;
        Ok(causes.into_iter().flatten().collect())
    }

    fn survives_home_of(&self, setup: &Setup) -> Result<bool> {
        let (setup, expected) = (self.checker.opening_amid(setup), &self.checker.opening.1);
        Ok(self.checker.opening_failure().is_some()
            || self.checker.check(&setup, expected, Manner::AFRESH)?.status == Status::Pass)
    }
}
