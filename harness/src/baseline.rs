//! Baselines: the cases that an implementation is known to fail.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, anyhow};

use crate::results::{Results, Status};
use crate::selection::NamePattern;
use crate::suite::Suite;
use crate::text;

pub struct Baseline {
    path: PathBuf,
    /// Every line of the file, so that comments and order outlive an update.
    lines: Vec<String>,
    uses_crlf: bool,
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
        })
    }

    /// Marks the listed failures as known and the listed passes as unexpected, and notes entries that match no case,
    /// not even a retired one.
    pub fn apply(&self, results: &mut Results, suite: &Suite) {
        let matcher = Matcher::new(suite);
        let mut reasons: HashMap<&str, &str> = HashMap::new();
        for ((entry, rest), line) in
            self.lines.iter().map(|line| split(line)).zip(1..).filter(|((entry, _), _)| !entry.is_empty())
        {
            let names = matcher.cases(entry);
            if names.is_empty() && !NamePattern::new(entry).covers_retired(suite) {
                results.stale_entries.push(format!("{}:{line}: {entry}", self.path.display()));
            }
            for name in names {
                let reason = reasons.entry(name).or_default();
                if reason.is_empty() {
                    *reason = rest.trim().trim_start_matches('#').trim_start();
                }
            }
        }
        for result in results.cases.iter_mut().filter(|result| result.status != Status::Skip) {
            if let Some(reason) = reasons.get(result.name.as_str()) {
                result.status = if result.failure.is_some() { Status::KnownFailure } else { Status::UnexpectedPass };
                result.reason = (!reason.is_empty()).then(|| (*reason).to_owned());
            }
        }
    }

    /// Rewrites the file to agree with the cases that ran, and says what changed. Entries for other cases stay; one
    /// that matches no case goes only if the whole suite was selected.
    pub fn update(&mut self, results: &Results, suite: &Suite, is_whole_suite: bool) -> Result<String> {
        let path = self.path.clone();
        let context = || format!("cannot update the baseline {path:?}");
        let target = path.canonicalize().or_else(|_| path::absolute(&path)).with_context(context)?;
        let folder = target.parent().with_context(context)?;
        fs::create_dir_all(folder).with_context(context)?;
        // Shards may finish together, so each takes its turn and reads the file afresh. Not every file system locks.
        let _turn = File::open(folder).and_then(|folder| folder.lock().map(|()| folder));
        *self = Self::read(&path, true)?;

        let (added, removed) = self.revise(results, suite, is_whole_suite);
        if added + removed > 0 || !target.exists() {
            self.replace(&target, folder).with_context(context)?;
        }
        Ok(format!("Updated {}: {added} added, {removed} removed.", path.display()))
    }

    fn revise(&mut self, results: &Results, suite: &Suite, is_whole_suite: bool) -> (usize, usize) {
        let matcher = Matcher::new(suite);
        let passed: HashSet<&str> =
            results.cases.iter().filter(|result| result.status.is_pass()).map(|result| &*result.name).collect();
        let (mut lines, mut listed, mut removed) = (Vec::new(), HashSet::new(), 0);
        for line in &self.lines {
            let (entry, rest) = split(line);
            let names = if entry.is_empty() { Vec::new() } else { matcher.cases(entry) };
            let remaining: Vec<&str> = names.iter().copied().filter(|name| !passed.contains(name)).collect();
            if !entry.is_empty() && names.is_empty() && is_whole_suite {
                removed += 1;
            } else if remaining.len() == names.len() {
                lines.push(line.clone());
            } else {
                // A glob that is no longer wholly true gives way to the names that are, each with its reason.
                removed += names.len() - remaining.len();
                lines.extend(remaining.iter().map(|name| format!("{name}{rest}")));
            }
            listed.extend(remaining);
        }
        let kept = lines.len();
        let new = results.cases.iter().filter(|result| result.failure.is_some() && !listed.contains(&*result.name));
        lines.extend(new.map(|result| result.name.clone()));
        self.lines = lines;
        (self.lines.len() - kept, removed)
    }

    /// Writes beside the file and then renames, so that a reader sees the old contents or the new, never a part.
    fn replace(&self, target: &Path, folder: &Path) -> Result<()> {
        let ending = if self.uses_crlf { "\r\n" } else { "\n" };
        let mut file = tempfile::Builder::new().prefix(".baseline").make_in(folder, |path| File::create_new(path))?;
        file.write_all(self.lines.iter().flat_map(|line| [line, ending]).collect::<String>().as_bytes())?;
        if let Ok(old) = fs::metadata(target) {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file().sync_all()?;
        file.persist(target)?;
        Ok(())
    }
}
