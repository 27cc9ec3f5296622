//! Running a program.

mod command;
mod evaluate;
pub mod host;
pub mod interpolate;
pub mod machine;
pub mod system;
