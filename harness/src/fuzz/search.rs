//! Running programs on an implementation, and turning its disagreements into findings.
//!
//! Whatever is decided here depends on the programs' order and never on which run ended first, so that the number of
//! jobs makes no difference.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use anyhow::{Error, Result};
use indicatif::ProgressBar;

use super::Scope;
use super::finding::{self, Finding};
use super::generate::generate;
use super::oracle::{Fate, Trial};
use super::shrink::{Answer, shrink};
use crate::checking::{Checker, Manner, Verdict, parallel};
use crate::running::Ending;
use crate::running::interrupt::{self, Interrupted};
use crate::suite::Suite;
use crate::suite::case::{Expectation, Need, Output, Setup};
use crate::suite::rule::Level;
use crate::text::count;
use crate::verdict::Failure;

/// Disagreements are shrunk after each round, so that an interrupted search has them ready.
const PROGRAMS_IN_ROUND: u64 = 50;
/// The search ends once this many are shrunk or put down to a leak: more would mostly show the same faults again.
const MOST_EXAMINED: usize = 8;
/// The runs that one shrinking may take, and what a run that had to be stopped counts for.
const SHRINKING_RUNS: u32 = 400;
const ENDLESS_RUN_COST: u32 = 16;
/// Once a program has had to be stopped, shrinking waits only this many times as long as an empty one takes.
const PATIENCE: u32 = 5;
const LEAST_PATIENCE: Duration = Duration::from_millis(300);

pub struct Search<'a> {
    checker: &'a Checker,
    jobs: NonZeroUsize,
    scope: Scope,
    seed: u64,
    /// A shorter timeout. An implementation that always ends is spared it, so that a busy machine changes no finding.
    haste: OnceLock<Duration>,
    /// Like an interrupt, it ends the search and loses nothing that was found.
    error: Mutex<Option<Error>>,
}

#[derive(Default)]
pub struct Harvest {
    pub programs_run: u64,
    pub disagreements: usize,
    pub findings: Vec<Finding>,
    /// How each program failed that did so only in a worker that had run others.
    pub leaks: Vec<Failure>,
    /// Why some kinds of program were not made.
    pub obstacles: Vec<(Need, String)>,
    /// Why the search could not go on.
    pub error: Option<Error>,
}

/// How far a disagreement has been examined, furthest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// No smaller program was left to try.
    Shrunk,
    /// It does not depend on earlier programs.
    Confirmed,
    /// Only in a worker that had run others.
    Seen,
}

#[derive(Clone)]
pub struct Disagreement {
    pub trial: Trial,
    pub failure: Failure,
    ending: Ending,
    pub stage: Stage,
}

impl Disagreement {
    fn is_endless(&self) -> bool {
        matches!(self.ending, Ending::Timeout(_) | Ending::Flood(_))
    }

    /// What can be told of the fault before shrinking.
    fn symptom(&self) -> (Fate, Ending, bool) {
        (self.trial.fate, self.ending.clone(), self.failure.diffs.is_empty())
    }
}

/// What became of one program.
enum Comparison {
    Agrees,
    Disagrees(Box<Disagreement>),
    Leaks(Failure),
    /// The search has been stopped.
    NotRun,
}

impl<'a> Search<'a> {
    pub fn new(checker: &'a Checker, jobs: NonZeroUsize, scope: Scope, seed: u64) -> Self {
        Self { checker, jobs, scope, seed, haste: OnceLock::new(), error: Mutex::default() }
    }

    pub fn run(mut self, suite: &Suite, runs: u64, progress: &ProgressBar) -> Result<Harvest> {
        let mut harvest = Harvest::default();
        for need in [Need::Stdin, Need::Terminal, Need::Time, Need::CustomCommands, Need::Large] {
            let setup = Setup { needs: vec![need], ..Setup::default() };
            if !self.scope.without.contains(&need)
                && let Some(Some(obstacle)) = self.unless_stopped(self.checker.obstacle(&setup))
            {
                self.scope.without.push(need);
                harvest.obstacles.push((need, obstacle));
            }
        }

        let (mut shrunk, mut has_hung) = (Vec::new(), false);
        while harvest.programs_run < runs
            && shrunk.len() + harvest.leaks.len() < MOST_EXAMINED
            && !has_hung
            && !self.is_stopped()
        {
            let start = harvest.programs_run;
            let mut disagreements = Vec::new();
            for comparison in self.round(start..runs.min(start.saturating_add(PROGRAMS_IN_ROUND)), progress)? {
                harvest.programs_run += 1;
                match comparison {
                    Comparison::Disagrees(found) => disagreements.push(*found),
                    Comparison::Leaks(failure) => harvest.leaks.push(failure),
                    Comparison::Agrees | Comparison::NotRun => {}
                }
            }
            harvest.disagreements += disagreements.len();
            has_hung = disagreements.iter().any(Disagreement::is_endless);

            let chosen = most_varied(disagreements, MOST_EXAMINED - shrunk.len());
            let tally = count(harvest.disagreements, "disagreement");
            progress.set_message(format!("{tally}, shrinking {}", chosen.len()));
            shrunk.extend(parallel::map(&chosen, self.jobs, |found| Ok(Some(self.examine(found))))?);
            progress.set_message(tally);
        }
        let is_in_scope =
            |id: &str| suite.rule(id).is_some_and(|rule| !self.scope.is_core || rule.level == Level::Core);
        let findings = finding::group(shrunk, is_in_scope);
        Ok(Harvest { findings, error: self.error.into_inner().unwrap_or_else(PoisonError::into_inner), ..harvest })
    }

    /// A result for each program, up to the first that does not end: more of those would take long.
    fn round(&self, numbers: Range<u64>, progress: &ProgressBar) -> Result<Vec<Comparison>> {
        let last = AtomicU64::new(u64::MAX);
        let results = parallel::map(&numbers.collect::<Vec<_>>(), self.jobs, |&number| {
            if number > last.load(Ordering::Relaxed) {
                return Ok(None);
            }
            let comparison = match self.compare(&generate(self.seed, number, &self.scope), Manner::default()) {
                Comparison::NotRun => return Ok(None),
                Comparison::Disagrees(found) if found.stage == Stage::Seen => self.confirm(found),
                comparison => comparison,
            };
            if matches!(&comparison, Comparison::Disagrees(found) if found.is_endless()) {
                last.fetch_min(number, Ordering::Relaxed);
            }
            progress.inc(1);
            Ok(Some((number, comparison)))
        })?;
        let last = last.into_inner();
        Ok(results.into_iter().filter(|(number, _)| *number <= last).map(|(_, comparison)| comparison).collect())
    }

    fn confirm(&self, found: Box<Disagreement>) -> Comparison {
        match self.compare(&found.trial, Manner::AFRESH) {
            Comparison::Agrees => Comparison::Leaks(found.failure),
            Comparison::NotRun => Comparison::Disagrees(found),
            confirmed => confirmed,
        }
    }

    /// Workers that are running shrink quickest. If what they end with fails only there, fresh ones do it again.
    fn examine(&self, found: &Disagreement) -> Disagreement {
        let shrunk = self.shrink(found, false);
        let again = || self.checker.implementation().is_worker.then(|| self.shrink(found, true))?;
        shrunk.or_else(again).unwrap_or_else(|| found.clone())
    }

    /// Gives `None` if the smallest program is not seen to fail by itself and with the full time allowed.
    fn shrink(&self, found: &Disagreement, is_afresh: bool) -> Option<Disagreement> {
        let (mut smallest, mut runs_left) = (found.clone(), SHRINKING_RUNS);
        if found.is_endless() {
            self.hurry();
        }
        let is_shrunk = shrink(found.trial.clone(), &self.scope, |trial| {
            if runs_left == 0 {
                return Answer::Stop;
            }
            runs_left -= 1;
            let smaller = match self.compare(trial, Manner { timeout: self.haste.get().copied(), is_afresh }) {
                Comparison::Disagrees(smaller) => *smaller,
                Comparison::NotRun => return Answer::Stop,
                _ => return Answer::Agrees,
            };
            if smaller.is_endless() {
                self.hurry();
                runs_left = runs_left.saturating_sub(ENDLESS_RUN_COST);
                // A fault that is quick to show is not traded for one that is slow.
                if !found.is_endless() {
                    return Answer::Agrees;
                }
            }
            smallest = smaller;
            Answer::Disagrees
        });
        if smallest.is_endless() || smallest.stage == Stage::Seen {
            let Comparison::Disagrees(confirmed) = self.compare(&smallest.trial, Manner::AFRESH) else { return None };
            smallest = *confirmed;
        }
        Some(Disagreement { stage: if is_shrunk { Stage::Shrunk } else { Stage::Confirmed }, ..smallest })
    }

    fn hurry(&self) {
        self.haste.get_or_init(|| {
            let nothing = Expectation::of_output(Output::Exact(String::new()));
            let empty = self.unless_stopped(self.checker.check(&Setup::default(), &nothing, Manner::default()));
            empty.map_or(Duration::ZERO, |verdict| verdict.outcome.elapsed * PATIENCE).max(LEAST_PATIENCE)
        });
    }

    fn compare(&self, trial: &Trial, manner: Manner) -> Comparison {
        let check = || self.unless_stopped(self.checker.check(&trial.setup, &trial.expectation, manner));
        let Some(Verdict { failure, outcome, .. }) = (!self.is_stopped()).then(check).flatten() else {
            return Comparison::NotRun;
        };
        let is_alone = manner.is_afresh || !self.checker.implementation().is_worker;
        let stage = if is_alone { Stage::Confirmed } else { Stage::Seen };
        failure.map_or(Comparison::Agrees, |failure| {
            Comparison::Disagrees(Box::new(Disagreement {
                trial: trial.clone(),
                failure,
                ending: outcome.ending,
                stage,
            }))
        })
    }

    fn unless_stopped<T>(&self, result: Result<T>) -> Option<T> {
        let keep = |error: Error| {
            if !error.is::<Interrupted>() {
                self.error.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(error);
            }
        };
        result.map_err(keep).ok()
    }

    fn is_stopped(&self) -> bool {
        interrupt::has_come() || self.error.lock().is_ok_and(|error| error.is_some())
    }
}

/// Takes the first of each symptom, then the second of each, and so on.
fn most_varied(disagreements: Vec<Disagreement>, most: usize) -> Vec<Disagreement> {
    let symptoms: Vec<_> = disagreements.iter().map(Disagreement::symptom).collect();
    let mut numbered: Vec<_> = disagreements.into_iter().enumerate().collect();
    numbered.sort_by_key(|(index, found)| {
        (!found.is_endless(), symptoms[..*index].iter().filter(|earlier| **earlier == symptoms[*index]).count())
    });
    numbered.into_iter().take(most).map(|(_, found)| found).collect()
}
