//! Whether a changed rule's cases test anything new, or differ only by noise.

use std::collections::HashMap;

use super::coverage::CasesByRule;
use super::substance::Test;
use super::topic::Topic;
use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::declarations::Kind;
use crate::suite::rule::Rule;

/// The cases of a suite before a change and after it.
pub struct Novelty<'s> {
    suites: [&'s Suite; 2],
    cases: [CasesByRule<'s>; 2],
    /// Every test of either suite, worked out when a rule first has this topic.
    tests: HashMap<Topic, [ByExpectation; 2]>,
}

struct ByExpectation(HashMap<String, Vec<Test>>);

impl ByExpectation {
    fn of(suite: &Suite, topic: Topic) -> Self {
        let mut tests: HashMap<String, Vec<Test>> = HashMap::new();
        for test in suite.cases.iter().map(|case| Test::of(case, topic)) {
            tests.entry(test.expectation.clone()).or_default().push(test);
        }
        Self(tests)
    }

    fn like(&self, test: &Test) -> impl Iterator<Item = &Test> {
        self.0.get(&test.expectation).into_iter().flatten()
    }
}

impl<'s> Novelty<'s> {
    pub fn new(old: &'s Suite, new: &'s Suite) -> Self {
        Self { suites: [old, new], cases: [old, new].map(CasesByRule::of), tests: HashMap::new() }
    }

    /// Whether the rule has gained a test that the suite lacked under any name or rule, or lost one for good.
    pub fn backs(&mut self, old: &Rule, new: &Rule) -> bool {
        let topic = Topic::of(old, new);
        let all = |suite| ByExpectation::of(suite, topic);
        let [all_before, all_after] = self.tests.entry(topic).or_insert_with(|| self.suites.map(all));
        let own = |cases: &CasesByRule, id| cases.get(id).iter().map(|case| Test::of(case, topic)).collect::<Vec<_>>();
        let (before, after) = (own(&self.cases[0], &old.id), own(&self.cases[1], &new.id));
        // Where the topic is how a program is laid out, an added line that changes nothing may be the very point.
        let pads = |new: &Test, old: &Test| !topic.comments && !topic.spacing && new.pads(old);
        let is_akin = |one: &Test, other: &Test| pads(one, other) || pads(other, one);
        // Any program may hold the line or two of some other rule's case, without being a copy of it.
        let copies = |one: &Test, other: &Test| {
            one.is_same(other)
                || (one.length().max(other.length()) < 2 * one.length().min(other.length()) && is_akin(one, other))
        };
        let is_gained = |new: &Test| {
            (new.length() > 0 || topic.comments || topic.spacing)
                && !all_before.like(new).any(|old| copies(new, old))
                && !before.iter().any(|old| is_akin(new, old))
        };
        let is_lost =
            |old: &Test| !all_after.like(old).any(|new| copies(new, old)) && !after.iter().any(|new| is_akin(new, old));
        // A case may be retired for any reason. One that is emptied, or goes on under another rule, backs nothing.
        let is_gone = |case: &Case| {
            let retirement = self.suites[1].declaration(Kind::Retired, &case.name);
            let mut words = retirement
                .iter()
                .flat_map(|it| it.reason.split(|it: char| !it.is_alphanumeric() && !"._-".contains(it)));
            words.any(|word| [&*old.id, &*new.id].contains(&word.trim_end_matches('.')))
        };
        let mut earlier = self.cases[0].get(&old.id).iter().zip(&before);
        after.iter().any(is_gained) || earlier.any(|(case, test)| is_gone(case) && is_lost(test))
    }
}
