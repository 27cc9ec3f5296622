//! Rules that go on under a new id.

use std::collections::HashMap;

use super::coverage::CasesByRule;
use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::rule::Rule;
use crate::suite::versions::case_digest;

/// Each new rule after the one whose place it takes: one that is gone, and had its title or one of its cases.
pub fn find<'s>(old: &'s Suite, new: &'s Suite) -> Vec<(&'s Rule, &'s Rule)> {
    let cases = [old, new].map(CasesByRule::of);
    let marks = |suite: &Suite, cases: &CasesByRule, rule: &Rule| {
        let of_case = |case: &&Case| [Some(case.name.clone()), case_digest(suite, &case.name)];
        [rule.title.clone()]
            .into_iter()
            .chain(cases.get(&rule.id).iter().flat_map(of_case).flatten())
            .collect::<Vec<_>>()
    };
    let gone = old.rules.iter().filter(|rule| new.rule(&rule.id).is_none());
    let by_mark: HashMap<String, &Rule> =
        gone.flat_map(|rule| marks(old, &cases[0], rule).into_iter().map(move |mark| (mark, rule))).collect();
    let added = new.rules.iter().filter(|rule| old.rule(&rule.id).is_none());
    added
        .filter_map(|rule| Some((*marks(new, &cases[1], rule).iter().find_map(|mark| by_mark.get(mark))?, rule)))
        .collect()
}
