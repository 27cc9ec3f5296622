//! Text in a page that was meant as a rule or an example, and is not read as one.

use std::collections::HashSet;

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use super::examples::{is_of_an_example, language};
use super::page::Page;
use crate::suite::Suite;
use crate::suite::problem::Problem;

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
    let remedy = "close what is open, put a blank line before it, indent it less, and put a space after a `#`";
    let lines = page.text.lines().zip(1..).filter(|(text, line)| starts_one(text) && !understood.contains(line));
    lines.map(|(_, line)| Problem::new(page.path, line, message, remedy)).collect()
}
