//! Operators and their operands.

use sibling_common::limits::check_memory;
use sibling_common::{Error, quote};

use super::lexer::{DOUBLE_BACKTICK, Piece, Token, split_integer};
use super::parser::{Context, Parser};
use super::tree::{Expression, Form, Link};
use crate::value::Infix::{self, *};
use crate::value::{Prefix, Value};

/// `operator.precedence`, loosest first.
pub const LEVELS: &[&[Infix]] = &[
    &[Or],
    &[And],
    &[Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual],
    &[Add, Subtract],
    &[Multiply, Divide, Remainder],
];

impl Parser<'_> {
    /// From `or` to `product`: the first of `levels`, between operands of the rest.
    pub fn chain(&mut self, levels: &[&[Infix]], context: Context) -> Result<Expression, Error> {
        let Some((operators, tighter)) = levels.split_first() else { return self.unary(context) };
        let first = self.chain(tighter, context)?;
        let mut links = Vec::new();
        while let Some(&operator) = operators.iter().find(|operator| self.token == Token::Symbol(operator.symbol())) {
            let line = self.line;
            self.accept_infix(operator.symbol())?;
            links.push(Link { line, operator, operand: self.chain(tighter, context)? });
        }
        let line = first.line;
        Ok(if links.is_empty() { first } else { Form::Chain(Box::new(first), links.into()).at(line) })
    }

    /// `unary = { "+" | "-" | "!" } operand`
    fn unary(&mut self, context: Context) -> Result<Expression, Error> {
        let line = self.line;
        let mut prefixes = self.prefixes()?;
        let operand = if let Token::Integer(literal) = &self.token {
            // `value.literal`: the lowest Int has no positive twin, so a literal takes its sign with it.
            let sign = prefixes.pop_if(|prefix| *prefix == Prefix::Minus).map_or("", |_| "-");
            let integer = split_integer(literal)
                .and_then(|(radix, digits)| i32::from_str_radix(&format!("{sign}{digits}"), radix).ok())
                .ok_or_else(|| self.error(format!("{} is not a 32-bit integer", quote(&format!("{sign}{literal}")))))?;
            self.advance()?;
            Form::Literal(Value::Int(integer)).at(line)
        } else {
            self.operand(context)?
        };
        Ok(if prefixes.is_empty() { operand } else { Form::Prefixed(prefixes.into(), Box::new(operand)).at(line) })
    }

    /// `source.spacing`, `source.prefix-spacing`
    fn prefixes(&mut self) -> Result<Vec<Prefix>, Error> {
        let is_set_off = self.is_spaced || self.is_after_opening;
        let mut prefixes = Vec::new();
        while let Some(prefix) = Prefix::ALL.into_iter().find(|prefix| self.token == Token::Symbol(prefix.symbol())) {
            let symbol = self.advance()?;
            if !is_set_off || self.is_spaced {
                return Err(self.error(format!("A prefix {symbol} needs whitespace before it and none after it")));
            }
            prefixes.push(prefix);
        }
        Ok(prefixes)
    }

    /// `operand = "true" | "false" | STRING | VARIABLE | "(" pipeline ")" | if | while`, integers aside.
    pub fn operand(&mut self, context: Context) -> Result<Expression, Error> {
        let line = self.line;
        let form = match &self.token {
            Token::Keyword("if") => return self.if_else(context.deeper(line)?),
            Token::Keyword("while") => return self.while_loop(context.deeper(line)?),
            Token::Keyword(word @ ("true" | "false")) => Form::Literal(Value::Bool(*word == "true")),
            Token::SingleQuoted(text) => Form::string(text.as_str()),
            Token::Opening(mark) if *mark != DOUBLE_BACKTICK => self.interpolation(mark, context)?,
            Token::Variable(variable) => Form::Variable(variable.clone()),
            Token::Symbol("(") => Form::Parenthesised(Box::new(self.up_to_parenthesis(context)?)),
            _ => return Err(self.expected("a value")),
        };
        self.advance()?;
        Ok(form.at(line))
    }

    /// `if = "if" pipeline block [ { NEWLINE } "else" block ]`
    fn if_else(&mut self, context: Context) -> Result<Expression, Error> {
        let line = self.line;
        self.advance()?;
        let (condition, then) = (Box::new(self.pipeline(context)?), self.block(context)?);
        let mut ahead = self.clone();
        while ahead.accept(Token::Newline)? {}
        let mut otherwise = Box::default();
        if ahead.accept(Token::Keyword("else"))? {
            *self = ahead;
            otherwise = self.block(context)?;
        }
        Ok(Form::If { condition, then, otherwise }.at(line))
    }

    /// `while = "while" pipeline block`
    fn while_loop(&mut self, context: Context) -> Result<Expression, Error> {
        let line = self.line;
        self.advance()?;
        Ok(Form::While { condition: Box::new(self.pipeline(context)?), body: self.block(context.in_loop())? }.at(line))
    }

    /// `string.interpolation`. The whole string is then the token to advance from.
    pub fn interpolation(&mut self, mark: &str, context: Context) -> Result<Form, Error> {
        let line = self.line;
        let mut parts = Vec::new();
        loop {
            check_memory(self.lexer.line)?;
            parts.push(match self.lexer.piece(mark, line)? {
                Piece::Text(text) => Form::string(text).at(line),
                Piece::Variable(variable) => Form::Variable(variable).at(self.lexer.line),
                Piece::Embedded => {
                    self.token = Token::Symbol("(");
                    self.up_to_parenthesis(context)?
                }
                Piece::Closing => return Ok(Form::Text(parts.into())),
            });
        }
    }

    /// `"(" pipeline ")"`, stopping on the `)`: what follows it may be the rest of a string.
    fn up_to_parenthesis(&mut self, context: Context) -> Result<Expression, Error> {
        let context = context.deeper(self.lexer.line)?;
        self.advance()?;
        let inner = self.pipeline(context)?;
        if self.token == Token::Symbol(")") { Ok(inner) } else { Err(self.expected("')'")) }
    }
}
