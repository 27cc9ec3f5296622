//! Running a case and judging it. The command line, the trials, the gate and `fuzz` all do so by [`Checker::check`].

pub mod causes;
mod chatter;
mod opening;
pub mod parallel;
mod probing;
mod replica;
pub mod run;
mod start_up;

use std::collections::BTreeSet;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use anyhow::Result;
use bstr::ByteSlice;

use crate::results::{CaseResult, Status};
use crate::running::{Ending, Implementation, Limits, Outcome, Runner, Skipped, has_hosts_trace, lacks_locale};
use crate::suite::case::{Case, Exit, Expectation, Need, Output, Setup};
use crate::suite::dash::{self, Probe};
use crate::text::count;
use crate::verdict::{Failure, REPORT_START, judge};
use chatter::Banner;
use start_up::StartUp;

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);

#[derive(Clone)]
pub struct Settings {
    pub timeout: Duration,
    pub without: Vec<Need>,
    pub retries: u32,
}

impl Settings {
    /// A need of the program that `without` leaves out.
    pub fn unmet(&self, setup: &Setup) -> Option<Need> {
        self.without.iter().copied().find(|need| setup.needs.contains(need))
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self { timeout: DEFAULT_TIMEOUT, without: Vec::new(), retries: 0 }
    }
}

/// How one check departs from the usual.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    pub timeout: Option<Duration>,
    /// In a worker that has run nothing else.
    pub is_afresh: bool,
}

impl Manner {
    pub const AFRESH: Self = Self { timeout: None, is_afresh: true };
}

#[derive(Clone)]
pub struct Verdict {
    /// A pass, or one of the three kinds of new failure.
    pub status: Status,
    pub failure: Option<Failure>,
    pub outcome: Outcome,
    /// On stderr, even as a banner, or in a worker's log.
    has_trace: bool,
}

/// One implementation, started and ready for cases.
pub struct Checker {
    runner: Runner,
    settings: Settings,
    /// The suite's simplest case, or else an empty program.
    opening: (Setup, Expectation),
    /// How that went. A simplest case that cannot be given to the implementation has no verdict.
    opening_verdict: Option<Verdict>,
    /// How it failed when it was run again, to learn about the command.
    relapse: OnceLock<String>,
    /// A silent first start leaves it open, as a launcher may speak only once it has built.
    banner: OnceLock<Banner>,
    /// The remark on the first that came only where a case changes the environment.
    other_banner: OnceLock<String>,
    start_up: StartUp,
    is_dash: bool,
    probes: Vec<[Probe; 2]>,
    lacks_custom_commands: OnceLock<bool>,
    /// What was seen of the command outside any case.
    remarks: Mutex<BTreeSet<String>>,
    /// The cases that passed with a host's trace.
    traced: Mutex<BTreeSet<String>>,
}

impl Checker {
    pub fn implementation(&self) -> &Implementation {
        &self.runner.implementation
    }

    /// Among its errors are [`Skipped`] and `Interrupted`.
    pub fn check(&self, setup: &Setup, expected: &Expectation, manner: Manner) -> Result<Verdict> {
        if let Some(reason) = self.obstacle(setup)? {
            return Err(Skipped(reason).into());
        }
        let attempt = || self.verdict(setup, expected, self.run(setup, expected, manner)?);
        let verdict = attempt()?;
        // Where any text will do, it may have been a launcher's word that it was compiling this program.
        let takes_any_text = expected.stderr.as_ref().is_some_and(|stderr| !stderr.has_words_on_each_line());
        if takes_any_text && verdict.failure.is_none() { attempt() } else { Ok(verdict) }
    }

    fn run(&self, setup: &Setup, expected: &Expectation, manner: Manner) -> Result<Outcome> {
        let limits = Limits::new(manner.timeout.unwrap_or(self.settings.timeout), expected);
        // A fresh worker's warming up would pass for sleep.
        let is_afresh = manner.is_afresh && expected.min_milliseconds == 0;
        // A timer that nobody awaits keeps a process alive, but does not hold up its output.
        let prints_last = expected.min_milliseconds > 0
            && self.is_dash
            && expected.exit.is_exactly(0)
            && dash::ends_by_printing(&setup.program);
        let run = || {
            let outcome = self.runner.run(setup, limits, is_afresh)?;
            Ok(Outcome { last_printed: outcome.last_printed.filter(|_| prints_last), ..outcome })
        };
        let Some(opening) = self.opening_verdict.as_ref().filter(|_| expected.min_milliseconds > 0) else {
            return self.start_up.untimed(run);
        };
        let untimed = Expectation { min_milliseconds: 0, ..expected.clone() };
        self.runner.holding(|| {
            self.start_up.discount(
                run,
                |outcome| Ok(self.verdict(setup, &untimed, outcome.clone())?.failure.is_none()),
                || self.timed_start(),
                Duration::from_millis(expected.min_milliseconds),
                opening.outcome.elapsed,
            )
        })
    }

    fn verdict(&self, setup: &Setup, expected: &Expectation, mut outcome: Outcome) -> Result<Verdict> {
        let (mut failure, has_trace) =
            (judge(expected, &outcome), outcome.has_logged_a_trace || has_hosts_trace(&outcome.stderr));
        // A case may ask for the very words that the simplest one prints, but a banner must not stand in for any text.
        let is_as_asked = failure.is_none() && expected.stderr.as_ref().is_some_and(Output::has_words_on_each_line);
        if !is_as_asked && self.remove_banner(setup, expected, &mut outcome.stderr)? {
            failure = judge(expected, &outcome);
        }
        // Every error of Dash has a report and ends with 1. An exception that lacks either is not taken for one.
        let is_unlike_an_error = match outcome.ending {
            Ending::Exit(1) => !outcome.stderr.lines().any(|line| line.starts_with(REPORT_START.as_bytes())),
            Ending::Exit(2..) => expected.exit == Exit::Nonzero,
            _ => false,
        };
        let has_panicked = self.is_dash
            && !expected.exit.is_exactly(0)
            && is_unlike_an_error
            && (outcome.has_logged_a_trace || has_hosts_trace(&outcome.stderr));
        if has_panicked && failure.is_none() {
            let problems = vec![format!("{}, after what looks like an uncaught exception", outcome.ending)];
            let expected = Expectation { exit: Exit::Code(0), ..expected.clone() };
            failure = judge(&expected, &outcome).map(|failure| Failure { problems, ..failure });
        }
        let status = match &outcome.ending {
            _ if failure.is_none() => Status::Pass,
            _ if has_panicked => Status::Crash,
            Ending::Timeout(_) => Status::Timeout,
            Ending::Exit(status) if expected.exit.is_exactly(*status) => Status::Fail,
            ending if ending.is_crash() => Status::Crash,
            _ => Status::Fail,
        };
        Ok(Verdict { status, failure, outcome, has_trace })
    }

    /// The result of a case of a suite, with its skips and retries.
    pub fn case(&self, case: &Case) -> Result<CaseResult> {
        Ok(match Skipped::split(self.with_retries(&case.setup, &case.expectation))? {
            Ok((verdict, failed_as)) => {
                if let Some(locale) = case.setup.locale().filter(|it| verdict.failure.is_none() && lacks_locale(it)) {
                    self.remark(format!("{} proves little here, as the locale {locale} is not installed.", case.name));
                }
                if verdict.failure.is_none() && verdict.has_trace {
                    self.traced.lock().unwrap_or_else(PoisonError::into_inner).insert(case.name.clone());
                }
                CaseResult { flaky: failed_as.is_some(), failed_as, ..verdict.into_result(case) }
            }
            Err(reason) => CaseResult { reason: Some(reason), ..CaseResult::new(case, Status::Skip) },
        })
    }

    /// Ends the workers, and says what they did wrong for which no case is to blame.
    pub fn finish(&self) -> Vec<String> {
        self.runner.finish()
    }

    /// If it took a retry to pass, also gives how it failed at worst.
    fn with_retries(&self, setup: &Setup, expected: &Expectation) -> Result<(Verdict, Option<Status>)> {
        let mut verdict = self.check(setup, expected, Manner::default())?;
        let mut worst = verdict.status;
        for _ in 0..self.settings.retries {
            if verdict.failure.is_none() {
                break;
            }
            let next = self.check(setup, expected, Manner::default())?;
            // A plain failure does not hide an earlier crash, hang or breakdown.
            if next.failure.is_none() || (verdict.status == Status::Fail && !verdict.outcome.ending.is_breakdown()) {
                worst = verdict.status;
                verdict = next;
            }
        }
        let failed_as = (worst != Status::Pass && verdict.failure.is_none()).then_some(worst);
        Ok((verdict, failed_as))
    }

    /// Why a program cannot be given to this implementation.
    pub fn obstacle(&self, setup: &Setup) -> Result<Option<String>> {
        if let Some(need) = self.settings.unmet(setup) {
            return Ok(Some(format!("needs {need}, which --without leaves out")));
        }
        let obstacle = self.runner.obstacle(setup);
        if obstacle.is_none() && setup.needs.contains(&Need::CustomCommands) && self.lacks_custom_commands()? {
            let name = self.probes[0][0].name;
            return Ok(Some(format!("needs custom-commands, and the implementation has no {name} command")));
        }
        Ok(obstacle)
    }

    fn remark(&self, remark: impl Into<String>) {
        self.remarks.lock().unwrap_or_else(PoisonError::into_inner).insert(remark.into());
    }

    /// Says so if it has printed what looks like an uncaught exception.
    pub fn trace(&self) -> Option<String> {
        let names = self.traced.lock().unwrap_or_else(PoisonError::into_inner);
        let place = match names.first() {
            Some(first) => format!("the stderr or log of {} that passed, such as {first}", count(names.len(), "case")),
            None => self
                .runner
                .has_seen_a_trace()
                .then(|| "a failure, a run that was not scored or a worker's log".to_owned())?,
        };
        Some(format!("What looks like an uncaught exception is in {place}."))
    }

    /// What no case's result shows of the command.
    pub fn remarks(&self) -> Vec<String> {
        let seen = self.remarks.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let relapse = self.relapse.get().map(|why| format!("The simplest case passed at first, and later not: {why}."));
        let learnt = [
            self.trace(),
            self.banner.get().and_then(Banner::remark),
            self.other_banner.get().cloned(),
            relapse,
            self.start_up.remark(),
        ];
        self.implementation().remarks.iter().cloned().chain(seen).chain(learnt.into_iter().flatten()).collect()
    }

    /// Runs a program only to learn about the implementation.
    fn sample(&self, setup: &Setup) -> Result<Outcome> {
        self.runner.sample(setup, Limits::new(self.settings.timeout, &self.opening.1))
    }
}

impl Verdict {
    pub fn into_result(self, case: &Case) -> CaseResult {
        let seconds = self.outcome.elapsed.as_secs_f64();
        let broke_worker = self.outcome.ending.is_breakdown();
        CaseResult { failure: self.failure, seconds, broke_worker, ..CaseResult::new(case, self.status) }
    }
}
