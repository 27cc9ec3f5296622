//! Baselines: the cases that an implementation is known to fail.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};

use crate::outputs::Output;
use crate::results::{Results, Status};
use crate::selection::NamePattern;
use crate::suite::Suite;
use crate::text;

/// Fewer entries than this that match no case may well be of renamed cases.
const TELLING_STRANGERS: usize = 3;

pub struct Baseline {
    path: PathBuf,
    /// Every line of the file, so that comments and order outlive an update.
    lines: Vec<String>,
    uses_crlf: bool,
    is_utf_16: bool,
}

/// A line's name or glob, and what follows it. A `#` starts a reason at the line's start or after a blank.
fn split(line: &str) -> (&str, &str) {
    let is_reason = |&offset: &usize| offset == 0 || line[..offset].ends_with([' ', '\t']);
    let reason = line.match_indices('#').map(|(offset, _)| offset).find(is_reason).unwrap_or(line.len());
    let (entry, rest) = line.split_at(line[..reason].trim_end().len());
    (entry.trim_start(), rest)
}

/// The names of the suite's cases that each entry stands for.
struct Matcher<'s>(&'s Suite, HashSet<&'s str>);

impl<'s> Matcher<'s> {
    fn new(suite: &'s Suite) -> Self {
        Self(suite, suite.cases.iter().map(|case| case.name.as_str()).collect())
    }

    fn cases(&self, entry: &str) -> Vec<&'s str> {
        if let Some(name) = self.1.get(entry) {
            return vec![name];
        }
        let pattern = NamePattern::new(entry);
        self.0.cases.iter().map(|case| case.name.as_str()).filter(|name| pattern.covers(name)).collect()
    }

    /// Whether it matches no case, not even a retired one.
    fn is_stranger(&self, entry: &str) -> bool {
        self.cases(entry).is_empty() && !NamePattern::new(entry).covers_retired(self.0)
    }
}

impl Baseline {
    pub fn read(path: &Path, may_be_missing: bool) -> Result<Self> {
        let bytes = match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound && may_be_missing => Vec::new(),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Err(anyhow!("the baseline {path:?} does not exist; add --update-baseline to create it"));
            }
            other => other.with_context(|| format!("cannot read the baseline {path:?}"))?,
        };
        let text = text::decode_file(path, &bytes)?;
        Ok(Self {
            path: path.to_owned(),
            lines: text.lines().map(str::to_owned).collect(),
            uses_crlf: bytes.contains(&b'\r'),
            is_utf_16: bytes.contains(&0),
        })
    }

    /// Each name or glob, with what follows it and its line's number.
    fn entries(&self) -> impl Iterator<Item = ((&str, &str), usize)> {
        self.lines.iter().map(|line| split(line)).zip(1..).filter(|((entry, _), _)| !entry.is_empty())
    }

    /// Refuses a file that seems to be another suite's baseline, or none at all, which an update would wipe out.
    pub fn ensure_is_of(&self, suite: &Suite) -> Result<()> {
        let matcher = Matcher::new(suite);
        let strangers: Vec<_> = self.entries().filter(|((entry, _), _)| matcher.is_stranger(entry)).collect();
        let Some(((entry, _), line)) = strangers.first() else { return Ok(()) };
        let is_in_name = |character: char| character.is_alphanumeric() || "-_./*?[]!".contains(character);
        let has_text =
            strangers.iter().any(|((entry, rest), _)| !rest.trim().is_empty() || !entry.chars().all(is_in_name));
        ensure!(
            2 * strangers.len() <= self.entries().count() || (strangers.len() < TELLING_STRANGERS && !has_text),
            "{}:{line}: `{entry}` matches no case of {}, nor do most entries, so the file is left as it was; give the \
             --suite that it belongs to, or delete those lines",
            self.path.display(),
            suite.manifest.name
        );
        Ok(())
    }

    pub fn would_lose_entries(&self, results: &Results, suite: &Suite) -> bool {
        let matcher = Matcher::new(suite);
        let listed: HashSet<&str> = self.entries().flat_map(|((entry, _), _)| matcher.cases(entry)).collect();
        results.cases.iter().any(|result| result.status.is_pass() && listed.contains(&*result.name))
    }

    /// Marks the listed failures as known and the listed passes as unexpected, and notes the entries that are strangers.
    pub fn apply(&self, results: &mut Results, suite: &Suite) {
        let matcher = Matcher::new(suite);
        let mut reasons: HashMap<&str, &str> = HashMap::new();
        for ((entry, rest), line) in self.entries() {
            if matcher.is_stranger(entry) {
                results.stale_entries.push(format!("{}:{line}: {entry}", self.path.display()));
            }
            for name in matcher.cases(entry) {
                let reason = reasons.entry(name).or_default();
                if reason.is_empty() {
                    *reason = rest.trim().trim_start_matches('#').trim_start();
                }
            }
        }
        for result in results.cases.iter_mut().filter(|result| result.status != Status::Skip) {
            if let Some(reason) = reasons.get(result.name.as_str()) {
                result.failed_as = result.failure.as_ref().map(|_| result.status);
                result.status = if result.failure.is_some() { Status::KnownFailure } else { Status::UnexpectedPass };
                result.reason = (!reason.is_empty()).then(|| (*reason).to_owned());
            }
        }
    }

    /// Rewrites the file to agree with the cases that ran, and says what changed. Entries for other cases stay; one
    /// that matches no case goes only if the whole suite was selected. The old file is copied where a loss may matter.
    pub fn update(
        &mut self,
        output: &Output,
        results: &Results,
        suite: &Suite,
        is_whole_suite: bool,
        may_be_anothers: bool,
    ) -> Result<String> {
        let (mut changes, mut copy) = (Changes::default(), None);
        let revised = output.revise(|| {
            *self = Self::read(&output.path, true)?;
            let matcher = Matcher::new(suite);
            let is_foreign = self.entries().count() > 0 && self.entries().all(|((it, _), _)| matcher.is_stranger(it));
            let before: HashSet<String> = self.entries().map(|((entry, _), _)| entry.to_owned()).collect();
            changes = self.revise(results, suite, is_whole_suite);
            let kept = self.entries().filter(|((entry, _), _)| before.contains(*entry)).count();
            let is_gutted = changes.removed > 1 && 2 * kept < before.len();
            let is_in_doubt = (is_foreign && changes.added > 0) || (may_be_anothers && changes.removed > 0);
            let is_due = changes.added + changes.removed > 0 || !output.path.exists();
            if !changes.dropped.is_empty() || is_gutted || is_in_doubt || (is_due && self.is_utf_16) {
                copy = output.keep_unless(|_| false)?;
            }
            let ending = if self.uses_crlf { "\r\n" } else { "\n" };
            Ok(is_due.then(|| self.lines.iter().flat_map(|line| [line, ending]).collect()))
        });
        let copy = copy.map(|copy| format!("What it held is kept as {copy:?}."));
        revised.map_err(|error| match &copy {
            Some(copy) => anyhow!("{error:#}. {copy}"),
            None => error,
        })?;
        let Changes { added, removed, dropped: mut lines } = changes;
        lines.push(format!("Updated {}: {added} added, {removed} removed.", self.path.display()));
        lines.extend(copy);
        Ok(lines.join("\n"))
    }

    fn revise(&mut self, results: &Results, suite: &Suite, is_whole_suite: bool) -> Changes {
        let matcher = Matcher::new(suite);
        let passed: HashSet<&str> =
            results.cases.iter().filter(|result| result.status.is_pass()).map(|result| &*result.name).collect();
        let is_true = |names: &[&str]| !names.iter().any(|name| passed.contains(name));
        let under_true_globs: HashSet<&str> = (self.entries().map(|((entry, _), _)| (entry, matcher.cases(entry))))
            .filter(|(entry, names)| names[..] != [*entry] && is_true(names))
            .flat_map(|(_, names)| names)
            .collect();

        let (mut lines, mut listed, mut dropped) = (Lines::default(), HashSet::new(), Vec::new());
        let mut strangers = 0;
        for line in &self.lines {
            let (entry, rest) = split(line);
            let names = if entry.is_empty() { Vec::new() } else { matcher.cases(entry) };
            if entry.is_empty() {
                lines.all.push(line.clone());
            } else if names.is_empty() && is_whole_suite {
                dropped.push(format!("No such case: {line}"));
                strangers += 1;
            } else if is_true(&names) {
                lines.add(entry, line.clone());
            } else if names.iter().all(|name| passed.contains(name)) {
                dropped.extend((!rest.trim().is_empty()).then(|| format!("Passes: {line}")));
            } else {
                // A glob that is no longer wholly true gives way to the names that are, each with its reason.
                let is_needed = |name: &&&str| !rest.trim().is_empty() || !under_true_globs.contains(**name);
                for name in names.iter().filter(|name| !passed.contains(**name)).filter(is_needed) {
                    lines.add(name, format!("{name}{rest}"));
                }
            }
            listed.extend(names);
        }
        let mut lines = lines.all;
        let kept = lines.len();
        let new = results.cases.iter().filter(|result| result.failure.is_some() && !listed.contains(&*result.name));
        lines.extend(new.map(|result| result.name.clone()));
        let removed = listed.intersection(&passed).count() + strangers;
        self.lines = lines;
        Changes { added: self.lines.len() - kept, removed, dropped }
    }
}

#[derive(Default)]
struct Changes {
    added: usize,
    removed: usize,
    /// The lines that matched no case or took a reason with them.
    dropped: Vec<String>,
}

/// Lines in which each entry stands once, with all of its reasons.
#[derive(Default)]
struct Lines {
    all: Vec<String>,
    by_entry: HashMap<String, usize>,
}

impl Lines {
    fn add(&mut self, entry: &str, line: String) {
        let index = *self.by_entry.entry(entry.to_owned()).or_insert(self.all.len());
        let (reason, bounded) = (split(&line).1.trim(), |text: &str| format!(" {} #", text.replace('\t', " ")));
        match self.all.get_mut(index) {
            Some(first) if reason.is_empty() || bounded(first.trim_end()).contains(&bounded(reason)) => {}
            Some(first) => first.push_str(split(&line).1),
            None => self.all.push(line),
        }
    }
}
