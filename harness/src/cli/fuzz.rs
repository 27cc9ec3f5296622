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
use crate::checking::{Checker, Manner, Settings};
use crate::fuzz::Scope;
use crate::fuzz::finding::{Finding, read_case};
use crate::fuzz::search::{Harvest, Search, Stage};
use crate::report::failure;
use crate::report::style::{BAD, GOOD, STRONG, WARNING, paint};
use crate::results::{CaseResult, Conclusion, Status};
use crate::running::{Skipped, interrupt};
use crate::suite::Suite;
use crate::suite::case::{Case, Need};
use crate::text::{count, decode, inert, visible};
use crate::verdict::Failure;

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
        manifest.is_dashs_own() && manifest.is_dash(),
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
    let out = &options.out;
    let obstacle = out.ancestors().find(|path| path.exists()).filter(|path| !path.is_dir());
    ensure!(
        obstacle.is_none() || !options.replay.is_empty(),
        "cannot write findings to {out:?}: {:?} is not a folder",
        obstacle.unwrap_or(out)
    );
    let to_replay = options.replay.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
    let checker = options.commands.pace.start(suite, implementation.clone(), Settings::default())?;
    ensure!(
        !checker.is_the_wrong_dash(suite),
        "`{}` is a POSIX shell, as Debian's dash is, not an implementation of the Dash scripting language",
        implementation.command
    );
    let mut conclusion = Conclusion::default();
    if let (Some(verdict), Some(simplest)) = (checker.opening_failure(), suite.simplest()) {
        let remark = paint(WARNING, "Even the simplest case fails, so no program was tried. Run the suite first.");
        print(&format!("{}\n{remark}\n", outcome(&verdict.clone().into_result(simplest), &simplest.name)))?;
        conclusion.has_faults = true;
    } else if options.replay.is_empty() {
        conclusion.has_faults = search(suite, &checker, options)?;
    } else {
        conclusion = replay(&checker, &to_replay)?;
    }
    checker.remarks().iter().try_for_each(|remark| print(&format!("{}\n", paint(WARNING, inert(remark)))))?;
    let faults = checker.finish();
    faults.iter().try_for_each(|fault| print(&format!("{}\n", paint(BAD, fault))))?;
    Ok(Conclusion {
        has_faults: conclusion.has_faults || checker.opening_has_failed() || !faults.is_empty(),
        ..conclusion
    })
}

/// Gives whether there is a finding, or a leak.
fn search(suite: &Suite, checker: &Checker, options: &Options) -> Result<bool> {
    let implementation = checker.implementation();
    let out = &options.out;
    let (seed, runs) = (options.seed.unwrap_or_else(|| fastrand::u32(..).into()), options.runs.get());
    let heading = format!("Fuzzing {} with seed {seed}", implementation.command);
    print(&format!("{}\n\n", paint(STRONG, inert(heading))))?;

    let scope = Scope { is_core: options.level == Some(Levels::Core), without: options.without.clone() };
    let search = Search::new(checker, options.commands.pace.jobs(), scope, seed);
    let harvest =
        with_progress(runs.try_into().unwrap_or(usize::MAX), "", |progress| search.run(suite, runs, progress))?;

    // A file that cannot be written is still shown.
    let saved: Vec<Result<PathBuf>> = harvest.findings.iter().map(|finding| finding.save(out)).collect();
    for (finding, path) in harvest.findings.iter().zip(&saved) {
        print(&describe(suite, finding, path.as_deref().ok())?)?;
    }
    print(&describe_leaks(&harvest.leaks))?;
    print(&summary(&harvest, runs, interrupt::has_come()))?;
    let command = options.commands.repeating(Some("fuzz"), None, implementation);
    print(&format!("Repeat the search: {}\n", inert(format!("{command} {}", options.search_words(seed)))))?;
    let paths = saved.into_iter().map(|path| Ok(path_word(&path?))).collect::<Result<Vec<_>>>()?;
    if !paths.is_empty() {
        print(&format!("Run the findings:  {}\n", inert(format!("{command} --replay {}", paths.join(" ")))))?;
    }
    harvest.error.map_or(Ok(!paths.is_empty() || !harvest.leaks.is_empty()), Err)
}

fn describe(suite: &Suite, finding: &Finding, path: Option<&Path>) -> Result<String> {
    let path = path.map_or(NOT_SAVED.into(), Path::to_string_lossy);
    let case = read_case(&path, &finding.case_text)?;
    let result = CaseResult { failure: Some(finding.failure.clone()), ..CaseResult::new(&case, Status::Fail) };
    let stage = match finding.stage {
        Stage::Shrunk => "",
        Stage::Confirmed => ", not fully shrunk",
        Stage::Seen => ", not shrunk, nor confirmed in a fresh worker",
    };
    let remark = count(finding.count, "program") + stage;
    let (label, name) = (paint(BAD.bold(), "FINDING"), paint(STRONG, inert(&*path)));
    let is_worth_showing = case.brief.program.lines().count() <= LINES_SHOWN || path == NOT_SAVED;
    let evidence = if is_worth_showing { failure::evidence(&result) } else { String::new() };
    let rules = finding.rules.iter().filter_map(|id| suite.rule(id)).enumerate().map(|(index, rule)| {
        format!("  {:8} {}: {}\n", if index == 0 { "likely" } else { "" }, rule.id, visible(&rule.title))
    });
    Ok(format!("{label} {name} ({remark})\n{evidence}{}\n", rules.collect::<String>()))
}

fn describe_leaks(leaks: &[Failure]) -> String {
    let Some(first) = leaks.first() else { return String::new() };
    format!(
        "{} {} failed in a worker that had run others, and passed in a fresh one\n  first    {}\n  \
         State leaks from one program to the next, or the worker is not repeatable. No case can show that.\n\n",
        paint(BAD.bold(), "LEAK"),
        count(leaks.len(), "program"),
        visible(first.problems.join("; "))
    )
}

fn summary(harvest: &Harvest, runs: u64, is_interrupted: bool) -> String {
    let examined: usize = harvest.findings.iter().map(|finding| finding.count).sum();
    let left_out = |(need, why): &(Need, String)| {
        format!("A case is skipped if it {why}, so no program uses {}.", need.to_string().replace('-', " "))
    };
    let mut remarks: Vec<String> = harvest.obstacles.iter().map(left_out).collect();
    let is_partial = is_interrupted || harvest.error.is_some();
    if is_partial {
        remarks.push("Partial results: the search was interrupted.".to_owned());
    } else if harvest.programs_run < runs || examined < harvest.disagreements {
        let when =
            if examined == 0 { "early".into() } else { format!("after shrinking {}", count(examined, "disagreement")) };
        remarks.push(format!("Stopped {when}. Mend what was found, and search again."));
    }
    let remarks: String = remarks.iter().map(|remark| paint(WARNING, remark) + "\n").collect();
    let totals = format!(
        "{} of {runs} programs run, {}, {}{}",
        harvest.programs_run,
        count(harvest.disagreements, "disagreement"),
        count(harvest.findings.len(), "finding"),
        if harvest.leaks.is_empty() { String::new() } else { format!(", {}", count(harvest.leaks.len(), "leak")) }
    );
    let is_clean = harvest.findings.is_empty() && harvest.leaks.is_empty() && !is_partial;
    remarks + &paint(if is_clean { GOOD } else { BAD }.bold(), totals) + "\n"
}

fn read(path: &Path) -> Result<Case> {
    let text = fs::read(path).map_err(anyhow::Error::from).and_then(|bytes| Ok(decode(&bytes)?));
    read_case(&path.to_string_lossy(), &text.with_context(|| format!("cannot read {path:?}"))?)
}

/// Each file was asked for by name, so one that cannot be run leaves the check partial.
fn replay(checker: &Checker, cases: &[Case]) -> Result<Conclusion> {
    let mut conclusion = Conclusion::default();
    for case in cases {
        match Skipped::split(checker.check(&case.setup, &case.expectation, Manner::AFRESH))? {
            Ok(verdict) => {
                conclusion.has_faults |= verdict.status.is_fault();
                print(&outcome(&verdict.into_result(case), &case.path))?;
            }
            Err(reason) => {
                conclusion.is_partial = true;
                print(&format!("{} {}\n  {}\n", paint(WARNING.bold(), "SKIP"), inert(&case.path), inert(reason)))?;
            }
        }
    }
    Ok(conclusion)
}

fn outcome(result: &CaseResult, name: &str) -> String {
    let (style, evidence) =
        if result.status.is_fault() { (BAD, failure::evidence(result)) } else { (GOOD, String::new()) };
    format!("{} {}\n{evidence}", paint(style.bold(), result.status.word().to_uppercase()), inert(name))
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
