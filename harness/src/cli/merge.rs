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
    if let Some(path) = reports.json.as_ref().filter(|path| path.is_file() && comes_before(path, inputs)) {
        ensure!(
            !merge::read(path).is_ok_and(|old| merge::may_be_a_part(&old, &report)),
            "{path:?} looks like one of the reports to merge, and --json would replace it; put the output's name after --json, or if \
             that is it, put the flag last"
        );
    }
    reports.claim(&mut outputs)?.deliver(&report)
}

fn comes_before(word: &Path, inputs: &[PathBuf]) -> bool {
    env::args_os().map(PathBuf::from).skip_while(|other| other != word).any(|later| inputs.contains(&later))
}
