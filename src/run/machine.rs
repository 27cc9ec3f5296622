//! What each statement does, once it is flat.

use super::command;
use super::evaluate::Evaluator;
use super::host::Host;
use crate::error::{Cause, Error, Fault, START};
use crate::flatten::{Instruction, Loop, Program};
use crate::value::{Value, number};
use crate::variables::{Slot, Variables};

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
            Self::Finished => 0, // `exit.end-of-program`: running past the last line gives 0, whatever `$?` is.
            Self::Exit(status) => status,
        }
    }
}

pub fn run(program: &Program, variables: &mut Variables, host: &mut Host, step_limit: u64) -> Result<Ending, Error> {
    let mut evaluator = Evaluator { variables, place: START };
    let result = execute(program, &mut evaluator, host, step_limit);
    // `error.keeps-output`: all that was printed is delivered, even when an error has halted the program.
    let flushed = host.flush();
    result.and_then(|ending| flushed.map(|()| ending)).map_err(|fault| fault.at(evaluator.place))
}

/// `error.when-reached`: every error in here happens only when its statement runs, and the first halts the program.
fn execute(program: &Program, evaluator: &mut Evaluator, host: &mut Host, mut steps: u64) -> Result<Ending, Fault> {
    // A `for` loop's counter is found by the mark of its body.
    let mut counters = vec![Counter::default(); program.marks.len()];
    // `source.lines`: statements run from the top down, unless one jumps.
    let mut next = 0;
    while let Some((place, instruction)) = program.instructions.get(next) {
        evaluator.place = *place;
        next += 1;
        let target = match instruction {
            // `variable.declare`: the expression is evaluated, and its value is stored under the name.
            // `variable.reassign`: that replaces any old value, of any type, which the expression could still see.
            Instruction::Var(variable, expression) => {
                let value = evaluator.evaluate(expression)?;
                evaluator.variables.set(*variable, value);
                None
            }
            Instruction::Jump(mark) => Some(mark),
            Instruction::JumpIf(condition, mark) => evaluator.evaluate(condition)?.is_truthy().then_some(mark),
            Instruction::JumpUnless(condition, mark) => (!evaluator.evaluate(condition)?.is_truthy()).then_some(mark),
            // `for.bounds-once`: at the header only, the start is evaluated, then the end, and then both are needed as
            // numbers. The body cannot change them.
            Instruction::StartFor(variable, range, Loop { body, done, .. }) => {
                let (start, end) = (evaluator.evaluate(&range.0)?, evaluator.evaluate(&range.1)?);
                evaluator.place = *place;
                counters[*body] = Counter { count: bound(&start)?, end: bound(&end)? };
                // `for.no-turns`: a start above the end skips the body, and leaves the variable as it was.
                (!counters[*body].start_turn(*variable, evaluator.variables)).then_some(done)
            }
            // `for.fractions`: the count starts unrounded and grows by 1 after each turn: `0.5 to 2` is 0.5 and 1.5.
            Instruction::RepeatFor(variable, Loop { body, .. }) => {
                counters[*body].count += 1.0;
                counters[*body].start_turn(*variable, evaluator.variables).then_some(body)
            }
            // `goto.unknown`, `goto.into-for`: such a `goto` is an error when it is reached, and harmless otherwise.
            Instruction::BadGoto(cause, label) => return Err(cause((*label).to_owned()).into()),
            // `exit.stop`: no further statement runs. `exit.code`: the expression's value is the exit status.
            Instruction::Exit(code) => return exit_status(&evaluator.evaluate(code)?).map(Ending::Exit),
            // `status.only-commands`: every command sets `$?`, once it has run, and no other statement does.
            Instruction::Command(command) => {
                evaluator.variables.status = command::run(command, evaluator.variables, host)?;
                if host.output_is_watched {
                    host.flush()?;
                }
                None
            }
        };
        // Only jumps can keep a program going for ever, so this is where the host may stop it.
        if let Some(&mark) = target {
            steps = steps.checked_sub(1).ok_or_else(|| Box::new(Cause::OutOfSteps))?;
            host.poll_interrupt()?;
            next = program.marks[mark];
        }
    }
    Ok(Ending::Finished)
}

/// `for.own-count`: each loop keeps its count here, so assigning to its variable does not change the count.
#[derive(Clone, Default)]
struct Counter {
    count: f64,
    end: f64,
}

impl Counter {
    /// `for.inclusive`: there is a turn for each count up to and including the end, with the variable set to it.
    /// `for.last-value`: the count that passes the end is not stored, so the variable keeps what it last held.
    fn start_turn(&self, variable: Slot, variables: &mut Variables) -> bool {
        let is_due = self.count <= self.end;
        if is_due {
            variables.set(variable, Value::Number(self.count));
        }
        is_due
    }
}

/// `for.bound-limit`: a bound whose magnitude is 2^53 or more is an error, even if there would be no turns.
fn bound(value: &Value) -> Result<f64, Fault> {
    let bound = value.to_number()?;
    if bound.abs() < number::EXACT_BELOW { Ok(bound) } else { Err(Cause::HugeBound.into()) }
}

/// `exit.range`: a number is needed, and it is an error unless it is whole and from 0 to 255.
fn exit_status(value: &Value) -> Result<u8, Fault> {
    let status = number::as_whole(value.to_number()?).and_then(|whole| u8::try_from(whole).ok());
    status.ok_or_else(|| Cause::BadExitCode(value.describe()).into())
}
