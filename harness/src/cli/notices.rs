//! What a run says about how the implementation is started, and about what to type next.

use std::path::Path;

use anyhow::Result;
use bstr::ByteSlice;

use crate::checking::causes::Cause;
use crate::checking::run::Run;
use crate::report::{failure, style};
use crate::results::{CaseResult, Results, Status, leads};
use crate::suite::{Suite, manifest};
use crate::text::{count, shell_word};

const PROTOCOL: &str = "\
The protocol: the command is run with the path of a program file as its last argument (or in place of {}), in a fresh
folder. It runs that file, prints to stdout, reports errors on stderr, and exits with the program's status.
A command that must start in your own folder needs `--cwd .` or --worker.";

const WORKER_PROTOCOL: &str = "\
The protocol: for each request, a worker runs its `program` and answers with one line of JSON that has the request's
`id`, and the program's `stdout`, `stderr` and `exit`.";

pub const WRONG_DASH: &str = "\
This is the wrong Dash: the command is a POSIX shell, as Debian's dash (/bin/sh) is, not an implementation of the
Dash scripting language. Give --impl the path of your own implementation.";

pub const NEEDS_USERS_FOLDER: &str = "\
The command works from your folder, but each case starts it in a fresh one. Add `--cwd .` to start it here; the cases
that use files are then skipped, unless the command takes {dir} and moves there. Or use --worker, which starts here, is
told each case's folder, and is much quicker.";

const MOST_NAMES_IN_COMMAND: usize = 10;
/// A worker is worth mentioning when it would save this many seconds.
const LEAST_SAVING: f64 = 3.0;
const LEAST_START_UP: f64 = 0.01;

fn protocol(is_worker: bool) -> &'static str {
    if is_worker { WORKER_PROTOCOL } else { PROTOCOL }
}

/// Says what may be wrong if the simplest case fails.
pub fn first_impression(run: &Run) -> Option<String> {
    let implementation = run.checker.implementation();
    let (simplest, verdict) = (run.suite.simplest()?, run.checker.opening_failure()?);
    let evidence = style::unpainted(&failure::evidence(&verdict.clone().into_result(simplest)));
    let advice = match &verdict.failure {
        Some(failure) if failure.only_crlf => "",
        _ if verdict.outcome.stdout.contains_str(r#""dash-conform""#) => {
            "\nIt greets as a worker does, so give it to --worker."
        }
        _ if verdict.outcome.has_more_than(&simplest.expectation.stdout) => {
            "\nThe right output is there, with more. If a launcher adds that, quieten it (as in `npm run -s`), or use --worker."
        }
        _ => &format!("\n{}", protocol(implementation.is_worker)),
    };
    Some(format!("Even the simplest program fails, so start here.{advice}\nWhat happened:\n{}", evidence.trim_end()))
}

pub fn lost_simplest(suite: &Suite) -> Option<String> {
    let name = suite.manifest.simplest.as_ref().filter(|_| suite.simplest().is_none())?;
    Some(format!("The suite's `simplest` is {name}, which is no case, so a broken build may go unnoticed."))
}

/// For a run of the built-in suite in the folder of another, or of a copy that has been edited since the build.
pub fn other_suite_here(built_in: &Suite) -> Option<String> {
    let differs = || Suite::load(Some(Path::new("."))).map_or(true, |here| here.digest() != built_in.digest());
    (Path::new(manifest::PATH).is_file() && differs())
        .then(|| "This is the built-in suite. The one in this folder differs; to run that, add `--suite .`.".to_owned())
}

/// For a flag's value that was likely meant as a filter, with the value itself forgotten.
pub fn swallowed_filter(suite: &Suite, value: &str) -> Option<String> {
    let is_filter = suite.rule(value).is_some() || suite.case_names().any(|name| Path::new(name).starts_with(value));
    (is_filter && !value.is_empty())
        .then(|| format!("'{value}' follows a flag, so it is that flag's value, and selects no case."))
}

/// For a suite that has no simplest case to tell by.
pub fn nothing_passes(run: &Run, results: &Results) -> Option<String> {
    let ran = || results.cases.iter().filter(|result| result.status != Status::Skip);
    let is_telling =
        run.suite.simplest().is_none() && results.cases.len() == run.suite.cases.len() && ran().count() > 1;
    (is_telling && ran().all(|result| result.failure.is_some()))
        .then(|| format!("No case passes. {}", protocol(results.worker)))
}

/// Tries the failures that will be shown again, and notes those that come from how they were run.
pub fn note_causes(run: &Run, results: &mut Results, all_failures: bool) -> Result<()> {
    let shown = match all_failures {
        true => leads::failures_in_order(results, &leads::find(results, &run.suite.rules)),
        false => results.shown_failures(&run.suite.rules),
    };
    let failed: Vec<_> =
        shown.into_iter().filter_map(|result| Some((run.suite.case(&result.name)?, result.status))).collect();
    let was_crowded = run.jobs.get() > 1 && results.cases.len() > 1;
    let mut causes = run.causes(&failed, was_crowded)?;
    causes.sort_by_key(|(_, cause)| *cause);
    for group in causes.chunk_by(|one, other| one.1 == other.1) {
        let (finding, remedy) = match group[0].1 {
            Cause::Home => (
                "Even the simplest program fails with HOME as it is set for",
                "Make the command work without your own HOME, or add --without home.",
            ),
            Cause::LeakedState => (
                "A fresh worker passes",
                "An earlier program left some state behind, or the case is flaky. Start each program from nothing.",
            ),
            Cause::Crowding => (
                "Run alone, the implementation passes",
                "Runs that overlap get in each other's way, or the case is flaky. Try --jobs 1, or --retries.",
            ),
        };
        let names: Vec<&str> = group.iter().map(|(case, _)| &*case.name).collect();
        for result in results.cases.iter_mut().filter(|result| names.contains(&&*result.name)) {
            result.note = Some(format!("{finding} this case. {remedy}"));
        }
        results.hints.push(format!(
            "{finding} {} that failed, such as {}. {remedy}",
            count(names.len(), "case"),
            names[0]
        ));
    }
    Ok(())
}

/// Gives each failure its command, and says how to rerun them all. `command` repeats the run, less its filters, and
/// `json` is a report that holds the failures.
pub fn note_reruns(results: &mut Results, command: &str, json: Option<&Path>) -> Option<String> {
    let with_cases = |names: &[&str]| {
        let separator = if names.iter().any(|name| name.starts_with('-')) { " --" } else { "" };
        format!("{command}{separator} {}", names.iter().map(|name| shell_word(name)).collect::<Vec<_>>().join(" "))
    };
    for result in results.cases.iter_mut().filter(|result| result.failure.is_some()) {
        result.rerun = Some(with_cases(&[&result.name]));
    }
    let failed = results.cases.iter().filter(|result| result.status.is_new_failure());
    let names: Vec<&str> = failed.map(|result| &*result.name).collect();
    let by_report = "run once with --json FILE, and from then on with --failed FILE.";
    (!names.is_empty()).then(|| match json {
        Some(json) => format!("To rerun just the failures: {command} --failed {}", super::path_word(json)),
        None if names.len() > MOST_NAMES_IN_COMMAND => format!("To rerun just the failures, {by_report}"),
        None => format!("To rerun just the failures: {}\nOr {by_report}", with_cases(&names)),
    })
}

/// Nearly every case is over at once, so the middle one's time is that of a start.
pub fn worker_saving(results: &Results, jobs: usize, seconds: f64) -> Option<String> {
    let has_ended = |result: &&CaseResult| !matches!(result.status, Status::Skip | Status::Timeout);
    let mut times: Vec<f64> = results.cases.iter().filter(has_ended).map(|result| result.seconds).collect();
    times.sort_by(f64::total_cmp);
    let start_up = *times.get(times.len().saturating_sub(1) / 2)?;
    let saving = (start_up * times.len().saturating_sub(jobs) as f64 / jobs as f64).min(seconds);
    (!results.worker && start_up >= LEAST_START_UP && saving >= LEAST_SAVING).then(|| {
        format!(
            "Each start took about {:.0} ms. With --worker, which starts once for each job, this run would save about \
             {saving:.0} s of its {seconds:.0} s.",
            start_up * 1000.0
        )
    })
}
