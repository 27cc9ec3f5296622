//! Files and settings that would otherwise be ignored without a word.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use super::examples::{is_of_an_example, language};
use super::page::Page;
use crate::suite::case::{Case, Setup};
use crate::suite::case_file::MARKER;
use crate::suite::problem::Problem;
use crate::suite::{Suite, declarations, manifest, rule, versions};
use crate::text::nearest;

const MOST_LINKS: usize = 40;
const MOST_NAME_BYTES: usize = 255;
/// Linux allows 4,095, with the path of the case's folder.
const MOST_PATH_BYTES: usize = 3800;

pub fn problems(suite: &Suite, subcommands: &[String]) -> Vec<Problem> {
    let mut problems: Vec<Problem> =
        suite.files.paths().filter_map(|path| misplaced(suite, path, subcommands)).collect();
    problems.extend(unknown_simplest(suite));
    problems.extend(suite.cases.iter().filter_map(impossible_files));
    problems.extend(suite.files.paths().filter_map(|path| merge_conflict(suite, path)));
    if suite.rules.is_empty() {
        let remedy = "in a page of spec/, end a heading with an id and a level: `chapter.topic` (core)";
        problems.push(Problem::new(manifest::PATH, 1, "the suite has no rules", remedy));
    }
    problems
}

/// Headings that give a level, and yet are read as prose. Any with a `known` problem is left out.
pub fn nearly_rules(suite: &Suite, pages: &[Page], known: &[Problem]) -> Vec<Problem> {
    let rules = suite.rules.iter().map(|rule| (&*rule.path, rule.line));
    let understood: HashSet<(&str, usize)> = rules.chain(known.iter().map(|it| (&*it.path, it.line))).collect();
    let mut problems = Vec::new();
    for (page, (event, range)) in pages.iter().flat_map(|page| page.events().map(move |event| (page, event))) {
        if let Event::Start(Tag::Heading { .. }) = event
            && ["(core)", "(clarified)"].iter().any(|level| page.text[range.clone()].to_lowercase().contains(level))
            && !understood.contains(&(page.path, page.line_at(range.start)))
        {
            let remedy = "end it with just `chapter.topic` (core) or `chapter.topic` (clarified), or drop the level";
            problems.push(page.problem(range.start, "the heading has a level, but is not a rule's", remedy));
        }
    }
    problems
}

/// Lines that would start an example or a rule, but that Markdown takes for part of something else. A closed comment may
/// hold them, and so may a block that shows Markdown.
pub fn swallowed(suite: &Suite, page: &Page) -> Vec<Problem> {
    let mut understood = HashSet::new();
    for (event, range) in page.events() {
        let (text, first) = (page.text[range.clone()].trim(), page.line_at(range.start));
        let lines = match event {
            Event::Start(Tag::HtmlBlock) if text.starts_with("<!--") && text.contains("-->") => text.lines().count(),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info)))
                if ["markdown", "md"].contains(&&*language(&info)) =>
            {
                text.lines().count()
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(_)) | Tag::Heading { .. }) => 1,
            _ => 0,
        };
        understood.extend(first..first + lines);
    }
    let starts_one = |line: &str| {
        let line = line.trim_start_matches([' ', '\t', '>']).trim_end();
        let info = line.trim_start_matches(['`', '~']);
        (line.len() >= info.len() + 3 && !info.contains('`') && is_of_an_example(info, &suite.manifest.extension))
            || (line.starts_with('#') && (line.ends_with("` (core)") || line.ends_with("` (clarified)")))
    };
    let message = "this is read as part of the text, HTML or code above it, and is not checked";
    let remedy = "close what is open, put a blank line before it, and indent it less";
    let lines = page.text.lines().zip(1..).filter(|(text, line)| starts_one(text) && !understood.contains(line));
    lines.map(|(_, line)| Problem::new(page.path, line, message, remedy)).collect()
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

/// Files that cannot be laid out, so that the case would never run.
fn impossible_files(case: &Case) -> Option<Problem> {
    let setup = &case.setup;
    let is_overlong =
        |path: &str| path.len() > MOST_PATH_BYTES || path.split('/').any(|name| name.len() > MOST_NAME_BYTES);
    let is_made = |start: &str| {
        let Some(start) = resolved(setup, start) else { return false };
        let mut folders =
            setup.paths().filter_map(|path| Path::new(path).parent()).chain(setup.dirs.iter().map(Path::new));
        folders.any(|folder| folder.starts_with(&start))
    };
    let (message, remedy) = if setup.paths().chain(setup.links.iter().map(|link| &*link.target)).any(is_overlong) {
        (
            format!(
                "a name is over {MOST_NAME_BYTES} bytes or a path over {MOST_PATH_BYTES}, so the case may be skipped"
            ),
            "shorten it",
        )
    } else {
        let start = setup.start.as_ref().filter(|start| !is_made(start))?;
        (format!("the case starts in `{start}`, but makes no such folder"), "add a `dir`")
    };
    Some(Problem::new(&case.path, case.lines.marker, message, remedy))
}

/// A path with the case's links followed, unless they go round.
fn resolved(setup: &Setup, path: &str) -> Option<PathBuf> {
    let (mut done, mut pending, mut turns) = (PathBuf::new(), Vec::from_iter(path.rsplit('/')), 0..MOST_LINKS);
    while let Some(step) = pending.pop() {
        if step == ".." {
            done.pop();
        } else if let Some(link) = setup.links.iter().find(|link| done.join(step) == Path::new(&link.path)) {
            turns.next()?;
            pending.extend(link.target.rsplit('/'));
        } else if step != "." {
            done.push(step);
        }
    }
    Some(done)
}

/// Its `=======` would make a heading of a rule's text, and its first line would be the error that a case expects.
fn merge_conflict(suite: &Suite, path: &str) -> Option<Problem> {
    let text = suite.files.text(path).ok()?;
    let line = text.lines().position(|line| line.starts_with("<<<<<<< "))? + 1;
    text.contains("\n>>>>>>> ").then(|| Problem::new(path, line, "a merge conflict is unresolved", "resolve it"))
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
