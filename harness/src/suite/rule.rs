//! Rules, read from the specification's headings.

use std::fmt;
use std::ops::Range;

use pulldown_cmark::{Event, Parser, Tag};
use serde::{Deserialize, Serialize};

use super::problem::Problem;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    Core,
    Clarified,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Core => "core",
            Self::Clarified => "clarified",
        })
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Rule {
    pub id: String,
    pub level: Level,
    pub title: String,
    /// The Markdown from the heading to the next one.
    pub text: String,
    pub path: String,
    pub line: usize,
}

impl Rule {
    /// The text without its examples.
    pub fn statement(&self) -> String {
        let mut statement = String::new();
        let mut rest = 0;
        for (event, range) in Parser::new(&self.text).into_offset_iter() {
            if let Event::Start(Tag::CodeBlock(_)) = event {
                statement += &self.text[rest..range.start];
                rest = range.end;
            }
        }
        statement += &self.text[rest..];
        statement.lines().filter(|line| !line.trim().is_empty()).collect::<Vec<_>>().join("\n")
    }
}

/// Whether `text` has the form `chapter.topic`.
pub fn is_id(text: &str) -> bool {
    let is_part = |part: &str| {
        !part.is_empty() && part.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_'))
    };
    text.contains('.') && text.split('.').all(is_part)
}

/// The line, counted from 1, that holds a byte of `text`.
pub fn line_at(text: &str, offset: usize) -> usize {
    text.as_bytes()[..offset].iter().filter(|byte| **byte == b'\n').count() + 1
}

pub fn parse(path: &str, page: &str, problems: &mut Vec<Problem>) -> Vec<Rule> {
    let is_heading =
        |(event, range): (Event, Range<usize>)| matches!(event, Event::Start(Tag::Heading { .. })).then_some(range);
    let headings: Vec<Range<usize>> = Parser::new(page).into_offset_iter().filter_map(is_heading).collect();
    let mut rules = Vec::new();
    let (mut line, mut counted) = (1, 0);
    for (index, range) in headings.iter().enumerate() {
        line += line_at(&page[counted..], range.start - counted) - 1;
        counted = range.start;
        let heading = page[range.clone()].lines().next().unwrap_or_default().trim().trim_matches('#').trim();
        let end = headings.get(index + 1).map_or(page.len(), |next| next.start);
        match read_heading(heading) {
            Ok(None) => {}
            Ok(Some((title, id, level))) => {
                let text = page[range.end..end].trim().to_owned();
                rules.push(Rule {
                    id: id.to_owned(),
                    level,
                    title: title.to_owned(),
                    text,
                    path: path.to_owned(),
                    line,
                });
            }
            Err(message) => problems.push(Problem::new(
                path,
                line,
                message,
                "end a rule's heading with its id and level: `chapter.topic` (core) or `chapter.topic` (clarified)",
            )),
        }
    }
    rules
}

/// A heading that is nearly a rule's is an error, or a slip would silently drop the rule.
fn read_heading(heading: &str) -> Result<Option<(&str, &str, Level)>, String> {
    let (before, remark) = match heading.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) {
        Some((before, remark)) => (before.trim_end(), Some(remark)),
        None => (heading, None),
    };
    let code = before.strip_suffix('`').and_then(|rest| rest.rsplit_once('`'));
    let level = match remark {
        Some("core") => Some(Level::Core),
        Some("clarified") => Some(Level::Clarified),
        _ => None,
    };
    match (code, level) {
        (Some((title, id)), Some(level)) if is_id(id) => Ok(Some((title.trim_end(), id, level))),
        (Some((_, id)), Some(_)) => Err(format!("`{id}` is not a rule id, which is `chapter.topic` in lower case")),
        (None, Some(_)) => Err("the heading has a level but no id".to_owned()),
        (Some((_, id)), None) if is_id(id) => Err(format!("rule `{id}` has no valid level")),
        _ => Ok(None),
    }
}
