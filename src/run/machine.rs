//! The evaluator.

use super::commands::Commands;
use super::host::Host;
use crate::code::instruction::{Address, Code, Counter, Instruction};
use crate::code::slots::{Slot, Slots};
use crate::error::{Cause, Error, Fault};
use crate::interpreter::Ending;
use crate::value::{Value, number};

/// How often a busy program looks at the host's interrupt flag.
const STEPS_BETWEEN_POLLS: u64 = 256;

pub fn run(code: &Code, slots: &mut Slots, host: &mut Host, step_limit: u64) -> Result<Ending, Error> {
    let mut machine = Machine { slots, commands: Commands::new(host), current: 0 };
    let result = machine.execute(&code.instructions, step_limit);
    let flushed = machine.commands.host.flush(); // `error.keeps-output`
    result.and_then(|ending| flushed.map(|()| ending)).map_err(|fault| fault.at(code.places[machine.current]))
}

struct Machine<'m, 'h> {
    slots: &'m mut Slots,
    commands: Commands<'m, 'h>,
    /// The instruction that is running, or ran last.
    current: usize,
}

impl Machine<'_, '_> {
    fn execute(&mut self, instructions: &[Instruction], mut steps_left: u64) -> Result<Ending, Fault> {
        let slots = &mut *self.slots;
        let mut next: Address = 0;
        while let Some(instruction) = instructions.get(next as usize) {
            self.current = next as usize;
            next += 1;
            if steps_left.is_multiple_of(STEPS_BETWEEN_POLLS) {
                self.commands.host.poll()?;
                if steps_left == 0 {
                    return Err(Cause::OutOfSteps.into());
                }
            }
            steps_left -= 1;

            match *instruction {
                Instruction::Copy { from, into } => slots.set(into, slots.read(from)?.clone()),
                // `variable.dollar-prefix`
                Instruction::CopyEither { from, otherwise, into } => {
                    slots.set(into, slots.get(from).map_or_else(|| slots.read(otherwise), Ok)?.clone());
                }
                Instruction::Interpolate { ref template, into } => {
                    slots.set(into, Value::String(template.evaluate(slots)?));
                }
                Instruction::Calculate { operator, left, right, into } => {
                    slots.set(into, operator.apply(slots.read(left)?, slots.read(right)?)?);
                }
                Instruction::Compare { operator, left, right, into } => {
                    slots.set(into, Value::Boolean(operator.apply(slots.read(left)?, slots.read(right)?)?));
                }
                Instruction::Jump { to } => next = to,
                Instruction::JumpIf { condition, is, to } => {
                    if slots.read(condition)?.is_truthy() == is {
                        next = to;
                    }
                }
                Instruction::JumpIfComparison { operator, left, right, is, to } => {
                    if operator.apply(slots.read(left)?, slots.read(right)?)? == is {
                        next = to;
                    }
                }
                // `for.no-turns`
                Instruction::StartFor { counter, done } => {
                    let (start, end) = (bound(slots.read(counter.count)?)?, bound(slots.read(counter.end)?)?);
                    slots.set(counter.end, Value::Number(end));
                    if !take_turn(slots, counter, start)? {
                        next = done;
                    }
                }
                // `for.fractions`
                Instruction::RepeatFor { counter, body } => {
                    if take_turn(slots, counter, slots.read(counter.count)?.to_number()? + 1.0)? {
                        next = body;
                    }
                }
                // `status.last`, `status.only-commands`
                Instruction::Command(ref command) => {
                    let status = self.commands.run(command, slots)?;
                    slots.set(Slot::STATUS, Value::Number(status.into()));
                }
                Instruction::Exit { code } => return exit_status(slots.read(code)?).map(Ending::Exit), // `exit.stop`
                Instruction::BadGoto(ref goto) => return Err(goto.cause().into()), // `error.when-reached`
            }
        }
        Ok(Ending::Finished)
    }
}

/// Starts a turn unless `count` is past the end (`for.inclusive`, `for.last-value`).
#[inline(always)]
fn take_turn(slots: &mut Slots, counter: Counter, count: f64) -> Result<bool, Fault> {
    let is_due = count <= slots.read(counter.end)?.to_number()?;
    if is_due {
        slots.set(counter.count, Value::Number(count));
        slots.set(counter.variable, Value::Number(count));
    }
    Ok(is_due)
}

/// `for.bound-limit`
fn bound(value: &Value) -> Result<f64, Fault> {
    let bound = value.to_number()?;
    if bound.abs() < number::EXACT_BELOW { Ok(bound) } else { Err(Cause::HugeBound.into()) }
}

/// `exit.code`, `exit.range`
fn exit_status(value: &Value) -> Result<u8, Fault> {
    let status = number::as_whole(value.to_number()?).and_then(|whole| whole.try_into().ok());
    status.ok_or_else(|| Cause::BadExitCode(value.describe()).into())
}
