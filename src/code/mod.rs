//! From the syntax tree to a flat list of instructions.
//!
//! All control flow becomes jumps, so `goto`, `break` and `continue` are one mechanism. Every variable, constant and
//! intermediate result gets a numbered slot, so nothing is looked up by name while the program runs.

mod builder;
pub mod command;
mod expression;
pub mod instruction;
pub mod slots;
mod statement;
pub mod template;

pub use statement::lower;
