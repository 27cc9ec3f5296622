//! The interpreter's own two output streams.

use std::io::{self, Write};

use crate::Error;

/// Writes to standard output at once, so that the bytes come before those of any program started later.
pub fn print(bytes: &[u8], line: usize) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(|error| Error::output(line, &error))
}

/// Writes a line to standard error. If that is closed there is nobody to tell.
pub fn warn(message: &str) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}
