//! A command's argument: cutting it from its line, and reading it for expansion.

use super::name::leading;
use super::string::{Reader, UNQUOTED, leading_string};
use super::tree::Template;
use crate::source::WHITESPACE;
use crate::variables::Variables;

#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Quoted,
    Unquoted,
    Whitespace,
}

/// `argument.rest-of-line`: all that follows the command's name, up to a comment, is its one argument.
pub fn cut(rest_of_line: &str) -> &str {
    let length = parts(rest_of_line).map(|(_, text)| text.len()).sum();
    // `argument.trim`: once the comment is gone, the whitespace around the argument goes too.
    rest_of_line[..length].trim_matches(WHITESPACE)
}

/// `rest = { WHITESPACE COMMENT | quoted | CHAR }`
pub fn parts(mut rest: &str) -> impl Iterator<Item = (Part, &str)> {
    let mut starts_word = true;
    std::iter::from_fn(move || {
        let (part, text) = match rest.chars().next()? {
            ' ' | '\t' => (Part::Whitespace, leading(rest, |c| WHITESPACE.contains(&c))),
            // `argument.comment`: a `#` after whitespace, outside any quoted part, starts a comment.
            '#' if starts_word => return None,
            // `argument.quoted-part`: a quote opens one if it starts a word and is closed later on the line.
            _ if starts_word && let Some(literal) = leading_string(rest) => (Part::Quoted, literal),
            // `argument.literal-quote`: any other quote is an ordinary character, and no error.
            _ => (Part::Unquoted, leading(rest, |c| !WHITESPACE.contains(&c))),
        };
        starts_word = part == Part::Whitespace;
        rest = &rest[text.len()..];
        Some((part, text))
    })
}

/// `argument.mixed`: quoted and unquoted parts are each read in their own way, and follow one another.
pub fn template(argument: &str, variables: &mut Variables) -> Template {
    let mut reader = Reader { pieces: Vec::new(), variables };
    for (part, text) in parts(argument) {
        match part {
            // `argument.string`: a quoted part is read just as a string in an expression is.
            Part::Quoted => reader.quoted(text),
            // `argument.interpolation`: `$name` needs no quotes.
            // `argument.not-evaluated`: all else is only text, be it an operator, a number, a name or an option.
            // `argument.spacing`: whitespace is text too, and stays as it is.
            Part::Unquoted | Part::Whitespace => reader.read(text, UNQUOTED),
        }
    }
    reader.pieces.into()
}
