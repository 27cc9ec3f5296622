//! The evaluator.

use std::slice;

use super::commands::Commands;
use super::host::{Host, Interrupt};
use crate::code::instruction::{Address, Code, Counter, Instruction, Operands};
use crate::code::slots::{Slot, Slots};
use crate::error::{Cause, Error, Fault};
use crate::interpreter::Ending;
use crate::value::{Arithmetic, Comparison, Value, number};

#[inline(never)]
pub fn run(code: &Code, slots: &mut Slots, host: &mut Host, step_limit: u64) -> Result<Ending, Error> {
    let (all, interrupt) = (&code.instructions[..], &host.interrupt.clone());
    let mut cursor = Cursor { all, upcoming: all.iter(), steps_left: step_limit, interrupt };
    let result = execute(&mut cursor, slots, &mut Commands::new(host));
    let flushed = host.flush(); // `error.keeps-output`
    let place = || code.places[all.len() - cursor.upcoming.len() - 1];
    result.and_then(|ending| flushed.map(|()| ending)).map_err(|fault| fault.at(place()))
}

#[inline(always)]
fn execute(cursor: &mut Cursor, slots: &mut Slots, commands: &mut Commands) -> Result<Ending, Fault> {
    while let Some(instruction) = cursor.upcoming.next() {
        match *instruction {
            Instruction::Require(variable) => _ = slots.read(variable)?,
            Instruction::Copy { from, into } => slots.set(into, slots.read(from)?.clone()),
            // `variable.dollar-prefix`
            Instruction::CopyEither { from, otherwise, into } => {
                slots.set(into, slots.get(from).map_or_else(|| slots.read(otherwise), Ok)?.clone());
            }
            Instruction::Interpolate { ref template, into } => {
                slots.set(into, Value::String(template.evaluate(slots)?))
            }
            Instruction::Add(operands, into) => calculate(Arithmetic::Add, operands, into, slots)?,
            Instruction::Subtract(operands, into) => calculate(Arithmetic::Subtract, operands, into, slots)?,
            Instruction::Multiply(operands, into) => calculate(Arithmetic::Multiply, operands, into, slots)?,
            Instruction::Divide(operands, into) => calculate(Arithmetic::Divide, operands, into, slots)?,
            Instruction::Remainder(operands, into) => calculate(Arithmetic::Remainder, operands, into, slots)?,
            Instruction::Compare(operator, operands, into) => {
                slots.set(into, Value::Boolean(compare(operator, operands, slots)?));
            }
            Instruction::Jump(to) => cursor.jump_if(true, to)?,
            Instruction::JumpIf { condition, is, to } => {
                cursor.jump_if(slots.read(condition)?.is_truthy() == is, to)?
            }
            Instruction::JumpIfComparison(operator, operands, to) => {
                cursor.jump_if(compare(operator, operands, slots)?, to)?
            }
            // `for.no-turns`
            Instruction::StartFor { counter, done } => {
                let (start, end) = (bound(slots.read(counter.count)?)?, bound(slots.read(counter.end)?)?);
                slots.set_number(counter.end, end);
                cursor.jump_if(!take_turn(slots, counter, start, end), done)?;
            }
            // `for.fractions`
            Instruction::RepeatFor { counter, body } => {
                let (count, end) = slots.numbers(counter.count, counter.end).expect("`StartFor` has stored both");
                cursor.jump_if(take_turn(slots, counter, count + 1.0, end), body)?;
            }
            // `status.last`, `status.only-commands`
            Instruction::Command(ref command) => {
                let status = commands.run(command, slots)?;
                slots.set_number(Slot::STATUS, status.into());
            }
            Instruction::Exit(code) => return exit_status(slots.read(code)?).map(Ending::Exit), // `exit.stop`
            Instruction::BadGoto(ref goto) => return Err(goto.cause().into()),                  // `error.when-reached`
        }
    }
    Ok(Ending::Finished)
}

/// The place in the program.
struct Cursor<'a> {
    all: &'a [Instruction],
    upcoming: slice::Iter<'a, Instruction>,
    steps_left: u64,
    interrupt: &'a Interrupt,
}

impl Cursor<'_> {
    /// Only jumps can keep a program going for ever, so this is where the host may stop it.
    #[inline(always)]
    fn jump_if(&mut self, condition: bool, to: Address) -> Result<(), Fault> {
        if condition {
            self.steps_left = self.steps_left.checked_sub(1).ok_or_else(|| Fault::from(Cause::OutOfSteps))?;
            self.interrupt.poll()?;
            self.upcoming = self.all[to as usize..].iter();
        }
        Ok(())
    }
}

#[inline(always)]
fn calculate(operator: Arithmetic, operands: Operands, into: Slot, slots: &mut Slots) -> Result<(), Fault> {
    let Some((left, right)) = slots.numbers(operands.left, operands.right) else {
        return calculate_on_others(operator, operands, into, slots);
    };
    slots.set_number(into, operator.on_numbers(left, right)?);
    Ok(())
}

/// Apart, so that the loop in `execute` stays small.
#[cold]
#[inline(never)]
fn calculate_on_others(operator: Arithmetic, operands: Operands, into: Slot, slots: &mut Slots) -> Result<(), Fault> {
    slots.set(into, operator.on_others(slots.read(operands.left)?, slots.read(operands.right)?)?);
    Ok(())
}

#[inline(always)]
fn compare(operator: Comparison, Operands { left, right }: Operands, slots: &Slots) -> Result<bool, Fault> {
    match slots.numbers(left, right) {
        Some((left, right)) => Ok(operator.holds(&left, &right)),
        None => operator.on_others(slots.read(left)?, slots.read(right)?),
    }
}

/// Starts a turn unless `count` is past the end (`for.inclusive`, `for.last-value`).
#[inline(always)]
fn take_turn(slots: &mut Slots, counter: Counter, count: f64, end: f64) -> bool {
    let is_due = count <= end;
    if is_due {
        slots.set_number(counter.count, count);
        slots.set_number(counter.variable, count);
    }
    is_due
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
