//! The evaluator.

use super::commands::Commands;
use super::host::Host;
use crate::code::instruction::{Address, Code, Counter, Instruction};
use crate::code::slots::{Slot, Slots};
use crate::error::{Cause, Error, Fault};
use crate::interpreter::Ending;
use crate::value::{Value, number};

pub fn run(code: &Code, slots: &mut Slots, host: &mut Host, step_limit: u64) -> Result<Ending, Error> {
    let mut current = 0;
    let result = execute(&code.instructions, &mut current, slots, &mut Commands::new(host), step_limit);
    let flushed = host.flush(); // `error.keeps-output`
    result.and_then(|ending| flushed.map(|()| ending)).map_err(|fault| fault.at(code.places[current]))
}

/// Leaves `current` at the instruction that ran last.
#[inline(never)]
fn execute(
    instructions: &[Instruction],
    current: &mut usize,
    slots: &mut Slots,
    commands: &mut Commands,
    mut steps_left: u64,
) -> Result<Ending, Fault> {
    let mut next: Address = 0;
    while let Some(instruction) = instructions.get(next as usize) {
        *current = next as usize;
        next += 1;
        match *instruction {
            Instruction::Require(variable) => _ = slots.read(variable)?,
            Instruction::Copy { from, into } => slots.set(into, slots.read(from)?.clone()),
            // `variable.dollar-prefix`
            Instruction::CopyEither { from, otherwise, into } => {
                slots.set(into, slots.get(from).map_or_else(|| slots.read(otherwise), Ok)?.clone());
            }
            Instruction::Interpolate { ref template, into } => {
                slots.set(into, Value::String(template.evaluate(slots)?));
            }
            Instruction::Calculate { operator, left, right, into } => match slots.numbers(left, right) {
                Some((left, right)) => slots.set_number(into, operator.on_numbers(left, right)?),
                None => slots.set(into, operator.apply(slots.read(left)?, slots.read(right)?)?),
            },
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
                let holds = match slots.numbers(left, right) {
                    Some((left, right)) => operator.holds(&left, &right),
                    None => operator.apply(slots.read(left)?, slots.read(right)?)?,
                };
                if holds == is {
                    next = to;
                }
            }
            // `for.no-turns`
            Instruction::StartFor { counter, done } => {
                let (start, end) = (bound(slots.read(counter.count)?)?, bound(slots.read(counter.end)?)?);
                slots.set_number(counter.end, end);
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
                let status = commands.run(command, slots)?;
                slots.set_number(Slot::STATUS, status.into());
            }
            Instruction::Exit { code } => return exit_status(slots.read(code)?).map(Ending::Exit), // `exit.stop`
            Instruction::BadGoto(ref goto) => return Err(goto.cause().into()), // `error.when-reached`
        }
        // Only a jump back can keep a program going for ever.
        if next as usize <= *current {
            steps_left = steps_left.checked_sub(1).ok_or_else(|| Fault::from(Cause::OutOfSteps))?;
            commands.host.poll()?;
        }
    }
    Ok(Ending::Finished)
}

/// Starts a turn unless `count` is past the end (`for.inclusive`, `for.last-value`).
#[inline(always)]
fn take_turn(slots: &mut Slots, counter: Counter, count: f64) -> Result<bool, Fault> {
    let is_due = count <= slots.read(counter.end)?.to_number()?;
    if is_due {
        slots.set_number(counter.count, count);
        slots.set_number(counter.variable, count);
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
