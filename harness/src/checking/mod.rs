//! Running a case and judging it. The command line, the trials, the gate and `fuzz` all do so by [`Checker::check`].

mod cases;
pub mod causes;
mod chatter;
mod opening;
pub mod parallel;
mod probing;
mod remarks;
mod replica;
pub mod run;
mod start_up;

use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use anyhow::Result;

use crate::results::Status;
use crate::running::interrupt::Interrupted;
use crate::running::{Ending, Implementation, Limits, Outcome, Runner, Skipped};
use crate::suite::case::{Expectation, Need, Output, Setup};
use crate::suite::dash::{self, Probe};
use crate::verdict::{Failure, judge, uncaught_exception};
use chatter::Banner;
use remarks::Seen;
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
    /// On this try or an earlier one.
    broke_down: bool,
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
    seen: Mutex<Seen>,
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
        let mut failure = judge(expected, &outcome);
        // A case may ask for the very words that the simplest one prints, but a banner must not stand in for any text.
        let is_as_asked = failure.is_none() && expected.stderr.as_ref().is_some_and(Output::has_words_on_each_line);
        if !is_as_asked && self.remove_banner(setup, expected, &mut outcome.stderr)? {
            failure = judge(expected, &outcome);
        }
        let exception = self.is_dash.then(|| uncaught_exception(expected, &outcome)).flatten();
        let status = match &outcome.ending {
            _ if exception.is_some() => Status::Crash,
            _ if failure.is_none() => Status::Pass,
            Ending::Timeout(_) => Status::Timeout,
            Ending::Exit(status) if expected.exit.is_exactly(*status) => Status::Fail,
            ending if ending.is_crash() => Status::Crash,
            _ => Status::Fail,
        };
        Ok(Verdict { status, failure: failure.or(exception), broke_down: outcome.ending.is_breakdown(), outcome })
    }

    /// Ends the workers, and says what they did wrong for which no case is to blame.
    pub fn finish(&self) -> Vec<String> {
        if let Err(error) = self.open_last()
            && !error.is::<Interrupted>()
        {
            self.blame_worker(format!("The workers could not be sent their last request: {error:#}"), false);
        }
        self.take_faults().into_iter().chain(self.runner.finish()).collect()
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
}
