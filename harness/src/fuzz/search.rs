//! Running programs on an implementation, and turning its disagreements into findings.
//!
//! Whatever is decided here depends on the programs' order and never on which run ended first, so that the number of
//! jobs makes no difference.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use anyhow::Result;
use indicatif::ProgressBar;

use super::Scope;
use super::finding::{self, Finding};
use super::generate::{generate, simplest};
use super::oracle::{Fate, Trial};
use super::shrink::{Answer, shrink};
use crate::checking::{Checker, Manner, Verdict, parallel};
use crate::running::Ending;
use crate::running::interrupt::{self, Interrupted};
use crate::suite::case::{Need, Setup};
use crate::text::count;
use crate::verdict::Failure;

/// Disagreements are shrunk after each round, so that an interrupted search has them ready.
const PROGRAMS_IN_ROUND: u64 = 50;
/// The search ends once this many are shrunk: more would mostly show the same faults again.
const MOST_SHRUNK: usize = 8;
/// The runs that one shrinking may take, and what a run that had to be stopped counts for.
const SHRINKING_RUNS: u32 = 400;
const ENDLESS_RUN_COST: u32 = 16;
/// Once a program has had to be stopped, shrinking waits only this many times as long as the simplest one took.
const PATIENCE: u32 = 5;
const LEAST_PATIENCE: Duration = Duration::from_millis(300);

pub struct Search<'a> {
    pub checker: &'a Checker,
    pub jobs: NonZeroUsize,
    pub scope: Scope,
    pub seed: u64,
}

#[derive(Default)]
pub struct Harvest {
    pub programs_run: u64,
    pub disagreements: usize,
    pub findings: Vec<Finding>,
    /// Whether nothing else was tried, because the simplest program failed.
    pub fails_at_once: bool,
    /// Why some kinds of program were not made.
    pub obstacles: Vec<(Need, String)>,
}

#[derive(Clone)]
pub struct Disagreement {
    pub trial: Trial,
    pub failure: Failure,
    ending: Ending,
    /// Whether no smaller program was left to try.
    pub is_shrunk: bool,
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

/// A shorter timeout. An implementation that always ends is spared it, so that a busy machine changes no finding.
struct Haste {
    timeout: Duration,
    is_called_for: AtomicBool,
}

impl Search<'_> {
    pub fn run(mut self, runs: u64, progress: &ProgressBar) -> Result<Harvest> {
        let mut harvest = Harvest::default();
        let first = simplest(&self.scope);
        let Verdict { failure, outcome, .. } =
            self.checker.check(&first.setup, &first.expectation, Manner::default())?;
        if let Some(failure) = failure {
            let found = Disagreement { trial: first, failure, ending: outcome.ending, is_shrunk: true };
            let findings = finding::group(vec![found]);
            return Ok(Harvest { programs_run: 1, disagreements: 1, findings, fails_at_once: true, ..harvest });
        }
        let timeout = (outcome.elapsed * PATIENCE).max(LEAST_PATIENCE);
        let haste = Haste { timeout, is_called_for: AtomicBool::new(false) };
        for need in [Need::Stdin, Need::Terminal, Need::Time, Need::CustomCommands] {
            if !self.scope.without.contains(&need)
                && let Some(obstacle) = self.checker.obstacle(&Setup { needs: vec![need], ..Setup::default() })?
            {
                self.scope.without.push(need);
                harvest.obstacles.push((need, obstacle));
            }
        }

        let (mut shrunk, mut has_hung) = (Vec::new(), false);
        while harvest.programs_run < runs && shrunk.len() < MOST_SHRUNK && !has_hung && !interrupt::has_come() {
            let start = harvest.programs_run;
            let results = self.round(start..runs.min(start.saturating_add(PROGRAMS_IN_ROUND)), progress)?;
            harvest.programs_run += results.len() as u64;
            let disagreements: Vec<Disagreement> = results.into_iter().flatten().collect();
            harvest.disagreements += disagreements.len();
            has_hung = disagreements.iter().any(Disagreement::is_endless);

            let chosen = most_varied(disagreements, MOST_SHRUNK - shrunk.len());
            let tally = count(harvest.disagreements, "disagreement");
            progress.set_message(format!("{tally}, shrinking {}", chosen.len()));
            shrunk.extend(parallel::map(&chosen, self.jobs, |found| self.shrink(found, &haste).map(Some))?);
            progress.set_message(tally);
        }
        Ok(Harvest { findings: finding::group(shrunk), ..harvest })
    }

    /// A result for each program, up to the first that does not end: more of those would take long.
    fn round(&self, numbers: Range<u64>, progress: &ProgressBar) -> Result<Vec<Option<Disagreement>>> {
        let last = AtomicU64::new(u64::MAX);
        let results = parallel::map(&numbers.collect::<Vec<_>>(), self.jobs, |&number| {
            if number > last.load(Ordering::Relaxed) {
                return Ok(None);
            }
            let found = self.compare(&generate(self.seed, number, &self.scope), Manner::default())?;
            if found.as_ref().is_some_and(Disagreement::is_endless) {
                last.fetch_min(number, Ordering::Relaxed);
            }
            progress.inc(1);
            Ok((found.is_some() || !interrupt::has_come()).then_some((number, found)))
        })?;
        let last = last.into_inner();
        Ok(results.into_iter().filter(|(number, _)| *number <= last).map(|(_, found)| found).collect())
    }

    fn shrink(&self, found: &Disagreement, haste: &Haste) -> Result<Disagreement> {
        let (mut smallest, mut runs_left) = (found.clone(), SHRINKING_RUNS);
        haste.is_called_for.fetch_or(found.is_endless(), Ordering::Relaxed);
        let (_, is_shrunk) = shrink(found.trial.clone(), &self.scope, |trial| {
            if runs_left == 0 || interrupt::has_come() {
                return Ok(Answer::Stop);
            }
            runs_left -= 1;
            let timeout = haste.is_called_for.load(Ordering::Relaxed).then_some(haste.timeout);
            let Some(smaller) = self.compare(trial, Manner { timeout, ..Manner::default() })? else {
                return Ok(Answer::Agrees);
            };
            if smaller.is_endless() {
                haste.is_called_for.store(true, Ordering::Relaxed);
                runs_left = runs_left.saturating_sub(ENDLESS_RUN_COST);
                // A fault that is quick to show is not traded for one that is slow.
                if !found.is_endless() {
                    return Ok(Answer::Agrees);
                }
            }
            smallest = smaller;
            Ok(Answer::Disagrees)
        })?;
        // With the full time allowed, the implementation may turn out to have been only slow.
        let confirmed =
            if smallest.is_endless() { self.compare(&smallest.trial, Manner::default())? } else { Some(smallest) };
        Ok(confirmed.map_or_else(|| found.clone(), |confirmed| Disagreement { is_shrunk, ..confirmed }))
    }

    /// Gives `None` if the implementation agrees, or the user interrupted.
    fn compare(&self, trial: &Trial, manner: Manner) -> Result<Option<Disagreement>> {
        let Verdict { failure, outcome, .. } = match self.checker.check(&trial.setup, &trial.expectation, manner) {
            Err(error) if error.is::<Interrupted>() => return Ok(None),
            verdict => verdict?,
        };
        Ok(failure.map(|failure| Disagreement {
            trial: trial.clone(),
            failure,
            ending: outcome.ending,
            is_shrunk: false,
        }))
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
