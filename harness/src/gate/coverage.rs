//! Every rule has a case, and no case repeats another.

use std::collections::{HashMap, HashSet};

use super::essence;
use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::problem::Problem;
use crate::suite::rule::{Level, Rule};

pub fn problems(suite: &Suite) -> Vec<Problem> {
    let malformed = MalformedCases::of(suite);
    let rules = suite.rules.iter().filter(|rule| !malformed.may_test(&rule.id));
    let cases = CasesByRule::of(suite);
    rules.filter_map(|rule| untested(suite, rule, cases.get(&rule.id))).chain(repeats(suite)).collect()
}

/// The cases that name each rule in `rule`.
pub struct CasesByRule<'s>(HashMap<&'s str, Vec<&'s Case>>);

impl<'s> CasesByRule<'s> {
    pub fn of(suite: &'s Suite) -> Self {
        let mut cases: HashMap<&str, Vec<&Case>> = HashMap::new();
        for case in &suite.cases {
            case.rules.iter().for_each(|id| cases.entry(id).or_default().push(case));
        }
        Self(cases)
    }

    pub fn get(&self, id: &str) -> &[&'s Case] {
        self.0.get(id).map_or(&[], Vec::as_slice)
    }
}

/// The rules of the case files that could not be read. Each is reported once, and not again as a gap in its rule.
pub struct MalformedCases(HashSet<String>);

impl MalformedCases {
    pub fn of(suite: &Suite) -> Self {
        let is_malformed = |path: &&str| suite.manifest.case_name(path).is_some_and(|name| suite.case(name).is_none());
        let mut ids = HashSet::new();
        for text in suite.files.paths().filter(is_malformed).filter_map(|path| suite.files.text(path).ok()) {
            let lists = text.lines().filter_map(|line| line.strip_prefix("# rule:"));
            ids.extend(lists.flat_map(str::split_whitespace).map(str::to_owned));
        }
        Self(ids)
    }

    pub fn may_test(&self, id: &str) -> bool {
        self.0.contains(id)
    }
}

fn untested(suite: &Suite, rule: &Rule, cases: &[&Case]) -> Option<Problem> {
    let id = &rule.id;
    let is_clarified = |id: &str| suite.rule(id).is_some_and(|rule| rule.level == Level::Clarified);
    let (message, remedy) = if cases.is_empty() {
        (format!("rule `{id}` has no case"), format!("add a case with `# rule: {id}`; `dash-conform new` drafts one"))
    } else if rule.level == Level::Core && cases.iter().all(|case| case.cited().any(is_clarified)) {
        (
            format!("core rule `{id}` has no core case"),
            "add a case of it that names only core rules in `rule` and `uses`".to_owned(),
        )
    } else {
        return None;
    };
    Some(Problem::new(&rule.path, rule.line, message, remedy))
}

fn repeats(suite: &Suite) -> Vec<Problem> {
    let mut firsts = HashMap::new();
    let mut problems = Vec::new();
    for case in &suite.cases {
        let first: &Case = firsts.entry(essence::given(&case.setup)).or_insert(case);
        if first.name != case.name {
            let message = format!("`{}` has the same program and inputs as `{}`", case.name, first.name);
            let remedy = "keep the older one and let its `rule` name the rules of both, or make the two differ";
            problems.push(Problem::new(&case.path, 1, message, remedy));
        }
    }
    problems
}
