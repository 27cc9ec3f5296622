//! Tokens, scanned on demand because what `-` and `&&` mean depends on what the parser expects.

use super::name::{is_name, is_name_character, leading_word};
use crate::error::{Cause, Error, Place, excerpt};
use crate::source::{Line, WHITESPACE};
use crate::value::number;

/// A position in a line, always at the start of a token or at the end.
pub struct Scanner<'a> {
    line: Line<'a>,
    pub rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(line: Line<'a>) -> Self {
        Self { line, rest: line.content() }
    }

    pub fn place(&self) -> Place {
        Place { line: self.line.number, offset: self.line.text.len() - self.rest.len() }
    }

    /// `comment.trailing`: a comment may follow any statement or header, and runs to the end of the line.
    pub fn at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    /// `source.one-line`: a scanner sees one line, and no text may be left on it after a complete statement.
    pub fn end(&self) -> Result<(), Error> {
        if self.at_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// Takes `token` if it is next, whatever follows it.
    pub fn take(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.strip_prefix(token) else { return false };
        // `source.spacing`: any amount of whitespace may follow a token, or none.
        self.rest = rest.trim_start_matches(WHITESPACE);
        true
    }

    /// `name.keyword-prefix`: a keyword or literal is taken only if it is the whole word, so `iffy` is not `if`.
    pub fn take_word(&mut self, word: &str) -> bool {
        leading_word(self.rest) == word && self.take(word)
    }

    pub fn word(&mut self, wanted: &'static str) -> Result<&'a str, Error> {
        let word = leading_word(self.rest);
        if !word.is_empty() && self.take(word) { Ok(word) } else { Err(self.expected(wanted)) }
    }

    pub fn name(&mut self, wanted: &'static str) -> Result<&'a str, Error> {
        if is_name(leading_word(self.rest)) { self.word(wanted) } else { Err(self.expected(wanted)) }
    }

    /// Takes a number literal, unless it is the start of a name.
    pub fn number(&mut self) -> Option<&'a str> {
        let literal = number::leading_literal(self.rest)?;
        let after = &self.rest[literal.len()..];
        // `name.longest`: the longer of the word and the number wins, so `2nd` and `1e3` are names and `2.5` is not.
        let word_is_longer = !literal.contains('.') && after.starts_with(is_name_character);
        // `name.number-ends`: but a number stops before `-` or `&&`, so `5-3` is a subtraction.
        let operator_follows = after.starts_with('-') || after.starts_with("&&");
        ((!word_is_longer || operator_follows) && self.take(literal)).then_some(literal)
    }

    /// The error for finding the next token where something else is wanted.
    pub fn expected(&self, wanted: &'static str) -> Error {
        let found = match (leading_word(self.rest), self.rest.chars().next()) {
            ("", None | Some('#')) => "the end of the line".to_owned(),
            ("", Some(character)) => format!("{character:?}"),
            (word, _) => format!("'{}'", excerpt(word)),
        };
        Cause::Expected { wanted, found }.at(self.place())
    }
}
