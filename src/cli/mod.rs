//! The `dash-ref` command line: everything that is a comfort and not the language.
//!
//! The feature `report` gives the two parts that need no terminal, files or environment, and `cli` adds the rest.

#[cfg(feature = "cli")]
mod command;
mod conformance;
mod hint;
#[cfg(feature = "cli")]
mod options;
#[cfg(feature = "cli")]
mod programs;
#[cfg(feature = "cli")]
mod prompt;
mod report;
#[cfg(feature = "cli")]
mod status;

#[cfg(feature = "cli")]
pub use command::main;
pub use conformance::register_spectest_commands;
pub use report::report;
