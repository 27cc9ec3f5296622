//! `merge`: join JSON reports.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;

use super::reports;
use crate::outputs::Outputs;
use crate::results::{Conclusion, merge};

#[derive(Args)]
#[group(skip)]
pub struct Options {
    #[arg(value_name = "REPORT.json", required = true)]
    inputs: Vec<PathBuf>,

    #[command(flatten)]
    reports: reports::Options,
}

pub fn run(Options { inputs, reports }: &Options) -> Result<Conclusion> {
    let report = merge::merge(inputs)?;
    let mut outputs = Outputs::default();
    outputs.protect(inputs, "a report to merge");
    // With the output's name forgotten, `--json *.json` would drop the first report and write over it.
    if let Some(path) = reports.json.as_ref().filter(|path| path.is_file() && is_followed_by(path, inputs)) {
        ensure!(
            merge::read(path).ok().is_none_or(|old| merge::is_earlier_output(&old, &report)),
            "{path:?} is the report of a run, and --json would replace it; put the output's name after --json, or if \
             that is it, put the flag last"
        );
    }
    reports.claim(&mut outputs)?.deliver(&report)
}

fn is_followed_by(word: &Path, next: &[PathBuf]) -> bool {
    let words: Vec<PathBuf> = env::args_os().map(PathBuf::from).collect();
    words.windows(2).any(|pair| pair[0] == word && next.contains(&pair[1]))
}
