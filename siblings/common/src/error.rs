//! The report that ends a script.

use std::{fmt, io};

/// What halts a script. It displays as `Error on line N: MESSAGE`.
#[derive(Debug)]
pub struct Error {
    line: usize,
    message: String,
    is_closed_pipe: bool,
}

impl Error {
    /// Lines count from 1.
    pub fn new(line: usize, message: impl fmt::Display) -> Self {
        Self { line, message: message.to_string(), is_closed_pipe: false }
    }

    /// A failure to write the script's output. If its reader has merely left, the script ends without a report.
    pub fn output(line: usize, error: &io::Error) -> Self {
        let is_closed_pipe = error.kind() == io::ErrorKind::BrokenPipe;
        Self { is_closed_pipe, ..Self::new(line, format!("Cannot write output: {error}")) }
    }

    /// `Unknown command 'NAME'`.
    pub fn unknown_command(line: usize, name: &str) -> Self {
        Self::new(line, format!("Unknown command {}", quote(name)))
    }

    /// `SUBJECT is over the limit of MOST UNIT`.
    pub fn limit(line: usize, subject: &str, most: usize, unit: &str) -> Self {
        Self::new(line, format!("{subject} is over the limit of {most} {unit}"))
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.is_closed_pipe
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error on line {}: {}", self.line, self.message)
    }
}

/// A user's text as a message shows it: in single quotes, short, and with nothing that a terminal would obey.
pub fn quote(text: &str) -> String {
    let mut characters = text.chars();
    let mut shown = String::new();
    for character in characters.by_ref().take(60) {
        if character.is_control() { shown.extend(character.escape_default()) } else { shown.push(character) }
    }
    format!("'{shown}{}'", if characters.next().is_some() { "..." } else { "" })
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn quoted_text_is_one_short_harmless_line() {
        assert_eq!(quote("é\n\x1b[2J"), r"'é\n\u{1b}[2J'");
        assert_eq!(quote(&"é".repeat(60)), format!("'{}'", "é".repeat(60)));
        assert_eq!(quote(&"é".repeat(61)), format!("'{}...'", "é".repeat(60)));
    }
}
