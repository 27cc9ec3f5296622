//! Declarations give a reason and name something real, and a retired name stays out of use.

use crate::suite::Suite;
use crate::suite::declarations::{Declaration, Kind};
use crate::suite::problem::Problem;

pub fn problems(suite: &Suite) -> Vec<Problem> {
    suite.declarations.iter().filter_map(|declaration| fault(suite, declaration)).collect()
}

fn fault(suite: &Suite, declaration: &Declaration) -> Option<Problem> {
    let Declaration { kind, name, .. } = declaration;
    // The gate's own advice has the blank `REASON`.
    let words = declaration.words();
    let is_filler = |word: &String| ["REASON", "YOUR", "HERE"].contains(&&**word);
    let first = words.iter().find(|word| !is_filler(word));
    if words == ["N", "A"] || first.is_none_or(|first| ["TODO", "TBD", "FIXME", "WIP", "XXX"].contains(&&**first)) {
        return Some(
            declaration.problem(format!("`{name}` is declared without a reason"), "say why, for the reviewer"),
        );
    }
    let (noun, near) = match kind {
        Kind::Editorial if suite.rule(name).is_none() => ("rule", suite.suggest(name, suite.rule_ids())),
        Kind::Corrected if !suite.has_case(name) => ("case", suite.suggest(name, suite.case_names())),
        Kind::Editorial | Kind::Corrected => return None,
        Kind::Retired => return reused(suite, declaration),
    };
    let near = near.map(|near| format!(" (the nearest is `{near}`)")).unwrap_or_default();
    let message = format!("`{name}` is declared {kind}, but is no {noun}");
    Some(declaration.problem(message, format!("name a {noun}{near}, or remove the line")))
}

fn reused(suite: &Suite, retirement: &Declaration) -> Option<Problem> {
    let name = &retirement.name;
    let case = || Some((suite.case(name)?.path.as_str(), 1));
    let (path, line) = suite.rule(name).map(|rule| (rule.path.as_str(), rule.line)).or_else(case)?;
    let remedy =
        "delete it if you are retiring it now; otherwise choose another name, as this one keeps its old meaning";
    Some(Problem::new(path, line, format!("`{name}` is retired, but in use"), remedy))
}
