//! Rules that go on under a new id.

use std::collections::{BTreeMap, HashMap};

use super::coverage::CasesByRule;
use super::essence::wording;
use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::rule::Rule;
use crate::suite::versions::case_digest;

/// Pairs a rule that is gone with a new one that has its title or one of its cases. Each of either kind is paired with
/// the one most like it, so a merge or a split gives several pairs.
pub fn find<'s>(old: &'s Suite, new: &'s Suite) -> Vec<(&'s Rule, &'s Rule)> {
    let mut pairs = likest(old, new);
    pairs.extend(likest(new, old).into_iter().map(|(added, gone)| (gone, added)));
    pairs.sort_by_key(|(gone, added)| (&added.id, &gone.id));
    pairs.dedup_by_key(|(gone, added)| (&added.id, &gone.id));
    pairs
}

/// Each rule that only `one` has, with the likest that only `other` has.
fn likest<'s>(one: &'s Suite, other: &'s Suite) -> Vec<(&'s Rule, &'s Rule)> {
    let mut by_mark: HashMap<String, Vec<&str>> = HashMap::new();
    for (rule, marks) in marked_rules(other, one) {
        marks.into_iter().for_each(|mark| by_mark.entry(mark).or_default().push(&rule.id));
    }
    let pair = |(rule, marks): (&'s Rule, Vec<String>)| {
        let mut shared: BTreeMap<&str, usize> = BTreeMap::new();
        marks.iter().filter_map(|mark| by_mark.get(mark)).flatten().for_each(|id| *shared.entry(id).or_default() += 1);
        let candidates = shared.into_iter().filter_map(|(id, marks)| Some((other.rule(id)?, marks)));
        candidates.max_by_key(|(like, marks)| (wording(like) == wording(rule), *marks)).map(|(like, _)| (rule, like))
    };
    marked_rules(one, other).into_iter().filter_map(pair).collect()
}

/// The rules that `other` lacks, each with its title and its cases' names, descriptions and digests.
fn marked_rules<'s>(suite: &'s Suite, other: &Suite) -> Vec<(&'s Rule, Vec<String>)> {
    let cases = CasesByRule::of(suite);
    let of_case =
        |case: &&Case| [Some(case.name.clone()), Some(case.description.clone()), case_digest(suite, &case.name)];
    let marks =
        |rule: &Rule| cases.get(&rule.id).iter().flat_map(of_case).flatten().chain([rule.title.clone()]).collect();
    suite.rules.iter().filter(|rule| other.rule(&rule.id).is_none()).map(|rule| (rule, marks(rule))).collect()
}
