//! Statements and expressions.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use sibling_common::Error;
use sibling_common::limits::check_memory;
use sibling_common::program::Program;

use super::Stop;
use super::builtin::{self, Job};
use super::pipeline::{self, Destination, Stage, Work};
use super::scopes::{Binding, Scopes};
use crate::syntax::tree::{Command, Expression, Form, Link, Pipeline, Statement};
use crate::value::{self, Value};

/// Gives the script's exit status.
pub fn script(mut statements: impl Iterator<Item = Result<Statement, Error>>) -> Result<u8, Error> {
    let mut interpreter = Interpreter { scopes: Scopes::new() };
    interpreter.scopes.enter();
    match statements.try_for_each(|statement| interpreter.statement(&statement?).map(drop)) {
        Ok(()) => Ok(0),
        Err(Stop::Exit(status)) => Ok(status),
        Err(Stop::Error(error)) => Err(error),
        Err(Stop::Break(_) | Stop::Continue) => unreachable!("the parser keeps these inside loops"),
    }
}

struct Interpreter {
    scopes: Scopes,
}

impl Interpreter {
    /// `flow.block`
    fn block(&mut self, statements: &[Statement]) -> Result<Value, Stop> {
        self.scopes.enter();
        let outcome = statements.iter().try_fold(Value::Void, |_, statement| self.statement(statement));
        self.scopes.leave();
        outcome
    }

    fn statement(&mut self, statement: &Statement) -> Result<Value, Stop> {
        match statement {
            &Statement::Declare { ref variable, is_public, is_mutable, ref value } => {
                self.scopes.vacancy(variable)?; // `variable.target-first`
                let value = self.assignable(value)?;
                self.scopes.vacancy(variable)?.insert(Binding { value, is_public, is_mutable });
                Ok(Value::Void)
            }
            Statement::Assign { variable, value } => {
                self.scopes.target(variable)?; // `variable.target-first`
                let value = self.assignable(value)?;
                *self.scopes.target(variable)? = value;
                Ok(Value::Void)
            }
            Statement::Break(Some(value)) => Err(Stop::Break(self.evaluate(value)?)),
            Statement::Break(None) => Err(Stop::Break(Value::Void)),
            Statement::Continue => Err(Stop::Continue),
            // `command.capture-context`
            Statement::Expression(Expression { form: Form::Pipeline(pipeline), .. }) => {
                self.pipeline(pipeline, Destination::Printed)
            }
            Statement::Expression(expression) => self.evaluate(expression),
        }
    }

    fn evaluate(&mut self, expression: &Expression) -> Result<Value, Stop> {
        let line = expression.line;
        check_memory(line)?;
        Ok(match &expression.form {
            Form::Literal(value) => value.clone(),
            Form::Variable(variable) => self.scopes.read(variable)?,
            // `command.word`, `string.interpolation`
            Form::Text(parts) => {
                let mut text = Vec::new();
                for part in parts {
                    value::append(&mut text, &self.text(part)?, part.line)?;
                }
                Value::String(text)
            }
            Form::Parenthesised(inner) => self.evaluate(inner)?,
            Form::Prefixed(prefixes, operand) => {
                prefixes.iter().try_rfold(self.evaluate(operand)?, |value, prefix| prefix.apply(value, line))?
            }
            Form::Chain(first, links) => self.chain(first, links)?,
            // `flow.if`
            Form::If { condition, then, otherwise } => {
                let chosen = if self.holds(condition)? { then } else { otherwise };
                self.block(chosen)?
            }
            Form::While { condition, body } => self.while_loop(condition, body)?,
            Form::Pipeline(pipeline) => self.pipeline(pipeline, Destination::Captured)?,
        })
    }

    /// `operator.grouping`
    fn chain(&mut self, first: &Expression, links: &[Link]) -> Result<Value, Stop> {
        let mut value = self.evaluate(first)?;
        for Link { line, operator, operand } in links {
            if !operator.is_settled_by(&value, *line)? {
                value = operator.apply(value, self.evaluate(operand)?, *line)?;
            }
        }
        Ok(value)
    }

    /// `flow.while`
    fn while_loop(&mut self, condition: &Expression, body: &[Statement]) -> Result<Value, Stop> {
        let mut last = Value::Void;
        while self.holds(condition)? {
            last = match self.block(body) {
                Err(Stop::Break(value)) => return Ok(value), // `flow.break`
                Err(Stop::Continue) => Value::Void,          // `flow.continue`
                turn => turn?,
            };
        }
        Ok(last)
    }

    /// `pipeline.order`
    fn pipeline(&mut self, pipeline: &Pipeline, destination: Destination) -> Result<Value, Stop> {
        let mut stages = Vec::new();
        if let Some(feed) = &pipeline.feed {
            stages.push(Stage { line: feed.line, work: Work::Builtin(Job::Write(self.text(feed)?)) }); // `pipeline.text`
        }
        for command in &pipeline.commands {
            stages.push(self.stage(command)?);
        }
        Ok(pipeline::run(stages, destination)?)
    }

    /// `command.program`, `command.backticks`
    fn stage(&mut self, command: &Command) -> Result<Stage, Stop> {
        let line = command.name.line;
        let name = self.text(&command.name)?;
        let parameters = command.parameters.iter().map(|word| self.text(word)).collect::<Result<Vec<_>, _>>()?;
        let job =
            if command.has_backticks { None } else { builtin::prepare(&name, &parameters, &mut self.scopes, line)? };
        let work = match job {
            Some(job) => Work::Builtin(job),
            None => Work::Program(Box::new(self.program(&name, &parameters, line)?)),
        };
        Ok(Stage { line, work })
    }

    /// `command.surroundings`, `variable.access`
    fn program(&self, name: &[u8], parameters: &[Vec<u8>], line: usize) -> Result<Program, Error> {
        let mut texts = Vec::new();
        for (variable, value) in self.scopes.public() {
            check_memory(line)?;
            texts.push((variable, value.clone().into_text(line)?));
        }
        let variables: Vec<_> = texts.iter().map(|(variable, text)| (*variable, OsStr::from_bytes(text))).collect();
        let parameters: Vec<_> = parameters.iter().map(|parameter| OsStr::from_bytes(parameter)).collect();
        Program::find(OsStr::from_bytes(name), &parameters, &variables, line)
    }

    /// `flow.condition`
    fn holds(&mut self, condition: &Expression) -> Result<bool, Stop> {
        match self.evaluate(condition)? {
            Value::Bool(truth) => Ok(truth),
            other => {
                Err(Error::new(condition.line, format!("A condition must be Bool, not {}", other.type_name())).into())
            }
        }
    }

    /// `value.void-assignment`
    fn assignable(&mut self, expression: &Expression) -> Result<Value, Stop> {
        match self.evaluate(expression)? {
            Value::Void => Err(Error::new(expression.line, "Void cannot be assigned to a variable").into()),
            value => Ok(value),
        }
    }

    fn text(&mut self, expression: &Expression) -> Result<Vec<u8>, Stop> {
        Ok(self.evaluate(expression)?.into_text(expression.line)?)
    }
}
