//! What the reference interpreters of the sibling languages share: the command line, reading a source file, the error
//! report, the limits, and starting programs.
//!
//! ```no_run
//! use sibling_common::{NoFlags, print};
//!
//! fn main() -> std::process::ExitCode {
//!     let command = clap::Command::new("parrot-ref").about("Run a Parrot script");
//!     sibling_common::main(command, |script, NoFlags {}| {
//!         print(script.text.as_bytes(), 1)?;
//!         Ok(0)
//!     })
//! }
//! ```

mod cli;
mod error;
pub mod limits;
mod output;
#[cfg(unix)]
pub mod program;
mod source;

pub use cli::{NoFlags, Script, main, main_without_arguments, needs_unix};
pub use error::{Error, quote};
pub use output::{join, print, print_to_stderr, warn};
pub use source::parse_first;
