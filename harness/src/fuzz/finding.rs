//! A finding: the smallest of the disagreements that look like one fault, and its case file.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use sha2::{Digest, Sha256};

use super::case_text::case_text;
use super::rules;
use super::search::{Disagreement, Stage};
use super::traits::{self, Traits};
use crate::outputs::Outputs;
use crate::suite::case::Case;
use crate::suite::{case_file, manifest};
use crate::verdict::Failure;

const MOST_STATEMENTS_EXPLAINED: usize = 10;

pub struct Finding {
    pub case_text: String,
    pub failure: Failure,
    /// The likeliest first.
    pub rules: Vec<&'static str>,
    /// How many disagreements it stands for.
    pub count: usize,
    pub stage: Stage,
}

/// A disagreement joins the finding of a simpler one if it has all of that one's traits.
pub fn group(disagreements: Vec<Disagreement>, is_in_scope: impl Fn(&str) -> bool) -> Vec<Finding> {
    let mut all: Vec<_> = disagreements.into_iter().map(|found| (traits::of(&found.trial), found)).collect();
    all.sort_by_key(|(traits, found)| (found.stage, traits.len(), found.trial.setup.program.len()));
    let mut groups: Vec<(Traits, Finding)> = Vec::new();
    for (traits, Disagreement { trial, failure, stage, .. }) in all {
        if let Some((_, finding)) = groups.iter_mut().find(|(simpler, _)| simpler.is_subset(&traits)) {
            finding.count += 1;
            continue;
        }
        // Before shrinking, a program uses nearly every rule.
        let is_small = stage == Stage::Shrunk || trial.program.statements().len() <= MOST_STATEMENTS_EXPLAINED;
        let rules = if is_small { rules::likely(&trial, &is_in_scope) } else { Vec::new() };
        groups.push((traits, Finding { case_text: case_text(&trial, &rules), failure, rules, count: 1, stage }));
    }
    groups.into_iter().map(|(_, finding)| finding).collect()
}

impl Finding {
    /// Writes a file that is named after its contents. One of that name that has been edited is left alone.
    pub fn save(&self, folder: &Path) -> Result<PathBuf> {
        let mut stem = format!("fuzz-{:.8x}", Sha256::digest(&self.case_text));
        loop {
            let path = folder.join(format!("{stem}.dash"));
            let is_there = || fs::read(&path).is_ok_and(|old| old == self.case_text.as_bytes());
            if is_there() || Outputs::default().claim(&path, "a finding")?.create(&self.case_text)? || is_there() {
                return Ok(path);
            }
            stem += "-again";
        }
    }
}

/// Reads a case that need not be in a suite, nor cite a rule that exists.
pub fn read_case(path: &str, text: &str) -> Result<Case> {
    case_file::parse("finding", path, text, manifest::FORMAT).map_err(|problems| {
        anyhow!(problems.iter().map(|problem| problem.describe(None)).collect::<Vec<_>>().join("\n"))
    })
}
