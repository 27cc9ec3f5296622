//! Running the tree.

use std::collections::HashMap;

use sibling_common::program::{self, Running};
use sibling_common::{Error, print, quote, warn};

use crate::tree::{Action, Expression, Prefix, Statement};
use crate::value::{Operator, Value};

/// Gives the script's exit status.
pub fn run(statements: &[Statement], arguments: &[String]) -> Result<u8, Error> {
    let mut interpreter = Interpreter { variables: HashMap::new(), arguments, status: 0 };
    match interpreter.block(statements) {
        Ok(()) => Ok(interpreter.status), // `command.end`
        Err(Stop::Exit(status)) => Ok(status),
        Err(Stop::Error(error)) => Err(error),
    }
}

/// What ends a script early.
enum Stop {
    Exit(u8),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

struct Interpreter<'a> {
    /// `variable.scope`
    variables: HashMap<&'a str, Value>,
    arguments: &'a [String],
    /// `command.status`
    status: u8,
}

impl<'a> Interpreter<'a> {
    fn block(&mut self, statements: &[Statement<'a>]) -> Result<(), Stop> {
        statements.iter().try_for_each(|statement| self.statement(&statement.action, statement.line))
    }

    fn statement(&mut self, action: &Action<'a>, line: usize) -> Result<(), Stop> {
        match action {
            // `variable.assign`
            Action::Assign { name, value } => {
                let value = self.evaluate(value, line)?;
                self.variables.insert(name, value);
            }
            Action::Command { name, arguments } => {
                let name = self.evaluate(name, line)?.into_string();
                let arguments = arguments.iter().map(|item| self.evaluate(item, line)).collect::<Result<_, _>>()?;
                self.status = self.command(&name, arguments, line)?;
            }
            // `flow.if`
            Action::If { condition, then, otherwise } => {
                self.block(if self.holds(condition, line)? { then } else { otherwise })?;
            }
            // `flow.while`
            Action::While { condition, body } => {
                while self.holds(condition, line)? {
                    self.block(body)?;
                }
            }
        }
        Ok(())
    }

    /// `flow.condition`
    fn holds(&self, condition: &Expression, line: usize) -> Result<bool, Error> {
        self.evaluate(condition, line)?.to_boolean(line)
    }

    /// Gives the command's status.
    fn command(&self, name: &str, arguments: Vec<Value>, line: usize) -> Result<u8, Stop> {
        if name == "exit" {
            // `command.exit`, `command.exit-argument`
            return Err(match &arguments[..] {
                [] => Stop::Exit(self.status),
                [status] => Stop::Exit(status.to_integer(line)? as u8),
                _ => Error::new(line, "'exit' takes at most one argument").into(),
            });
        }
        let arguments: Vec<String> = arguments.into_iter().map(Value::into_string).collect();
        match name {
            "echo" => print((arguments.join(" ") + "\n").as_bytes(), line)?, // `command.echo`
            "decho" => warn(&arguments.join(" ")),                           // `command.decho`
            // `command.program`
            _ => {
                let mut program = program::find(name, line)?;
                program.args(arguments);
                return Ok(Running::start(program, line)?.wait()?);
            }
        }
        Ok(0)
    }

    fn evaluate(&self, expression: &Expression, line: usize) -> Result<Value, Error> {
        match expression {
            Expression::Literal(value) => Ok(value.clone()),
            // `variable.undefined`
            Expression::Reference(name) => {
                self.read(name).ok_or_else(|| Error::new(line, format!("Undefined variable {}", quote(name))))
            }
            Expression::Interpolation(parts) => parts
                .iter()
                .try_fold(Value::String(String::new()), |text, part| text.join(self.evaluate(part, line)?, line)),
            Expression::Prefixed(prefixes, operand) => {
                prefixes.iter().try_rfold(self.evaluate(operand, line)?, |value, prefix| match prefix {
                    Prefix::Not => Ok(Value::Boolean(!value.to_boolean(line)?)),
                    Prefix::Minus => Ok(Value::Integer(value.to_integer(line)?.wrapping_neg())),
                })
            }
            Expression::Chain(first, links) => self.chain(first, links, line),
        }
    }

    fn chain(&self, first: &Expression, links: &[(Operator, Expression)], line: usize) -> Result<Value, Error> {
        let mut value = self.evaluate(first, line)?;
        for (operator, operand) in links {
            value = match operator.settle(&value, line)? {
                Some(result) => Value::Boolean(result),
                None => operator.apply(value, self.evaluate(operand, line)?, line)?,
            };
        }
        Ok(value)
    }

    /// `variable.reference`, `variable.arguments`
    fn read(&self, name: &str) -> Option<Value> {
        match (name, name.parse::<usize>()) {
            ("?", _) => Some(Value::Integer(self.status.into())),
            ("#", _) => self.arguments.len().try_into().ok().map(Value::Integer),
            (_, Ok(number)) => self.arguments.get(number.checked_sub(1)?).cloned().map(Value::String),
            _ => self.variables.get(name).cloned(),
        }
    }
}
