//! Rules and cases without the differences that do not count.

use pulldown_cmark::{Event, Parser, Tag, TagEnd, TextMergeStream, html};

use super::page::GITHUB;
use crate::suite::case::{Case, Expectation, Need, Output, Setup};
use crate::suite::rule::Rule;

pub fn wording(rule: &Rule) -> [String; 2] {
    [&rule.title, &rule.text].map(|markdown| rendered(markdown))
}

/// Markdown as a reader gets it: line breaks and spacing count only in code.
pub fn rendered(markdown: &str) -> String {
    let unwrapped = Parser::new_ext(markdown, GITHUB).map(|event| match event {
        Event::SoftBreak | Event::HardBreak => Event::Text(" ".into()),
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        event => event,
    });
    let mut is_in_code = false;
    let respaced = TextMergeStream::new(unwrapped).map(|event| match event {
        Event::Start(Tag::CodeBlock(_)) | Event::End(TagEnd::CodeBlock) => {
            is_in_code = !is_in_code;
            event
        }
        Event::Text(text) if !is_in_code => {
            let mut characters: Vec<char> = text.replace(['\n', '\t'], " ").chars().collect();
            characters.dedup_by(|next, last| (*next, *last) == (' ', ' '));
            Event::Text(String::from_iter(characters).into())
        }
        event => event,
    });
    let mut rendered = String::new();
    html::push_html(&mut rendered, respaced);
    rendered
}

/// A setup in one form for all the ways of writing it, with only what an implementation can tell.
pub fn given(setup: &Setup) -> Setup {
    Setup {
        program: setup.program_file(),
        source: Vec::new(),
        files: as_set(&setup.files),
        dirs: as_set(&setup.dirs),
        // The other needs only decide whether the case is run.
        needs: setup.needs.iter().copied().filter(|need| *need == Need::Home).collect(),
        ..setup.clone()
    }
}

pub fn expected(case: &Case) -> Expectation {
    let mut expectation = case.expectation.clone();
    if let Output::Contains(texts) = &mut expectation.stdout {
        *texts = as_set(texts);
    }
    expectation
}

/// What a case puts to the test. Its name, its description and its program's blank and `#` lines are left out, so
/// that touching them cannot pass for testing a changed rule.
pub fn test(case: &Case) -> (Setup, Expectation) {
    let is_code = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('#');
    let program = case.setup.program.lines().filter(is_code).flat_map(|line| [line.trim_end(), "\n"]).collect();
    (given(&Setup { program, ..case.setup.clone() }), expected(case))
}

fn as_set(items: &[String]) -> Vec<String> {
    let mut set = items.to_vec();
    set.sort();
    set.dedup();
    set
}
