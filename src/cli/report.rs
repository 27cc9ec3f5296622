//! An error's report: the specification's first line, then the source line, a caret and a hint.

use std::path::Path;

use unicode_width::UnicodeWidthStr;

use super::hint::{Names, hint};
use crate::error::Cause;
use crate::source::{self, Line};
use crate::syntax::name::is_name_character;
use crate::{Error, Host, Interpreter};

/// How many characters of a long line are shown on each side of the caret.
const REACH: usize = 70;

/// The report that `dash-ref` prints for an error in `source`: the error, its line with a caret, and perhaps a hint.
///
/// `interpreter` and `host` are those that ran it, or new ones after [`check`](crate::check). Hints draw on them.
pub fn report(source: &str, error: &Error, interpreter: &Interpreter, host: &Host<'_>) -> String {
    Context { names: Names::of(interpreter, host), ..Context::new(source) }.report(error)
}

/// Writes to standard error. If that is closed there is nobody to tell.
#[cfg(feature = "cli")]
pub fn say(message: &str) {
    use std::io::{self, Write};
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}

/// What a report can draw on.
pub struct Context<'a> {
    source: &'a str,
    path: Option<&'a Path>,
    names: Names<'a>,
}

impl<'a> Context<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { source, path: None, names: Names::default() }
    }

    #[cfg(feature = "cli")]
    pub fn in_file(self, path: &'a Path) -> Self {
        Self { path: Some(path), ..self }
    }

    #[cfg(feature = "cli")]
    pub fn after_running(self, interpreter: &'a Interpreter, host: &'a Host) -> Self {
        let mut names = Names::of(interpreter, host);
        names.is_program = host.fallback.is_none().then_some(|name| which::which(name).is_ok());
        Self { names, ..self }
    }

    pub fn brief_report(&self, error: &Error) -> String {
        match self.path {
            Some(path) => format!("{error}\n  in {}:{}", visible(&path.to_string_lossy()), error.line()),
            None => error.to_string(),
        }
    }

    pub fn report(&self, error: &Error) -> String {
        let mut report = self.brief_report(error);
        let Some(line) = source::lines(self.source).nth(error.line() - 1) else { return report };
        if line.text.is_empty()
            || !line.text.is_char_boundary(error.place.offset)
            || matches!(error.cause, Cause::Output(_))
        {
            return report; // Buffered output fails at a later line than the one that printed it.
        }
        let (before, after) = line.text.split_at(caret_offset(error, line));
        let before = match before.char_indices().nth_back(REACH) {
            Some((cut, _)) => format!("...{}", visible(&before[cut..])),
            None => visible(before),
        };
        let after = match after.char_indices().nth(REACH) {
            Some((cut, _)) => format!("{}...", visible(&after[..cut])),
            None => visible(after),
        };
        let number = line.number.to_string();
        let margin = " ".repeat(number.len());
        report += &format!("\n  {number} | {before}{after}\n  {margin} | {}^", " ".repeat(before.width()));
        if let Some(hint) = hint(error, line, self.source, &self.names) {
            report += &format!("\n  hint: {hint}");
        }
        report
    }
}

/// An error knows its operator or statement. A name or label in the message is looked for in the line.
fn caret_offset(error: &Error, line: Line) -> usize {
    let (Cause::UndefinedVariable(name) | Cause::UnknownLabel(name) | Cause::JumpIntoFor(name)) = &error.cause else {
        return error.place.offset;
    };
    let is_a_use = |&(offset, _): &(usize, &str)| {
        let (before, after) = (&line.text[..offset], &line.text[offset + name.len()..]);
        let is_assigned = after.trim_start().strip_prefix('=').is_some_and(|rest| !rest.starts_with('='));
        offset > line.indentation().len()
            && !is_assigned
            && !before.ends_with(|c| is_name_character(c) && !"$-&".contains(c))
            && !after.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
    };
    let uses = || line.text.match_indices(name.as_str()).filter(is_a_use).map(|(offset, _)| offset);
    let interpolated = uses().find(|&offset| line.text[..offset].trim_end_matches('{').ends_with('$'));
    interpolated.or_else(|| uses().next()).unwrap_or(error.place.offset)
}

/// The text with nothing in it that a terminal would obey.
fn visible(text: &str) -> String {
    let show = |character: char| match character {
        '\t' => "    ".to_owned(),
        _ if character.is_control() => character.escape_default().to_string(),
        _ => character.to_string(),
    };
    text.chars().map(show).collect()
}
