//! Pipelines, commands and their words.

use sibling_common::Error;

use super::expression::LEVELS;
use super::lexer::{DOUBLE_BACKTICK, Token};
use super::parser::{Context, Parser};
use super::tree::{Command, Expression, Form, Pipeline};

/// Each stage of a running pipeline holds a few file descriptors.
const MOST_COMMANDS: usize = 100;

impl Parser<'_> {
    /// `pipeline = ( command | or ) { "|" command }`
    pub fn pipeline(&mut self, context: Context) -> Result<Expression, Error> {
        let line = self.line;
        let (feed, mut commands) = if self.is_at_command() {
            (None, vec![self.command(context)?])
        } else {
            let expression = self.chain(LEVELS, context)?;
            if self.token != Token::Symbol("|") {
                return Ok(expression);
            }
            (Some(Box::new(expression)), Vec::new()) // `pipeline.expression`
        };
        while self.accept_infix("|")? {
            if !self.is_at_command() {
                return Err(self.expected("a command"));
            } else if commands.len() == MOST_COMMANDS {
                return Err(Error::limit(self.line, "The pipeline", MOST_COMMANDS, "commands"));
            }
            commands.push(self.command(context)?);
        }
        Ok(Form::Pipeline(Pipeline { feed, commands: commands.into() }).at(line))
    }

    /// `command.start`
    fn is_at_command(&self) -> bool {
        matches!(self.token, Token::Identifier(_) | Token::Symbol("/")) || self.is_at_backticks()
    }

    fn is_at_backticks(&self) -> bool {
        matches!(self.token, Token::SingleBackticked(_) | Token::Opening(DOUBLE_BACKTICK))
    }

    fn is_at_end_of_command(&self) -> bool {
        self.is_at_end_of_statement() || matches!(self.token, Token::Symbol("|" | ")" | "{"))
    }

    /// `command = word { word }`
    fn command(&mut self, context: Context) -> Result<Command, Error> {
        let (name, has_backticks) = self.word(context)?;
        let mut parameters = Vec::new();
        while !self.is_at_end_of_command() {
            parameters.push(self.word(context)?.0);
        }
        Ok(Command { name, has_backticks, parameters: parameters.into() })
    }

    /// `word = fragment { fragment }`, and whether it has backticks.
    fn word(&mut self, context: Context) -> Result<(Expression, bool), Error> {
        let line = self.line;
        let (mut fragments, mut has_backticks) = (Vec::new(), false);
        while fragments.is_empty() || !(self.is_spaced || self.is_at_end_of_command()) {
            has_backticks |= self.is_at_backticks();
            fragments.push(self.fragment(context)?);
        }
        let word = match <[Expression; 1]>::try_from(fragments) {
            Ok([fragment]) => fragment,
            Err(fragments) => Form::Text(fragments.into()).at(line),
        };
        Ok((word, has_backticks))
    }

    /// `fragment = IDENTIFIER | SYMBOL | STRING | BACKTICKS | VARIABLE | "(" pipeline ")"`
    fn fragment(&mut self, context: Context) -> Result<Expression, Error> {
        let line = self.line;
        let form = match &self.token {
            Token::Symbol("!") => return Err(self.error("In a command, '!' must be quoted or escaped")),
            // `command.digits`, `command.backticks`
            Token::Identifier(text) | Token::Integer(text) | Token::SingleBackticked(text) => {
                Form::string(text.as_str())
            }
            Token::Keyword(text) | Token::Symbol(text) if *text != "(" => Form::string(*text),
            Token::Opening(mark) => self.interpolation(mark, context)?,
            _ => return self.operand(context),
        };
        self.advance()?;
        Ok(form.at(line))
    }
}
