//! Which rules the failures are put down to. The advice and the score of rules both stand on this.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use super::CaseResult;

/// A program of no more lines than this is plain, however short its rule's other cases are.
const PLAIN_LINES: usize = 12;

/// A rule, and the failures that it explains and no earlier culprit does.
pub struct Culprit<'a> {
    pub id: &'a str,
    /// The plainest of its own cases among them.
    pub example: &'a CaseResult,
    pub explains: Vec<&'a CaseResult>,
}

/// Picks rules one by one, each time the likeliest cause of the failures that are left, and gives first those that
/// explain most. Each of `cases` has passed or failed. A failure that fits no culprit is left unexplained.
pub fn culprits<'a>(cases: impl IntoIterator<Item = &'a CaseResult>) -> Vec<Culprit<'a>> {
    let mut citing: BTreeMap<&str, Vec<&CaseResult>> = BTreeMap::new();
    for case in cases.into_iter().filter(|case| !case.fails_only_by_crlf()) {
        for id in case.rules.iter().chain(&case.uses) {
            citing.entry(id).or_default().push(case);
        }
    }
    let mut suspects: Vec<Suspect> = citing.into_iter().filter_map(|(id, cases)| Suspect::new(id, cases)).collect();
    let mut culprits = Vec::new();
    while let Some(index) = (0..suspects.len()).min_by_key(|index| Reverse(suspects[*index].likelihood())) {
        let Suspect { id, plain, unexplained, .. } = suspects.remove(index);
        let explained: HashSet<&str> = unexplained.iter().map(|case| &*case.name).collect();
        suspects.retain_mut(|suspect| {
            suspect.unexplained.retain(|case| !explained.contains(&*case.name));
            suspect.plain.retain(|case| !explained.contains(&*case.name));
            !suspect.plain.is_empty()
        });
        culprits.push(Culprit { id, example: plain[0], explains: unexplained });
    }
    culprits.sort_by_key(|culprit| Reverse(culprit.explains.len()));
    culprits
}

/// A rule is a suspect only while a plain case of its own fails for no other known reason.
struct Suspect<'a> {
    id: &'a str,
    /// Those cases, from the plainest.
    plain: Vec<&'a CaseResult>,
    /// Of the failures that test the rule or lean on it.
    unexplained: Vec<&'a CaseResult>,
    /// Of all the cases that test it or lean on it.
    failures_per_million: u128,
    /// Of the plain cases that name it first.
    own_failures_per_million: u128,
}

impl<'a> Suspect<'a> {
    fn new(id: &'a str, citing: Vec<&'a CaseResult>) -> Option<Self> {
        // A whole program leans on much that it does not cite, so it is no witness against its rule.
        let lines = |case: &CaseResult| case.program.lines().count();
        let mut plain: Vec<&CaseResult> = citing.iter().copied().filter(|case| case.tests(id)).collect();
        plain.sort_by_cached_key(|case| lines(case));
        let most_lines = PLAIN_LINES.max(2 * lines(plain.get(plain.len() / 2)?));
        plain.retain(|case| lines(case) <= most_lines);
        let own_failures_per_million = failure_rate(plain.iter().filter(|case| case.rules[0] == id));
        plain.retain(|case| !case.status.is_pass());
        // By custom, a rule's plainest case is named after it.
        plain.sort_by_cached_key(|case| (case.name != id.replace('.', "/"), case.simplicity()));

        let unexplained: Vec<&CaseResult> = citing.iter().copied().filter(|case| !case.status.is_pass()).collect();
        let failures_per_million = failure_rate(citing.iter());
        (!plain.is_empty()).then_some(Self { id, plain, unexplained, failures_per_million, own_failures_per_million })
    }

    /// A case is chiefly about the first rule that it names, so a rule with such a witness goes before any without.
    /// Failures count for less when the rule's other cases pass, and less again when its own do.
    fn likelihood(&self) -> (bool, u128) {
        let failures = self.unexplained.len() as u128;
        let has_witness = self.plain.iter().any(|case| case.rules[0] == self.id);
        (has_witness, failures * failures * self.failures_per_million * self.own_failures_per_million.max(1))
    }
}

/// In millionths.
fn failure_rate<'a>(cases: impl Iterator<Item = &'a &'a CaseResult> + Clone) -> u128 {
    let failures = cases.clone().filter(|case| !case.status.is_pass()).count() as u128;
    (failures * 1_000_000).checked_div(cases.count() as u128).unwrap_or(0)
}
