//! Running the tree.

mod builtin;
mod interpreter;
mod pipeline;
mod scopes;
mod task;

use sibling_common::Error;

pub use interpreter::script;

use crate::value::Value;

/// What abandons an expression before it has a value.
enum Stop {
    Break(Value),
    Continue,
    /// `value.never`
    Exit(u8),
    /// `error.halt`
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}
