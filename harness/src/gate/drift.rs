//! A rule and its cases change together and no name vanishes, unless a declaration says why.

use super::comparison::{Change, Comparison, Part};
use super::coverage::MalformedCases;
use super::essence;
use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::declarations::{self, Declaration, Kind};
use crate::suite::problem::Problem;
use crate::suite::rule::Rule;

pub fn problems(comparison: &Comparison) -> Vec<Problem> {
    let Comparison { old, new, rules, cases } = comparison;
    let malformed = MalformedCases::of(new);
    let rules = rules.iter().filter_map(|change| match change {
        Change::Changed { old, new, .. } if !malformed.may_test(&new.id) => lone_rule(comparison, old, new),
        Change::Removed(rule) => vanished(new, "rule", &rule.id, &rule.path, rule.line),
        _ => None,
    });
    let cases = cases.iter().filter_map(|change| match change {
        Change::Changed { old, new, .. } if change.touches(Part::Expectation) => lone_case(comparison, old, new),
        Change::Removed(case) => vanished(new, "case", &case.name, &case.path, 1),
        _ => None,
    });
    let needless = new.declarations.iter().filter_map(|declaration| needless(comparison, declaration));
    let withdrawn = old.retired_names().filter_map(|name| withdrawn(new, name));
    rules.chain(cases).chain(needless).chain(withdrawn).collect()
}

fn lone_rule(comparison: &Comparison, old: &Rule, new: &Rule) -> Option<Problem> {
    let (id, Comparison { old: before, new: after, .. }) = (&new.id, comparison);
    if comparison.declared(Kind::Editorial, id).is_some()
        || has_test_of_its_own(after, before, id)
        || has_test_of_its_own(before, after, id)
    {
        return None;
    }
    let what =
        if old.level == new.level { "changed".to_owned() } else { format!("went from {} to {}", old.level, new.level) };
    let declare = how_to_declare(after, Kind::Editorial, id);
    let remedy = format!("add or change a case that shows the difference; if no program is affected, {declare}");
    Some(Problem::new(
        &new.path,
        new.line,
        format!("rule `{id}` {what}, but none of its cases tests anything new"),
        remedy,
    ))
}

/// Whether a case of the rule in `suite` tests something that no case in `other` does, under any name or rule.
fn has_test_of_its_own(suite: &Suite, other: &Suite, id: &str) -> bool {
    let is_in_other = |case: &Case| {
        let test = essence::test(case);
        // Its namesake is the likeliest, so it is tried first.
        other.case(&case.name).into_iter().chain(&other.cases).any(|other| essence::test(other) == test)
    };
    suite.cases.iter().any(|case| case.rules.iter().any(|rule| rule == id) && !is_in_other(case))
}

fn lone_case(comparison: &Comparison, old: &Case, new: &Case) -> Option<Problem> {
    let changed: Vec<&str> = old.cited().chain(new.cited()).filter(|id| comparison.rule(id).is_some()).collect();
    let is_editorial = |id: &&str| comparison.declared(Kind::Editorial, id).is_some();
    if comparison.declared(Kind::Corrected, &new.name).is_some() || !changed.iter().all(is_editorial) {
        return None;
    }
    let (but, mend) = match changed.first() {
        None => ("none of its rules did".to_owned(), "change the rule too, and name it in `rule` or `uses`"),
        Some(id) => (format!("the change to `{id}` is declared editorial"), "remove that declaration"),
    };
    let message = format!("the expectation of `{}` changed, but {but}", new.name);
    let remedy =
        format!("{mend}; if the case was wrong, {}", how_to_declare(comparison.new, Kind::Corrected, &new.name));
    Some(Problem::new(
        &new.path,
        first_new_expectation(comparison, old, new).unwrap_or(new.lines.marker),
        message,
        remedy,
    ))
}

/// The first line under the description that the case did not have there before.
fn first_new_expectation(comparison: &Comparison, old: &Case, new: &Case) -> Option<usize> {
    let (before, after) = (comparison.old.files.text(&old.path).ok()?, comparison.new.files.text(&new.path).ok()?);
    let is_new = |text: &str| !before.lines().skip(old.lines.marker).any(|line| line == text);
    let mut lines = after.lines().zip(1..).skip(new.lines.marker);
    lines.find(|&(text, line)| ![new.lines.rule, new.lines.uses].contains(&line) && is_new(text)).map(|(_, line)| line)
}

fn vanished(suite: &Suite, noun: &str, name: &str, path: &str, line: usize) -> Option<Problem> {
    let remedy = format!(
        "restore it, as users' baselines and filters name it; or {}",
        how_to_declare(suite, Kind::Retired, name)
    );
    let problem = Problem::new(path, line, format!("{noun} `{name}` vanished"), remedy);
    suite.declaration(Kind::Retired, name).is_none().then_some(problem)
}

/// A new declaration about something that stayed as it was, which is likely meant for something else.
fn needless(comparison: &Comparison, declaration: &Declaration) -> Option<Problem> {
    let Declaration { kind, name, .. } = declaration;
    let is_unchanged = match kind {
        Kind::Editorial => comparison.new.rule(name).is_some() && comparison.rule(name).is_none(),
        Kind::Corrected => comparison.new.case(name).is_some() && comparison.case(name).is_none(),
        Kind::Retired => false,
    };
    let problem = declaration.problem(format!("`{name}` is declared {kind}, but has not changed"), "remove the line");
    (is_unchanged && comparison.declared(*kind, name).is_some()).then_some(problem)
}

fn withdrawn(suite: &Suite, name: &str) -> Option<Problem> {
    let remedy = "put it back under [retired]: users' baselines and filters may still name it";
    let problem = Problem::new(declarations::PATH, 1, format!("`{name}` is no longer listed as retired"), remedy);
    suite.declaration(Kind::Retired, name).is_none().then_some(problem)
}

fn how_to_declare(suite: &Suite, kind: Kind, name: &str) -> String {
    match suite.declaration(kind, name) {
        Some(spent) => {
            format!("replace the earlier change's reason at {}:{} with yours", declarations::PATH, spent.line)
        }
        None => format!("add `\"{name}\" = \"REASON\"` under [{kind}] in {}", declarations::PATH),
    }
}
