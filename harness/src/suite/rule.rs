//! Rules, read from the specification's headings.

use std::fmt;
use std::ops::Range;

use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag};
use serde::{Deserialize, Serialize};

use super::problem::Problem;

pub const GITHUB: Options =
    Options::ENABLE_TABLES.union(Options::ENABLE_STRIKETHROUGH).union(Options::ENABLE_FOOTNOTES);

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
    /// The Markdown under the heading, with that of any deeper headings that are not rules.
    pub text: String,
    pub path: String,
    pub line: usize,
}

impl Rule {
    /// The text without its examples.
    pub fn statement(&self) -> String {
        let mut statement = String::new();
        let mut rest = 0;
        for (event, range) in Parser::new_ext(&self.text, GITHUB).into_offset_iter() {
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

/// Where the lines of a text end, for finding many of them.
pub struct LineEnds(Vec<usize>);

impl LineEnds {
    pub fn of(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(offset, _)| offset).collect())
    }

    /// The line, counted from 1, that holds a byte.
    pub fn line_at(&self, offset: usize) -> usize {
        self.0.partition_point(|end| *end < offset) + 1
    }
}

pub fn parse(path: &str, page: &str, problems: &mut Vec<Problem>) -> Vec<Rule> {
    divide(path, page, problems).0
}

/// The Markdown of a page that belongs to no rule.
pub fn outside_rules(page: &str) -> String {
    divide("", page, &mut Vec::new()).1
}

fn divide(path: &str, page: &str, problems: &mut Vec<Problem>) -> (Vec<Rule>, String) {
    let (headings, lines) = (headings(page), LineEnds::of(page));
    let mut rules: Vec<Rule> = Vec::new();
    let mut outside = page[..headings.first().map_or(page.len(), |(_, first)| first.start)].to_owned();
    // The rules that the text stands under, from the outermost: each one's depth and index.
    let mut open: Vec<(HeadingLevel, usize)> = Vec::new();
    for (index, (depth, range)) in headings.iter().enumerate() {
        let line = lines.line_at(range.start);
        let heading = page[range.clone()].lines().next().unwrap_or_default().trim().trim_matches('#').trim();
        let end = headings.get(index + 1).map_or(page.len(), |(_, next)| next.start);
        open.retain(|(above, _)| depth.is_none_or(|depth| *above < depth));
        let remedy =
            "end a rule's heading with its id and level: `chapter.topic` (core) or `chapter.topic` (clarified)";
        let read = read_heading(heading).map_err(|message| problems.push(Problem::new(path, line, message, remedy)));
        if let Ok(Some((title, id, level))) = read {
            open.push((depth.unwrap_or(HeadingLevel::H6), rules.len()));
            // An underlined heading may run on past its id.
            let run_on = page[range.clone()].trim_end().split_once('\n').and_then(|(_, rest)| rest.rsplit_once('\n'));
            let text = run_on.map(|(more, _)| format!("{more}\n")).unwrap_or_default() + &page[range.end..end];
            rules.push(Rule { id: id.to_owned(), level, title: title.to_owned(), text, path: path.to_owned(), line });
        } else {
            open.last().map_or(&mut outside, |&(_, owner)| &mut rules[owner].text).push_str(&page[range.start..end]);
        }
    }
    for rule in &mut rules {
        // The first line keeps its indent, which may make it code.
        let blanks = rule.text.len() - rule.text.trim_start().len();
        rule.text = rule.text[rule.text[..blanks].rfind('\n').map_or(0, |end| end + 1)..].trim_end().to_owned();
    }
    (rules, outside)
}

/// Each heading's depth and place. One inside a quotation or a list has no depth, as it ends no section.
fn headings(page: &str) -> Vec<(Option<HeadingLevel>, Range<usize>)> {
    let (mut headings, mut nesting) = (Vec::new(), 0);
    for (event, range) in Parser::new_ext(page, GITHUB).into_offset_iter() {
        if let Event::Start(Tag::Heading { level, .. }) = event {
            headings.push(((nesting == 0).then_some(level), range));
        }
        nesting += i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
    }
    headings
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
