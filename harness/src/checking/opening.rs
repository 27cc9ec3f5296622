//! What is learnt of a command by running the suite's simplest case on it.

use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use anyhow::Result;

use super::chatter::{self, Banner};
use super::start_up::StartUp;
use super::{Checker, DEFAULT_TIMEOUT, Manner, Settings, Verdict};
use crate::results::Status;
use crate::running::{Implementation, Limits, Outcome, Runner, Skipped};
use crate::suite::case::{Expectation, Need, Output, Setup};
use crate::suite::{Suite, dash};
use crate::verdict::{Failure, judge};

/// The first start may have to build or fetch the implementation, so it gets this many timeouts.
const FIRST_START_TIMEOUTS: u32 = 12;
const FLAKY: &str =
    "Flaky, having passed only on a retry: the simplest case, when it was run to learn about the command.";

impl Checker {
    /// Runs the simplest case, to learn whether the command works at all and what it prints by itself.
    pub fn start(suite: &Suite, implementation: Implementation, settings: Settings) -> Result<Self> {
        let first_timeout = settings.timeout.saturating_mul(FIRST_START_TIMEOUTS).max(DEFAULT_TIMEOUT);
        Self::start_within(first_timeout, suite, implementation, settings)
    }

    pub(super) fn start_within(
        first_timeout: Duration,
        suite: &Suite,
        implementation: Implementation,
        settings: Settings,
    ) -> Result<Self> {
        let empty = || (Setup::default(), Expectation::of_output(Output::Contains(Vec::new())));
        let mut checker = Self {
            runner: Runner::new(implementation, &suite.manifest.extension, first_timeout)?,
            settings,
            opening: suite.simplest().map_or_else(empty, |case| (case.setup.clone(), case.expectation.clone())),
            opening_verdict: None,
            relapse: OnceLock::new(),
            banner: OnceLock::new(),
            other_banner: OnceLock::new(),
            start_up: StartUp::default(),
            is_dash: suite.manifest.is_dash(),
            probes: suite.manifest.custom_command_probes(),
            seen: Mutex::default(),
            lacks_custom_commands: OnceLock::new(),
        };
        let (setup, expected) = &checker.opening;
        let first = checker.check(setup, expected, Manner { timeout: Some(first_timeout), ..Manner::default() });
        let Ok(first) = Skipped::split(first)? else { return Ok(checker) };
        // A first start may build, and say so. A worker has done that before it greets.
        let is_wrong = first.failure.is_some()
            && (checker.implementation().is_worker || checker.fault_in_opening(&first.outcome).is_some());
        let stands = match is_wrong {
            true => checker.settings.retries == 0 || first.status == Status::Timeout,
            false => {
                first.failure.is_none()
                    && first.outcome.stderr.is_empty()
                    && first.outcome.elapsed < checker.settings.timeout
            }
        };
        let retries = checker.settings.retries.saturating_sub(is_wrong.into());
        let failed_first = is_wrong.then_some(first.status);
        let (verdict, failed_as) =
            if stands { (first, None) } else { checker.with_retries(setup, expected, retries)? };
        if let Some(status) = failed_as.or(failed_first).filter(|_| verdict.failure.is_none()) {
            checker.remark(format!("{FLAKY} Its status was `{}`.", status.word()));
        }
        if !stands || is_wrong || checker.implementation().is_worker {
            checker.banner = Banner::of(expected, &verdict.outcome).into();
        }
        Ok(Self { opening_verdict: Some(verdict), ..checker })
    }

    /// The verdict on the simplest case, if that is no pass.
    pub fn opening_failure(&self) -> Option<&Verdict> {
        self.opening_verdict.as_ref().filter(|verdict| verdict.failure.is_some())
    }

    /// Whether it has failed at any time, beyond what retries excuse.
    pub fn opening_has_failed(&self) -> bool {
        self.opening_failure().is_some() || self.relapse.get().is_some()
    }

    /// Gives whether there was any. A launcher may have more to say where a case changes the environment.
    pub(super) fn remove_banner(&self, setup: &Setup, expected: &Expectation, stderr: &mut Vec<u8>) -> Result<bool> {
        let changes_environment = setup.needs.contains(&Need::Home) || setup.home.is_some() || !setup.env.is_empty();
        if expected.stderr.is_some() && !stderr.is_empty() && self.opening_verdict.is_some() {
            let learn = |setup: &Setup| {
                self.start_up.untimed(|| self.open_again(setup)).map(|it| Banner::of(&self.opening.1, &it))
            };
            if changes_environment {
                let banner = learn(&self.opening_amid(setup))?;
                if self.banner.get().and_then(Banner::remark).is_none() {
                    banner.remark().map(|it| self.other_banner.set(it + " That is in a case's environment."));
                }
                return Ok(banner.remove_from(stderr));
            } else if self.banner.get().is_none() {
                _ = self.banner.set(learn(&self.opening.0)?);
            }
        }
        Ok(self.banner.get().is_some_and(|banner| banner.remove_from(stderr)))
    }

    /// The simplest program, in the folder and environment of another.
    pub(super) fn opening_amid(&self, setup: &Setup) -> Setup {
        let Setup { files, dirs, links, needs, home, start, env, .. } = setup.clone();
        let opening = self.opening.0.clone();
        let (files, dirs) = ([files, opening.files].concat(), [dirs, opening.dirs].concat());
        Setup { files, dirs, links, needs, home, start, env, ..opening }
    }

    /// A start to time others by. For Dash it has a pause of no length, unless the implementation cannot do that.
    pub(super) fn timed_start(&self) -> Result<Outcome> {
        if !self.is_dash || self.opening_failure().is_some() {
            return self.open_again(&self.opening.0);
        }
        let mut pausing = self.opening.0.clone();
        pausing.program.insert_str(0, dash::NO_PAUSE);
        let (outcome, faults) = self.sample_with_retries(&pausing, self.settings.retries.max(1), |_| true)?;
        if self.fault_in_opening(&outcome).is_none() {
            self.note_relapse(&faults);
            return Ok(outcome);
        }
        // A steady fault is for the cases to find, as a baseline can excuse those.
        self.remark(format!(
            "`{}` does not work ({}), so starts are timed without it.",
            dash::NO_PAUSE.trim_end(),
            outcome.ending
        ));
        self.open_again(&self.opening.0)
    }

    /// Only an answer shows that a worker has come through its last case, so each runs the simplest again.
    pub(super) fn open_last(&self) -> Result<()> {
        if self.opening_verdict.is_none() || self.opening_failure().is_some() {
            return Ok(());
        }
        let (setup, expected) = &self.opening;
        for outcome in self.runner.run_on_workers(setup, Limits::new(self.settings.timeout, expected))? {
            let verdict = self.verdict(setup, expected, outcome)?;
            let Some(Failure { problems, stderr, .. }) = verdict.failure else { continue };
            let is_mild =
                (verdict.status == Status::Fail && !verdict.broke_down) || verdict.outcome.ending.is_retirement();
            let mut sentence = format!("After its last case, a worker failed the simplest: {}.", problems.join("; "));
            sentence.extend((!stderr.is_empty()).then(|| format!(" On stderr: {}", stderr.join(" / "))));
            self.blame_worker(sentence, is_mild);
        }
        Ok(())
    }

    fn fault_in_opening(&self, outcome: &Outcome) -> Option<Failure> {
        judge(&chatter::amid_noise(&self.opening.1), outcome)
    }

    /// Runs the simplest program to learn about the command. In other surroundings, only a crash is held against it.
    fn open_again(&self, setup: &Setup) -> Result<Outcome> {
        let counts = |outcome: &Outcome| {
            self.opening_failure().is_none() && (*setup == self.opening.0 || outcome.ending.is_crash())
        };
        let (outcome, faults) = self.sample_with_retries(setup, self.settings.retries, counts)?;
        self.note_relapse(&faults);
        Ok(outcome)
    }

    /// Gives the last outcome, and each try's fault that `counts`.
    fn sample_with_retries(
        &self,
        setup: &Setup,
        retries: u32,
        counts: impl Fn(&Outcome) -> bool,
    ) -> Result<(Outcome, Vec<Failure>)> {
        let mut faults = Vec::new();
        loop {
            let outcome = self.sample(setup)?;
            let fault = self.fault_in_opening(&outcome).filter(|_| counts(&outcome));
            let is_last = fault.is_none() || faults.len() == retries as usize;
            faults.extend(fault);
            if is_last {
                return Ok((outcome, faults));
            }
        }
    }

    fn note_relapse(&self, faults: &[Failure]) {
        match faults.get(self.settings.retries as usize) {
            Some(unexcused) => _ = self.relapse.set(unexcused.problems.join("; ")),
            None if faults.is_empty() => {}
            None => self.remark(FLAKY),
        }
    }
}
