//! Which cases to take.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum};
use glob::{MatchOptions, Pattern};
use serde::{Deserialize, Serialize};

use crate::cli::warn;
use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::rule::Level;
use crate::text::nearest;

#[derive(Args, Default, PartialEq)]
pub struct Selection {
    /// A case name, a folder of cases, a rule id, or a glob over those
    #[arg(value_name = "FILTER")]
    pub filters: Vec<String>,

    /// Take only the cases that the original description settles, or all of them [default: all]
    #[arg(long)]
    pub level: Option<Levels>,

    /// Take part I of N, counting from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Levels {
    Core,
    All,
}

impl Selection {
    pub fn is_everything(&self) -> bool {
        self.filters.is_empty() && self.level != Some(Levels::Core) && self.shard.is_none()
    }

    /// What is selected before sharding, in a form that does not depend on the order of the filters.
    pub fn words(&self) -> Vec<String> {
        let level = (self.level == Some(Levels::Core)).then(|| "--level core".to_owned());
        self.filters.iter().cloned().chain(level).collect::<BTreeSet<_>>().into_iter().collect()
    }

    pub fn apply<'s>(&self, suite: &'s Suite) -> Result<Vec<&'s Case>> {
        let mut is_wanted = vec![self.filters.is_empty(); suite.cases.len()];
        for filter in &self.filters {
            let pattern = NamePattern::new(suite.manifest.name_in(filter));
            let mut selects_any = false;
            for (case, is_wanted) in suite.cases.iter().zip(&mut is_wanted) {
                if pattern.covers(&case.name) || case.rules.iter().any(|id| pattern.matches(id)) {
                    (*is_wanted, selects_any) = (true, true);
                }
            }
            if !selects_any && pattern.covers_retired(suite) {
                warn(&format!("The filter '{filter}' selects no case, as what it names is retired."));
            } else if !selects_any {
                let folders = suite.cases.iter().flat_map(|case| folders(&case.name));
                let near = nearest(filter, folders.chain(suite.names()).filter(|name| name != filter));
                bail!("the filter '{filter}' selects no case; the nearest match is '{}'", near.unwrap_or_default());
            }
        }
        let is_all_retired = !is_wanted.contains(&true);
        let wanted = suite.cases.iter().zip(is_wanted).filter_map(|(case, is_wanted)| is_wanted.then_some(case));
        let cases: Vec<&Case> =
            wanted.filter(|case| self.level != Some(Levels::Core) || case.level == Level::Core).collect();
        ensure!(
            is_all_retired || !cases.is_empty(),
            "none of the selected cases is core; drop --level core to take them"
        );
        // Dealing cases in turn spreads a slow chapter over all shards.
        let Shard { index, of } = self.shard.unwrap_or(Shard { index: 1, of: 1 });
        Ok(cases.into_iter().skip(index - 1).step_by(of).collect())
    }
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

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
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
