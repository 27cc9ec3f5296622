//! Running a case and judging it. The command line, the trials, the gate and `fuzz` all do so by [`Checker::check`].

pub mod causes;
mod chatter;
pub mod parallel;
mod replica;
pub mod run;
mod start_up;

use std::sync::OnceLock;
use std::time::Duration;

use anyhow::Result;
use bstr::ByteSlice;

use crate::results::{CaseResult, Status};
use crate::running::{Ending, Implementation, Limits, Outcome, Runner, Skipped};
use crate::suite::Suite;
use crate::suite::case::{Case, Expectation, Need, Output, Setup};
use crate::suite::dash::Probe;
use crate::verdict::{Failure, judge};
use chatter::Banner;
use start_up::StartUp;

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// The first start may have to build or fetch the implementation, so it gets this many timeouts.
const FIRST_START_TIMEOUTS: u32 = 12;

#[derive(Clone)]
pub struct Settings {
    pub timeout: Duration,
    pub without: Vec<Need>,
    pub retries: u32,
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
}

/// One implementation, started and ready for cases.
pub struct Checker {
    runner: Runner,
    settings: Settings,
    /// The suite's simplest case, or else an empty program.
    opening: (Setup, Expectation),
    /// How that went. A simplest case that cannot be given to the implementation has no verdict.
    opening_verdict: Option<Verdict>,
    /// Whether it passed only on a retry.
    is_opening_flaky: bool,
    /// How it failed when it was run again, to learn about the command.
    relapse: OnceLock<String>,
    banner: Banner,
    start_up: StartUp,
    probes: Vec<[Probe; 2]>,
    lacks_custom_commands: OnceLock<bool>,
}

impl Checker {
    /// Runs the simplest case, to learn whether the command works at all and what it prints by itself.
    pub fn start(suite: &Suite, implementation: Implementation, settings: Settings) -> Result<Self> {
        let first_timeout = settings.timeout.saturating_mul(FIRST_START_TIMEOUTS).max(DEFAULT_TIMEOUT);
        Self::start_within(first_timeout, suite, implementation, settings)
    }

    fn start_within(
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
            is_opening_flaky: false,
            relapse: OnceLock::new(),
            banner: Banner::default(),
            start_up: StartUp::default(),
            probes: suite.manifest.custom_command_probes(),
            lacks_custom_commands: OnceLock::new(),
        };
        let (setup, expected) = &checker.opening;
        let first = checker.check(setup, expected, Manner { timeout: Some(first_timeout), ..Manner::default() });
        let Ok(first) = Skipped::split(first)? else { return Ok(checker) };
        // A first start may build, and say so. A worker has done that before it greets.
        let is_wrong = first.failure.is_some()
            && (checker.implementation().is_worker || judge(&chatter::amid_noise(expected), &first.outcome).is_some());
        let stands = match is_wrong {
            true => checker.settings.retries == 0 || first.status == Status::Timeout,
            false => first.is_clean_pass() && first.outcome.elapsed < checker.settings.timeout,
        };
        let (verdict, was_retried) = if stands { (first, false) } else { checker.with_retries(setup, expected)? };
        checker.is_opening_flaky = was_retried || (is_wrong && verdict.failure.is_none());
        checker.banner = Banner::of(expected, &verdict.outcome);
        Ok(Self { opening_verdict: Some(verdict), ..checker })
    }

    pub fn implementation(&self) -> &Implementation {
        &self.runner.implementation
    }

    /// The verdict on the simplest case, if that is no pass.
    pub fn opening_failure(&self) -> Option<&Verdict> {
        self.opening_verdict.as_ref().filter(|verdict| verdict.failure.is_some())
    }

    /// Whether it has failed at any time, beyond what retries excuse.
    pub fn opening_has_failed(&self) -> bool {
        self.opening_failure().is_some() || (self.relapse.get().is_some() && self.settings.retries == 0)
    }

    /// What the runs of the simplest case showed, and no case's result does.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        let flaky = "Flaky, having passed only on a retry: the simplest case, when it was run before all others.";
        let relapse =
            self.relapse.get().map(|why| format!("Flaky: the simplest case passed at first, and later not: {why}."));
        self.banner.remark().into_iter().chain(self.is_opening_flaky.then(|| flaky.to_owned())).chain(relapse)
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
        let run = || self.runner.run(setup, limits, manner.is_afresh);
        let Some(opening) = self.opening_verdict.as_ref().filter(|_| expected.min_milliseconds > 0) else {
            return self.start_up.untimed(run);
        };
        let untimed = Expectation { min_milliseconds: 0, ..expected.clone() };
        self.start_up.discount(
            run,
            |outcome| Ok(self.verdict(setup, &untimed, outcome.clone())?.failure.is_none()),
            || Ok(self.open_again(&self.opening.0)?.elapsed),
            Duration::from_millis(expected.min_milliseconds),
            opening.outcome.elapsed,
        )
    }

    fn verdict(&self, setup: &Setup, expected: &Expectation, mut outcome: Outcome) -> Result<Verdict> {
        let mut failure = judge(expected, &outcome);
        // A case may ask for the very words that the simplest one prints, but a banner must not stand in for any text.
        let is_as_asked = failure.is_none() && expected.stderr.as_ref().is_some_and(Output::has_words_on_each_line);
        if !is_as_asked && self.remove_banner(setup, expected, &mut outcome.stderr)? {
            failure = judge(expected, &outcome);
        }
        let status = match &outcome.ending {
            _ if failure.is_none() => Status::Pass,
            Ending::Timeout(_) => Status::Timeout,
            Ending::Exit(status) if expected.exit.is_exactly(*status) => Status::Fail,
            ending if ending.is_crash() => Status::Crash,
            _ => Status::Fail,
        };
        Ok(Verdict { status, failure, outcome })
    }

    /// Gives whether there was any. A launcher may have more to say where a case changes the environment.
    fn remove_banner(&self, setup: &Setup, expected: &Expectation, stderr: &mut Vec<u8>) -> Result<bool> {
        let changes_environment = setup.needs.contains(&Need::Home) || setup.home.is_some() || !setup.env.is_empty();
        if changes_environment && expected.stderr.is_some() && !stderr.is_empty() && self.opening_verdict.is_some() {
            let outcome = self.start_up.untimed(|| self.open_again(&self.opening_amid(setup)))?;
            return Ok(Banner::of(&self.opening.1, &outcome).remove_from(stderr));
        }
        Ok(self.banner.remove_from(stderr))
    }

    /// The simplest program, in the folder and environment of another.
    fn opening_amid(&self, setup: &Setup) -> Setup {
        let Setup { files, dirs, links, needs, home, start, env, .. } = setup.clone();
        let opening = self.opening.0.clone();
        let (files, dirs) = ([files, opening.files].concat(), [dirs, opening.dirs].concat());
        Setup { files, dirs, links, needs, home, start, env, ..opening }
    }

    /// The result of a case of a suite, with its skips and retries.
    pub fn case(&self, case: &Case) -> Result<CaseResult> {
        Ok(match Skipped::split(self.with_retries(&case.setup, &case.expectation))? {
            Ok((verdict, flaky)) => CaseResult { flaky, ..verdict.into_result(case) },
            Err(reason) => CaseResult { reason: Some(reason), ..CaseResult::new(case, Status::Skip) },
        })
    }

    /// Ends the workers, and says what they did wrong for which no case is to blame.
    pub fn finish(&self) -> Vec<String> {
        self.runner.finish()
    }

    /// Also gives whether it took a retry to pass.
    fn with_retries(&self, setup: &Setup, expected: &Expectation) -> Result<(Verdict, bool)> {
        let mut retries = 0;
        loop {
            let verdict = self.check(setup, expected, Manner::default())?;
            let has_passed = verdict.status == Status::Pass;
            if has_passed || retries == self.settings.retries {
                return Ok((verdict, has_passed && retries > 0));
            }
            retries += 1;
        }
    }

    /// Why a program cannot be given to this implementation.
    pub fn obstacle(&self, setup: &Setup) -> Result<Option<String>> {
        if let Some(need) = self.settings.without.iter().find(|need| setup.needs.contains(need)) {
            return Ok(Some(format!("needs {need}, which --without leaves out")));
        }
        let obstacle = self.runner.obstacle(setup);
        if obstacle.is_none() && setup.needs.contains(&Need::CustomCommands) && self.lacks_custom_commands()? {
            let name = self.probes[0][0].name;
            return Ok(Some(format!("needs custom-commands, and the implementation has no {name} command")));
        }
        Ok(obstacle)
    }

    /// They are absent only if a working implementation treats each just as it treats a made-up name. Anything else is
    /// a command that exists, and whether it is right is for the cases to say.
    fn lacks_custom_commands(&self) -> Result<bool> {
        if let Some(known) = self.lacks_custom_commands.get() {
            return Ok(*known);
        }
        let react = |probe: &Probe| -> Result<_> {
            let Outcome { ending, stdout, stderr, .. } = self.sample(&Setup::of_program(&probe.program))?;
            Ok((ending, [stdout, stderr].map(|output| chatter::reaction(&output, probe.name))))
        };
        let mut lacks = !self.probes.is_empty() && self.opening_verdict.is_some() && self.opening_failure().is_none();
        for [real, made_up] in &self.probes {
            lacks = lacks && {
                let reaction = react(real)?;
                let (ending, [stdout, _]) = &reaction;
                let is_refusal = matches!(ending, Ending::Exit(_))
                    && !ending.is_crash()
                    && (stdout.is_empty() || stdout.contains_str(chatter::NAME));
                is_refusal && reaction == react(made_up)?
            };
        }
        Ok(*self.lacks_custom_commands.get_or_init(|| lacks))
    }

    /// Runs the simplest program to learn about the command. In other surroundings, only a crash is held against it.
    fn open_again(&self, setup: &Setup) -> Result<Outcome> {
        let outcome = self.sample(setup)?;
        if let Some(failure) = judge(&chatter::amid_noise(&self.opening.1), &outcome)
            && self.opening_failure().is_none()
            && (*setup == self.opening.0 || outcome.ending.is_crash())
        {
            self.relapse.get_or_init(|| failure.problems.join("; "));
        }
        Ok(outcome)
    }

    /// Runs a program only to learn about the implementation.
    fn sample(&self, setup: &Setup) -> Result<Outcome> {
        self.runner.sample(setup, Limits::new(self.settings.timeout, &self.opening.1))
    }
}

impl Verdict {
    fn is_clean_pass(&self) -> bool {
        self.failure.is_none() && self.outcome.stderr.is_empty()
    }

    pub fn into_result(self, case: &Case) -> CaseResult {
        let seconds = self.outcome.elapsed.as_secs_f64();
        CaseResult { failure: self.failure, seconds, ..CaseResult::new(case, self.status) }
    }
}
