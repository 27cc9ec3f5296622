//! A page of Markdown, read as GitHub reads it.

use std::ops::Range;

use pulldown_cmark::{Event, Parser};

use crate::suite::Suite;
use crate::suite::problem::Problem;
use crate::suite::rule::{GITHUB, LineEnds};

pub struct Page<'s> {
    pub path: &'s str,
    pub text: String,
    lines: LineEnds,
}

impl<'s> Page<'s> {
    /// The specification's pages, less any that reading the suite has reported as unreadable.
    pub fn all(suite: &'s Suite) -> Vec<Self> {
        let page = |path, text: String| Self { path, lines: LineEnds::of(&text), text };
        suite.files.spec_pages().filter_map(|path| Some(page(path, suite.files.text(path).ok()?))).collect()
    }

    pub fn events(&self) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
        Parser::new_ext(&self.text, GITHUB).into_offset_iter()
    }

    pub fn line_at(&self, offset: usize) -> usize {
        self.lines.line_at(offset)
    }

    pub fn problem(&self, offset: usize, message: impl Into<String>, remedy: impl Into<String>) -> Problem {
        Problem::new(self.path, self.line_at(offset), message, remedy)
    }
}
