//! Rules and cases without the differences that do not count.

use pulldown_cmark::{Event, HeadingLevel, Parser, Tag, TagEnd, TextMergeStream, html};

use super::page::GITHUB;
use crate::suite::case::{Case, Expectation, Need, Output, Setup};
use crate::suite::rule::Rule;

pub fn wording(rule: &Rule) -> [String; 2] {
    [&rule.title, &rule.text].map(|markdown| rendered(markdown))
}

/// Markdown as a reader gets it: line breaks and spacing count only in code, and a heading may be of any depth.
pub fn rendered(markdown: &str) -> String {
    let unwrapped = Parser::new_ext(markdown, GITHUB).map(|event| match event {
        Event::SoftBreak | Event::HardBreak => Event::Text(" ".into()),
        Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
        Event::Start(Tag::Heading { id, classes, attrs, .. }) => {
            Event::Start(Tag::Heading { level: HeadingLevel::H1, id, classes, attrs })
        }
        Event::End(TagEnd::Heading(_)) => Event::End(TagEnd::Heading(HeadingLevel::H1)),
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
        links: as_set(&setup.links),
        // The other needs only decide whether the case is run.
        needs: setup.needs.iter().copied().filter(|need| *need == Need::Home).collect(),
        ..setup.clone()
    }
}

pub fn expected(case: &Case) -> Expectation {
    let mut expectation = case.expectation.clone();
    for output in [&mut expectation.stdout].into_iter().chain(&mut expectation.stderr) {
        match output {
            Output::Contains(texts) => *texts = as_set(texts),
            Output::Like(text) if !text.contains("[..]") && !text.contains("[CWD]") => {
                *output = Output::Exact(text.clone());
            }
            _ => {}
        }
    }
    expectation
}

fn as_set<T: Ord + Clone>(items: &[T]) -> Vec<T> {
    let mut set = items.to_vec();
    set.sort();
    set.dedup();
    set
}
