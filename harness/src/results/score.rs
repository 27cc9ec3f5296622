//! How many cases passed, by level and chapter.

use std::collections::BTreeMap;
use std::fmt;

use super::{CaseResult, Status};
use crate::suite::rule::Level;

/// Skipped cases are not counted.
#[derive(Clone, Copy, Default)]
pub struct Score {
    pub passed: usize,
    pub ran: usize,
}

impl Score {
    pub fn of<'a>(cases: impl IntoIterator<Item = &'a CaseResult>) -> Self {
        let add = |score: Self, case: &CaseResult| Self {
            passed: score.passed + usize::from(case.status.is_pass()),
            ran: score.ran + usize::from(case.status != Status::Skip),
        };
        cases.into_iter().fold(Self::default(), add)
    }

    pub fn is_full(self) -> bool {
        self.passed == self.ran
    }

    /// Rounded down, so that only a full score is 100%.
    pub fn percent(self) -> String {
        (self.passed * 100).checked_div(self.ran).map_or("-".to_owned(), |percent| format!("{percent}%"))
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.ran == 0 { f.pad("-") } else { f.pad(&format!("{}/{}", self.passed, self.ran)) }
    }
}

pub const COLUMNS: [&str; 3] = ["core", "clarified", "all"];

/// A score for each of `COLUMNS`.
pub fn by_level<'a>(cases: impl IntoIterator<Item = &'a CaseResult> + Clone) -> [Score; 3] {
    let at = |level| Score::of(cases.clone().into_iter().filter(|case| case.level == level));
    [at(Level::Core), at(Level::Clarified), Score::of(cases.clone())]
}

pub fn by_chapter(cases: &[CaseResult]) -> Vec<(&str, [Score; 3])> {
    let mut chapters: BTreeMap<&str, Vec<&CaseResult>> = BTreeMap::new();
    for case in cases {
        chapters.entry(case.chapter()).or_default().push(case);
    }
    chapters.into_iter().map(|(chapter, cases)| (chapter, by_level(cases.iter().copied()))).collect()
}
