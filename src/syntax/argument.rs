//! Cutting a command's argument from its line, and finding its quoted parts.

use super::scanner::{QUOTES, between_quotes};
use crate::source::WHITESPACE;

#[derive(Clone, Copy)]
pub enum Part<'a> {
    /// What stands between the quotes.
    Quoted(&'a str),
    Unquoted(&'a str),
    Whitespace(&'a str),
}

impl Part<'_> {
    fn length(self) -> usize {
        match self {
            Self::Quoted(inside) => inside.len() + 2,
            Self::Unquoted(text) | Self::Whitespace(text) => text.len(),
        }
    }
}

/// The argument in the rest of a command's line (`argument.rest-of-line`, `argument.trim`).
pub fn cut(rest_of_line: &str) -> &str {
    rest_of_line[..parts(rest_of_line).map(Part::length).sum::<usize>()].trim_end_matches(WHITESPACE)
}

/// The parts of `text`, up to its comment.
pub fn parts(mut text: &str) -> impl Iterator<Item = Part<'_>> {
    let mut starts_word = true;
    std::iter::from_fn(move || {
        let first = text.chars().next()?;
        let part = if WHITESPACE.contains(&first) {
            Part::Whitespace(&text[..text.len() - text.trim_start_matches(WHITESPACE).len()])
        } else if starts_word && first == '#' {
            return None; // `argument.comment`
        } else if starts_word
            && QUOTES.contains(&first)
            && let Some(inside) = between_quotes(text)
        {
            Part::Quoted(inside) // `argument.quoted-part`
        } else {
            Part::Unquoted(text.split(WHITESPACE).next()?) // `argument.literal-quote`
        };
        starts_word = matches!(part, Part::Whitespace(_));
        text = &text[part.length()..];
        Some(part)
    })
}
