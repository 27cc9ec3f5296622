//! Tokens, scanned on demand because what `-` and `&&` mean depends on what the parser expects.

use super::name::{is_name, is_name_character, leading_word};
use crate::error::{Cause, Error, excerpt};
use crate::source::{Line, Place, WHITESPACE};
use crate::value::number;

/// A position in one line, always at the start of a token or at the end (`source.one-line`).
pub struct Scanner<'a> {
    line: Line<'a>,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub fn new(line: Line<'a>) -> Self {
        Self { line, rest: line.content() }
    }

    pub fn place(&self) -> Place {
        Place { line: self.line.number, offset: self.line.text.len() - self.rest.len() }
    }

    /// `comment.trailing`
    pub fn at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    /// The rest of the line as it stands.
    pub fn rest(&self) -> &'a str {
        self.rest
    }

    /// Takes a token and the whitespace after it (`source.spacing`).
    fn take(&mut self, length: usize) -> &'a str {
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start_matches(WHITESPACE);
        token
    }

    /// Takes `symbol` if it is next, whatever follows it (`name.operator-position`).
    pub fn symbol(&mut self, symbol: &str) -> bool {
        let is_next = self.rest.starts_with(symbol);
        if is_next {
            self.take(symbol.len());
        }
        is_next
    }

    /// Takes `keyword` if it is the whole next word (`name.keyword-prefix`, `source.case-sensitive`).
    pub fn keyword(&mut self, keyword: &str) -> bool {
        leading_word(self.rest) == keyword && self.symbol(keyword)
    }

    pub fn expect_symbol(&mut self, symbol: &str, wanted: &'static str) -> Result<(), Error> {
        let is_there = self.symbol(symbol);
        self.require(is_there, wanted)
    }

    pub fn expect_keyword(&mut self, keyword: &str, wanted: &'static str) -> Result<(), Error> {
        let is_there = self.keyword(keyword);
        self.require(is_there, wanted)
    }

    pub fn word(&mut self, wanted: &'static str) -> Result<&'a str, Error> {
        let word = leading_word(self.rest);
        self.require(!word.is_empty(), wanted)?;
        Ok(self.take(word.len()))
    }

    pub fn name(&mut self, wanted: &'static str) -> Result<&'a str, Error> {
        self.require(is_name(leading_word(self.rest)), wanted)?;
        self.word(wanted)
    }

    /// Takes a number literal, unless it is the start of a longer word (`name.longest`, `name.number-ends`).
    pub fn number(&mut self) -> Option<&'a str> {
        let literal = number::leading_literal(self.rest)?;
        let after = &self.rest[literal.len()..];
        let ends = !after.starts_with(is_name_character) || after.starts_with('-') || after.starts_with("&&");
        (ends || literal.contains('.')).then(|| self.take(literal.len()))
    }

    /// Takes a string literal and gives what stands between its quotes.
    pub fn string(&mut self) -> Result<Option<&'a str>, Error> {
        if !self.rest.starts_with(QUOTES) {
            return Ok(None);
        }
        // `string.unterminated`
        let inside = between_quotes(self.rest).ok_or_else(|| Cause::UnclosedString.at(self.place()))?;
        self.take(inside.len() + 2);
        Ok(Some(inside))
    }

    pub fn end(&self) -> Result<(), Error> {
        self.require(self.at_end(), "the end of the line")
    }

    fn require(&self, is_there: bool, wanted: &'static str) -> Result<(), Error> {
        if is_there {
            return Ok(());
        }
        let found = match (leading_word(self.rest), self.rest.chars().next()) {
            ("", None | Some('#')) => "the end of the line".to_owned(),
            ("", Some(character)) => format!("{character:?}"),
            (word, _) => format!("'{}'", excerpt(word)),
        };
        Err(Cause::Expected { wanted, found }.at(self.place()))
    }
}

/// `string.literal`, `string.same-quotes`
pub const QUOTES: [char; 2] = ['"', '\''];

/// What stands between the quote that `text` starts with and the quote that closes it, if one does.
pub fn between_quotes(text: &str) -> Option<&str> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next()?;
    while let Some((offset, character)) = characters.next() {
        if character == quote {
            return Some(&text[1..offset]);
        }
        if character == '\\' {
            characters.next();
        }
    }
    None
}
