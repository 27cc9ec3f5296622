//! From lines to a syntax tree. A parsing function has its production from the grammar as its comment.

pub mod argument;
mod expression;
pub mod name;
mod scanner;
pub mod statement;
mod string;
pub mod tree;
