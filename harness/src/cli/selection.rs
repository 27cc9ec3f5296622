//! The flags that say which cases to take.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use strum::VariantNames;

use super::console::warn;
use crate::results::SuiteIdentity;
use crate::results::earlier::Earlier;
use crate::selection::{Selected, Selection, Shard};
use crate::suite::Suite;
use crate::suite::case::Need;

#[derive(Args, Default, PartialEq)]
#[group(skip)]
pub struct Options {
    /// A case name, a folder of cases, a rule id, or a glob over those
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,

    /// Leave these cases out. May repeat
    #[arg(long = "skip", value_name = "FILTER")]
    skips: Vec<String>,

    /// Take only the cases that the original description settles, or all of them [default: all]
    #[arg(long)]
    level: Option<Levels>,

    /// Take only the cases that this version of the suite had
    #[arg(long, value_name = "VERSION")]
    suite_version: Option<String>,

    /// Take only the cases that failed in this JSON report
    #[arg(long, value_name = "REPORT.json")]
    pub failed: Option<PathBuf>,

    /// Take part I of N, counting from 1
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Levels {
    Core,
    All,
}

pub fn need_parser() -> impl TypedValueParser<Value = Need> {
    PossibleValuesParser::new(Need::VARIANTS).try_map(|word| word.parse::<Need>())
}

impl Options {
    pub fn apply<'s>(&self, suite: &'s Suite) -> Result<Selected<'s>> {
        self.apply_after(self.earlier(suite)?.as_ref(), suite)
    }

    pub fn earlier(&self, suite: &Suite) -> Result<Option<Earlier>> {
        let Some(path) = &self.failed else { return Ok(None) };
        let earlier = Earlier::read(path, suite)?;
        if earlier.failed.is_empty() {
            warn(&format!("No case failed in {path:?}, so none is selected."));
        }
        Ok(Some(earlier))
    }

    pub fn apply_after<'s>(&self, earlier: Option<&Earlier>, suite: &'s Suite) -> Result<Selected<'s>> {
        let selection = Selection {
            filters: &self.filters,
            skips: &self.skips,
            is_core: self.level == Some(Levels::Core),
            version: self.suite_version.as_deref(),
            failed: earlier.map(|earlier| &earlier.failed),
            shard: earlier.map_or(Ok(self.shard), |earlier| earlier.part_for(self.shard))?,
        };
        let mut selected = selection.apply(suite)?;
        selected.notices.extend(self.filter_after_skip().map(|filter| {
            format!(
                "--skip takes one word, so '{filter}' is a filter, and selects the cases. To skip it, repeat --skip."
            )
        }));
        selected.notices.iter().for_each(|notice| warn(notice));
        Ok(selected)
    }

    fn filter_after_skip(&self) -> Option<&String> {
        let words = super::typed_words();
        let follows = |filter: &&String| words.windows(3).any(|it| it[0] == "--skip" && it[2] == ***filter);
        self.filters.iter().find(follows)
    }

    /// The suite, under the version whose cases are taken.
    pub fn identity(&self, suite: &Suite) -> SuiteIdentity {
        let version = self.suite_version.as_ref().unwrap_or(&suite.manifest.version).clone();
        SuiteIdentity { version, ..SuiteIdentity::of(suite) }
    }

    /// Whether it is the whole of some version of the suite.
    pub fn is_everything(&self) -> bool {
        self.filters.is_empty() && self.level != Some(Levels::Core) && self.failed.is_none() && self.shard.is_none()
    }

    /// What is selected before sharding, in a form that does not depend on the order of the filters.
    pub fn words(&self, earlier: Option<&Earlier>) -> Vec<String> {
        let mut words: BTreeSet<String> = self.filters.iter().cloned().collect();
        words.extend((self.level == Some(Levels::Core)).then(|| "--level core".to_owned()));
        words.extend(self.suite_version.as_ref().map(|version| format!("--suite-version {version}")));
        words.extend(earlier.into_iter().flat_map(Earlier::words));
        words.into_iter().collect()
    }
}
