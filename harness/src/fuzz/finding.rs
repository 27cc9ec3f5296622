//! A finding: the smallest of the disagreements that look like one fault, and its case file.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use sha2::{Digest, Sha256};

use super::oracle::Trial;
use super::search::Disagreement;
use super::traits::{self, Traits};
use crate::outputs::Outputs;
use crate::suite::case::{Case, Exit, Output};
use crate::suite::case_file::{self, MARKER};
use crate::suite::manifest;
use crate::text::visible;
use crate::verdict::Failure;

pub struct Finding {
    pub case_text: String,
    pub failure: Failure,
    /// How many disagreements it stands for.
    pub count: usize,
    pub is_shrunk: bool,
}

/// A disagreement joins the finding of a simpler one if it has all of that one's traits.
pub fn group(disagreements: Vec<Disagreement>) -> Vec<Finding> {
    let mut all: Vec<_> = disagreements.into_iter().map(|found| (traits::of(&found.trial), found)).collect();
    all.sort_by_key(|(traits, found)| (traits.len(), found.trial.setup.program.len()));
    let mut groups: Vec<(Traits, Finding)> = Vec::new();
    for (traits, Disagreement { trial, failure, is_shrunk, .. }) in all {
        match groups.iter_mut().find(|(simpler, _)| simpler.is_subset(&traits)) {
            Some((_, finding)) => finding.count += 1,
            None => groups.push((traits, Finding { case_text: case_text(&trial), failure, count: 1, is_shrunk })),
        }
    }
    groups.into_iter().map(|(_, finding)| finding).collect()
}

impl Finding {
    /// Writes a file that is named after its contents. One of that name that has been edited is left alone.
    pub fn save(&self, folder: &Path) -> Result<PathBuf> {
        let mut stem = format!("fuzz-{:.8x}", Sha256::digest(&self.case_text));
        loop {
            let path = folder.join(format!("{stem}.dash"));
            let file = Outputs::default().claim(&path, "a finding")?;
            if file.create(&self.case_text)? || fs::read(&path).is_ok_and(|old| old == self.case_text.as_bytes()) {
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

pub(super) fn case_text(Trial { setup, expectation, .. }: &Trial) -> String {
    let mut keys = vec!["rule: TODO".to_owned()];
    keys.extend(list("needs", &setup.needs));
    keys.extend(list("source", &setup.source));
    keys.extend(stream("stdin", &setup.stdin));
    if let Output::Exact(stdout) = &expectation.stdout {
        keys.extend(stream("stdout", stdout));
    }
    if let Some(report) = &expectation.error {
        let message = report.message.as_ref().map(|message| format!(": {message}"));
        keys.push(format!("error: line {}{}", report.line, message.unwrap_or_default()));
    }
    if let Exit::Code(status @ 1..) = expectation.exit {
        keys.push(format!("exit: {status}"));
    }
    let keys: String = keys.iter().map(|key| format!("# {key}\n")).collect();
    format!("{}{MARKER}TODO: say what this shows.\n{keys}", setup.program)
}

fn list(key: &str, values: &[impl Display]) -> Option<String> {
    (!values.is_empty())
        .then(|| format!("{key}: {}", values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")))
}

/// A block if that shows all of the text, and otherwise a JSON string.
fn stream(key: &str, text: &str) -> Vec<String> {
    if text.is_empty() {
        Vec::new()
    } else if text.ends_with('\n') && text.split('\n').all(|line| visible(line) == line) {
        let block = text.lines().map(|line| format!("| {line}").trim_end().to_owned());
        [format!("{key}:")].into_iter().chain(block).collect()
    } else {
        vec![format!("{key}: {}", serde_json::Value::from(text))]
    }
}
