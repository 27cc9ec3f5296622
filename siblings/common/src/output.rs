//! The interpreter's own two output streams.

use std::io::{self, Write};

use crate::{Error, limits};

/// What an `echo` prints, if there is room for it.
pub fn join(words: &[impl AsRef<[u8]>], separator: &str, ending: &str, line: usize) -> Result<Vec<u8>, Error> {
    let most_bytes = words.iter().map(|word| word.as_ref().len() + separator.len()).sum::<usize>() + ending.len();
    limits::check_room_for(most_bytes, line)?;
    let mut text = Vec::with_capacity(most_bytes);
    for (index, word) in words.iter().enumerate() {
        if index > 0 {
            text.extend_from_slice(separator.as_bytes());
        }
        text.extend_from_slice(word.as_ref());
    }
    text.extend_from_slice(ending.as_bytes());
    Ok(text)
}

/// Writes to standard output at once, so that the bytes come before those of any program started later.
pub fn print(bytes: &[u8], line: usize) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes).and_then(|()| stdout.flush()).map_err(|error| Error::output(line, &error))
}

/// As [`print()`], for what a script sends to standard error.
pub fn print_to_stderr(bytes: &[u8], line: usize) -> Result<(), Error> {
    io::stderr().write_all(bytes).map_err(|error| Error::output(line, &error))
}

/// Writes a report to standard error. If that is closed there is nobody to tell.
pub fn warn(message: &str) {
    let _ = io::stderr().write_all(format!("{message}\n").as_bytes());
}
