//! A rule and its cases change together and no name vanishes, unless a declaration says why.

use std::collections::HashSet;

use super::comparison::{Change, Comparison, Part};
use super::coverage::{CasesByRule, MalformedCases};
use super::novelty::Novelty;
use super::releases;
use super::revision::Revision;
use crate::suite::Suite;
use crate::suite::case::Case;
use crate::suite::declarations::{self, Declaration, Kind};
use crate::suite::problem::Problem;
use crate::suite::rule::Rule;
use crate::suite::versions::case_digest;

pub fn problems(comparison: &Comparison) -> Vec<Problem> {
    let Comparison { old, new, rules, .. } = comparison;
    let malformed = MalformedCases::of(new);
    let mut novelty = Novelty::new(old, new);
    // A rule with no case at all is reported as that.
    let tested = CasesByRule::of(new);
    let added = comparison.added().filter(|rule| !tested.get(&rule.id).is_empty()).map(|rule| (None, rule));
    let reworded = comparison.reworded().map(|(old, new)| (Some(old), new)).chain(added);
    let reworded = reworded.filter(|(_, rule)| !malformed.may_test(&rule.id));
    let mut lone_rules: Vec<_> =
        reworded.filter_map(|(old, new)| lone_rule(comparison, &mut novelty, old, new)).collect();
    // Several rules may have been merged into one.
    lone_rules.dedup_by_key(|problem| (problem.path.clone(), problem.line));
    let rules = lone_rules.into_iter().chain(rules.iter().filter_map(|change| match change {
        Change::Removed(rule) => vanished(new, "rule", &rule.id, &rule.path, rule.line),
        _ => None,
    }));
    let expects_otherwise = |name: &str| comparison.case(name).is_some_and(|change| change.touches(Part::Expectation));
    // What the record alone shows to be wrong is reported once, by `releases`.
    let reported: HashSet<String> = releases::problems(new).into_iter().map(|problem| problem.path).collect();
    let mut released = releases::altered(old, new);
    released.retain(|(name, _)| !expects_otherwise(name));
    let released = released.into_iter().filter_map(|(name, version)| {
        lone_case(comparison, old.case(&name)?, new.case(&name)?, &format!("`{name}`, a case of version {version},"))
    });
    let lone_cases = (comparison.reexpected())
        .filter_map(|(old, new)| lone_case(comparison, old, new, &format!("the expectation of `{}`", new.name)));
    let gone = old.case_names().filter(|name| !new.has_case(name));
    let cases = gone.filter_map(|name| vanished(new, "case", name, &old.case_path(name), 1));
    let withdrawn = old.retired_names().filter_map(|name| withdrawn(new, name));
    let cases = cases.chain(lone_cases).chain(released).filter(|problem| !reported.contains(&problem.path));
    rules.chain(cases).chain(withdrawn).collect()
}

fn lone_rule(comparison: &Comparison, novelty: &mut Novelty, old: Option<&Rule>, new: &Rule) -> Option<Problem> {
    let id = &new.id;
    let unwritten = Rule { text: String::new(), ..new.clone() };
    if comparison.declared(Kind::Editorial, id).is_some() || novelty.backs(old.unwrap_or(&unwritten), new) {
        return None;
    }
    let what = match old {
        None => "is new".to_owned(),
        Some(old) if old.level == new.level => "changed".to_owned(),
        Some(old) => format!("went from {} to {}", old.level, new.level),
    };
    let declare = how_to_declare(comparison.new, Kind::Editorial, id);
    let remedy = format!(
        "add or change a case that shows the difference, and is more than an old one padded or respaced, or \
         retire one with a reason that names the rule; if no program is affected, {declare}"
    );
    Some(Problem::new(
        &new.path,
        new.line,
        format!("rule `{id}` {what}, but none of its cases tests anything new"),
        remedy,
    ))
}

fn lone_case(comparison: &Comparison, old: &Case, new: &Case, what: &str) -> Option<Problem> {
    let changed: Vec<&str> = new.cited().filter_map(|id| comparison.changed_id(id)).collect();
    // Even a line that excuses nothing, for having an earlier one's reason, says that the rule asks the same.
    let is_editorial = |id: &&str| {
        let [was, is] =
            [comparison.old, comparison.new].map(|it| it.declaration(Kind::Editorial, id).map(Declaration::words));
        is.is_some() && is != was
    };
    if comparison.declared(Kind::Corrected, &new.name).is_some() || !changed.iter().all(is_editorial) {
        return None;
    }
    let (but, mend) =
        match changed.iter().copied().chain(new.cited()).find(is_editorial).filter(|_| !changed.is_empty()) {
            None => ("none of its rules did".to_owned(), "change the rule too, and name it in `rule` or `uses`"),
            Some(id) => (format!("the change to `{id}` is declared editorial"), "remove that declaration"),
        };
    let message = format!("{what} changed, but {but}");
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
    let before: HashSet<&str> = before.lines().skip(old.lines.marker).collect();
    let mut lines = after.lines().zip(1..).skip(new.lines.marker);
    lines
        .find(|&(text, line)| ![new.lines.rule, new.lines.uses].contains(&line) && !before.contains(text))
        .map(|(_, line)| line)
}

fn vanished(suite: &Suite, noun: &str, name: &str, path: &str, line: usize) -> Option<Problem> {
    let remedy = format!(
        "restore it, as users' baselines and filters name it; or {}",
        how_to_declare(suite, Kind::Retired, name)
    );
    let problem = Problem::new(path, line, format!("{noun} `{name}` vanished"), remedy);
    suite.declaration(Kind::Retired, name).is_none().then_some(problem)
}

/// New declarations about things that stayed as they were, which are likely meant for others.
pub fn needless_declarations(comparison: &Comparison) -> Vec<Problem> {
    comparison.new.declarations.iter().filter_map(|declaration| needless(comparison, declaration)).collect()
}

fn needless(comparison: &Comparison, declaration: &Declaration) -> Option<Problem> {
    let Declaration { kind, name, .. } = declaration;
    let is_unchanged = match kind {
        Kind::Editorial => comparison.new.rule(name).is_some() && comparison.rule(name).is_none(),
        Kind::Corrected => {
            let [before, after] = [comparison.old, comparison.new].map(|suite| case_digest(suite, name));
            after.is_some() && before == after && comparison.case(name).is_none()
        }
        Kind::Retired => false,
    };
    let problem = declaration.problem(format!("`{name}` is declared {kind}, but has not changed"), "remove the line");
    (is_unchanged && comparison.declared(*kind, name).is_some()).then_some(problem)
}

/// New retirements of names that the suite never had, which are likely slips for ones that it had.
pub fn invented_retirements(comparison: &Comparison, revision: &Revision) -> Vec<Problem> {
    let Comparison { old, new, .. } = comparison;
    let is_known = |name: &str| {
        old.declaration(Kind::Retired, name).is_some()
            || [old, new].iter().any(|suite| suite.rule(name).is_some() || suite.has_case(name))
            || revision.history_has(new, name)
    };
    let problem = |declaration: &Declaration| {
        let name = &declaration.name;
        let near = new.suggest(name, old.names()).map(|near| format!(" (the nearest is `{near}`)")).unwrap_or_default();
        let remedy = format!("name the rule or case that is given up{near}, or remove the line");
        declaration.problem(format!("`{name}` is declared retired, but never existed"), remedy)
    };
    new.declarations.iter().filter(|it| it.kind == Kind::Retired && !is_known(&it.name)).map(problem).collect()
}

fn withdrawn(suite: &Suite, name: &str) -> Option<Problem> {
    let remedy = "put it back under [retired]: users' baselines and filters may still name it";
    let problem = Problem::new(declarations::PATH, 1, format!("`{name}` is no longer listed as retired"), remedy);
    suite.declaration(Kind::Retired, name).is_none().then_some(problem)
}

fn how_to_declare(suite: &Suite, kind: Kind, name: &str) -> String {
    match suite.declaration(kind, name) {
        Some(spent) => {
            format!(
                "replace the earlier change's reason at {}:{} with yours, in other words",
                declarations::PATH,
                spent.line
            )
        }
        None => format!("add `\"{name}\" = \"REASON\"` under [{kind}] in {}", declarations::PATH),
    }
}
