//! Statements and blocks.

use std::iter;

use sibling_common::{Error, parse_first};

use super::lexer::Token;
use super::parser::{Context, Parser};
use super::tree::{Expression, Statement, Variable};

/// `script = statements`
pub fn parse(text: &str) -> Result<impl Iterator<Item = Result<Statement, Error>>, Error> {
    let mut parser = Parser::new(text)?;
    parse_first(move || match parser.next_statement(Context::default())? {
        None if parser.token != Token::End => Err(parser.error("This '}' closes no block")),
        statement => Ok(statement),
    })
}

impl Parser<'_> {
    /// `block = "{" statements "}"`
    pub fn block(&mut self, context: Context) -> Result<Box<[Statement]>, Error> {
        let line = self.line;
        if !self.accept(Token::Symbol("{"))? {
            return Err(self.expected("'{'"));
        }
        let statements = iter::from_fn(|| self.next_statement(context).transpose()).collect::<Result<_, _>>()?;
        if self.accept(Token::Symbol("}"))? { Ok(statements) } else { Err(Error::new(line, "This '{' is not closed")) }
    }

    /// `statements = [ statement ] { ( NEWLINE | ";" ) [ statement ] }`, one at a time.
    fn next_statement(&mut self, context: Context) -> Result<Option<Statement>, Error> {
        while self.accept(Token::Newline)? || self.accept(Token::Symbol(";"))? {} // `flow.empty`
        if self.is_at_end_of_statement() {
            return Ok(None);
        }
        let statement = self.statement(context)?;
        if self.is_at_end_of_statement() {
            Ok(Some(statement))
        } else {
            Err(self.expected("';' or the end of the line"))
        }
    }

    fn statement(&mut self, context: Context) -> Result<Statement, Error> {
        Ok(match self.token {
            Token::Keyword("internal" | "public" | "let" | "var") => self.declaration(context)?,
            // `flow.outside-loop`
            Token::Keyword("break" | "continue") if !context.is_in_loop => {
                return Err(self.error(format!("{} is not in the body of a loop", self.token)));
            }
            Token::Keyword("break") => {
                self.advance()?;
                Statement::Break(if self.is_at_end_of_statement() { None } else { Some(self.pipeline(context)?) })
            }
            Token::Keyword("continue") => {
                self.advance()?;
                Statement::Continue
            }
            Token::Variable(_) if self.is_before_assignment()? => {
                let (variable, value) = self.assignment(context)?;
                Statement::Assign { variable, value }
            }
            _ => Statement::Expression(self.pipeline(context)?),
        })
    }

    fn is_before_assignment(&self) -> Result<bool, Error> {
        let mut ahead = self.clone();
        ahead.advance()?;
        Ok(ahead.token == Token::Symbol("="))
    }

    /// `[ "internal" | "public" ] ( "let" | "var" ) VARIABLE "=" pipeline`
    fn declaration(&mut self, context: Context) -> Result<Statement, Error> {
        let is_public = !self.accept(Token::Keyword("internal"))? && self.accept(Token::Keyword("public"))?;
        let is_mutable = self.accept(Token::Keyword("var"))?;
        if !is_mutable && !self.accept(Token::Keyword("let"))? {
            return Err(self.expected("'let' or 'var'"));
        }
        let (variable, value) = self.assignment(context)?;
        Ok(Statement::Declare { variable, is_public, is_mutable, value })
    }

    /// `VARIABLE "=" pipeline`
    fn assignment(&mut self, context: Context) -> Result<(Box<Variable>, Expression), Error> {
        let Token::Variable(variable) = self.token.clone() else {
            return Err(self.expected("a variable with its '$'"));
        };
        self.advance()?;
        if self.accept_infix("=")? { Ok((variable.into(), self.pipeline(context)?)) } else { Err(self.expected("'='")) }
    }
}
