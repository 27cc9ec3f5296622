//! The parser's place among the tokens. Its productions are in the modules beside this one.

use std::{fmt, mem};

use sibling_common::Error;
use sibling_common::limits::{Depth, check_memory};

use super::lexer::{Lexer, Token};

/// What surrounds a production.
#[derive(Clone, Copy, Default)]
pub struct Context {
    depth: Depth,
    pub is_in_loop: bool,
}

impl Context {
    pub fn deeper(self, line: usize) -> Result<Self, Error> {
        Ok(Self { depth: self.depth.deeper(line)?, ..self })
    }

    pub fn in_loop(self) -> Self {
        Self { is_in_loop: true, ..self }
    }
}

/// A copy of it looks ahead.
#[derive(Clone)]
pub struct Parser<'a> {
    /// Stands just after `token`.
    pub lexer: Lexer<'a>,
    pub token: Token,
    pub line: usize,
    /// Whether whitespace comes before `token`.
    pub is_spaced: bool,
    /// Whether what comes before `token` is one of the things in `source.prefix-spacing`, operators aside.
    pub is_after_opening: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Result<Self, Error> {
        let lexer = Lexer::new(text);
        let mut parser = Self { lexer, token: Token::Newline, line: 1, is_spaced: false, is_after_opening: false };
        parser.advance()?;
        Ok(parser)
    }

    /// Gives the token that it leaves.
    pub fn advance(&mut self) -> Result<Token, Error> {
        check_memory(self.line)?;
        self.is_after_opening = matches!(self.token, Token::Newline | Token::Symbol(";" | "(" | "{"));
        self.is_spaced = self.lexer.skip_blanks();
        self.line = self.lexer.line;
        Ok(mem::replace(&mut self.token, self.lexer.token()?))
    }

    pub fn accept(&mut self, token: Token) -> Result<bool, Error> {
        let is_next = self.token == token;
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    /// `source.spacing`
    pub fn accept_infix(&mut self, symbol: &'static str) -> Result<bool, Error> {
        let (line, is_spaced_before) = (self.line, self.is_spaced);
        let is_next = self.accept(Token::Symbol(symbol))?;
        // A missing operand is the greater fault, and is reported next.
        if is_next && self.is_spaced != is_spaced_before && !self.is_at_end_of_statement() {
            return Err(Error::new(line, format!("'{symbol}' needs whitespace on both sides or on neither")));
        }
        Ok(is_next)
    }

    /// `source.terminator`
    pub fn is_at_end_of_statement(&self) -> bool {
        matches!(self.token, Token::Newline | Token::End | Token::Symbol(";" | "}"))
    }

    pub fn expected(&self, wanted: &str) -> Error {
        self.error(format!("Expected {wanted}, found {}", self.token))
    }

    pub fn error(&self, message: impl fmt::Display) -> Error {
        Error::new(self.line, message)
    }
}
