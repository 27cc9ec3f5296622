//! Rules and cases without the differences that do not count.

use std::collections::{BTreeMap, HashSet};

use pulldown_cmark::{Alignment, Event, HeadingLevel, Parser, Tag, TagEnd, html};

use crate::suite::case::{Case, Expectation, Need, Output, Setup};
use crate::suite::rule::{GITHUB, Rule};

pub fn wording(rule: &Rule) -> [String; 2] {
    [&heading(rule), &rule.text].map(|markdown| rendered(markdown))
}

/// Something follows the title, as its id does, or a last `#` would be read as closing the heading.
pub fn heading(rule: &Rule) -> String {
    format!("# {} `id`", rule.title)
}

/// Markdown as a reader gets it: line breaks and spacing count only in code, and a heading may be of any depth.
pub fn rendered(markdown: &str) -> String {
    let markdown = without_comments(markdown);
    let unwrapped = Parser::new_ext(&markdown, GITHUB).map(|event| match event {
        Event::Start(Tag::Table(columns)) => Event::Start(Tag::Table(vec![Alignment::None; columns.len()])),
        Event::SoftBreak | Event::HardBreak => Event::Text(" ".into()),
        Event::Start(Tag::Heading { id, classes, attrs, .. }) => {
            Event::Start(Tag::Heading { level: HeadingLevel::H1, id, classes, attrs })
        }
        Event::End(TagEnd::Heading(_)) => Event::End(TagEnd::Heading(HeadingLevel::H1)),
        event => event,
    });
    let mut html = String::new();
    html::push_html(&mut html, unwrapped);
    let seen = visible(&html);
    seen.split("<p></p>").map(str::trim).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

/// They go before the text is parsed, as one at the start of a line makes HTML of the rest of it.
pub fn without_comments(markdown: &str) -> String {
    let (mut kept, mut done) = (String::new(), 0);
    for (event, range) in Parser::new_ext(markdown, GITHUB).into_offset_iter() {
        while matches!(event, Event::Html(_) | Event::InlineHtml(_))
            && let from = range.start.max(done)
            && let Some(start) = markdown.get(from..range.end).and_then(|html| Some(from + html.find("<!--")?))
        {
            kept += markdown[done..start].trim_end_matches(' ');
            let mut rest = markdown[start..].split_once("-->").map_or("", |(_, rest)| rest);
            if kept.is_empty() || kept.ends_with('\n') {
                rest = rest.trim_start_matches(' ');
                rest = rest.strip_prefix('\n').unwrap_or(rest);
            } else if markdown[..start].ends_with(' ') && rest.starts_with(char::is_alphanumeric) {
                kept.push(' ');
            }
            done = markdown.len() - rest.len();
        }
    }
    kept + &markdown[done..]
}

/// Without bare anchors, and with one space for each run of them outside code.
fn visible(mut html: &str) -> String {
    let mut seen = String::new();
    while let Some(first) = html.chars().next() {
        let through = |end: &str| html.find(end).map_or(html.len(), |offset| offset + end.len());
        let starts = |tags: &[&str]| first == '<' && tags.iter().any(|tag| html.starts_with(tag));
        let (length, is_seen) = if starts(&["<a id=", "<a name="]) && html[through(">")..].starts_with("</a>") {
            (through("</a>"), false)
        } else if starts(&["<pre>", "<pre "]) {
            (through("</pre>"), true)
        } else if starts(&["<code>", "<code "]) {
            (through("</code>"), true)
        } else if first.is_ascii_whitespace() {
            seen.extend((![" ", "<p>", "<li>"].iter().any(|end| seen.ends_with(end))).then_some(' '));
            (1, false)
        } else {
            (first.len_utf8(), true)
        };
        if starts(&["</"]) {
            seen.truncate(seen.trim_end_matches(' ').len());
        }
        seen.extend(is_seen.then_some(&html[..length]));
        html = &html[length..];
    }
    seen
}

/// Where a page's link labels lead.
pub fn link_targets(markdown: &str) -> BTreeMap<String, String> {
    let parser = Parser::new_ext(markdown, GITHUB);
    parser.reference_definitions().iter().map(|(label, link)| (label.to_owned(), link.dest.to_string())).collect()
}

/// A setup in one form for all the ways of writing it, with only what an implementation can tell.
pub fn given(setup: &Setup) -> Setup {
    let parents: HashSet<&str> =
        setup.paths().flat_map(|path| path.match_indices('/').map(|(slash, _)| &path[..slash])).collect();
    Setup {
        program: setup.program_file(),
        source: Vec::new(),
        files: as_set(&setup.files),
        dirs: as_set(&setup.dirs).into_iter().filter(|dir| !parents.contains(&**dir)).collect(),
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
