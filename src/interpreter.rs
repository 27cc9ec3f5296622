//! The phases, put together.

use crate::code::instruction::{Code, Instruction};
use crate::code::slots::Slots;
use crate::error::Error;
use crate::run::host::Host;
use crate::run::machine;
use crate::{code, syntax};

/// Runs programs. Variables and `$?` last from one program to the next, even past an error.
pub struct Interpreter {
    pub(crate) slots: Slots,
    step_limit: u64,
}

impl Default for Interpreter {
    fn default() -> Self {
        Self::new()
    }
}

impl Interpreter {
    /// An interpreter with no variables and no step limit.
    pub fn new() -> Self {
        Self { slots: Slots::new(), step_limit: u64::MAX }
    }

    /// Halts each program that takes more steps than this. A step is a jump, such as a turn of a loop or a `goto`.
    pub fn step_limit(self, steps: u64) -> Self {
        Self { step_limit: steps, ..self }
    }

    /// Runs a program to its end.
    ///
    /// # Errors
    /// Whatever halted the program. What it printed before that has been delivered.
    pub fn run(&mut self, source: &str, host: &mut Host<'_>) -> Result<Ending, Error> {
        self.slots = self.slots.carry_over();
        let code = compile(source, &mut self.slots)?; // `error.parse-first`
        machine::run(&code, &mut self.slots, host, self.step_limit)
    }
}

/// How a program ended without an error.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// It ran past its last line.
    Finished,
    /// It ran `exit`, with this status.
    Exit(u8),
}

impl Ending {
    /// The program's exit status.
    pub fn status(self) -> u8 {
        match self {
            Self::Finished => 0, // `exit.end-of-program`
            Self::Exit(status) => status,
        }
    }
}

/// The errors that show without running: the first syntax error, or else every `goto` that cannot succeed.
pub fn check(source: &str) -> Vec<Error> {
    let code = match compile(source, &mut Slots::new()) {
        Ok(code) => code,
        Err(error) => return vec![error],
    };
    let bad_goto = |(instruction, place): (&Instruction, _)| match instruction {
        Instruction::BadGoto(goto) => Some(goto.cause().at(place)),
        _ => None,
    };
    code.instructions.iter().zip(code.places).filter_map(bad_goto).collect()
}

fn compile(source: &str, slots: &mut Slots) -> Result<Code, Error> {
    code::lower(&syntax::program(source)?, slots)
}
