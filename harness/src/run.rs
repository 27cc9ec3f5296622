//! Running the selected cases on one implementation.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use bstr::ByteSlice;
use indicatif::{ProgressBar, ProgressStyle};

use crate::implementation::Implementation;
use crate::parallel;
use crate::process::{Ending, Outcome, Runner};
use crate::report::{failure, style};
use crate::results::{CaseResult, Results, Status};
use crate::suite::Suite;
use crate::suite::case::{Case, Need, Setup, word_for};
use crate::text::{shell_word, visible};
use crate::verdict::judge;

const PROTOCOL: &str = "\
The protocol: the command is run with the path of a program file as its last argument (or in place of {}), in a fresh
folder. It runs that file, prints to stdout, reports errors on stderr, and exits with the program's status.";

const WRONG_DASH: &str = "\
This is the wrong Dash: the command is the POSIX shell that Debian calls dash (/bin/sh), not an implementation of the
Dash scripting language. Give --impl the path of your own implementation.";

pub struct Run<'a> {
    pub suite: &'a Suite,
    pub runner: &'a Runner,
    pub implementation: &'a Implementation,
    pub jobs: NonZeroUsize,
    pub without: &'a [Need],
    /// The command that repeats this run, less its filters.
    pub rerun: String,
}

impl Run<'_> {
    /// `on_notice` hears at once if the implementation seems not to work at all, as the run may then take long.
    pub fn all(&self, cases: &[&Case], fail_fast: bool, on_notice: impl FnOnce(&str)) -> Result<Results> {
        let mut notice = self.first_impression()?;
        notice.as_deref().map(on_notice);
        let lacking = self.lacking(cases)?;

        let progress = progress_bar(cases.len(), &self.implementation.command);
        let has_failed = AtomicBool::new(false);
        let results = parallel::map(cases, self.jobs, |case| {
            if fail_fast && has_failed.load(Ordering::Relaxed) {
                return Ok(None);
            }
            let result = match lacking.iter().find(|(need, _)| case.setup.needs.contains(need)) {
                Some((_, reason)) => {
                    Some(CaseResult { reason: Some(reason.clone()), ..CaseResult::new(case, Status::Skip) })
                }
                None => self.case(case)?,
            };
            has_failed.fetch_or(result.as_ref().is_some_and(|result| result.failure.is_some()), Ordering::Relaxed);
            progress.inc(1);
            Ok(result)
        });
        progress.finish_and_clear();
        let results = results?;

        let ran = || results.iter().filter(|result| result.status != Status::Skip);
        let is_whole_suite = results.len() == self.suite.cases.len();
        if self.suite.manifest.simplest.is_none()
            && is_whole_suite
            && ran().count() > 1
            && ran().all(|result| result.failure.is_some())
        {
            notice = notice.or(Some(format!("No case passes. {PROTOCOL}")));
        }
        let not_run = cases.len() - results.len();
        Ok(Results {
            command: self.implementation.command.clone(),
            cases: results,
            not_run,
            notice,
            ..Results::default()
        })
    }

    /// Gives `None` if the user interrupted.
    pub fn case(&self, case: &Case) -> Result<Option<CaseResult>> {
        let Some(outcome) = self.runner.run(self.implementation, &case.setup, Some(&case.expectation))? else {
            return Ok(None);
        };
        let failure = judge(&case.expectation, &outcome);
        let status = match (&failure, outcome.ending) {
            (None, _) => Status::Pass,
            (_, Ending::Timeout(_)) => Status::Timeout,
            (_, Ending::Signal(_)) => Status::Crash,
            _ => Status::Fail,
        };
        let separator = if case.name.starts_with('-') { " -- " } else { " " };
        let rerun = failure.is_some().then(|| format!("{}{separator}{}", self.rerun, shell_word(&case.name)));
        Ok(Some(CaseResult { failure, rerun, seconds: outcome.elapsed.as_secs_f64(), ..CaseResult::new(case, status) }))
    }

    /// Says what is wrong if the fault seems to lie in the command rather than in the language.
    fn first_impression(&self) -> Result<Option<String>> {
        if self.suite.manifest.name == "Dash" && self.implementation.is_debian_dash() {
            return Ok(Some(WRONG_DASH.to_owned()));
        }
        let Some(case) = self.suite.manifest.simplest.as_ref().and_then(|name| self.suite.case(name)) else {
            return Ok(None);
        };
        let Some(result) = self.case(case)?.filter(|result| result.failure.is_some()) else { return Ok(None) };
        let evidence = style::unpainted(&failure::evidence(&result));
        Ok(Some(format!(
            "Even the simplest program fails, so start here.\n{PROTOCOL}\nWhat happened:\n{}",
            evidence.trim_end()
        )))
    }

    /// The needs that will not be met, each with the reason.
    fn lacking(&self, cases: &[&Case]) -> Result<Vec<(Need, String)>> {
        let excluded = |need: &Need| (*need, format!("needs {}, which --without leaves out", word_for(need)));
        let mut lacking: Vec<(Need, String)> = self.without.iter().map(excluded).collect();
        let need = Need::CustomCommands;
        let is_wanted = !self.without.contains(&need) && cases.iter().any(|case| case.setup.needs.contains(&need));
        if is_wanted && lacks_custom_commands(self.runner, self.implementation)? {
            let reason = "needs custom-commands, and the implementation has no spectest-args command";
            lacking.push((need, reason.to_owned()));
        }
        Ok(lacking)
    }
}

/// Absent means that the implementation ends normally, having printed nothing or a complaint that names the command.
/// Anything else is a command that exists, and whether it is right is for the cases to say.
pub fn lacks_custom_commands(runner: &Runner, implementation: &Implementation) -> Result<bool> {
    let probe = runner.run(implementation, &Setup::of_program("spectest-args probe\n"), None)?;
    Ok(probe.is_some_and(|Outcome { ending, stdout, .. }| {
        matches!(ending, Ending::Exit(_)) && (stdout.is_empty() || stdout.contains_str("spectest-args"))
    }))
}

/// Drawn on stderr, and only if that is a terminal.
pub fn progress_bar(total: usize, label: &str) -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len} {wide_msg}").expect("the template is valid");
    ProgressBar::new(total as u64).with_style(style.progress_chars("=> ")).with_message(visible(label))
}
