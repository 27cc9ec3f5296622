//! What the machine executes. `run::machine` says what each instruction does.

use super::command::Command;
use super::slots::Slot;
use super::template::Template;
use crate::error::Cause;
use crate::source::Place;
use crate::value::Comparison;

pub struct Code {
    pub instructions: Vec<Instruction>,
    /// Where each instruction came from (`error.line`).
    pub places: Vec<Place>,
}

/// An index into the instructions.
pub type Address = u32;

pub enum Instruction {
    Require(Slot),
    Copy { from: Slot, into: Slot },
    CopyEither { from: Slot, otherwise: Slot, into: Slot },
    Interpolate { template: Template, into: Slot },
    Add(Operands, Slot),
    Subtract(Operands, Slot),
    Multiply(Operands, Slot),
    Divide(Operands, Slot),
    Remainder(Operands, Slot),
    Compare(Comparison, Operands, Slot),
    Jump(Address),
    JumpIf { condition: Slot, is: bool, to: Address },
    JumpIfComparison(Comparison, Operands, Address),
    StartFor { counter: Counter, done: Address },
    RepeatFor { counter: Counter, body: Address },
    Command(Box<Command>),
    Exit(Slot),
    BadGoto(Box<BadGoto>),
}

impl Instruction {
    pub fn target(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump(to)
            | Self::JumpIf { to, .. }
            | Self::JumpIfComparison(.., to)
            | Self::StartFor { done: to, .. }
            | Self::RepeatFor { body: to, .. } => Some(to),
            _ => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Operands {
    pub left: Slot,
    pub right: Slot,
}

/// The slots of one `for` loop. The count is apart from the variable (`for.own-count`).
#[derive(Clone, Copy)]
pub struct Counter {
    pub variable: Slot,
    pub count: Slot,
    pub end: Slot,
}

/// A `goto` that is an error only if it is reached.
pub enum BadGoto {
    UnknownLabel(String),
    IntoFor(String),
}

impl BadGoto {
    pub fn cause(&self) -> Cause {
        match self {
            Self::UnknownLabel(label) => Cause::UnknownLabel(label.clone()),
            Self::IntoFor(label) => Cause::JumpIntoFor(label.clone()),
        }
    }
}
