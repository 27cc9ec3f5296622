//! Running statements.

use std::path::PathBuf;
use std::process::Stdio;
use std::{env, io};

use sibling_common::limits::check_value_size;
use sibling_common::program::{self, Running};
use sibling_common::{Error, print};

use crate::builtin;
use crate::expansion::expand;
use crate::tree::Statement;

/// The state of one script: the whole file, or a substitution in it.
pub struct Shell {
    builtins_only: bool,
    /// A substitution's output so far. The file's own goes straight to standard output.
    captured: Option<Vec<u8>>,
    /// The working directory before this script's first `cd`.
    first_directory: Option<io::Result<PathBuf>>,
}

impl Shell {
    pub fn new(builtins_only: bool) -> Self {
        Self { builtins_only, captured: None, first_directory: None }
    }

    /// Gives the script's status. `command.failure`, `command.status`
    pub fn run(&mut self, script: &[Statement]) -> Result<u8, Error> {
        let mut status = 0;
        for &Statement { line, ref tokens } in script {
            let texts = expand(tokens, self, line)?;
            let Some((command, arguments)) = texts.split_first() else { continue }; // `split.nothing`
            // `command.lookup`
            status = match command.as_str() {
                "echo" => self.write(builtin::echo(arguments).as_bytes(), line).map(|()| 0)?,
                "cd" => {
                    self.first_directory.get_or_insert_with(env::current_dir);
                    builtin::cd(arguments)
                }
                "exit" => return Ok(builtin::exit(arguments, line)?.unwrap_or(status)),
                _ if self.builtins_only => return Err(Error::unknown_command(line, command)),
                _ => self.run_program(command, arguments, line)?,
            };
        }
        Ok(status)
    }

    /// Runs a substitution's script and gives its output. `substitution.separate`
    pub fn capture(&self, script: &[Statement], line: usize) -> Result<Vec<u8>, Error> {
        let mut inner = Self { captured: Some(Vec::new()), ..Self::new(self.builtins_only) };
        inner.run(script)?;
        if let Some(directory) = inner.first_directory {
            directory.and_then(env::set_current_dir).map_err(|error| {
                Error::new(line, format!("Cannot return to the working directory after a substitution: {error}"))
            })?;
        }
        Ok(inner.captured.unwrap_or_default())
    }

    fn write(&mut self, bytes: &[u8], line: usize) -> Result<(), Error> {
        let Some(captured) = &mut self.captured else { return print(bytes, line) };
        check_value_size(captured.len() + bytes.len(), line)?;
        captured.extend(bytes);
        Ok(())
    }

    /// `command.arguments`, `command.inherit`
    fn run_program(&mut self, name: &str, arguments: &[String], line: usize) -> Result<u8, Error> {
        let mut command = program::find(name, line)?;
        command.args(arguments).stdout(if self.captured.is_some() { Stdio::piped() } else { Stdio::inherit() });
        let mut running = Running::start(command, line)?;
        if let Some(captured) = &mut self.captured {
            running.capture(captured)?;
        }
        running.wait()
    }
}
