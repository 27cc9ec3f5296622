//! What the machine executes. `run::machine` says what each instruction does.

use super::command::Command;
use super::slots::Slot;
use super::template::Template;
use crate::error::Cause;
use crate::source::Place;
use crate::value::{Arithmetic, Comparison};

pub struct Code {
    pub instructions: Vec<Instruction>,
    /// Where each instruction came from (`error.line`).
    pub places: Vec<Place>,
}

/// An index into the instructions.
pub type Address = u32;

pub enum Instruction {
    /// Halts unless the variable is defined.
    Require(Slot),
    Copy {
        from: Slot,
        into: Slot,
    },
    CopyEither {
        from: Slot,
        otherwise: Slot,
        into: Slot,
    },
    Interpolate {
        template: Template,
        into: Slot,
    },
    Calculate {
        operator: Arithmetic,
        left: Slot,
        right: Slot,
        into: Slot,
    },
    Compare {
        operator: Comparison,
        left: Slot,
        right: Slot,
        into: Slot,
    },
    Jump {
        to: Address,
    },
    JumpIf {
        condition: Slot,
        is: bool,
        to: Address,
    },
    JumpIfComparison {
        operator: Comparison,
        left: Slot,
        right: Slot,
        is: bool,
        to: Address,
    },
    StartFor {
        counter: Counter,
        done: Address,
    },
    RepeatFor {
        counter: Counter,
        body: Address,
    },
    Command(Box<Command>),
    Exit {
        code: Slot,
    },
    /// A `goto` that is an error only if it is reached.
    BadGoto(Box<BadGoto>),
}

impl Instruction {
    pub fn target(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump { to }
            | Self::JumpIf { to, .. }
            | Self::JumpIfComparison { to, .. }
            | Self::StartFor { done: to, .. }
            | Self::RepeatFor { body: to, .. } => Some(to),
            _ => None,
        }
    }
}

/// The slots of one `for` loop. The count is apart from the variable (`for.own-count`).
#[derive(Clone, Copy)]
pub struct Counter {
    pub variable: Slot,
    pub count: Slot,
    pub end: Slot,
}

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
