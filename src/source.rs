//! From bytes to numbered lines.

use crate::error::{Cause, Error, Place, START};
use crate::limits;

/// `source.whitespace`: space and tab, and no other blank.
pub const WHITESPACE: [char; 2] = [' ', '\t'];

#[derive(Debug, Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

impl<'a> Line<'a> {
    pub fn content(self) -> &'a str {
        self.text.trim_start_matches(WHITESPACE)
    }

    pub fn indentation(self) -> &'a str {
        &self.text[..self.text.len() - self.content().len()]
    }

    pub fn start(self) -> Place {
        Place { line: self.number, offset: self.indentation().len() }
    }

    /// `comment.line`: a line that starts with `#` does nothing.
    /// `block.ignored-lines`: the parser never sees such a line, or a blank one, so its indentation does not count.
    pub fn holds_statement(self) -> bool {
        !self.content().is_empty() && !self.content().starts_with('#')
    }
}

pub fn lines(source: &str) -> impl Iterator<Item = Line<'_>> {
    // `source.bom`: a byte-order mark is dropped, at the very start only.
    let source = source.strip_prefix('\u{feff}').unwrap_or(source);
    // `source.line-endings`: LF, CRLF and CR each end one line, and the last line needs no ending.
    let texts = source.split('\n').flat_map(|text| text.strip_suffix('\r').unwrap_or(text).split('\r'));
    texts.zip(1..).map(|(text, number)| Line { number, text })
}

/// Reads a file's bytes as text: UTF-8, or UTF-16 if they start with its byte-order mark. A mark stays in the text.
///
/// # Errors
/// Bytes in any other encoding give an error with the first line that shows it. So does a file of more than 32 MiB.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    limits::SOURCE.check_at(bytes.len(), START)?;
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(undecodable("UTF-32", "")),
        [0xff, 0xfe, ..] => decode_utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => decode_utf16(bytes, u16::from_be_bytes),
        // `source.encoding`: a program is UTF-8, taken as it stands.
        _ => str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
            let readable = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
            undecodable("not UTF-8, and may be in a legacy code page such as Windows-1252", &readable)
        }),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| undecodable("damaged UTF-16", &text))?);
    }
    if odd_byte.is_empty() { Ok(text) } else { Err(undecodable("damaged UTF-16", &text)) }
}

fn undecodable(problem: &'static str, readable: &str) -> Error {
    // The added character stands for the bad one, so a final CR counts as the line ending that it is.
    Cause::Encoding(problem).at(Place { line: lines(&format!("{readable}?")).count(), offset: 0 })
}
