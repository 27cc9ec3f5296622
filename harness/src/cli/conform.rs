//! The main job: run the suite on implementations.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;

use super::{Conclusion, Pace, own_name, reports, warn};
use crate::baseline::Baseline;
use crate::implementation::Implementation;
use crate::results::Report;
use crate::run::Run;
use crate::selection::Selection;
use crate::suite::Suite;
use crate::suite::case::Need;
use crate::text::shell_word;

#[derive(Args, Default, PartialEq)]
#[group(skip)]
pub struct Options {
    /// The implementation: run with a program's path after it, or in place of {}. May repeat [default: the reference]
    #[arg(long = "impl", value_name = "COMMAND")]
    commands: Vec<String>,

    /// What reports call the --impl in the same position
    #[arg(long = "name", value_name = "NAME")]
    names: Vec<String>,

    #[command(flatten)]
    selection: Selection,

    /// Skip the cases that need any of these
    #[arg(long, value_name = "NEED,...", value_delimiter = ',')]
    without: Vec<Need>,

    #[command(flatten)]
    pace: Pace,

    /// Start no more cases after one fails
    #[arg(long, conflicts_with = "baselines")]
    fail_fast: bool,

    /// The known failures of the --impl in the same position
    #[arg(long = "baseline", value_name = "FILE")]
    baselines: Vec<PathBuf>,

    /// Rewrite each baseline to agree with the cases that ran
    #[arg(long, requires = "baselines")]
    update_baseline: bool,

    #[command(flatten)]
    reports: reports::Options,
}

pub fn run(folder: Option<&Path>, options: &Options) -> Result<Conclusion> {
    // Whatever can be found wrong before a long run is.
    let suite = Suite::load(folder)?;
    let cases = options.selection.apply(&suite)?;
    let implementations = options.implementations(&suite)?;
    let read = |path: &PathBuf| Baseline::read(path, options.update_baseline);
    let mut baselines = options.baselines.iter().map(read).collect::<Result<Vec<_>>>()?;
    options.reports.prepare(&options.baselines, options.update_baseline)?;

    let runner = options.pace.runner(&suite)?;
    let mut all_results = Vec::new();
    for (index, implementation) in implementations.iter().enumerate() {
        let rerun = options.rerun(folder, implementation);
        let run = Run {
            suite: &suite,
            runner: &runner,
            implementation,
            jobs: options.pace.jobs(),
            without: &options.without,
            rerun,
        };
        let mut results = run.all(&cases, options.fail_fast, |notice| {
            if io::stderr().is_terminal() {
                warn(notice);
            }
        })?;
        results.name = options.names.get(index).cloned();
        if let Some(shard) = options.selection.shard {
            (results.shards, results.sharded_selection) = (vec![shard], options.selection.words());
        }
        if let Some(baseline) = baselines.get_mut(index) {
            if options.update_baseline && results.not_run == 0 {
                warn(&baseline.update(&results, &suite, options.selection.is_everything())?);
            } else if options.update_baseline {
                warn("The run was interrupted, so the baseline is left as it was.");
            }
            baseline.apply(&mut results, &suite);
        }
        all_results.push(results);
    }
    let conclusion = options.reports.deliver(&Report::new(&suite, all_results))?;
    Ok(if runner.is_interrupted() { Conclusion::Interrupted } else { conclusion })
}

impl Options {
    fn implementations(&self, suite: &Suite) -> Result<Vec<Implementation>> {
        let most = self.commands.len().max(1);
        ensure!(
            self.baselines.len() <= most,
            "there are more --baseline than --impl; each belongs to the one in its position"
        );
        ensure!(self.names.len() <= most, "there are more --name than --impl; each belongs to the one in its position");
        if self.commands.is_empty() {
            return Ok(vec![Implementation::reference(&suite.manifest)?]);
        }
        self.commands.iter().map(|command| Implementation::parse(command)).collect()
    }

    fn rerun(&self, folder: Option<&Path>, implementation: &Implementation) -> String {
        let mut words = vec![own_name()];
        words.extend(folder.map(|folder| format!("--suite {}", shell_word(&folder.to_string_lossy()))));
        words.extend((!implementation.is_default).then(|| format!("--impl {}", shell_word(&implementation.command))));
        words.extend(self.pace.timeout_flag());
        words.join(" ")
    }
}
