//! Running the selected cases on one implementation.

use std::cmp::Reverse;
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;

use super::{Checker, parallel};
use crate::results::{CaseResult, Results, Status};
use crate::running::Implementation;
use crate::running::interrupt::Interrupted;
use crate::selection::Selected;
use crate::suite::Suite;
use crate::suite::case::{Case, Need};

pub struct Run<'a> {
    pub suite: &'a Suite,
    pub checker: &'a Checker,
    pub jobs: NonZeroUsize,
    pub fail_fast: bool,
}

impl Run<'_> {
    /// `on_case` hears of each case that is done.
    pub fn all(&self, selected: &Selected, on_case: impl Fn() + Sync) -> Result<Results> {
        let mut cases = selected.cases.clone();
        cases.sort_by_key(|case| Reverse(expected_cost(case)));
        let leak = self.checker.leak(self.suite);
        let obstacle = OnceLock::new();
        let has_failed = AtomicBool::new(false);
        let mut results = parallel::map(&cases, self.jobs, |case| {
            if self.fail_fast && has_failed.load(Ordering::Relaxed) {
                return Ok(None);
            }
            // What has run is still reported, and an earlier report does not stay in its place.
            let result = match self.checker.case(case) {
                Err(error) if !error.is::<Interrupted>() => {
                    obstacle.get_or_init(|| format!("The run could not go on at {}: {error:#}", case.name));
                    return Ok(None);
                }
                result => result?,
            };
            has_failed.fetch_or(result.failure.is_some(), Ordering::Relaxed);
            on_case();
            Ok(Some(result))
        })?;
        let not_run = cases.len() - results.len();
        let skip = |case: &&Case| CaseResult {
            reason: Some("left out by --skip".to_owned()),
            ..CaseResult::new(case, Status::Skip)
        };
        results.extend(selected.skipped.iter().map(skip));
        results.sort_by(|one, other| one.name.cmp(&other.name));
        let simplest_fails = self.suite.simplest().is_some_and(|simplest| {
            self.checker.opening_has_failed()
                || results.iter().any(|case| case.name == simplest.name && case.failure.is_some())
        });
        Ok(Results {
            cases: results,
            not_run,
            simplest_fails,
            worker_faults: self.checker.finish().into_iter().chain(leak).collect(),
            hints: self.checker.remarks().into_iter().chain(obstacle.into_inner()).collect(),
            ..Results::not_run(self.checker.implementation(), selected)
        })
    }
}

impl Results {
    /// Those of a run that has not begun.
    pub fn not_run(implementation: &Implementation, selected: &Selected) -> Self {
        let (command, worker) = (implementation.command.clone(), implementation.is_worker);
        Self { command, worker, not_run: selected.cases.len(), ..Self::default() }
    }
}

/// Slow cases start first, so that none is left running alone at the end.
fn expected_cost(case: &Case) -> impl Ord + use<> {
    (case.expectation.min_milliseconds, case.setup.needs.contains(&Need::Large))
}
