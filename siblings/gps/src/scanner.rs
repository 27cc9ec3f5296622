//! From text to constants.

use sibling_common::{Error, parse_first, quote};

use crate::constant::{Constant, ESCAPES};

/// `source.whitespace`
const WHITESPACE: [char; 3] = [' ', '\t', '\n'];

/// `source.literals`: each constant, with the line on which its literal starts.
pub fn scan(text: &str) -> Result<impl Iterator<Item = Result<(usize, Constant<'_>), Error>>, Error> {
    let (mut rest, mut line) = (text, 1);
    parse_first(move || {
        let start = rest.trim_start_matches(WHITESPACE);
        if start.is_empty() {
            return Ok(None);
        }
        let first_line = line + lines_between(rest, start);
        let (constant, after) = literal(start).map_err(|message| Error::new(first_line, message))?;
        (rest, line) = (after, first_line + lines_between(start, after));
        Ok(Some((first_line, constant)))
    })
}

fn lines_between(text: &str, rest: &str) -> usize {
    text[..text.len() - rest.len()].matches('\n').count()
}

/// The literal that `text` starts with, and what follows it.
fn literal(text: &str) -> Result<(Constant<'_>, &str), String> {
    let Some(inside) = text.strip_prefix('\'') else {
        let (word, after) = split_word(text);
        return Ok((unquoted(word)?, after));
    };
    let (value, after) = string(inside).ok_or("The string is not closed")?;
    match split_word(after) {
        ("", _) => Ok((text_constant(value), after)),
        (word, _) => Err(format!("Expected whitespace after the string, found {}", quote(word))),
    }
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(WHITESPACE).unwrap_or(text.len()))
}

/// `boolean.literal`, `number.literal`
fn unquoted(word: &str) -> Result<Constant<'_>, String> {
    match word {
        "true" => Ok(Constant::Boolean(true)),
        "false" => Ok(Constant::Boolean(false)),
        _ if word.contains(|character| !matches!(character, '0'..='9' | '.')) => {
            Err(format!("Expected a boolean, a number or a string, found {}", quote(word)))
        }
        _ => match word.split_once('.') {
            None => Ok(Constant::Integer(word)),
            Some((whole, fraction)) if !fraction.contains('.') => Ok(Constant::Decimal { whole, fraction }),
            Some(_) => Err(format!("The number {} has more than one dot", quote(word))),
        },
    }
}

/// `string.literal`: the value up to the closing quote, if there is one, and what follows it.
fn string(inside: &str) -> Option<(String, &str)> {
    let mut characters = inside.chars();
    let mut value = String::new();
    loop {
        match characters.next()? {
            '\'' => return Some((value, characters.as_str())),
            '\\' => value.push(unescape(characters.next()?)),
            character => value.push(character),
        }
    }
}

/// `string.escapes`, `string.unknown-escape`
fn unescape(escaped: char) -> char {
    ESCAPES.iter().find(|(letter, _)| *letter == escaped).map_or(escaped, |(_, meaning)| *meaning)
}

/// `string.character`, `string.constant`, `string.empty`
fn text_constant(value: String) -> Constant<'static> {
    value.parse().map_or(Constant::String(value), Constant::Character)
}
