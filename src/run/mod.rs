//! Executing the instructions.

mod commands;
pub mod host;
pub mod machine;
