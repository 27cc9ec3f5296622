//! The phases, put together.

use crate::error::Error;
use crate::flatten::{Instruction, flatten};
use crate::run::host::Host;
use crate::run::machine::{self, Ending};
use crate::syntax::statement;
use crate::variables::Variables;

/// Runs programs. Variables and `$?` last from one program to the next, even past an error.
#[derive(Default)]
pub struct Interpreter {
    pub(crate) variables: Variables,
    step_limit: Option<u64>,
}

impl Interpreter {
    /// An interpreter with no variables and no step limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Halts each program that takes more steps than this. A step is a jump, such as a turn of a loop or a `goto`.
    pub fn step_limit(self, steps: u64) -> Self {
        Self { step_limit: Some(steps), ..self }
    }

    /// Runs a program to its end.
    ///
    /// # Errors
    /// Whatever halted the program. What it printed before that has been delivered.
    pub fn run(&mut self, source: &str, host: &mut Host<'_>) -> Result<Ending, Error> {
        self.variables.forget_undefined();
        // `error.syntax`, `error.parse-first`: a syntax error on any line halts the program before a statement has run.
        let program = flatten(statement::program(source, &mut self.variables)?)?;
        machine::run(&program, &mut self.variables, host, self.step_limit.unwrap_or(u64::MAX))
    }
}

/// The errors that show without running: the first syntax error, or else every `goto` that cannot succeed.
pub fn check(source: &str) -> Vec<Error> {
    let bad_goto = |(place, instruction)| match instruction {
        Instruction::BadGoto(cause, label) => Some(cause(label.to_owned()).at(place)),
        _ => None,
    };
    match statement::program(source, &mut Variables::default()).and_then(flatten) {
        Ok(program) => program.instructions.into_iter().filter_map(bad_goto).collect(),
        Err(error) => vec![error],
    }
}
