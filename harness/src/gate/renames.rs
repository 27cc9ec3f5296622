//! Rules that go on under a new id.

use std::collections::{BTreeMap, HashMap};

use super::coverage::CasesByRule;
use super::essence::wording;
use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::rule::Rule;
use crate::suite::versions::case_digest;

/// Each new rule after the one whose place it takes: one that is gone, and had its title or one of its cases. Of
/// several, it is the one most like it.
pub fn find<'s>(old: &'s Suite, new: &'s Suite) -> Vec<(&'s Rule, &'s Rule)> {
    let cases = [old, new].map(CasesByRule::of);
    let marks = |suite: &Suite, cases: &CasesByRule, rule: &Rule| {
        let of_case = |case: &&Case| [Some(case.name.clone()), case_digest(suite, &case.name)];
        [rule.title.clone()]
            .into_iter()
            .chain(cases.get(&rule.id).iter().flat_map(of_case).flatten())
            .collect::<Vec<_>>()
    };
    let mut by_mark: HashMap<String, Vec<&Rule>> = HashMap::new();
    for rule in old.rules.iter().filter(|rule| new.rule(&rule.id).is_none()) {
        marks(old, &cases[0], rule).into_iter().for_each(|mark| by_mark.entry(mark).or_default().push(rule));
    }
    let predecessor = |rule: &Rule| {
        let mut shared: BTreeMap<&str, usize> = BTreeMap::new();
        for gone in marks(new, &cases[1], rule).iter().filter_map(|mark| by_mark.get(mark)).flatten() {
            *shared.entry(&gone.id).or_default() += 1;
        }
        let candidates = shared.into_iter().filter_map(|(id, marks)| Some((old.rule(id)?, marks)));
        candidates.max_by_key(|(gone, marks)| (wording(gone) == wording(rule), *marks)).map(|(gone, _)| gone)
    };
    let added = new.rules.iter().filter(|rule| old.rule(&rule.id).is_none());
    added.filter_map(|rule| Some((predecessor(rule)?, rule))).collect()
}
