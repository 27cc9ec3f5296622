//! The built-in commands.

use std::env;

use bstr::ByteSlice;
use sibling_common::{Error, join, quote};

use super::Stop;
use super::scopes::Scopes;
use crate::syntax::tree::{Selector, Variable};
use crate::value::Value;

/// What a built-in has left to do once its pipeline starts.
pub enum Job {
    Write(Vec<u8>),
    ReadLine { prompt: Vec<u8> },
}

/// Gives nothing if there is no such built-in. `cd` and `exit` take effect here: `pipeline.order`.
pub(super) fn prepare(
    name: &[u8],
    parameters: &[Vec<u8>],
    scopes: &mut Scopes,
    line: usize,
) -> Result<Option<Job>, Stop> {
    let misused = |usage: &str| Err(Error::new(line, format!("Wrong number of parameters; write '{usage}'")).into());
    Ok(Some(match (name, parameters) {
        (b"echo", _) => Job::Write(echo(parameters, line)?),
        (b"input", [] | [_]) => Job::ReadLine { prompt: parameters.concat() },
        (b"cd", [path]) => {
            change_directory(path, scopes, line)?;
            Job::Write(Vec::new())
        }
        (b"pwd", []) => Job::Write([directory(line)?, b"\n".into()].concat()),
        // `builtin.exit`
        (b"exit", []) => return Err(Stop::Exit(0)),
        (b"exit", [status]) => return Err(Stop::Exit(exit_status(&status.to_str_lossy(), line)?)),
        // `builtin.parameters`
        (b"input", _) => return misused("input [PROMPT]"),
        (b"cd", _) => return misused("cd PATH"),
        (b"pwd", _) => return misused("pwd"),
        (b"exit", _) => return misused("exit [STATUS]"),
        _ => return Ok(None),
    }))
}

/// `builtin.echo`, `builtin.echo-options`
fn echo(mut words: &[Vec<u8>], line: usize) -> Result<Vec<u8>, Error> {
    let (mut separator, mut ending) = (" ", "\n");
    while let [first, rest @ ..] = words {
        match &first[..] {
            b"-n" | b"--noline" => ending = "",
            b"-s" | b"--nospace" => separator = "",
            b"--" => {
                words = rest;
                break;
            }
            _ => break,
        }
        words = rest;
    }
    join(words, separator, ending, line)
}

/// `builtin.directory`, `builtin.directory-text`
fn change_directory(path: &[u8], scopes: &mut Scopes, line: usize) -> Result<(), Error> {
    env::set_current_dir(path.to_path_lossy())
        .map_err(|error| Error::new(line, format!("Cannot change to {}: {error}", quote(&path.to_str_lossy()))))?;
    let pwd = Variable { line, selector: Some(Selector::Global), name: "PWD".into() };
    if let Ok(value) = scopes.target(&pwd) {
        *value = Value::String(directory(line)?);
    }
    Ok(())
}

fn directory(line: usize) -> Result<Vec<u8>, Error> {
    let path = env::current_dir().map_err(|error| Error::new(line, format!("Cannot find the directory: {error}")))?;
    Ok(path.into_os_string().into_encoded_bytes())
}

fn exit_status(text: &str, line: usize) -> Result<u8, Error> {
    let status: i32 =
        text.parse().map_err(|_| Error::new(line, format!("The status {} is not an Int", quote(text))))?;
    Ok(status as u8)
}
