//! From lines to a syntax tree. Each parsing function bears the name of its production in the grammar.

pub mod argument;
mod expression;
pub mod name;
mod scanner;
mod statement;
pub mod tree;

pub use statement::program;
