//! What to fix first: the few rules behind most failures.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use super::{CaseResult, Results, Status};
use crate::suite::rule::{Level, Rule};

/// Core rules are picked first, and leave some room for the others.
const MOST_LEADS: [(Level, usize); 2] = [(Level::Core, 7), (Level::Clarified, 10)];

pub struct Lead<'a> {
    pub id: &'a str,
    pub level: Level,
    pub title: &'a str,
    /// Of the cases that test the rule or lean on it.
    pub failed: usize,
    pub ran: usize,
    /// The plainest of those that failed.
    pub example: &'a CaseResult,
}

pub struct Leads<'a> {
    /// The rules that account for most failures, core first.
    pub main: Vec<Lead<'a>>,
    /// Every other rule that fails half of its own cases or more, with no main lead to account for that. Core first.
    pub others: Vec<Lead<'a>>,
}

/// Picks rules one by one, each time the one that best accounts for the failures that are left.
pub fn find<'a>(results: &'a Results, rules: &'a [Rule]) -> Leads<'a> {
    let mut suspects = suspects(results, rules);
    let mut explained: HashSet<&str> = HashSet::new();
    let mut main = Vec::new();
    for (level, most) in MOST_LEADS {
        while main.len() < most {
            let weighed = suspects.iter().enumerate().filter(|(_, suspect)| suspect.lead.level == level);
            let weighed = weighed.map(|(index, suspect)| (Reverse(suspect.weight(&explained)), index));
            let Some((_, index)) = weighed.min() else { break };
            let suspect = suspects.remove(index);
            explained.extend(suspect.failures.iter().map(|case| &*case.name));
            main.push(suspect.lead);
            // A rule is cleared when its plainest failure leans on a lead.
            suspects.retain(|suspect| !explained.contains(&*suspect.lead.example.name));
        }
    }
    suspects.retain(Suspect::mostly_fails);
    suspects.sort_by_key(|suspect| suspect.lead.level);
    Leads { main, others: suspects.into_iter().map(|suspect| suspect.lead).collect() }
}

/// A rule of which a case fails. Its own cases name it in `rule`; the rest only lean on it.
struct Suspect<'a> {
    lead: Lead<'a>,
    failures: Vec<&'a CaseResult>,
    own_ran: usize,
}

fn suspects<'a>(results: &'a Results, rules: &'a [Rule]) -> Vec<Suspect<'a>> {
    let mut citing: BTreeMap<&str, Vec<&CaseResult>> = BTreeMap::new();
    for case in results.cases.iter().filter(|case| case.status != Status::Skip) {
        for id in case.rules.iter().chain(&case.uses) {
            citing.entry(id).or_default().push(case);
        }
    }
    let suspect = |(id, cases): (&'a str, Vec<&'a CaseResult>)| {
        let failures: Vec<&CaseResult> = cases.iter().copied().filter(|case| case.status.is_new_failure()).collect();
        let own_failures = failures.iter().copied().filter(|case| tests(case, id));
        // By custom, a rule's plainest case is named after it.
        let example = own_failures.min_by_key(|case| (case.name != id.replace('.', "/"), simplicity(case)))?;
        let rule = rules.iter().find(|rule| rule.id == id);
        let (level, title) = rule.map_or((example.level, ""), |rule| (rule.level, &rule.title));
        let lead = Lead { id, level, title, failed: failures.len(), ran: cases.len(), example };
        Some(Suspect { lead, failures, own_ran: cases.iter().filter(|case| tests(case, id)).count() })
    };
    citing.into_iter().filter_map(suspect).collect()
}

impl Suspect<'_> {
    /// Failures count for less when the rule's other cases pass.
    fn weight(&self, explained: &HashSet<&str>) -> usize {
        let unexplained = self.failures.iter().filter(|case| !explained.contains(&*case.name)).count();
        unexplained * 1000 * self.lead.failed / self.lead.ran
    }

    fn mostly_fails(&self) -> bool {
        2 * self.failures.iter().filter(|case| tests(case, self.lead.id)).count() >= self.own_ran
    }
}

fn tests(case: &CaseResult, id: &str) -> bool {
    case.rules.iter().any(|rule| rule == id)
}

/// Core cases first, then those that show a fault with the least else in the way.
fn simplicity(case: &CaseResult) -> impl Ord + use<> {
    (case.level, case.rules.len() + case.uses.len(), case.program.len())
}

/// Every new failure: the main leads' examples, then the rest from the simplest.
pub fn failures_in_order<'a>(results: &'a Results, leads: &Leads<'a>) -> Vec<&'a CaseResult> {
    let mut failures: Vec<&CaseResult> = results.cases.iter().filter(|case| case.status.is_new_failure()).collect();
    let rank = |case: &CaseResult| leads.main.iter().position(|lead| lead.example.name == case.name);
    failures.sort_by_cached_key(|case| (rank(case).unwrap_or(usize::MAX), simplicity(case)));
    failures
}
