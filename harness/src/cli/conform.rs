//! The main job: run the suite on implementations.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::Args;

use super::commands::{Commands, flag_words};
use super::console::{now_and_then, warn, with_progress};
use super::selection::{self, need_parser};
use super::{notices, reports};
use crate::baseline::Baseline;
use crate::checking::Settings;
use crate::checking::run::Run;
use crate::outputs::{Output, Outputs};
use crate::results::earlier::Earlier;
use crate::results::{Conclusion, Report, Results, Status};
use crate::running::interrupt::{self, Interrupted};
use crate::selection::Selected;
use crate::suite::Suite;
use crate::suite::case::{Case, Need};

#[derive(Args, Default, PartialEq)]
#[group(skip)]
pub struct Options {
    #[command(flatten)]
    commands: Commands,

    /// What reports call the --impl or --worker in the same position
    #[arg(long = "name", value_name = "NAME")]
    names: Vec<String>,

    #[command(flatten)]
    selection: selection::Options,

    /// Skip the cases that need any of these
    #[arg(long, value_name = "NEED,...", value_delimiter = ',', value_parser = need_parser())]
    without: Vec<Need>,

    /// Exit with 2 if a case is skipped other than by --skip or --without
    #[arg(long)]
    fail_on_skip: bool,

    /// Exit with 2 if the implementation prints what looks like an uncaught exception on stderr
    #[arg(long)]
    fail_on_trace: bool,

    /// Exit with 2 if --retries or a baseline excuses a selected case that crashed
    #[arg(long)]
    fail_on_crash: bool,

    /// Run a failing case up to N more times. One that then passes is a pass, and is called flaky
    #[arg(long, value_name = "N")]
    retries: Option<u32>,

    /// Start no more cases after one fails
    #[arg(long, conflicts_with = "baselines")]
    fail_fast: bool,

    /// The known failures of the --impl or --worker in the same position
    #[arg(long = "baseline", value_name = "FILE")]
    baselines: Vec<PathBuf>,

    /// Rewrite each baseline to agree with the cases that ran
    #[arg(long, requires = "baselines")]
    update_baseline: bool,

    #[command(flatten)]
    reports: reports::Options,
}

pub fn run(folder: Option<&Path>, options: &Options) -> Result<Conclusion> {
    // Whatever can be found wrong before a long run is, and no file changes until every implementation has run.
    let suite = Suite::load(folder)?;
    let earlier = options.selection.earlier(&suite)?;
    let mut selected = options.selection.apply_after(earlier.as_ref(), &suite)?;
    selected.notices.extend(notices::lost_simplest(&suite));
    selected.notices.extend(folder.is_none().then(|| notices::other_suite_here(&suite)).flatten());
    let values = options
        .reports
        .paths()
        .chain(&options.baselines)
        .filter_map(|path| path.to_str())
        .chain(options.names.iter().map(String::as_str));
    selected.notices.extend(values.filter_map(|value| notices::swallowed_filter(&suite, value)));
    let implementations = options.commands.implementations(&suite)?;
    for (flag, given) in [("--baseline", options.baselines.len()), ("--name", options.names.len())] {
        ensure!(
            given <= implementations.len(),
            "there are more {flag} than --impl and --worker; each belongs to the one in its position"
        );
    }
    let read = |path: &PathBuf| Baseline::read(path, options.update_baseline);
    let mut baselines = options.baselines.iter().map(read).collect::<Result<Vec<_>>>()?;

    let mut outputs = Outputs::of(&suite, folder);
    implementations.iter().for_each(|implementation| outputs.protect_implementation(implementation));
    outputs.protect(&options.selection.failed, "the report that --failed reads");
    let updates = options.claim_baselines(&baselines, &suite, &mut outputs)?;
    let reports = options.reports.claim(&mut outputs)?;

    let report = |all_results| options.report(&suite, all_results, &selected, earlier.as_ref());
    let start =
        |implementation: &_| options.commands.pace.start(&suite, Clone::clone(implementation), options.settings());
    let checkers = match implementations.iter().map(start).collect::<Result<Vec<_>>>() {
        Err(error) if error.is::<Interrupted>() => {
            let unrun = implementations.iter().map(|implementation| Results::not_run(implementation, &selected));
            return reports.deliver(&report(unrun.collect()));
        }
        checkers => checkers?,
    };
    let (jobs, fail_fast) = (options.commands.pace.jobs(), options.fail_fast);
    let runs: Vec<Run> = checkers.iter().map(|checker| Run { suite: &suite, checker, jobs, fail_fast }).collect();
    let mut all_results = runs.iter().map(|run| run_one(run, &selected)).collect::<Result<Vec<_>>>()?;

    // A baseline that cannot be written does not cost the reports.
    let update = |((baseline, output), results)| options.update(baseline, output, results, &suite);
    let updated: Vec<Result<()>> = baselines.iter_mut().zip(&updates).zip(&all_results).map(update).collect();
    for (results, _) in all_results.iter_mut().zip(&updated).filter(|(_, updated)| updated.is_err()) {
        results.left_open.get_or_insert_with(|| "the baseline could not be updated".to_owned());
    }
    baselines.iter().zip(&mut all_results).for_each(|(baseline, results)| baseline.apply(results, &suite));
    let (mut reruns, json) = (Vec::new(), options.reports.json.as_ref().or(options.selection.failed.as_ref()));
    for (index, (run, results)) in runs.iter().zip(&mut all_results).enumerate() {
        if options.fail_on_trace && run.checker.trace().is_some() {
            results.left_open.get_or_insert_with(|| "--fail-on-trace forbids an uncaught exception".to_owned());
        }
        if options.fail_on_crash
            && let Some(case) = results.cases.iter().find(|case| case.failed_as == Some(Status::Crash))
        {
            results.left_open.get_or_insert_with(|| format!("{} crashed, which --fail-on-crash forbids", case.name));
        }
        results.worker_faults.extend(run.borrowed_breakdown(results));
        let line = || Some("Trying the failures again, each by itself.".to_owned());
        if let Err(error) = now_and_then(line, || notices::note_causes(run, results, options.reports.all_failures)) {
            warn(&format!("The failures could not be tried again: {error:#}"));
        }
        let name = options.names.get(index).map(|name| format!(" {}", flag_words("--name", name)));
        let command =
            options.commands.repeating(None, folder, run.checker.implementation()) + &name.unwrap_or_default();
        reruns.extend(notices::note_reruns(results, &command, json.map(PathBuf::as_path)));
    }
    // The report may wait long for its reader, and no worker should wait with it.
    drop(checkers);
    let conclusion = reports.deliver(&report(all_results))?;
    reruns.iter().for_each(|rerun| warn(rerun));
    updated.into_iter().collect::<Result<()>>().map(|()| conclusion)
}

fn run_one(run: &Run, selected: &Selected) -> Result<Results> {
    let implementation = run.checker.implementation();
    let stopped =
        |notice: &str| Results { notice: Some(notice.to_owned()), ..Results::not_run(implementation, selected) };
    let is_the_wrong_dash = run.checker.is_the_wrong_dash(run.suite);
    let left_open = is_the_wrong_dash.then(|| "the command is no implementation of Dash".to_owned());
    let notice = if is_the_wrong_dash {
        if !(implementation.is_debian_dash() && implementation.starts_in_cases_folder()) {
            return Ok(Results { left_open, ..stopped(notices::WRONG_DASH) });
        }
        Some(notices::WRONG_DASH.to_owned())
    } else if run.needs_users_folder() {
        if run.suite.simplest().is_some() {
            // Every case would fail in the same way.
            return Ok(Results { simplest_fails: true, ..stopped(notices::NEEDS_USERS_FOLDER) });
        }
        Some(notices::NEEDS_USERS_FOLDER.to_owned())
    } else {
        notices::first_impression(run)
    };
    // The run may take long, and the user need not wait for it.
    notice.as_deref().filter(|_| io::stderr().is_terminal()).map(warn);
    let start = Instant::now();
    let mut results =
        with_progress(selected.cases.len(), &implementation.command, |bar| run.all(selected, || bar.inc(1)))?;
    results.left_open = left_open;
    results.notice = notice.or_else(|| notices::nothing_passes(run, &results));
    if results.notice.is_none() && !implementation.is_default {
        results.hints.extend(notices::worker_saving(&results, run.jobs.get(), start.elapsed().as_secs_f64()));
    }
    Ok(results)
}

impl Options {
    fn settings(&self) -> Settings {
        Settings { without: self.without.clone(), retries: self.retries.unwrap_or(0), ..Settings::default() }
    }

    /// Gives the baselines that are to be written.
    fn claim_baselines(&self, baselines: &[Baseline], suite: &Suite, outputs: &mut Outputs) -> Result<Vec<Output>> {
        if !self.update_baseline {
            outputs.protect(&self.baselines, "a baseline");
            return Ok(Vec::new());
        }
        baselines.iter().try_for_each(|baseline| baseline.ensure_is_of(suite))?;
        self.baselines.iter().map(|path| outputs.claim_outside_suites(path, "a baseline")).collect()
    }

    /// A baseline goes with the command of the same rank, wherever it is typed.
    fn is_pairing_in_doubt(&self) -> bool {
        self.baselines.len() < self.commands.count()
    }

    fn update(&self, baseline: &mut Baseline, output: &Output, results: &Results, suite: &Suite) -> Result<()> {
        let left = |why: &str| format!("{why}, so {} is left as it was.", output.path.display());
        warn(&if interrupt::has_come() {
            left("The run was interrupted")
        } else if output.is_special() {
            left("It is not a regular file")
        } else if results.simplest_fails {
            left("The simplest case fails")
        } else if results.not_run > 0 {
            left("The run stopped early")
        } else if self.commands.seems_forgotten(suite, results) && baseline.would_lose_entries(results, suite) {
            left("No --impl or --worker is given, and the reference passes what is listed")
        } else if results.notice.is_some() && output.path.exists() {
            left("The implementation does not seem to work")
        } else {
            baseline.update(output, results, suite, self.selection.is_everything(), self.is_pairing_in_doubt())?
        });
        Ok(())
    }

    fn forbidden_skip(&self, results: &Results, suite: &Suite, selected: &Selected) -> Option<String> {
        let is_asked = |case: &Case| {
            selected.skipped.iter().any(|it| it.name == case.name) || self.settings().unmet(&case.setup).is_some()
        };
        let mut skips = results.with_status(Status::Skip).filter_map(|result| suite.case(&result.name));
        let case = skips.find(|case| self.fail_on_skip && !is_asked(case))?;
        Some(format!("{} was skipped, which --fail-on-skip forbids", case.name))
    }

    fn report(
        &self,
        suite: &Suite,
        mut all_results: Vec<Results>,
        selected: &Selected,
        earlier: Option<&Earlier>,
    ) -> Report {
        for (index, results) in all_results.iter_mut().enumerate() {
            results.name = self.names.get(index).cloned();
            results.hints.extend(selected.notices.iter().cloned());
            // Even after the last case, as what a worker does as it ends counts too.
            let interrupt = interrupt::has_come().then(|| "the run was interrupted".to_owned());
            results.left_open =
                results.left_open.take().or(interrupt).or(self.forbidden_skip(results, suite, selected));
            if let Some(shard) = self.selection.shard.or(earlier.and_then(|earlier| earlier.shard)) {
                (results.shards, results.sharded_selection) = (vec![shard], self.selection.words(earlier));
            }
            if let Some(path) = self.baselines.get(index).filter(|_| self.is_pairing_in_doubt()) {
                let (path, command) = (path.display(), &results.command);
                results.hints.push(format!("{path} is the baseline of `{command}`: they pair up from the first."));
            }
            if self.commands.are_absent() {
                let hint =
                    format!("No --impl or --worker is given, so these results are those of {}.", results.command);
                results.hints.push(hint);
                let uncleared = earlier.and_then(|earlier| earlier.not_cleared_by_default(&results.command));
                results.left_open = results.left_open.take().or(uncleared);
            }
        }
        earlier.inspect(|earlier| earlier.qualify(&mut all_results, selected));
        Report { suite: self.selection.identity(suite), ..Report::new(suite, all_results) }
    }
}
