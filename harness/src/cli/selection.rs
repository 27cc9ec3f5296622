//! The flags that say which cases to take.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use strum::VariantNames;

use super::console::warn;
use crate::results::merge;
use crate::results::{Report, Results, SuiteIdentity};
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
        let report = self.failed.as_deref().map(|path| merge::read(path).map(|report| (path, report))).transpose()?;
        let failed = report.as_ref().map(|(path, report)| failed_in(path, report, suite)).transpose()?;
        // One shard's failures have been dealt already, perhaps from another selection.
        let is_dealt = report
            .iter()
            .flat_map(|(_, it)| &it.implementations)
            .any(|it| matches!(it.shards[..], [shard] if shard.of > 1));
        let selection = Selection {
            filters: &self.filters,
            skips: &self.skips,
            is_core: self.level == Some(Levels::Core),
            version: self.suite_version.as_deref(),
            failed: failed.as_ref(),
            shard: self.shard.filter(|_| !is_dealt),
        };
        selection.apply(suite, warn)
    }

    /// The suite, under the version whose cases are taken.
    pub fn identity(&self, suite: &Suite) -> SuiteIdentity {
        let version = self.suite_version.as_ref().unwrap_or(&suite.manifest.version).clone();
        SuiteIdentity { version, ..SuiteIdentity::of(suite) }
    }

    /// Whether it is the whole of some version of the suite.
    pub fn is_everything(&self) -> bool {
        self.words().is_empty() && self.shard.is_none()
    }

    /// What is selected before sharding, in a form that does not depend on the order of the filters.
    pub fn words(&self) -> Vec<String> {
        let mut words: BTreeSet<String> = self.filters.iter().cloned().collect();
        words.extend((self.level == Some(Levels::Core)).then(|| "--level core".to_owned()));
        words.extend(self.failed.as_ref().map(|path| format!("--failed {}", path.display())));
        words.into_iter().collect()
    }
}

fn failed_in(path: &Path, report: &Report, suite: &Suite) -> Result<HashSet<String>> {
    let (theirs, ours) = (&report.suite.name, &suite.manifest.name);
    ensure!(theirs == ours, "{path:?} is a report on the suite of {theirs}, and this is that of {ours}; give --suite");
    let cases = report.implementations.iter().flat_map(|results| &results.cases);
    let failed: HashSet<String> = cases.filter(|case| case.status.is_new_failure()).map(|it| it.name.clone()).collect();
    ensure!(
        !failed.is_empty() || report.implementations.iter().all(|results| results.partial().is_none()),
        "the run in {path:?} is partial, and has no failure; run it again without --failed"
    );
    ensure!(
        !failed.is_empty() || !report.implementations.iter().any(Results::has_faults),
        "the run in {path:?} failed, but not by a failing case; run it again without --failed"
    );
    for partial in report.implementations.iter().filter_map(Results::partial) {
        warn(&format!("--failed takes only what failed in {path:?}, which says: {partial}"));
    }
    let is_retired = |name: &String| suite.retired_names().any(|retired| retired == name);
    if let Some(name) = failed.iter().filter(|name| suite.case(name).is_none() && !is_retired(name)).min() {
        anyhow::bail!("{path:?} has a failure of {name}, which this suite lacks; is it of a later version?");
    }
    if failed.is_empty() {
        warn(&format!("No case failed in {path:?}, so none is selected."));
    }
    Ok(failed)
}
