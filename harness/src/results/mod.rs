//! The results of a run. Their JSON form is the JSON report, and every other report is a pure function of them.

mod blame;
mod case_result;
mod conclusion;
pub mod earlier;
pub mod leads;
pub mod merge;
mod remarks;
pub mod score;

use std::fmt;

use serde::{Deserialize, Serialize, Serializer};

use crate::selection::Shard;
use crate::suite::Suite;
use crate::suite::rule::Rule;
use crate::verdict::is_false;
pub use case_result::{CaseResult, Status};
pub use conclusion::{Conclusion, exit_status};
use score::Standing;

pub const FORMAT: u32 = 1;

#[derive(Deserialize)]
pub struct Report {
    pub format: u32,
    pub suite: SuiteIdentity,
    /// Whether `merge` wrote it, so that it can be made again from other reports. Not every release says.
    pub merged: Option<bool>,
    pub implementations: Vec<Results>,
    /// With these, a report can be shown without its suite.
    #[serde(default)]
    pub rules: Vec<Rule>,
}

impl Report {
    pub fn new(suite: &Suite, implementations: Vec<Results>) -> Self {
        Self {
            format: FORMAT,
            suite: SuiteIdentity::of(suite),
            merged: Some(false),
            implementations,
            rules: suite.rules.clone(),
        }
    }
}

/// Adds each implementation's score, which is never read back: it follows from the cases.
impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Written<'a> {
            format: u32,
            suite: &'a SuiteIdentity,
            merged: Option<bool>,
            implementations: Vec<Scored<'a>>,
            rules: &'a [Rule],
        }
        #[derive(Serialize)]
        struct Scored<'a> {
            #[serde(flatten)]
            results: &'a Results,
            score: Standing,
        }
        let Self { format, suite, merged, implementations, rules } = self;
        let scored = implementations.iter().map(|results| Scored { results, score: Standing::of(results, rules) });
        Written { format: *format, suite, merged: *merged, implementations: scored.collect(), rules }
            .serialize(serializer)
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
    /// Whether the command was given to `--worker`.
    #[serde(default, skip_serializing_if = "is_false")]
    pub worker: bool,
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
    /// Why passing these cases settles nothing, as when `--failed` does not clear the run that it repeats.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub left_open: Option<String>,
    /// Why the implementation seems not to work at all.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub notice: Option<String>,
    /// Such a run is never green, whatever was selected, skipped or known to fail.
    #[serde(default, skip_serializing_if = "is_false")]
    pub simplest_fails: bool,
    /// What workers did wrong while no request was open. Each turns the run red.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub worker_faults: Vec<String>,
    /// What the user might do next, such as how to run just the failures.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub hints: Vec<String>,
    /// Baseline entries that match no case, each after its file and line.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stale_entries: Vec<String>,
    pub cases: Vec<CaseResult>,
}

impl Results {
    pub fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.command)
    }

    /// The label, and how the implementation was run.
    pub fn title(&self) -> String {
        format!("{}{}", self.label(), if self.worker { " (worker)" } else { "" })
    }

    pub fn has_faults(&self) -> bool {
        self.simplest_fails
            || !self.worker_faults.is_empty()
            || !self.stale_entries.is_empty()
            || self.cases.iter().any(|case| case.status.is_fault())
    }

    pub fn with_status(&self, status: Status) -> impl Iterator<Item = &CaseResult> {
        self.cases.iter().filter(move |case| case.status == status)
    }
}
