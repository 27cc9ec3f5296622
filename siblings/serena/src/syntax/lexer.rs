//! From text to tokens. The parser asks for one at a time, since it alone knows when a string is open.

use std::fmt;

use sibling_common::{Error, quote};

use super::tree::{Selector, Variable};

const WHITESPACE: [char; 4] = [' ', '\t', '\x0b', '\x0c'];
/// Each comes before any that it starts with.
const SYMBOLS: [&str; 21] =
    ["&&", "||", "==", "!=", "<=", ">=", "<", ">", "=", "!", "+", "-", "*", "/", "%", "|", ";", "(", ")", "{", "}"];
const KEYWORDS: [&str; 11] =
    ["break", "continue", "else", "false", "if", "internal", "let", "public", "true", "var", "while"];
pub const DOUBLE_BACKTICK: &str = "``";

#[derive(Clone, PartialEq)]
pub enum Token {
    Identifier(String),
    Keyword(&'static str),
    /// As written: in a command's word it need not be a valid Int.
    Integer(String),
    Symbol(&'static str),
    Variable(Variable),
    SingleQuoted(String),
    SingleBackticked(String),
    /// The mark that opens a string with interpolation, whose [`Piece`]s follow.
    Opening(&'static str),
    Newline,
    End,
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Identifier(text) | Self::Integer(text) => f.write_str(&quote(text)),
            Self::Keyword(text) | Self::Symbol(text) => f.write_str(&quote(text)),
            Self::Variable(variable) => f.write_str(&quote(&format!("${}", variable.name))),
            Self::SingleQuoted(_) | Self::SingleBackticked(_) | Self::Opening(_) => f.write_str("a string"),
            Self::Newline => f.write_str("the end of the line"),
            Self::End => f.write_str("the end of the script"),
        }
    }
}

pub enum Piece {
    Text(Vec<u8>),
    Variable(Variable),
    /// `\(`, after which tokens resume.
    Embedded,
    Closing,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    rest: &'a str,
    pub line: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    /// Moves to the next token, and tells whether there was whitespace on the way.
    pub fn skip_blanks(&mut self) -> bool {
        let mut is_spaced = false;
        loop {
            is_spaced |= !self.take_while(|character| WHITESPACE.contains(&character)).is_empty();
            if !self.accept("\\\n") {
                break;
            }
        }
        if self.rest.starts_with('#') {
            self.take_while(|character| character != '\n'); // `source.comment`
        }
        is_spaced
    }

    pub fn token(&mut self) -> Result<Token, Error> {
        Ok(if self.rest.is_empty() {
            Token::End
        } else if self.accept("\n") {
            Token::Newline
        } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| self.accept(symbol)) {
            Token::Symbol(symbol)
        } else if let Some(mark) = ["\"", DOUBLE_BACKTICK].into_iter().find(|mark| self.accept(mark)) {
            Token::Opening(mark)
        } else if self.accept("'") {
            Token::SingleQuoted(self.verbatim("'")?)
        } else if self.accept("`") {
            Token::SingleBackticked(self.verbatim("`")?)
        } else if self.accept("$") {
            Token::Variable(self.variable()?)
        } else if self.accept("&") {
            return Err(self.error("Running in the background with '&' is not supported"));
        } else {
            self.identifier()?
        })
    }

    /// `source.identifier`, `source.hash-in-identifier`
    fn identifier(&mut self) -> Result<Token, Error> {
        let is_plain = |character| !WHITESPACE.contains(&character) && !"\n\\|&+-*/%;$\"'`(){}<>=!".contains(character);
        let mut text = self.take_while(is_plain).to_owned();
        let mut is_escaped = false;
        while self.accept("\\") {
            match self.character() {
                None => return Err(self.error("Expected a character after '\\'")),
                Some('\n') => {}
                Some(character) => {
                    text.push(character);
                    is_escaped = true;
                }
            }
            text += self.take_while(is_plain);
        }
        Ok(match KEYWORDS.into_iter().find(|keyword| *keyword == text) {
            Some(keyword) if !is_escaped => Token::Keyword(keyword),
            None if !is_escaped && split_integer(&text).is_some() => Token::Integer(text),
            _ => Token::Identifier(text),
        })
    }

    /// `string.single`
    fn verbatim(&mut self, mark: &str) -> Result<String, Error> {
        let length = self.rest.find(mark).ok_or_else(|| unclosed_string(self.line))?;
        let text = self.take(length).to_owned();
        self.accept(mark);
        Ok(text)
    }

    /// `variable.selector`, `variable.selector-syntax`
    fn variable(&mut self) -> Result<Variable, Error> {
        let is_in_name = |character: char| character.is_ascii_alphanumeric() || character == '_';
        let mut name = self.take_while(is_in_name);
        let mut selector = None;
        if self.rest.strip_prefix(':').is_some_and(|rest| rest.starts_with(is_in_name)) {
            selector = match name {
                "" => None,
                "global" => Some(Selector::Global),
                "script" => Some(Selector::Script),
                "local" => Some(Selector::Local),
                _ => return Err(self.error(format!("{} is not a scope: use global, script or local", quote(name)))),
            };
            self.accept(":");
            name = self.take_while(is_in_name);
        }
        if name.is_empty() {
            return Err(self.error("Expected a name after '$'; a dollar sign is written '\\$'"));
        }
        Ok(Variable { line: self.line, selector, name: name.to_owned() })
    }

    /// The next piece of the string that `mark` opened on `opening_line`.
    pub fn piece(&mut self, mark: &str, opening_line: usize) -> Result<Piece, Error> {
        if self.accept(mark) {
            return Ok(Piece::Closing);
        } else if self.accept("\\(") {
            return Ok(Piece::Embedded);
        } else if self.accept("$") {
            return self.variable().map(Piece::Variable);
        }
        let mut text = Vec::new();
        while ![mark, "\\(", "$"].iter().any(|end| self.rest.starts_with(end)) {
            match self.character().ok_or_else(|| unclosed_string(opening_line))? {
                '\\' => text.extend(self.escape()?),
                character => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        Ok(Piece::Text(text))
    }

    /// `string.escape`, `string.reserved`
    fn escape(&mut self) -> Result<Option<u8>, Error> {
        if let Some(byte) = self.code(8, 3) {
            return Ok(Some(byte));
        }
        Ok(Some(match self.character() {
            None | Some('\n') => return Ok(None),
            Some('a') => b'\x07',
            Some('b') => b'\x08',
            Some('e') => b'\x1b',
            Some('f') => b'\x0c',
            Some('n') => b'\n',
            Some('r') => b'\r',
            Some('v') => b'\x0b',
            Some(itself @ ('$' | '"' | '\'' | '\\')) => itself as u8,
            Some('x' | 'X') => {
                self.code(16, 2).ok_or_else(|| self.error("Expected a hexadecimal digit after '\\x'"))?
            }
            Some(other) => return Err(self.error(format!("{} is not an escape", quote(&format!("\\{other}"))))),
        }))
    }

    /// `string.code`
    fn code(&mut self, radix: u32, most_digits: usize) -> Option<u8> {
        let digits = self.rest.chars().take(most_digits).take_while(|digit| digit.is_digit(radix)).count();
        u16::from_str_radix(self.take(digits), radix).ok().map(|code| code as u8)
    }

    fn character(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.take(character.len_utf8());
        Some(character)
    }

    fn accept(&mut self, text: &str) -> bool {
        let is_next = self.rest.starts_with(text);
        if is_next {
            self.take(text.len());
        }
        is_next
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|character| !belongs(character)).unwrap_or(self.rest.len()))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.line += taken.matches('\n').count();
        taken
    }

    fn error(&self, message: impl fmt::Display) -> Error {
        Error::new(self.line, message)
    }
}

/// `value.bases`: the radix and the digits, if `text` has the shape of an integer.
pub fn split_integer(text: &str) -> Option<(u32, &str)> {
    let prefixed = [("0b", 2), ("0o", 8), ("0x", 16)].into_iter().find(|(prefix, _)| text.starts_with(prefix));
    let (radix, digits) = prefixed.map_or((10, text), |(prefix, radix)| (radix, &text[prefix.len()..]));
    (!digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix.max(10)))).then_some((radix, digits))
}

/// `string.newline`
fn unclosed_string(line: usize) -> Error {
    Error::new(line, "The string is not closed")
}
