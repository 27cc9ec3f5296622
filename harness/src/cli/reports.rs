//! The report flags, which a run and `merge` share.

use std::collections::HashSet;
use std::fs;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::{Conclusion, print};
use crate::report::{html, junit, markdown, terminal};
use crate::results::Report;

type Render = fn(&Report) -> Result<String>;

#[derive(Args, Default, PartialEq)]
#[group(skip)]
#[command(next_help_heading = "Reports")]
pub struct Options {
    /// Show every failure, not just the first few
    #[arg(long)]
    all_failures: bool,

    /// Write all results as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,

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

impl Options {
    fn wanted(&self) -> impl Iterator<Item = (&Path, Render)> {
        let all: [(&Option<PathBuf>, Render); 4] = [
            (&self.json, |report| Ok(serde_json::to_string_pretty(report)? + "\n")),
            (&self.junit, junit::render),
            (&self.html, html::render),
            (&self.markdown, |report| Ok(markdown::render(report))),
        ];
        all.into_iter().filter_map(|(path, render)| Some((path.as_deref()?, render)))
    }

    /// Makes the reports' folders, and refuses to write any file twice or over a baseline.
    pub fn prepare(&self, baselines: &[PathBuf], writes_baselines: bool) -> Result<()> {
        let identity = |path: &Path| path.canonicalize().or_else(|_| path::absolute(path)).unwrap_or_default();
        let mut taken = HashSet::new();
        for path in baselines {
            ensure!(
                taken.insert(identity(path)) || !writes_baselines,
                "two implementations cannot both update {path:?}"
            );
        }
        for (path, _) in self.wanted() {
            ensure!(taken.insert(identity(path)), "{path:?} is named twice; give each report a file of its own");
            ensure!(path != "-", "a report needs a file of its own, as stdout has the terminal's report");
            ensure!(!path.is_dir(), "cannot write a report to {path:?}: it is a folder");
            path.parent().map_or(Ok(()), fs::create_dir_all).with_context(|| format!("cannot write {path:?}"))?;
        }
        Ok(())
    }

    /// Prints the report and writes its files. One that cannot be written does not cost the others.
    pub fn deliver(&self, report: &Report) -> Result<Conclusion> {
        let write = |(path, render): (&Path, Render)| {
            fs::write(path, render(report)?).with_context(|| format!("cannot write {path:?}"))
        };
        let written: Vec<Result<()>> = self.wanted().map(write).collect();
        print(&terminal::render(report, self.all_failures))?;
        written.into_iter().collect::<Result<()>>()?;
        Ok(Conclusion::of(report))
    }
}
