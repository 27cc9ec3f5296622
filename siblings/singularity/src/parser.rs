//! From tokens to a tree, with a function for each production of the grammar.

use std::iter;

use sibling_common::limits::Depth;
use sibling_common::{Error, parse_first, quote};

use crate::lexer::{Lexer, Token, interpolation, is_digits};
use crate::tree::{Action, Expression, Prefix, Statement};
use crate::value::Operator::{self, *};
use crate::value::Value;

/// `operator.precedence`, loosest first.
const LEVELS: &[&[(&str, Operator)]] = &[
    &[("||", Or)],
    &[("&&", And)],
    &[("==", Equal)],
    &[("<", Less), ("<=", LessOrEqual), (">=", GreaterOrEqual), (">", Greater)],
    &[("+", Add), ("-", Subtract), (".", Join)],
    &[("*", Multiply), ("/", Divide), ("%", Remainder)],
];
const KEYWORDS: [&str; 5] = ["if", "else", "while", "true", "false"];

/// `script = statements`
pub fn parse(text: &str) -> Result<impl Iterator<Item = Result<Statement<'_>, Error>>, Error> {
    let mut parser = Parser { lexer: Lexer::new(text) };
    parse_first(move || match parser.next_statement(Depth::default())? {
        None => parser.expect(Token::End).map(|()| None),
        statement => Ok(statement),
    })
}

#[derive(Clone)]
struct Parser<'a> {
    lexer: Lexer<'a>,
}

impl<'a> Parser<'a> {
    /// `statements = [ statement ] { NEWLINE [ statement ] }`, one at a time.
    fn next_statement(&mut self, depth: Depth) -> Result<Option<Statement<'a>>, Error> {
        self.skip_newlines()?;
        if self.is_at_end_of_statement()? {
            return Ok(None);
        }
        let statement = Statement { line: self.lexer.line, action: self.statement(depth)? };
        if !self.is_at_end_of_statement()? {
            self.expect(Token::Newline)?;
        }
        Ok(Some(statement))
    }

    /// `statement = if | while | WORD "=" expression | item { item } [ "&" ]`
    fn statement(&mut self, depth: Depth) -> Result<Action<'a>, Error> {
        let mut ahead = self.lexer;
        match (ahead.take()?, ahead.take()?) {
            (Token::Word(name), Token::Symbol("=")) => {
                if KEYWORDS.contains(&name) || name.starts_with(|first: char| first.is_ascii_digit()) {
                    return Err(self.error(format!("{} cannot be a variable's name", quote(name))));
                }
                self.lexer = ahead;
                Ok(Action::Assign { name, value: self.expression(LEVELS, depth)? })
            }
            (Token::Reference(_), Token::Symbol("=")) => Err(self.error("Assign to a variable without its '$'")),
            (Token::Word("if"), _) => self.if_else(depth),
            (Token::Word("while"), _) => {
                self.lexer.take()?;
                Ok(Action::While { condition: self.parenthesised(depth)?, body: self.block(depth)? })
            }
            (Token::Word("else"), _) => Err(self.error("This 'else' follows no 'if'")),
            _ => self.command(),
        }
    }

    /// `if = "if" condition block [ { NEWLINE } "else" block ]`
    fn if_else(&mut self, depth: Depth) -> Result<Action<'a>, Error> {
        self.lexer.take()?;
        let (condition, then) = (self.parenthesised(depth)?, self.block(depth)?);
        let after_block = self.lexer;
        self.skip_newlines()?;
        let otherwise = if self.accept(Token::Word("else"))? {
            self.block(depth)?
        } else {
            self.lexer = after_block;
            Vec::new()
        };
        Ok(Action::If { condition, then, otherwise })
    }

    /// `block = { NEWLINE } "{" statements "}"`
    fn block(&mut self, depth: Depth) -> Result<Vec<Statement<'a>>, Error> {
        let header = self.lexer.line;
        self.skip_newlines()?;
        if self.lexer.peek()? == Token::End {
            return Err(Error::new(header, "Expected '{', found the end of the script"));
        }
        let line = self.lexer.line;
        self.expect(Token::Symbol("{"))?;
        let depth = depth.deeper(line)?;
        let statements = iter::from_fn(|| self.next_statement(depth).transpose()).collect::<Result<_, _>>()?;
        if self.accept(Token::Symbol("}"))? { Ok(statements) } else { Err(Error::new(line, "This '{' is not closed")) }
    }

    /// `command.items`, `command.background`
    fn command(&mut self) -> Result<Action<'a>, Error> {
        let name = self.item()?;
        let mut arguments = Vec::new();
        while !self.is_at_end_of_statement()? && self.lexer.peek()? != Token::Symbol("&") {
            arguments.push(self.item()?);
        }
        Ok(Action::Command { name, arguments, is_in_background: self.accept(Token::Symbol("&"))? })
    }

    /// `item = WORD | "-" DIGITS | STRING | REFERENCE`
    fn item(&mut self) -> Result<Expression<'a>, Error> {
        if let Some(integer) = self.lexer.take_negative_integer() {
            return Ok(Expression::text(integer));
        }
        match self.lexer.take()? {
            Token::Word(text) | Token::SingleQuoted(text) => Ok(Expression::text(text)),
            Token::DoubleQuoted(text) => interpolation(text, self.lexer.line),
            Token::Reference(name) => Ok(Expression::Reference(name)),
            symbol => Err(self.error(format!("In a command, {symbol} must be in quotes"))),
        }
    }

    /// From `expression` to `product`: the first of `levels`, between operands of the rest.
    fn expression(&mut self, levels: &[&[(&str, Operator)]], depth: Depth) -> Result<Expression<'a>, Error> {
        let Some((operators, tighter)) = levels.split_first() else { return self.unary(depth) };
        let first = self.expression(tighter, depth)?;
        let mut links = Vec::new();
        while let Some(operator) = self.accept_one_of(operators)? {
            links.push((operator, self.expression(tighter, depth)?));
        }
        Ok(if links.is_empty() { first } else { Expression::Chain(Box::new(first), links) })
    }

    /// `unary = { "!" | "-" } operand`
    fn unary(&mut self, depth: Depth) -> Result<Expression<'a>, Error> {
        let mut prefixes = Vec::new();
        while let Some(prefix) = self.accept_one_of(&[("!", Prefix::Not), ("-", Prefix::Minus)])? {
            prefixes.push(prefix);
        }
        let operand = match self.lexer.peek()? {
            Token::Word(digits) if is_digits(digits) => {
                // `value.range`: the lowest integer has no positive twin, so a literal takes its sign with it.
                let sign = prefixes.pop_if(|prefix| *prefix == Prefix::Minus).map_or("", |_| "-");
                self.integer(&format!("{sign}{digits}"))?
            }
            _ => self.operand(depth)?,
        };
        Ok(if prefixes.is_empty() { operand } else { Expression::Prefixed(prefixes, Box::new(operand)) })
    }

    fn integer(&mut self, literal: &str) -> Result<Expression<'a>, Error> {
        let integer = literal.parse().map_err(|_| self.error(format!("{} does not fit in 32 bits", quote(literal))))?;
        self.lexer.take()?;
        Ok(Expression::Literal(Value::Integer(integer)))
    }

    /// `operand = "true" | "false" | STRING | REFERENCE | "(" expression ")"`, digits aside.
    fn operand(&mut self, depth: Depth) -> Result<Expression<'a>, Error> {
        match self.lexer.peek()? {
            Token::Word(word @ ("true" | "false")) => {
                self.lexer.take()?;
                Ok(Expression::Literal(Value::Boolean(word == "true")))
            }
            Token::SingleQuoted(_) | Token::DoubleQuoted(_) | Token::Reference(_) => self.item(),
            Token::Symbol("(") => self.parenthesised(depth.deeper(self.lexer.line)?),
            found => Err(self.error(format!("Expected a value, found {found}"))),
        }
    }

    /// `"(" expression ")"`
    fn parenthesised(&mut self, depth: Depth) -> Result<Expression<'a>, Error> {
        self.expect(Token::Symbol("("))?;
        let inner = self.expression(LEVELS, depth)?;
        self.expect(Token::Symbol(")"))?;
        Ok(inner)
    }

    /// `source.lines`, `flow.layout`
    fn is_at_end_of_statement(&self) -> Result<bool, Error> {
        Ok(matches!(self.lexer.peek()?, Token::Newline | Token::End | Token::Symbol("}")))
    }

    fn skip_newlines(&mut self) -> Result<(), Error> {
        while self.accept(Token::Newline)? {}
        Ok(())
    }

    fn accept(&mut self, token: Token) -> Result<bool, Error> {
        let is_next = self.lexer.peek()? == token;
        if is_next {
            self.lexer.take()?;
        }
        Ok(is_next)
    }

    fn accept_one_of<T: Copy>(&mut self, symbols: &[(&str, T)]) -> Result<Option<T>, Error> {
        for &(symbol, meaning) in symbols {
            if self.accept(Token::Symbol(symbol))? {
                return Ok(Some(meaning));
            }
        }
        Ok(None)
    }

    fn expect(&mut self, token: Token) -> Result<(), Error> {
        if self.accept(token)? {
            return Ok(());
        }
        Err(self.error(format!("Expected {token}, found {}", self.lexer.peek()?)))
    }

    fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.lexer.line, message)
    }
}
