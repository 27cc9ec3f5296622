//! The reference interpreter for Dash.
//!
//! Data flows one way: bytes become lines (`source`), lines a tree (`syntax`), its statements a flat list (`flatten`),
//! and that list is run (`run`). To find a rule of the specification, search the source for its id: a comment cites it
//! where it is implemented, or `no-code.md` says why nothing has to.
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

#[cfg(feature = "report")]
pub mod cli;
mod error;
mod flatten;
mod interpreter;
mod limits;
mod run;
mod source;
mod syntax;
mod value;
mod variables;

pub use error::{Error, ErrorKind};
pub use interpreter::{Interpreter, check};
pub use run::host::{Host, UnusableName};
pub use run::machine::Ending;
pub use run::system::System;
pub use source::decode;
