//! The report flags, which a run and `merge` share.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use super::console::{print, unless_stuck, warn};
use crate::outputs::{Output, Outputs};
use crate::report::{html, junit, markdown, terminal};
use crate::results::{Conclusion, FORMAT, Report};

/// How a kind of report is made, and how an earlier one is known.
#[derive(Clone, Copy)]
struct Kind {
    render: fn(&Report) -> Result<String>,
    is_such: fn(&[u8], &Report) -> bool,
}

const JSON: Kind = Kind {
    render: |report| Ok(serde_json::to_string_pretty(report)? + "\n"),
    is_such: |old, _| serde_json::from_slice::<Report>(old).is_ok_and(|old| old.format <= FORMAT),
};
const JUNIT: Kind = Kind { render: junit::render, is_such: junit::is_on_suite_of };
const HTML: Kind = Kind { render: html::render, is_such: |old, _| html::is_a_report(old) };
const MARKDOWN: Kind = Kind { render: |it| Ok(markdown::render(it)), is_such: |old, _| markdown::is_a_report(old) };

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
    files: Vec<(Output, Kind)>,
}

impl Options {
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.json, &self.junit, &self.html, &self.markdown].into_iter().flatten()
    }

    pub fn claim(&self, outputs: &mut Outputs) -> Result<Reports> {
        let all = [(&self.json, JSON), (&self.junit, JUNIT), (&self.html, HTML), (&self.markdown, MARKDOWN)];
        outputs.protect_reports(self.paths().filter(|path| Some(*path) != self.json.as_ref()));
        let mut files = Vec::new();
        for (path, kind) in all.into_iter().filter_map(|(path, kind)| Some((path.as_deref()?, kind))) {
            ensure!(path != "-", "a report needs a file of its own, as stdout has the terminal's report");
            files.push((outputs.claim_outside_suites(path, "a report")?, kind));
        }
        Ok(Reports { all_failures: self.all_failures, files })
    }
}

impl Reports {
    /// Prints the report and writes its files. One that cannot be written does not cost the others.
    pub fn deliver(&self, report: &Report) -> Result<Conclusion> {
        let write =
            |(file, kind): &(Output, Kind)| replace(file, (kind.render)(report)?, |old| (kind.is_such)(old, report));
        let written: Vec<Result<()>> = self.files.iter().map(write).collect();
        print(&terminal::render(report, self.all_failures))?;
        written.into_iter().collect::<Result<()>>()?;
        Ok(Conclusion::of(report))
    }
}

/// Writes a report. Whatever else the file held is kept, as its name may have followed the flag by a slip.
pub fn replace(file: &Output, text: String, is_such_a_report: impl Fn(&[u8]) -> bool) -> Result<()> {
    if let Some(copy) = file.keep_unless(is_such_a_report)? {
        warn(&format!("{:?} was no such report, so what it held is kept as {copy:?}.", file.path));
    }
    let file = file.clone();
    if file.is_special() { unless_stuck(move || file.write(&text)) } else { file.write(&text) }
}
