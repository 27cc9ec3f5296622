//! The report flags, which a run and `merge` share.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::console::{print, unless_stuck, warn};
use crate::outputs::{Output, Outputs};
use crate::report::seal::Seal;
use crate::report::{html, junit, markdown, terminal};
use crate::results::{Conclusion, Report, Status, merge};

type Render = fn(&Report) -> Result<String>;

#[derive(Args, Default, PartialEq)]
#[group(skip)]
#[command(next_help_heading = "Reports")]
pub struct Options {
    /// Show every failure, not just the first few
    #[arg(long)]
    pub all_failures: bool,

    /// Write all results as JSON
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,

    /// Write JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,

    /// Write one self-contained page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Write Markdown for a CI summary
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,
}

/// Where a report is to go.
pub struct Reports {
    all_failures: bool,
    files: Vec<(Output, Seal, Render)>,
}

impl Options {
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.json, &self.junit, &self.html, &self.markdown].into_iter().flatten()
    }

    pub fn claim(&self, outputs: &mut Outputs) -> Result<Reports> {
        let all: [(_, _, Render); 4] = [
            (&self.json, Seal::Json, |report| Ok(serde_json::to_string_pretty(report)?)),
            (&self.junit, Seal::Junit, junit::render),
            (&self.html, Seal::Html, html::render),
            (&self.markdown, Seal::Markdown, |report| Ok(markdown::render(report))),
        ];
        outputs.protect_reports(self.paths().filter(|path| Some(*path) != self.json.as_ref()));
        let mut files = Vec::new();
        for (path, seal, render) in all {
            let Some(path) = path else { continue };
            ensure!(path != "-", "a report needs a file of its own, as stdout has the terminal's report");
            files.push((outputs.claim_outside_suites(path, "this report")?, seal, render));
        }
        Ok(Reports { all_failures: self.all_failures, files })
    }
}

impl Reports {
    /// Prints the report and writes its files. One that cannot be written does not cost the others.
    pub fn deliver(&self, report: &Report) -> Result<Conclusion> {
        // An output may be the very shard that a merge lacks, or the report that a run stopped at once was to read.
        let is_stopgap = report.implementations.iter().any(|results| {
            let ran_none = results.cases.iter().all(|case| case.status == Status::Skip);
            (report.merged == Some(true) && results.missing_shards > 0) || (ran_none && results.not_run > 0)
        });
        let write = |(file, seal, render): &(Output, Seal, Render)| {
            let has_more = || merge::read(&file.path).ok().is_none_or(|old| merge::has_more_than(&old, report));
            let is_wanted = || *seal == Seal::Json && (is_stopgap || (report.merged == Some(true) && has_more()));
            replace(file, &render(report)?, *seal, is_wanted)
        };
        let written: Vec<Result<()>> = self.files.iter().map(write).collect();
        print(&terminal::render(report, self.all_failures))?;
        written.into_iter().collect::<Result<()>>()?;
        Ok(Conclusion::of(report))
    }
}

/// Writes a report. Whatever else the file held is kept: notes added to a report, a file named by a slip, or a report
/// that `is_wanted`.
pub fn replace(file: &Output, text: &str, seal: Seal, is_wanted: impl Fn() -> bool) -> Result<()> {
    let (file, text) = (file.clone(), seal.apply(text));
    if file.is_special() {
        return unless_stuck(move || file.write(&text));
    }
    file.write_after(&text, || {
        if let Some(copy) = file.keep_unless(|old| seal.is_intact(old) && !is_wanted())? {
            warn(&format!("What {:?} held may still be wanted, so it is kept as {copy:?}.", file.path));
        }
        Ok(())
    })
}
