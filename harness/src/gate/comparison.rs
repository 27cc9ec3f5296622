//! How a suite differs from an earlier state of itself.

use std::collections::BTreeSet;

use super::essence;
use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::declarations::{Declaration, Kind};
use crate::suite::rule::Rule;

pub struct Comparison<'s> {
    pub old: &'s Suite,
    pub new: &'s Suite,
    pub rules: Vec<Change<'s, Rule>>,
    pub cases: Vec<Change<'s, Case>>,
}

pub enum Change<'s, T> {
    Added(&'s T),
    Changed { old: &'s T, new: &'s T, parts: Vec<Part> },
    Removed(&'s T),
}

/// What may change in a rule or a case.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Text,
    Level,
    Program,
    Inputs,
    Needs,
    Expectation,
}

impl<'s, T> Change<'s, T> {
    fn between(old: Option<&'s T>, new: Option<&'s T>, differing: fn(&T, &T) -> Vec<Part>) -> Option<Self> {
        match (old, new) {
            (Some(old), Some(new)) => {
                let parts = differing(old, new);
                (!parts.is_empty()).then_some(Self::Changed { old, new, parts })
            }
            _ => old.map(Self::Removed).or(new.map(Self::Added)),
        }
    }

    /// The rule or case as it is now, or as it last was.
    pub fn subject(&self) -> &'s T {
        match self {
            Self::Added(subject) | Self::Changed { new: subject, .. } | Self::Removed(subject) => subject,
        }
    }

    pub fn touches(&self, part: Part) -> bool {
        matches!(self, Self::Changed { parts, .. } if parts.contains(&part))
    }
}

impl<'s> Comparison<'s> {
    pub fn new(old: &'s Suite, new: &'s Suite) -> Self {
        let ids: BTreeSet<&str> = old.rule_ids().chain(new.rule_ids()).collect();
        let rules = ids.into_iter().filter_map(|id| Change::between(old.rule(id), new.rule(id), rule_parts));
        let mut names: BTreeSet<&str> = old.case_names().chain(new.case_names()).collect();
        // A case that has become malformed is reported as that, and not as gone.
        for name in new.case_names().filter(|name| new.case(name).is_none()) {
            names.remove(name);
        }
        let cases = names.into_iter().filter_map(|name| Change::between(old.case(name), new.case(name), case_parts));
        Self { old, new, rules: rules.collect(), cases: cases.collect() }
    }

    pub fn rule(&self, id: &str) -> Option<&Change<'s, Rule>> {
        self.rules.iter().find(|change| change.subject().id == id)
    }

    pub fn case(&self, name: &str) -> Option<&Change<'s, Case>> {
        self.cases.iter().find(|change| change.subject().name == name)
    }

    /// The declaration, if this change makes it. One that stood before has had its use, and excuses nothing more.
    pub fn declared(&self, kind: Kind, name: &str) -> Option<&'s Declaration> {
        let earlier = self.old.declaration(kind, name);
        self.new.declaration(kind, name).filter(|now| earlier.is_none_or(|earlier| earlier.reason != now.reason))
    }

    /// The pages whose text outside any rule has changed, such as a grammar.
    pub fn other_pages(&self) -> Vec<&'s str> {
        let pages: BTreeSet<&str> = self.old.files.spec_pages().chain(self.new.files.spec_pages()).collect();
        pages.into_iter().filter(|page| outside_rules(self.old, page) != outside_rules(self.new, page)).collect()
    }
}

fn rule_parts(old: &Rule, new: &Rule) -> Vec<Part> {
    those_that_differ([
        (Part::Text, essence::wording(old) != essence::wording(new)),
        (Part::Level, old.level != new.level),
    ])
}

fn case_parts(old: &Case, new: &Case) -> Vec<Part> {
    let [before, after] = [old, new].map(|case| essence::given(&case.setup));
    those_that_differ([
        (Part::Level, old.level != new.level),
        (Part::Program, before.program != after.program),
        (
            Part::Inputs,
            (before.args, before.stdin, before.files, before.dirs)
                != (after.args, after.stdin, after.files, after.dirs),
        ),
        (Part::Needs, old.setup.needs != new.setup.needs),
        (Part::Expectation, essence::expected(old) != essence::expected(new)),
    ])
}

fn those_that_differ(parts: impl IntoIterator<Item = (Part, bool)>) -> Vec<Part> {
    parts.into_iter().filter_map(|(part, differs)| differs.then_some(part)).collect()
}

fn outside_rules(suite: &Suite, page: &str) -> String {
    let text = suite.files.text(page).unwrap_or_default();
    let mut lines: Vec<&str> = text.lines().collect();
    for rule in suite.rules.iter().filter(|rule| rule.path == page) {
        // The rule's text is trimmed, so it is counted in lines that are not blank. One more is the heading.
        let length = rule.text.lines().filter(|line| !line.trim().is_empty()).count() + 1;
        let own = lines.iter_mut().skip(rule.line - 1).filter(|line| !line.trim().is_empty()).take(length);
        own.for_each(|line| *line = "");
    }
    essence::rendered(&lines.join("\n"))
}
