//! `merge`: join JSON reports.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;

use super::reports;
use crate::outputs::Outputs;
use crate::results::{Conclusion, Report, merge};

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
    let outputs = reports.claim(&mut outputs)?;
    // With the output's name forgotten, `--json *.json` would drop the glob's first file and write over it.
    for path in reports.paths().filter(|path| comes_before(path, inputs) && holds_json(path)) {
        ensure!(
            merge::read(path).is_ok_and(|old| merge::is_outdated_by(&old, &report) && !has_a_peer(&old, inputs)),
            "{path:?} looks like an input, and the flag before it would replace it; put the output's name after \
             the flag, or if that is it, put the flag last"
        );
    }
    outputs.deliver(&report)
}

/// Whether an input is a merge of the same results, as in a folder that keeps one for each day.
fn has_a_peer(old: &Report, inputs: &[PathBuf]) -> bool {
    let mut inputs = inputs.iter().filter_map(|path| merge::read(path).ok());
    inputs.any(|input| input.merged == Some(true) && merge::is_outdated_by(old, &input))
}

fn comes_before(word: &Path, inputs: &[PathBuf]) -> bool {
    super::typed_words()
        .into_iter()
        .map(PathBuf::from)
        .skip_while(|other| other != word)
        .any(|later| inputs.contains(&later))
}

/// Even if it is cut short, or in UTF-16.
fn holds_json(path: &Path) -> bool {
    let opens =
        |bytes: Vec<u8>| bytes.into_iter().find(u8::is_ascii_graphic).is_some_and(|first| b"{[".contains(&first));
    path.is_file() && fs::read(path).is_ok_and(opens)
}
