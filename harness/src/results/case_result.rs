//! What became of one case.

use serde::{Deserialize, Serialize};

use crate::suite::case::Case;
use crate::suite::rule::Level;
use crate::verdict::{Failure, is_false};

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
    /// What a known failure would be without its baseline, or what a flaky case was at first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failed_as: Option<Status>,
    /// It failed, and then passed under `--retries`.
    #[serde(default, skip_serializing_if = "is_false")]
    pub flaky: bool,
    /// Why the fault may not lie in the rule, such as that the case passes in a fresh worker.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    /// Whether it ended so that a worker would be replaced. Only the run itself needs that.
    #[serde(skip)]
    pub broke_worker: bool,
}

impl CaseResult {
    pub fn new(case: &Case, status: Status) -> Self {
        Self {
            name: case.name.clone(),
            level: case.level,
            rules: case.rules.clone(),
            status,
            uses: case.uses.clone(),
            description: case.description.clone(),
            program: case.brief.program.clone(),
            given: case.brief.given.clone(),
            seconds: 0.0,
            reason: None,
            failure: None,
            rerun: None,
            failed_as: None,
            flaky: false,
            note: None,
            broke_worker: false,
        }
    }

    /// Whether it names the rule in `rule`, and does not merely lean on it.
    pub fn tests(&self, id: &str) -> bool {
        self.rules.iter().any(|rule| rule == id)
    }

    pub fn fails_only_by_crlf(&self) -> bool {
        self.failure.as_ref().is_some_and(|failure| failure.only_crlf)
    }

    /// Core cases first, then those that show a fault with the least else in the way.
    pub(super) fn simplicity(&self) -> impl Ord + use<> {
        (self.level, self.rules.len() + self.uses.len(), self.program.len())
    }

    /// The status with what qualifies it, such as `pass (flaky)` or `known-failure (crash)`.
    pub fn outcome(&self) -> String {
        let aside = if self.flaky { Some("flaky") } else { self.failed_as.map(Status::word) };
        let word = self.status.word();
        aside.filter(|aside| *aside != "fail").map_or(word.to_owned(), |aside| format!("{word} ({aside})"))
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
