//! Files and settings that would otherwise be ignored without a word.

use crate::suite::case::Case;
use crate::suite::case_file::MARKER;
use crate::suite::problem::Problem;
use crate::suite::{Suite, declarations, manifest, rule, versions};
use crate::text::nearest;

pub fn problems(suite: &Suite, subcommands: &[String]) -> Vec<Problem> {
    let mut problems: Vec<Problem> =
        suite.files.paths().filter_map(|path| misplaced(suite, path, subcommands)).collect();
    problems.extend(unknown_simplest(suite));
    problems.extend(suite.cases.iter().filter_map(case_in_program));
    problems.extend(suite.files.paths().filter_map(|path| merge_conflict(suite, path)));
    if suite.rules.is_empty() {
        let remedy = "in a page of spec/, end a heading with an id and a level: `chapter.topic` (core)";
        problems.push(Problem::new(manifest::PATH, 1, "the suite has no rules", remedy));
    }
    problems
}

fn misplaced(suite: &Suite, path: &str, subcommands: &[String]) -> Option<Problem> {
    if let Some(name) = suite.manifest.case_name(path) {
        let message = hidden_by_subcommand(name, subcommands)?;
        Some(Problem::new(path, 1, message, "give the chapter another name"))
    } else if path.starts_with("conformance/") && path.ends_with(".md") {
        let rules = rule::parse(path, &suite.files.text(path).ok()?, &mut Vec::new());
        (path.ends_with(&format!(".{}.md", suite.manifest.extension)) || !rules.is_empty()).then(|| {
            Problem::new(
                path,
                1,
                "the page looks like a case or has rules, but is never read",
                "drop its .md, or move it to spec/",
            )
        })
    } else if path.ends_with(".md") || [manifest::PATH, declarations::PATH, versions::PATH].contains(&path) {
        None
    } else if path.starts_with("conformance/") {
        let remedy = format!("end its name with .{}, or move it out of conformance/", suite.manifest.extension);
        Some(Problem::new(path, 1, "the file is not a case, so it is never run", remedy))
    } else if suite.files.text(path).ok()?.lines().any(|line| line.starts_with(MARKER)) {
        Some(Problem::new(path, 1, "the file is a case, but is never run", "move it to conformance/"))
    } else {
        let rules = rule::parse(path, &suite.files.text(path).ok()?, &mut Vec::new());
        let message = "the file has rules but is not a page, so they are never read";
        Some(Problem::new(path, rules.first()?.line, message, "end its name with .md"))
    }
}

/// Why a case's chapter could not be given as a filter, if that is so.
pub fn hidden_by_subcommand(name: &str, subcommands: &[String]) -> Option<String> {
    let chapter = subcommands.iter().find(|subcommand| name.split('/').next() == Some(subcommand))?;
    Some(format!("`{chapter}` is a subcommand, so it cannot be a chapter's name"))
}

/// Only the last `#--- ` line ends a program, so an earlier case in the file is read as comments.
fn case_in_program(case: &Case) -> Option<Problem> {
    let mut lines = case.brief.program.lines().zip(1..);
    let (_, line) = lines.find(|(text, _)| text.starts_with(MARKER))?;
    let message = "this case is read as part of the next one's program, and is never checked";
    let problem = || Problem::new(&case.path, line, message, "give each case a file of its own");
    lines.any(|(text, _)| text.starts_with("# rule:")).then(problem)
}

/// Its `=======` would make a heading of a rule's text, and its first line would be the error that a case expects.
fn merge_conflict(suite: &Suite, path: &str) -> Option<Problem> {
    let text = suite.files.text(path).ok()?;
    let line = text.lines().position(|line| line.starts_with("<<<<<<< ") || line.starts_with(">>>>>>> "))? + 1;
    (text.contains("\n=======") || (text.contains("<<<<<<< ") && text.contains("\n>>>>>>> ")))
        .then(|| Problem::new(path, line, "a merge conflict is unresolved", "resolve it"))
}

fn unknown_simplest(suite: &Suite) -> Option<Problem> {
    let name = suite.manifest.simplest.as_deref()?;
    if suite.has_case(name) {
        return None;
    }
    let text = suite.files.text(manifest::PATH).ok()?;
    let line = text.lines().position(|line| line.trim_start().starts_with("simplest")).unwrap_or_default() + 1;
    let remedy = match nearest(name, suite.case_names()) {
        Some(near) => format!("name a case; the nearest is `{near}`"),
        None => "add that case".to_owned(),
    };
    Some(Problem::new(manifest::PATH, line, format!("`simplest` names `{name}`, which is no case"), remedy))
}
