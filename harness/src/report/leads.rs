//! What to fix first: the few rules behind most failures.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use super::{CaseResult, Results, Status};
use crate::suite::rule::{Level, Rule};

const MOST_LEADS: usize = 10;

pub struct Lead<'a> {
    pub id: &'a str,
    pub level: Level,
    pub title: &'a str,
    /// Of the cases that test the rule or lean on it.
    pub failed: usize,
    pub ran: usize,
    /// The simplest of those that failed.
    pub example: &'a CaseResult,
}

/// Simple cases first, and core ones before the rest: they show a fault with the least else in the way.
pub fn simplicity(case: &CaseResult) -> impl Ord + use<> {
    (case.level, case.rules.len() + case.uses.len(), case.program.len())
}

/// Picks rules one by one, each time the one that best accounts for the failures that are left.
pub fn find<'a>(results: &'a Results, rules: &'a [Rule]) -> Vec<Lead<'a>> {
    let mut citing: BTreeMap<&str, Vec<&CaseResult>> = BTreeMap::new();
    for case in results.cases.iter().filter(|case| case.status != Status::Skip) {
        for id in case.rules.iter().chain(&case.uses) {
            citing.entry(id).or_default().push(case);
        }
    }
    let mut explained: HashSet<&str> = HashSet::new();
    let mut leads = Vec::new();
    while leads.len() < MOST_LEADS {
        let weigh = |(&id, cases): (&&'a str, &Vec<&'a CaseResult>)| {
            let failed = || cases.iter().copied().filter(|case| case.status.is_new_failure());
            let left = || failed().filter(|case| !explained.contains(&*case.name));
            // A rule is a lead only if a case that tests it fails, not just cases that lean on it.
            let example =
                left().filter(|case| case.rules.iter().any(|rule| rule == id)).min_by_key(|case| simplicity(case))?;
            let rule = rules.iter().find(|rule| rule.id == id);
            let (level, title) = rule.map_or((example.level, ""), |rule| (rule.level, &rule.title));
            let lead = Lead { id, level, title, failed: failed().count(), ran: cases.len(), example };
            // Many failures count for less when the rule's other cases pass.
            Some((left().count() * lead.failed * 1000 / lead.ran, lead))
        };
        let Some((_, lead)) = citing.iter().filter_map(weigh).min_by_key(|(weight, _)| Reverse(*weight)) else { break };
        explained.extend(citing[lead.id].iter().map(|case| &*case.name));
        leads.push(lead);
    }
    leads.sort_by_key(|lead| lead.level);
    leads
}

/// Every new failure: the leads' examples, then the rest from the simplest.
pub fn failures_in_order<'a>(results: &'a Results, leads: &[Lead<'a>]) -> Vec<&'a CaseResult> {
    let mut failures: Vec<&CaseResult> = results.cases.iter().filter(|case| case.status.is_new_failure()).collect();
    let rank = |case: &CaseResult| leads.iter().position(|lead| lead.example.name == case.name).unwrap_or(leads.len());
    failures.sort_by_cached_key(|case| (rank(case), simplicity(case)));
    failures
}
