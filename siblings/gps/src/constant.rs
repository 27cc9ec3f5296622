//! What a literal stands for, and how it is printed.

use std::fmt::{self, Write};

/// `string.escapes`: the character after the backslash, and the one that the pair stands for.
pub const ESCAPES: [(char, char); 6] = [('t', '\t'), ('r', '\r'), ('n', '\n'), ('0', '\0'), ('\'', '\''), ('\\', '\\')];

/// Numbers stay as the digits that were written (`number.exact`).
pub enum Constant<'a> {
    Boolean(bool),
    Integer(&'a str),
    Decimal { whole: &'a str, fraction: &'a str },
    String(String),
    Character(char),
}

impl fmt::Display for Constant<'_> {
    // `output.line`, `output.number`
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Boolean(value) => write!(f, "boolean {value}"),
            Self::Integer(digits) => write!(f, "integer {}", or_zero(digits.trim_start_matches('0'))),
            Self::Decimal { whole, fraction } => {
                let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
                write!(f, "decimal {}.{}", or_zero(whole), or_zero(fraction))
            }
            Self::String(text) => write_text(f, "string", text.chars()),
            Self::Character(character) => write_text(f, "character", [*character]),
        }
    }
}

fn or_zero(digits: &str) -> &str {
    if digits.is_empty() { "0" } else { digits }
}

/// `output.text`
fn write_text(f: &mut fmt::Formatter<'_>, kind: &str, text: impl IntoIterator<Item = char>) -> fmt::Result {
    write!(f, "{kind} '")?;
    for character in text {
        match ESCAPES.iter().find(|(_, meaning)| *meaning == character) {
            Some((letter, _)) => write!(f, "\\{letter}")?,
            None => f.write_char(character)?,
        }
    }
    f.write_char('\'')
}
