//! `fuzz`: search for programs on which an implementation disagrees with the reference.

use std::fs;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::{Conclusion, Pace, own_name, print, warn};
use crate::fuzz::Scope;
use crate::fuzz::finding::{Finding, read_case};
use crate::fuzz::search::{Harvest, Search};
use crate::implementation::Implementation;
use crate::process::Runner;
use crate::report::failure;
use crate::report::style::{BAD, GOOD, STRONG, WARNING, paint};
use crate::results::{CaseResult, Status};
use crate::run::{Run, progress_bar};
use crate::selection::Levels;
use crate::suite::Suite;
use crate::suite::case::{Case, Need, word_for};
use crate::text::{count, decode, shell_word, visible};

const DEFAULT_OUT: &str = "fuzz-findings";
const NOT_SAVED: &str = "(not saved)";
/// A longer program, which shrinking did not get to, is only named.
const LINES_SHOWN: usize = 30;

#[derive(Args)]
#[group(skip)]
pub struct Options {
    /// The implementation: run with a program's path after it, or in place of {}
    #[arg(long = "impl", value_name = "COMMAND", required_unless_present = "replay")]
    command: Option<String>,

    /// The same seed gives the same programs [default: a new one]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// How many programs to try
    #[arg(long, value_name = "N", default_value = "1000")]
    runs: NonZeroU64,

    /// Use only what the original description settles, or the whole language [default: all]
    #[arg(long)]
    level: Option<Levels>,

    /// Make no program that needs any of these
    #[arg(long, value_name = "NEED,...", value_delimiter = ',')]
    without: Vec<Need>,

    /// The folder for the findings' case files
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,

    /// Run these case files in place of a search; without --impl, on the reference
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["seed", "runs", "level", "without", "out"])]
    replay: Vec<PathBuf>,

    #[command(flatten)]
    pace: Pace,
}

pub fn run(suite: &Suite, options: &Options) -> Result<Conclusion> {
    let manifest = &suite.manifest;
    ensure!(
        manifest.name == "Dash" && manifest.extension == "dash",
        "fuzz makes only Dash programs, and this is the suite of {}",
        manifest.name
    );
    let implementation = match &options.command {
        Some(command) => Implementation::parse(command)?,
        None => Implementation::reference(manifest)?,
    };
    ensure!(
        !implementation.is_debian_dash(),
        "`{}` is the POSIX shell that Debian calls dash, not an implementation of the Dash scripting language",
        implementation.command
    );
    let runner = options.pace.runner(suite)?;
    let has_faults = if options.replay.is_empty() {
        search(&implementation, &runner, options)?
    } else {
        let jobs = options.pace.jobs();
        let run =
            Run { suite, runner: &runner, implementation: &implementation, jobs, without: &[], rerun: String::new() };
        replay(&run, &options.replay)?
    };
    Ok(match (runner.is_interrupted(), has_faults) {
        (true, _) => Conclusion::Interrupted,
        (_, true) => Conclusion::FoundFault,
        _ => Conclusion::AsExpected,
    })
}

/// Gives whether there is a finding.
fn search(implementation: &Implementation, runner: &Runner, options: &Options) -> Result<bool> {
    let out = &options.out;
    let obstacle = out.ancestors().find(|path| path.exists()).filter(|path| !path.is_dir());
    ensure!(obstacle.is_none(), "cannot write findings to {out:?}: {:?} is not a folder", obstacle.unwrap_or(out));
    let (seed, runs) = (options.seed.unwrap_or_else(|| fastrand::u32(..).into()), options.runs.get());
    let heading = format!("Fuzzing {} with seed {seed}", implementation.command);
    print(&format!("{}\n\n", paint(STRONG, visible(heading))))?;

    let progress = progress_bar(runs.try_into().unwrap_or(usize::MAX), "");
    let scope = Scope { is_core: options.level == Some(Levels::Core), without: options.without.clone() };
    let harvest = Search { implementation, runner, jobs: options.pace.jobs(), scope, seed }.run(runs, &progress);
    progress.finish_and_clear();
    let harvest = harvest?;

    // A file that cannot be written is still shown.
    let saved: Vec<Result<PathBuf>> = harvest.findings.iter().map(|finding| finding.save(out)).collect();
    for (finding, path) in harvest.findings.iter().zip(&saved) {
        print(&describe(finding, path.as_deref().ok())?)?;
    }
    print(&summary(&harvest, runs, runner.is_interrupted()))?;
    let command = options.common_words(implementation);
    print(&format!("Repeat the search: {}\n", visible(format!("{command} {}", options.search_words(seed)))))?;
    let paths = saved.into_iter().map(|path| Ok(path_word(&path?))).collect::<Result<Vec<_>>>()?;
    if !paths.is_empty() {
        print(&format!("Run the findings:  {}\n", visible(format!("{command} --replay {}", paths.join(" ")))))?;
    }
    Ok(!paths.is_empty())
}

fn describe(finding: &Finding, path: Option<&Path>) -> Result<String> {
    let path = path.map_or(NOT_SAVED.into(), Path::to_string_lossy);
    let case = read_case(&path, &finding.case_text)?;
    let result = CaseResult { failure: Some(finding.failure.clone()), ..CaseResult::new(&case, Status::Fail) };
    let remark =
        format!("{}{}", count(finding.count, "program"), if finding.is_shrunk { "" } else { ", not fully shrunk" });
    let (label, name) = (paint(BAD.bold(), "FINDING"), paint(STRONG, visible(&*path)));
    let is_worth_showing = case.setup.program.lines().count() <= LINES_SHOWN || path == NOT_SAVED;
    let evidence = if is_worth_showing { failure::evidence(&result) } else { String::new() };
    Ok(format!("{label} {name} ({remark})\n{evidence}\n"))
}

fn summary(harvest: &Harvest, runs: u64, is_interrupted: bool) -> String {
    let examined: usize = harvest.findings.iter().map(|finding| finding.count).sum();
    let mut remarks = Vec::new();
    if harvest.lacks_custom_commands {
        remarks.push("The implementation has no spectest-args command, so no program uses custom commands.".to_owned());
    }
    if harvest.fails_at_once {
        remarks.push("Even the simplest program fails, so no other was tried. Run the suite first.".to_owned());
    } else if is_interrupted {
        remarks.push("Partial results: the search was interrupted.".to_owned());
    } else if harvest.programs_run < runs || examined < harvest.disagreements {
        remarks.push(format!(
            "Stopped after shrinking {}. Mend what was found, and search again.",
            count(examined, "disagreement")
        ));
    }
    let remarks: String = remarks.iter().map(|remark| paint(WARNING, remark) + "\n").collect();
    let totals = format!(
        "{} of {runs} programs run, {}, {}",
        harvest.programs_run,
        count(harvest.disagreements, "disagreement"),
        count(harvest.findings.len(), "finding")
    );
    remarks + &paint(if harvest.findings.is_empty() && !is_interrupted { GOOD } else { BAD }.bold(), totals) + "\n"
}

/// Gives whether any case fails.
fn replay(run: &Run, paths: &[PathBuf]) -> Result<bool> {
    let read = |path: &PathBuf| -> Result<Case> {
        let text = fs::read(path).map_err(anyhow::Error::from).and_then(|bytes| Ok(decode(&bytes)?));
        read_case(&path.to_string_lossy(), &text.with_context(|| format!("cannot read {path:?}"))?)
    };
    let mut has_faults = false;
    for case in paths.iter().map(read).collect::<Result<Vec<_>>>()? {
        let Some(result) = run.case(&case)? else {
            warn("Partial results: the run was interrupted.");
            break;
        };
        let style = if result.status.is_fault() { BAD } else { GOOD };
        let evidence = if result.status.is_fault() { failure::evidence(&result) } else { String::new() };
        print(&format!(
            "{} {}\n{evidence}",
            paint(style.bold(), result.status.word().to_uppercase()),
            visible(&case.path)
        ))?;
        has_faults |= result.status.is_fault();
    }
    Ok(has_faults)
}

impl Options {
    fn common_words(&self, implementation: &Implementation) -> String {
        let mut words = vec![format!("{} fuzz --impl {}", own_name(), shell_word(&implementation.command))];
        words.extend(self.pace.timeout_flag());
        words.join(" ")
    }

    fn search_words(&self, seed: u64) -> String {
        let mut words = vec![format!("--seed {seed} --runs {}", self.runs)];
        words.extend(self.level.map(|level| format!("--level {}", word_for(&level))));
        words.extend(self.without.iter().map(|need| format!("--without {}", word_for(need))));
        words.extend((self.out != Path::new(DEFAULT_OUT)).then(|| format!("--out {}", path_word(&self.out))));
        words.join(" ")
    }
}

/// A path that neither a shell nor the command line takes for anything else.
fn path_word(path: &Path) -> String {
    let path = path.to_string_lossy();
    shell_word(&format!("{}{path}", if path.starts_with('-') { "./" } else { "" }))
}
