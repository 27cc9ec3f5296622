//! Checks an implementation of a language against a conformance suite.
//!
//! Imports point one way: `suite` (rules and cases), `selection`, `running`, `verdict`, `results`, `checking`,
//! `outputs`, `baseline`, `report`. The `gate`, `fuzz` and [`run_trials`] stand on those, and `cli` on all.

mod baseline;
mod checking;
mod cli;
mod fuzz;
#[cfg(fuzzing)]
pub mod fuzzing;
mod gate;
mod outputs;
mod report;
mod results;
mod running;
mod selection;
mod suite;
mod text;
mod trials;
mod verdict;

pub use cli::main;
pub use trials::run_trials;
