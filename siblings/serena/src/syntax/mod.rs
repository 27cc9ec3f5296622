//! From text to a tree, with a function for each production of the grammar.

mod command;
mod expression;
mod lexer;
mod parser;
mod statement;
pub mod tree;

pub use statement::parse;
