//! How a suite differs from an earlier state of itself.

use std::collections::BTreeSet;

use bstr::ByteSlice;

use super::substance::Test;
use super::{demand, essence, renames};
use crate::suite::Suite;
use crate::suite::case::{Case, Setup, Turn};
use crate::suite::declarations::{Declaration, Kind};
use crate::suite::manifest::Manifest;
use crate::suite::rule::{self, Rule};

pub struct Comparison<'s> {
    pub old: &'s Suite,
    pub new: &'s Suite,
    /// In the order of their ids.
    pub rules: Vec<Change<'s, Rule>>,
    /// In the order of their names.
    pub cases: Vec<Change<'s, Case>>,
    /// Each rule that goes on under a new id, as it was and as it is. Both are among `rules` too.
    renames: Vec<(&'s Rule, &'s Rule)>,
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
    Rules,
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
        Self { old, new, rules: rules.collect(), cases: cases.collect(), renames: renames::find(old, new) }
    }

    pub fn rule(&self, id: &str) -> Option<&Change<'s, Rule>> {
        self.rules.binary_search_by_key(&id, |change| &change.subject().id).ok().map(|index| &self.rules[index])
    }

    /// The rules that say something else now, under their old id or a new one.
    pub fn reworded(&self) -> impl Iterator<Item = (&'s Rule, &'s Rule)> {
        let changed = self.rules.iter().filter_map(|change| match change {
            Change::Changed { old, new, .. } => Some((*old, *new)),
            _ => None,
        });
        changed.chain(self.renames.iter().copied().filter(|(old, new)| !rule_parts(old, new).is_empty()))
    }

    /// The rules that are new, and go on from none.
    pub fn added(&self) -> impl Iterator<Item = &'s Rule> {
        let added = self.rules.iter().filter(|change| matches!(change, Change::Added(_))).map(Change::subject);
        added.filter(|rule| self.renames.iter().all(|(_, new)| new.id != rule.id))
    }

    /// The rule of that id, and any that go on from it.
    pub fn successors(&self, id: &str) -> impl Iterator<Item = &'s Rule> {
        let renamed = self.renames.iter().filter(move |(old, _)| old.id == id).map(|(_, new)| *new);
        self.new.rule(id).into_iter().chain(renamed)
    }

    /// The cases that expect something else now, under their old name or, with the same program and inputs, a new one.
    pub fn reexpected(&self) -> impl Iterator<Item = (&'s Case, &'s Case)> {
        let gone = self.cases.iter().filter(|change| matches!(change, Change::Removed(_))).map(Change::subject);
        let gone: Vec<(&Case, Test)> = gone.map(|case| (case, Test::given(case))).collect();
        let distance = |old: &Case, new: &Case| {
            let parts = case_parts(old, new);
            [Part::Program, Part::Inputs, Part::Expectation].map(|part| parts.contains(&part))
        };
        let pairs = self.cases.iter().filter_map(move |change| match *change {
            Change::Changed { old, new, .. } => Some((old, new)),
            Change::Added(new) => {
                let given = Test::given(new);
                let alike = gone.iter().filter(|(_, old)| given.is_same(old)).map(|(old, _)| *old);
                Some((alike.min_by_key(|old| distance(old, new))?, new))
            }
            Change::Removed(_) => None,
        });
        pairs.filter(|(old, new)| case_parts(old, new).contains(&Part::Expectation))
    }

    /// The id that a rule goes by now, if its text has changed. A level or a *Why* says nothing of what a program does.
    pub fn changed_id<'a>(&'a self, id: &'a str) -> Option<&'a str> {
        // A mention of a rule may only have followed it to a new id.
        let blurred = |rule: &Rule| {
            let renamed = self.renames.iter().flat_map(|(was, is)| [&was.id, &is.id]);
            let text = renamed.fold(rule.text.clone(), |text, id| text.replace(&format!("`{id}`"), "`renamed`"));
            Rule { text, ..rule.clone() }
        };
        let asks_otherwise = |old, new| demand::differs(&blurred(old), &blurred(new), &self.new.manifest.extension);
        let mut pairs = self.renames.iter().filter(|(old, new)| old.id == id || new.id == id).peekable();
        match pairs.peek() {
            Some(_) => pairs.find(|(old, new)| asks_otherwise(old, new)).map(|(_, new)| &*new.id),
            None => match self.rule(id)? {
                Change::Changed { old, new, .. } => asks_otherwise(old, new).then_some(id),
                _ => Some(id),
            },
        }
    }

    pub fn case(&self, name: &str) -> Option<&Change<'s, Case>> {
        self.cases.binary_search_by_key(&name, |change| &change.subject().name).ok().map(|index| &self.cases[index])
    }

    /// The declaration, if this change makes it. One that stood before has had its use, and excuses nothing more, even
    /// under another key.
    pub fn declared(&self, kind: Kind, name: &str) -> Option<&'s Declaration> {
        let now = self.new.declaration(kind, name)?;
        let mut earlier =
            self.old.declarations.iter().filter(|it| it.kind == kind && it.words().concat() == now.words().concat());
        (!earlier.any(|it| it.name == name || self.new.declaration(kind, &it.name).is_none())).then_some(now)
    }

    /// A sentence for each key of `suite.toml` that has changed, but for the version, which every report shows.
    pub fn settings(&self) -> impl Iterator<Item = String> {
        let [before, after] = [self.old, self.new].map(|suite| {
            let Manifest { format, name, version: _, extension, simplest, reference } = &suite.manifest;
            let or_unset = |value: &Option<String>| value.clone().unwrap_or("not set".to_owned());
            [
                ("format", format.to_string()),
                ("name", name.clone()),
                ("extension", extension.clone()),
                ("simplest", or_unset(simplest)),
                ("reference", or_unset(reference)),
            ]
        });
        let changed = before.into_iter().zip(after).filter(|(was, is)| was != is);
        changed.map(|((key, was), (_, is))| format!("The suite's `{key}` was {was}, and is now {is}."))
    }

    /// The pages whose text outside any rule has changed, such as a grammar, and the other files that have.
    pub fn other_pages(&self) -> Vec<&'s str> {
        let paths = self.old.files.paths().chain(self.new.files.paths());
        let pages: BTreeSet<&str> = paths.filter(|path| path.starts_with("spec/")).collect();
        let differs = |page: &&str| match page.ends_with(".md") {
            true => outside_rules(self.old, page) != outside_rules(self.new, page),
            false => with_lf(self.old, page) != with_lf(self.new, page),
        };
        pages.into_iter().filter(differs).collect()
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
    let inputs = |setup| Setup { program: String::new(), needs: Vec::new(), ..setup };
    those_that_differ([
        (Part::Level, old.level != new.level),
        (Part::Program, before.program != after.program),
        (Part::Inputs, inputs(before) != inputs(after)),
        (Part::Needs, old.setup.needs != new.setup.needs),
        (Part::Rules, BTreeSet::from_iter(&old.rules) != BTreeSet::from_iter(&new.rules)),
        (Part::Expectation, essence::expected(old) != essence::expected(new) || awaited(old) != awaited(new)),
    ])
}

/// Each with its place among the sends.
fn awaited(case: &Case) -> Vec<(usize, &Turn)> {
    case.setup.conversation.iter().enumerate().filter(|(_, turn)| matches!(turn, Turn::Await(_))).collect()
}

fn those_that_differ(parts: impl IntoIterator<Item = (Part, bool)>) -> Vec<Part> {
    parts.into_iter().filter_map(|(part, differs)| differs.then_some(part)).collect()
}

fn outside_rules(suite: &Suite, page: &str) -> impl Eq + use<> {
    let text = suite.files.text(page).unwrap_or_default();
    (essence::rendered(&rule::outside_rules(&text)), essence::link_targets(&text))
}

fn with_lf(suite: &Suite, path: &str) -> Option<Vec<u8>> {
    suite.files.0.get(path).map(|bytes| bytes.replace("\r\n", "\n"))
}
