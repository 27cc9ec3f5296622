//! What the built-ins make of their arguments.

use std::env;
use std::ffi::OsString;

use sibling_common::{Error, quote, warn};

/// `builtin.cd`: the status.
pub fn cd(arguments: &[String]) -> u8 {
    let path = match arguments {
        [] => env::var_os("HOME").ok_or("HOME is not set".to_owned()),
        [path] => Ok(OsString::from(path)),
        _ => Err(format!("expected one directory, found {}", arguments.len())),
    };
    let enter = |path: OsString| {
        env::set_current_dir(&path).map_err(|error| format!("cannot enter {}: {error}", quote(&path.to_string_lossy())))
    };
    match path.and_then(enter) {
        Ok(()) => 0,
        Err(reason) => {
            warn(&format!("cd: {reason}"));
            1
        }
    }
}

/// `builtin.exit`: the status to end with, if one is given.
pub fn exit(arguments: &[String], line: usize) -> Result<Option<u8>, Error> {
    if arguments.is_empty() {
        return Ok(None);
    }
    let text = arguments.join(" ");
    // Rust's own parser would take a plus sign.
    match text.parse() {
        Ok(status) if !text.starts_with('+') => Ok(Some(status)),
        _ => Err(Error::new(line, format!("Expected an exit status from 0 to 255, found {}", quote(&text)))),
    }
}
