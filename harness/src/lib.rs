//! Checks an implementation of a language against a conformance suite.
//!
//! Data flows one way: `suite` (rules and cases), `selection`, `process`, `verdict`, `report`. The command line and
//! [`run_trials`] share all of it.

mod baseline;
mod cli;
mod fuzz;
#[cfg(fuzzing)]
pub mod fuzzing;
mod gate;
mod implementation;
mod parallel;
mod process;
mod report;
mod results;
mod run;
mod selection;
mod suite;
mod text;
mod trials;
mod verdict;

pub use cli::main;
pub use trials::run_trials;
