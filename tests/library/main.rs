//! The library, through its public interface.

mod embedding;
mod properties;
#[cfg(feature = "report")]
mod report;
mod system;

use std::io;

use dash_ref::{Ending, Error, Host, Interpreter};

/// Runs a program with no input, and gives what it printed as well.
fn run(interpreter: &mut Interpreter, source: &str) -> (String, Result<Ending, Error>) {
    let mut output = Vec::new();
    let result = interpreter.run(source, &mut Host::new().input(io::empty()).warnings(io::sink()).output(&mut output));
    (String::from_utf8(output).unwrap(), result)
}
