//! `fuzz`: search for programs on which an implementation disagrees with the reference.

use std::fs;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::commands::Commands;
use super::console::{print, with_progress};
use super::path_word;
use super::selection::{Levels, need_parser};
use crate::checking::{Checker, Settings};
use crate::fuzz::Scope;
use crate::fuzz::finding::{Finding, read_case};
use crate::fuzz::search::{Harvest, Search};
use crate::report::failure;
use crate::report::style::{BAD, GOOD, STRONG, WARNING, paint};
use crate::results::{CaseResult, Conclusion, Status};
use crate::running::interrupt;
use crate::suite::Suite;
use crate::suite::case::{Case, Need};
use crate::text::{count, decode, inert, visible};

const DEFAULT_OUT: &str = "fuzz-findings";
const NOT_SAVED: &str = "(not saved)";
/// A longer program, which shrinking did not get to, is only named.
const LINES_SHOWN: usize = 30;

#[derive(Args)]
#[group(skip)]
pub struct Options {
    #[command(flatten)]
    commands: Commands,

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
    #[arg(long, value_name = "NEED,...", value_delimiter = ',', value_parser = need_parser())]
    without: Vec<Need>,

    /// The folder for the findings' case files
    #[arg(long, value_name = "DIR", default_value = DEFAULT_OUT)]
    out: PathBuf,

    /// Run these case files in place of a search; without --impl, on the reference
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["seed", "runs", "level", "without", "out"])]
    replay: Vec<PathBuf>,
}

pub fn run(folder: Option<&Path>, options: &Options) -> Result<Conclusion> {
    let suite = &Suite::load(folder)?;
    let manifest = &suite.manifest;
    ensure!(
        manifest.name == "Dash" && manifest.is_dash(),
        "fuzz makes only Dash programs, and this is the suite of {}",
        manifest.name
    );
    let [implementation] = &options.commands.implementations(suite)?[..] else {
        anyhow::bail!("fuzz takes one --impl or --worker");
    };
    ensure!(
        !implementation.is_default || !options.replay.is_empty(),
        "fuzz needs --impl <COMMAND> or --worker <COMMAND>"
    );
    ensure!(
        !implementation.is_debian_dash(),
        "`{}` is the POSIX shell that Debian calls dash, not an implementation of the Dash scripting language",
        implementation.command
    );
    let checker = options.commands.pace.start(suite, implementation.clone(), Settings::default())?;
    let has_faults =
        if options.replay.is_empty() { search(&checker, options)? } else { replay(&checker, &options.replay)? };
    Ok(Conclusion { has_faults, is_partial: false })
}

/// Gives whether there is a finding.
fn search(checker: &Checker, options: &Options) -> Result<bool> {
    let implementation = checker.implementation();
    let out = &options.out;
    let obstacle = out.ancestors().find(|path| path.exists()).filter(|path| !path.is_dir());
    ensure!(obstacle.is_none(), "cannot write findings to {out:?}: {:?} is not a folder", obstacle.unwrap_or(out));
    let (seed, runs) = (options.seed.unwrap_or_else(|| fastrand::u32(..).into()), options.runs.get());
    let heading = format!("Fuzzing {} with seed {seed}", implementation.command);
    print(&format!("{}\n\n", paint(STRONG, inert(heading))))?;

    let scope = Scope { is_core: options.level == Some(Levels::Core), without: options.without.clone() };
    let search = Search { checker, jobs: options.commands.pace.jobs(), scope, seed };
    let harvest = with_progress(runs.try_into().unwrap_or(usize::MAX), "", |progress| search.run(runs, progress))?;

    // A file that cannot be written is still shown.
    let saved: Vec<Result<PathBuf>> = harvest.findings.iter().map(|finding| finding.save(out)).collect();
    for (finding, path) in harvest.findings.iter().zip(&saved) {
        print(&describe(finding, path.as_deref().ok())?)?;
    }
    print(&summary(&harvest, runs, interrupt::has_come()))?;
    let command = options.commands.repeating(Some("fuzz"), None, implementation);
    print(&format!("Repeat the search: {}\n", inert(format!("{command} {}", options.search_words(seed)))))?;
    let paths = saved.into_iter().map(|path| Ok(path_word(&path?))).collect::<Result<Vec<_>>>()?;
    if !paths.is_empty() {
        print(&format!("Run the findings:  {}\n", inert(format!("{command} --replay {}", paths.join(" ")))))?;
    }
    Ok(!paths.is_empty())
}

fn describe(finding: &Finding, path: Option<&Path>) -> Result<String> {
    let path = path.map_or(NOT_SAVED.into(), Path::to_string_lossy);
    let case = read_case(&path, &finding.case_text)?;
    let result = CaseResult { failure: Some(finding.failure.clone()), ..CaseResult::new(&case, Status::Fail) };
    let remark =
        format!("{}{}", count(finding.count, "program"), if finding.is_shrunk { "" } else { ", not fully shrunk" });
    let (label, name) = (paint(BAD.bold(), "FINDING"), paint(STRONG, inert(&*path)));
    let is_worth_showing = case.setup.program.lines().count() <= LINES_SHOWN || path == NOT_SAVED;
    let evidence = if is_worth_showing { failure::evidence(&result) } else { String::new() };
    Ok(format!("{label} {name} ({remark})\n{evidence}\n"))
}

fn summary(harvest: &Harvest, runs: u64, is_interrupted: bool) -> String {
    let examined: usize = harvest.findings.iter().map(|finding| finding.count).sum();
    let left_out = |(need, why): &(Need, String)| {
        format!("A case is skipped if it {why}, so no program uses {}.", need.to_string().replace('-', " "))
    };
    let mut remarks: Vec<String> = harvest.obstacles.iter().map(left_out).collect();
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
fn replay(checker: &Checker, paths: &[PathBuf]) -> Result<bool> {
    let read = |path: &PathBuf| -> Result<Case> {
        let text = fs::read(path).map_err(anyhow::Error::from).and_then(|bytes| Ok(decode(&bytes)?));
        read_case(&path.to_string_lossy(), &text.with_context(|| format!("cannot read {path:?}"))?)
    };
    let mut has_faults = false;
    for case in paths.iter().map(read).collect::<Result<Vec<_>>>()? {
        let result = checker.case(&case)?;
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
    fn search_words(&self, seed: u64) -> String {
        let mut words = vec![format!("--seed {seed} --runs {}", self.runs)];
        words.extend(self.level.map(|level| format!("--level {level}")));
        words.extend(self.without.iter().map(|need| format!("--without {need}")));
        words.extend((self.out != Path::new(DEFAULT_OUT)).then(|| format!("--out {}", path_word(&self.out))));
        words.join(" ")
    }
}
