//! The results of a run. Their JSON form is the JSON report, and every other report is a pure function of them.

pub mod failure;
pub mod html;
pub mod junit;
pub mod leads;
pub mod markdown;
pub mod merge;
pub mod score;
pub mod style;
pub mod terminal;

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::selection::Shard;
use crate::suite::Suite;
use crate::suite::case::{Case, word_for};
use crate::suite::rule::{Level, Rule};
use crate::text::count;
use crate::verdict::Failure;

pub const FORMAT: u32 = 1;

#[derive(Serialize, Deserialize)]
pub struct Report {
    pub format: u32,
    pub suite: SuiteIdentity,
    pub implementations: Vec<Results>,
    /// With these, a report can be shown without its suite.
    #[serde(default)]
    pub rules: Vec<Rule>,
}

impl Report {
    pub fn new(suite: &Suite, implementations: Vec<Results>) -> Self {
        Self { format: FORMAT, suite: SuiteIdentity::of(suite), implementations, rules: suite.rules.clone() }
    }
}

#[derive(Serialize, Deserialize, PartialEq)]
pub struct SuiteIdentity {
    pub name: String,
    pub version: String,
    pub digest: String,
}

impl SuiteIdentity {
    pub fn of(suite: &Suite) -> Self {
        Self { name: suite.manifest.name.clone(), version: suite.manifest.version.clone(), digest: suite.digest() }
    }
}

impl fmt::Display for SuiteIdentity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.name, self.version)
    }
}

/// One implementation's results.
#[derive(Default, Serialize, Deserialize)]
pub struct Results {
    pub command: String,
    /// From `--name`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Selected cases that an interrupt or `--fail-fast` kept from running.
    #[serde(default)]
    pub not_run: usize,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shards: Vec<Shard>,
    /// The filters and level of which the shards are parts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sharded_selection: Vec<String>,
    /// Set by `merge`.
    #[serde(default)]
    pub missing_shards: usize,
    /// Why the implementation seems not to work at all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub notice: Option<String>,
    /// Baseline entries that match no case, each after its file and line.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stale_entries: Vec<String>,
    pub cases: Vec<CaseResult>,
}

impl Results {
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.command)
    }

    pub fn has_faults(&self) -> bool {
        !self.stale_entries.is_empty() || self.cases.iter().any(|case| case.status.is_fault())
    }

    pub fn with_status(&self, status: Status) -> impl Iterator<Item = &CaseResult> {
        self.cases.iter().filter(move |case| case.status == status)
    }

    /// Why these results are not all that was asked for.
    pub fn partial(&self) -> Option<String> {
        if self.not_run > 0 {
            return Some(format!(
                "Partial results: the run was interrupted or stopped early, with {} not run.",
                count(self.not_run, "case")
            ));
        }
        let present: Vec<String> = self.shards.iter().map(Shard::to_string).collect();
        let missing = count(self.missing_shards, "shard");
        (self.missing_shards > 0)
            .then(|| format!("Partial results: {missing} missing; present are {}.", present.join(", ")))
    }

    /// A sentence for each thing to know beside the cases: skips and why, stale entries, and a partial run.
    pub fn remarks(&self) -> Vec<String> {
        let mut skips: BTreeMap<&str, usize> = BTreeMap::new();
        for case in self.with_status(Status::Skip) {
            *skips.entry(case.reason.as_deref().unwrap_or("no reason given")).or_default() += 1;
        }
        let skips = skips.into_iter().map(|(reason, cases)| format!("Skipped {}: {reason}.", count(cases, "case")));
        let stale = self.stale_entries.iter().map(|entry| format!("A baseline entry matches no case: {entry}"));
        let advice = "A baseline lists cases, not rules. --update-baseline on the whole suite drops such entries.";
        let advice = (!self.stale_entries.is_empty()).then(|| advice.to_owned());
        skips.chain(stale).chain(advice).chain(self.partial()).collect()
    }

    /// Such as `7 passed, 2 failed, 1 skipped`.
    pub fn totals(&self) -> String {
        let of = |status| self.with_status(status).count();
        let failed = self.cases.iter().filter(|case| case.status.is_new_failure()).count();
        let others = [
            (of(Status::Skip), "skipped"),
            (of(Status::KnownFailure), "known to fail"),
            (of(Status::UnexpectedPass), "passed unexpectedly"),
        ];
        let others = others.iter().filter(|(cases, _)| *cases > 0).map(|(cases, what)| format!(", {cases} {what}"));
        format!("{} passed, {failed} failed{}", of(Status::Pass), others.collect::<String>())
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct CaseResult {
    pub name: String,
    pub level: Level,
    pub rules: Vec<String>,
    pub status: Status,
    #[serde(default)]
    pub uses: Vec<String>,
    #[serde(default)]
    pub description: String,
    #[serde(default)]
    pub program: String,
    /// What else the program was given, in the words of a case file.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub given: Vec<String>,
    #[serde(default)]
    pub seconds: f64,
    /// Why it was skipped, or the baseline's reason.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failure: Option<Failure>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rerun: Option<String>,
}

impl CaseResult {
    pub fn new(case: &Case, status: Status) -> Self {
        let setup = &case.setup;
        let mut given = Vec::new();
        given.extend((!setup.stdin.is_empty()).then(|| format!("stdin: {:?}", setup.stdin)));
        given.extend((!setup.args.is_empty()).then(|| format!("args: {:?}", setup.args)));
        given.extend(setup.source.iter().map(|form| format!("source: {}", word_for(form))));
        given.extend(setup.dirs.iter().map(|path| format!("dir: {path}")));
        given.extend(setup.files.iter().map(|path| format!("file: {path}")));
        Self {
            name: case.name.clone(),
            level: case.level,
            rules: case.rules.clone(),
            status,
            uses: case.uses.clone(),
            description: case.description.clone(),
            program: setup.program.clone(),
            given,
            seconds: 0.0,
            reason: None,
            failure: None,
            rerun: None,
        }
    }

    /// The case's top folder.
    pub fn chapter(&self) -> &str {
        self.name.split_once('/').map_or(".", |(chapter, _)| chapter)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Pass,
    Fail,
    Timeout,
    Crash,
    Skip,
    KnownFailure,
    UnexpectedPass,
}

impl Status {
    pub fn is_pass(self) -> bool {
        matches!(self, Self::Pass | Self::UnexpectedPass)
    }

    pub fn is_new_failure(self) -> bool {
        matches!(self, Self::Fail | Self::Timeout | Self::Crash)
    }

    /// Whether it turns a run red.
    pub fn is_fault(self) -> bool {
        self.is_new_failure() || self == Self::UnexpectedPass
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Timeout => "timeout",
            Self::Crash => "crash",
            Self::Skip => "skip",
            Self::KnownFailure => "known-failure",
            Self::UnexpectedPass => "unexpected-pass",
        }
    }
}
