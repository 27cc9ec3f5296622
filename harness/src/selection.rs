//! Which cases to take.

use std::collections::HashSet;
use std::fmt;
use std::str::FromStr;

use anyhow::{Result, bail, ensure};
use glob::{MatchOptions, Pattern};
use serde::{Deserialize, Serialize};

use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::rule::Level;
use crate::suite::versions::VersionedCases;
use crate::text::{count, nearest};

pub struct Selection<'a> {
    pub filters: &'a [String],
    pub skips: &'a [String],
    pub is_core: bool,
    /// Of the suite, if only the cases that it had then are wanted.
    pub version: Option<&'a str>,
    /// The names of the cases that failed before, if only those are wanted.
    pub failed: Option<&'a HashSet<String>>,
    pub shard: Option<Shard>,
}

pub struct Selected<'s> {
    pub cases: Vec<&'s Case>,
    /// Those that would be among the cases but for `skips`.
    pub skipped: Vec<&'s Case>,
    /// How many cases there are in all shards together.
    pub in_all_shards: usize,
    /// Where the selection may not be what the user meant.
    pub notices: Vec<String>,
}

impl Selection<'_> {
    pub fn apply<'s>(&self, suite: &'s Suite) -> Result<Selected<'s>> {
        self.filters.iter().try_for_each(|filter| suite.files.ensure_holds(filter.as_ref()))?;
        let mut notices = Vec::new();
        let (wanted, skipped) =
            (matching(suite, self.filters, &mut notices)?, matching(suite, self.skips, &mut notices)?);
        let mut cases: Vec<&Case> =
            suite.cases.iter().filter(|case| self.filters.is_empty() || wanted.contains(&*case.name)).collect();
        if !skipped.is_empty() && !cases.iter().any(|case| skipped.contains(&*case.name)) {
            let notice = "--skip leaves out none of the selected cases.";
            // That is what a shell makes of a glob after `--skip`, and the run would be of just what was to be left out.
            let is_file = |word: &String| word.ends_with(&format!(".{}", suite.manifest.extension));
            ensure!(
                !(self.skips.iter().any(is_file) && self.filters.iter().any(is_file)),
                "{notice} It takes one word, so quote a glob."
            );
            notices.push(notice.to_owned());
        }
        let is_all_retired = cases.is_empty();
        cases.retain(|case| !self.is_core || case.level == Level::Core);
        ensure!(
            is_all_retired || !cases.is_empty(),
            "none of the selected cases is core; drop --level core to take them"
        );
        if let Some(version) = self.version {
            let VersionedCases { names, left_out } = suite.cases_of_version(version)?;
            let changed = cases.iter().filter(|case| left_out.binary_search(&case.name).is_ok()).count();
            if changed > 0 {
                notices
                    .push(format!("Left out for having changed since version {version}: {}.", count(changed, "case")));
            }
            cases.retain(|case| names.binary_search(&case.name).is_ok());
            ensure!(is_all_retired || changed + cases.len() > 0, "version {version} has none of the selected cases");
        }
        let is_idle = |filter: &&String| {
            let selects = selector(suite, filter);
            suite.cases.iter().any(&selects) && !cases.iter().copied().any(&selects)
        };
        let idle = self.filters.iter().filter(is_idle);
        notices
            .extend(idle.map(|filter| format!("--level or --suite-version leaves out all that '{filter}' selects.")));
        let is_due = |case: &&Case| self.failed.is_none_or(|failed| failed.contains(&case.name));
        ensure!(
            self.failed.is_none_or(HashSet::is_empty) || cases.iter().any(is_due),
            "none of the selected cases failed in the report of --failed"
        );
        let in_all_shards = cases.iter().filter(|case| is_due(case) && !skipped.contains(&*case.name)).count();
        ensure!(in_all_shards > 0 || !cases.iter().any(is_due), "--skip leaves no case to run");
        // Dealing cases in turn spreads a slow chapter over all shards. It comes before `failed`, so that a shard
        // that reruns its own failures gets them all.
        let Shard { index, of } = self.shard.unwrap_or(Shard { index: 1, of: 1 });
        let (skipped, cases) = cases
            .into_iter()
            .skip(index - 1)
            .step_by(of)
            .filter(is_due)
            .partition(|case| skipped.contains(&*case.name));
        Ok(Selected { cases, skipped, in_all_shards, notices })
    }
}

/// The names of the cases that any filter selects. A filter that selects none is likely a slip.
fn matching<'s>(suite: &'s Suite, filters: &[String], notices: &mut Vec<String>) -> Result<HashSet<&'s str>> {
    let mut names = HashSet::new();
    for filter in filters {
        let selects = selector(suite, filter);
        let mut cases = suite.cases.iter().filter(|case| selects(case)).peekable();
        if cases.peek().is_none() && NamePattern::new(suite.manifest.name_in(filter)).covers_retired(suite) {
            notices.push(format!("The filter '{filter}' selects no case, as what it names is retired."));
        } else if cases.peek().is_none() {
            let folders = suite.cases.iter().flat_map(|case| folders(&case.name));
            let near = nearest(filter, folders.chain(suite.names()).filter(|name| name != filter));
            bail!("the filter '{filter}' selects no case; the nearest match is '{}'", near.unwrap_or_default());
        }
        names.extend(cases.map(|case| &*case.name));
    }
    Ok(names)
}

fn selector<'f>(suite: &Suite, filter: &'f str) -> impl Fn(&Case) -> bool + use<'f> {
    let pattern = NamePattern::new(suite.manifest.name_in(filter));
    move |case| pattern.covers(&case.name) || case.rules.iter().any(|id| pattern.matches(id))
}

fn folders(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('/').map(|(slash, _)| &name[..slash])
}

/// A name as it stands, or a glob in which `*` stops at a `/`.
pub struct NamePattern<'a> {
    text: &'a str,
    glob: Option<Pattern>,
}

impl<'a> NamePattern<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.strip_suffix('/').unwrap_or(text);
        Self { text, glob: Pattern::new(text).ok().filter(|_| text.contains(['*', '?', '['])) }
    }

    fn matches(&self, name: &str) -> bool {
        let options = MatchOptions { require_literal_separator: true, ..MatchOptions::new() };
        name == self.text || self.glob.as_ref().is_some_and(|glob| glob.matches_with(name, options))
    }

    /// Whether it matches the case's name or a folder that holds the case.
    pub fn covers(&self, case_name: &str) -> bool {
        self.matches(case_name) || folders(case_name).any(|folder| self.matches(folder))
    }

    pub fn covers_retired(&self, suite: &Suite) -> bool {
        suite.retired_names().any(|name| self.covers(name))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Shard {
    pub index: usize,
    pub of: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(index, of)| index.parse().ok().zip(of.parse().ok()));
        match numbers {
            Some((index, of)) if (1..=of).contains(&index) => Ok(Self { index, of }),
            _ => Err("expected I/N with I from 1 to N, such as 1/4"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.of)
    }
}
