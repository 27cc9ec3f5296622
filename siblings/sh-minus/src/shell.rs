//! Running statements.

use std::borrow::Borrow;
use std::env;
use std::os::fd::OwnedFd;
use std::path::PathBuf;
use std::process::Stdio;

use rustix::fs::{Mode, OFlags};
use sibling_common::limits::check_value_size;
use sibling_common::program::Program;
use sibling_common::{Error, join, print};

use crate::builtin;
use crate::expansion::expand;
use crate::tree::Statement;

/// Where the system allows it, this opens even a directory that cannot be listed.
const HOLD: OFlags = cfg_select! {
    target_os = "linux" => OFlags::PATH,
    _ => OFlags::RDONLY,
};

/// The state of one script: the whole file, or a substitution in it.
pub struct Shell {
    builtins_only: bool,
    /// A substitution's output so far. The file's own goes straight to standard output.
    captured: Option<Vec<u8>>,
    /// A substitution's working directory before its first `cd`. It is held open, since its path may not last.
    first_directory: Option<rustix::io::Result<OwnedFd>>,
    /// Where the last `cd` led, here or in a script around this one. Until then `PWD` is inherited.
    pwd: Option<PathBuf>,
}

impl Shell {
    pub fn new(builtins_only: bool) -> Self {
        Self { builtins_only, captured: None, first_directory: None, pwd: None }
    }

    /// Gives the script's status. `command.failure`, `command.status`
    pub fn run(&mut self, script: impl Iterator<Item = Result<impl Borrow<Statement>, Error>>) -> Result<u8, Error> {
        let mut status = 0;
        for statement in script {
            let statement = statement?;
            let &Statement { line, ref tokens } = statement.borrow();
            let texts = expand(tokens, self, line)?;
            let Some((command, arguments)) = texts.split_first() else { continue }; // `split.nothing`
            // `command.lookup`
            status = match command.as_str() {
                "echo" => self.write(&join(arguments, " ", "\n", line)?, line).map(|()| 0)?, // `builtin.echo`
                "cd" => self.cd(arguments),
                "exit" => return Ok(builtin::exit(arguments, line)?.unwrap_or(status)),
                _ if self.builtins_only => return Err(Error::unknown_command(line, command)),
                _ => self.run_program(command, arguments, line)?,
            };
        }
        Ok(status)
    }

    /// Runs a substitution's script and gives its output. `substitution.separate`
    pub fn capture(&self, script: &[Statement], line: usize) -> Result<Vec<u8>, Error> {
        let mut inner = Self { captured: Some(Vec::new()), first_directory: None, pwd: self.pwd.clone(), ..*self };
        inner.run(script.iter().map(Ok))?;
        if let Some(directory) = inner.first_directory {
            directory.and_then(rustix::process::fchdir).map_err(|error| {
                Error::new(line, format!("Cannot return to the working directory after a substitution: {error}"))
            })?;
        }
        Ok(inner.captured.unwrap_or_default())
    }

    fn cd(&mut self, arguments: &[String]) -> u8 {
        if self.captured.is_some() {
            self.first_directory.get_or_insert_with(|| rustix::fs::open(".", HOLD | OFlags::CLOEXEC, Mode::empty()));
        }
        let status = builtin::cd(arguments);
        if status == 0 {
            self.pwd = env::current_dir().ok().or(self.pwd.take());
        }
        status
    }

    fn write(&mut self, bytes: &[u8], line: usize) -> Result<(), Error> {
        let Some(captured) = &mut self.captured else { return print(bytes, line) };
        check_value_size(captured.len() + bytes.len(), line)?;
        captured.extend(bytes);
        Ok(())
    }

    /// `command.arguments`, `command.inherit`
    fn run_program(&mut self, name: &str, arguments: &[String], line: usize) -> Result<u8, Error> {
        let pwd = self.pwd.as_ref().map(|directory| ("PWD", directory.as_os_str()));
        let program = Program::find(name.as_ref(), arguments, pwd.as_slice(), line)?;
        let mut running = program.start(None, self.captured.is_some().then(Stdio::piped))?;
        if let Some(captured) = &mut self.captured {
            running.capture(captured)?;
        }
        running.wait()
    }
}
