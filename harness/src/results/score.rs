//! How many cases pass and how many rules hold.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;

use serde::Serialize;

use super::{CaseResult, Results, Status, blame};
use crate::suite::rule::{Level, Rule};

pub const DEFINITION: &str =
    "A rule holds when one of its cases passes and each one that fails is explained by a fault elsewhere.";

/// Skipped cases are not counted.
#[derive(Clone, Copy, Default, Serialize)]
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

#[derive(Clone, Copy, PartialEq)]
pub enum Judgement {
    Holds,
    Fails,
    /// There is no evidence: its cases did not run, or all fail through a fault elsewhere.
    Unjudged,
}

/// Each rule's level and judgement. A baseline makes no difference.
pub fn judge_rules<'a>(results: &'a Results, rules: &'a [Rule]) -> BTreeMap<&'a str, (Level, Judgement)> {
    let ran = || results.cases.iter().filter(|case| case.status != Status::Skip);
    let culprits = blame::culprits(ran());
    let explained: HashSet<&str> = culprits.iter().flat_map(|rule| &rule.explains).map(|case| &*case.name).collect();
    let mut judgements: HashMap<&str, Judgement> = culprits.iter().map(|rule| (rule.id, Judgement::Fails)).collect();
    for (case, id) in ran().flat_map(|case| case.rules.iter().map(move |id| (case, id.as_str()))) {
        if !case.status.is_pass() && !case.fails_only_by_crlf() && !explained.contains(&*case.name) {
            judgements.insert(id, Judgement::Fails);
        } else if case.status.is_pass() && !results.simplest_fails {
            // Where even the simplest case fails, a pass is luck: doing nothing passes a few.
            judgements.entry(id).or_insert(Judgement::Holds);
        }
    }
    // A report need not hold its rules. Then a rule is core if a core case tests it.
    let mut levels: BTreeMap<&str, Level> = BTreeMap::new();
    for case in &results.cases {
        for id in &case.rules {
            levels.entry(id).and_modify(|level| *level = case.level.min(*level)).or_insert(case.level);
        }
    }
    levels.extend(rules.iter().map(|rule| (&*rule.id, rule.level)));
    let judgement = |id| judgements.get(id).copied().unwrap_or(Judgement::Unjudged);
    levels.into_iter().map(|(id, level)| (id, (level, judgement(id)))).collect()
}

/// An implementation's score, as every report gives it.
#[derive(Serialize)]
pub struct Standing {
    core: Tally,
    clarified: Tally,
    all: Tally,
}

#[derive(Serialize)]
pub struct Tally {
    pub cases: Score,
    pub rules: RuleTally,
}

#[derive(Serialize)]
pub struct RuleTally {
    pub hold: usize,
    pub fail: usize,
    pub unjudged: usize,
}

impl RuleTally {
    /// As with skipped cases, the rules that are not judged are not counted.
    pub fn score(&self) -> Score {
        Score { passed: self.hold, ran: self.hold + self.fail }
    }
}

impl Standing {
    pub fn of(results: &Results, rules: &[Rule]) -> Self {
        let judged = judge_rules(results, rules);
        let tally = |cases, levels: &[Level]| {
            let count = |wanted| judged.values().filter(|(level, is)| levels.contains(level) && *is == wanted).count();
            let [hold, fail, unjudged] = [Judgement::Holds, Judgement::Fails, Judgement::Unjudged].map(count);
            Tally { cases, rules: RuleTally { hold, fail, unjudged } }
        };
        let [core, clarified, all] = by_level(&results.cases);
        Self {
            core: tally(core, &[Level::Core]),
            clarified: tally(clarified, &[Level::Clarified]),
            all: tally(all, &[Level::Core, Level::Clarified]),
        }
    }

    /// One for each of `COLUMNS`.
    pub fn tallies(&self) -> [&Tally; 3] {
        [&self.core, &self.clarified, &self.all]
    }
}
