//! The reference interpreter for Dash.
//!
//! Data flows one way: bytes become lines (`source`), lines a tree (`syntax`), the tree a flat list of instructions
//! (`code`), and those are executed (`run`). Comments cite the rules of the specification, such as `for.inclusive`.
//!
//! ```
//! use dash_ref::{Host, Interpreter};
//!
//! let mut output = Vec::new();
//! let ending = Interpreter::new().run("var n = 6 * 7\necho $n", &mut Host::new().output(&mut output))?;
//! assert_eq!(ending.status(), 0);
//! assert_eq!(output, b"42\n");
//! # Ok::<(), dash_ref::Error>(())
//! ```

#[cfg(feature = "cli")]
pub mod cli;
mod code;
mod error;
mod interpreter;
mod limits;
mod run;
mod source;
mod syntax;
mod value;

pub use error::{Error, ErrorKind};
pub use interpreter::{Ending, Interpreter, check};
pub use run::host::{Host, UnusableName};
pub use source::decode;
