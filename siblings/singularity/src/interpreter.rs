//! Running the tree.

use std::collections::HashMap;
use std::process::Child;

use sibling_common::limits::check_memory;
use sibling_common::program::Program;
use sibling_common::{Error, join, print, print_to_stderr, quote};

use crate::tree::{Action, Expression, Prefix, Statement};
use crate::value::{Operator, Value};

/// Gives the script's exit status. `numbered` holds `$0`, `$1` and so on.
pub fn run<'a>(
    mut statements: impl Iterator<Item = Result<Statement<'a>, Error>>,
    numbered: Vec<String>,
) -> Result<u8, Error> {
    let mut interpreter = Interpreter { variables: HashMap::new(), numbered, status: 0, background: Vec::new() };
    match statements.try_for_each(|statement| interpreter.statement(&statement?)) {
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
    numbered: Vec<String>,
    /// `command.status`
    status: u8,
    /// Kept only so that those that end can be reaped.
    background: Vec<Child>,
}

impl<'a> Interpreter<'a> {
    fn block(&mut self, statements: &[Statement<'a>]) -> Result<(), Stop> {
        statements.iter().try_for_each(|statement| self.statement(statement))
    }

    fn statement(&mut self, &Statement { line, ref action }: &Statement<'a>) -> Result<(), Stop> {
        match action {
            // `variable.assign`
            Action::Assign { name, value } => {
                let value = self.evaluate(value, line)?;
                self.variables.insert(name, value);
            }
            Action::Command { name, arguments, is_in_background } => {
                let name = self.evaluate(name, line)?.into_string();
                let arguments = arguments.iter().map(|item| self.evaluate(item, line)).collect::<Result<_, _>>()?;
                self.status = self.command(&name, arguments, *is_in_background, line)?;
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
    fn command(&mut self, name: &str, arguments: Vec<Value>, is_in_background: bool, line: usize) -> Result<u8, Stop> {
        if name == "exit" {
            // `command.exit`, `command.exit-argument`
            return Err(match &arguments[..] {
                [] => Stop::Exit(self.status),
                [status] => Stop::Exit(status.to_integer(line)? as u8),
                _ => Error::new(line, "'exit' takes at most one argument").into(),
            });
        }
        let arguments: Vec<String> = arguments.into_iter().map(Value::into_string).collect();
        let program = || Program::find(name.as_ref(), &arguments, &[], line);
        match name {
            "echo" => print(&join(&arguments, " ", "\n", line)?, line)?, // `command.echo`
            "decho" => print_to_stderr(&join(&arguments, " ", "\n", line)?, line)?, // `command.decho`
            // `command.background`
            _ if is_in_background => {
                self.background.retain_mut(|child| matches!(child.try_wait(), Ok(None)));
                self.background.push(program()?.start_in_background()?);
            }
            _ => return Ok(program()?.start(None, None)?.wait()?), // `command.program`
        }
        Ok(0)
    }

    fn evaluate(&self, expression: &Expression, line: usize) -> Result<Value, Error> {
        check_memory(line)?;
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
            ("#", _) => self.numbered.len().try_into().ok().map(Value::Integer),
            (_, Ok(number)) => self.numbered.get(number).cloned().map(Value::String),
            _ => self.variables.get(name).cloned(),
        }
    }
}
