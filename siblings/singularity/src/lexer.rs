//! From text to tokens, one at a time, so that the first fault is the one reported.

use std::fmt;

use sibling_common::limits::check_memory;
use sibling_common::{Error, quote};

use crate::tree::Expression;

/// Each comes before any that it starts with. `!=` is here only to be named whole in its error.
const SYMBOLS: [&str; 20] =
    ["&&", "||", "==", "!=", "<=", ">=", "<", ">", "=", "!", "+", "-", "*", "/", "%", ".", "(", ")", "{", "}"];

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    Word(&'a str),
    SingleQuoted(&'a str),
    DoubleQuoted(&'a str),
    Reference(&'a str),
    Symbol(&'a str),
    Newline,
    End,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(text) | Self::Symbol(text) => f.write_str(&quote(text)),
            Self::Reference(name) => f.write_str(&quote(&format!("${name}"))),
            Self::SingleQuoted(_) | Self::DoubleQuoted(_) => f.write_str("a string"),
            Self::Newline => f.write_str("the end of the line"),
            Self::End => f.write_str("the end of the script"),
        }
    }
}

/// A place in the script. A copy of it looks ahead.
#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    rest: &'a str,
    /// Of the next token.
    pub line: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    pub fn peek(mut self) -> Result<Token<'a>, Error> {
        self.take()
    }

    pub fn take(&mut self) -> Result<Token<'a>, Error> {
        check_memory(self.line)?;
        let mut text = self.rest.trim_start_matches([' ', '\t']);
        if text.starts_with('#') {
            text = text.trim_start_matches(|character| character != '\n'); // `source.comment`
        }
        let (token, rest) = match text.chars().next() {
            None => (Token::End, text),
            Some('\n') => {
                self.line += 1;
                (Token::Newline, &text[1..])
            }
            Some(mark @ ('\'' | '"')) => self.string(mark, &text[1..])?,
            Some('$') => match reference(&text[1..], self.line)? {
                Some((name, rest)) => (Token::Reference(name), rest),
                None => return Err(Error::new(self.line, "Expected a variable after '$'")),
            },
            Some(first) if is_in_word(first) => {
                let (word, rest) = split_while(text, is_in_word);
                (Token::Word(word), rest)
            }
            Some(first) => {
                let known = SYMBOLS.iter().find(|symbol| text.starts_with(**symbol));
                let (symbol, rest) = text.split_at(known.map_or(first.len_utf8(), |symbol| symbol.len()));
                (Token::Symbol(symbol), rest)
            }
        };
        self.rest = rest;
        Ok(token)
    }

    /// `command.items`: takes a `-` and the digits that touch it, if they are next.
    pub fn take_negative_integer(&mut self) -> Option<&'a str> {
        let text = self.rest.trim_start_matches([' ', '\t']);
        let (word, rest) = split_while(text.strip_prefix('-')?, is_in_word);
        is_digits(word).then(|| {
            self.rest = rest;
            &text[..=word.len()]
        })
    }

    /// `value.string`
    fn string(&self, mark: char, text: &'a str) -> Result<(Token<'a>, &'a str), Error> {
        let (inside, rest) = split_while(text, |character| character != mark && character != '\n');
        let rest = rest.strip_prefix(mark).ok_or_else(|| Error::new(self.line, "The string is not closed"))?;
        Ok((if mark == '"' { Token::DoubleQuoted(inside) } else { Token::SingleQuoted(inside) }, rest))
    }
}

/// `variable.interpolation`
pub fn interpolation(mut text: &str, line: usize) -> Result<Expression<'_>, Error> {
    let mut parts = Vec::new();
    while let Some((before, after)) = text.split_once('$') {
        check_memory(line)?;
        let (part, rest) = match reference(after, line)? {
            Some((name, rest)) => (Expression::Reference(name), rest),
            None => (Expression::text("$"), after),
        };
        parts.extend([Expression::text(before), part]);
        text = rest;
    }
    parts.push(Expression::text(text));
    Ok(Expression::Interpolation(parts))
}

/// `variable.extent`: splits the text after a `$` into what is referred to and the rest.
fn reference(text: &str, line: usize) -> Result<Option<(&str, &str)>, Error> {
    let close = match text.chars().next() {
        Some('{') => '}',
        Some('(') => ')',
        _ => return Ok(bare_reference(text)),
    };
    let closed = bare_reference(&text[1..]).and_then(|(name, rest)| Some((name, rest.strip_prefix(close)?)));
    closed
        .map(Some)
        .ok_or_else(|| Error::new(line, format!("Expected a variable and '{close}' after '${}'", &text[..1])))
}

fn bare_reference(text: &str) -> Option<(&str, &str)> {
    match text.chars().next()? {
        '#' | '?' => Some(text.split_at(1)),
        '0'..='9' => Some(split_while(text, |character| character.is_ascii_digit())),
        first => is_in_word(first).then(|| split_while(text, is_in_word)),
    }
}

pub fn is_digits(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// `source.word`
fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|character| !belongs(character)).unwrap_or(text.len()))
}
