//! Starting programs. No shell stands between a script and a program, and no program outlives its [`Running`].

use std::env;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, ExitStatus};

use crate::{Error, limits, quote};

/// The program of this name on `PATH`, or at this path if it has a `/`, ready for its arguments and streams.
///
/// If there is none, the error is [`Error::unknown_command`].
pub fn find(name: &str, line: usize) -> Result<Command, Error> {
    let path = which::which(name).map_err(|_| Error::unknown_command(line, name))?;
    let mut command = Command::new(path);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut command, name);
    // The inherited value is stale once the script has changed directory.
    if let Ok(directory) = env::current_dir() {
        command.env("PWD", directory);
    }
    Ok(command)
}

/// A started program. Dropped before it has ended, as on an error, it is killed and reaped.
#[derive(Debug)]
pub struct Running {
    child: Child,
    name: String,
    line: usize,
}

impl Running {
    /// Takes the command whole, because a kept one would hold the ends of its pipes open.
    pub fn start(mut command: Command, line: usize) -> Result<Self, Error> {
        let name = quote(&Path::new(command.get_program()).file_name().unwrap_or_default().to_string_lossy());
        let child = command.spawn().map_err(|error| Error::new(line, format!("Cannot start {name}: {error}")))?;
        Ok(Self { child, name, line })
    }

    /// The writing end of its standard input, if that was piped.
    pub fn take_stdin(&mut self) -> Option<ChildStdin> {
        self.child.stdin.take()
    }

    /// The reading end of its standard output, if that was piped.
    pub fn take_stdout(&mut self) -> Option<ChildStdout> {
        self.child.stdout.take()
    }

    /// Adds all of its piped output to `captured`, which may grow to [`limits::VALUE_BYTES`].
    pub fn capture(&mut self, captured: &mut Vec<u8>) -> Result<(), Error> {
        let Some(stdout) = self.take_stdout() else { return Ok(()) };
        let room = limits::VALUE_BYTES.saturating_sub(captured.len());
        stdout.take(room as u64 + 1).read_to_end(captured).map_err(|error| self.lost(&error))?;
        limits::check_value_size(captured.len(), self.line)
    }

    /// Waits for its exit status. Death by signal N is 128 + N.
    pub fn wait(mut self) -> Result<u8, Error> {
        self.child.wait().map(status_number).map_err(|error| self.lost(&error))
    }

    fn lost(&self, error: &io::Error) -> Error {
        Error::new(self.line, format!("Lost touch with {}: {error}", self.name))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Neither does anything to a child that has been waited for.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn status_number(status: ExitStatus) -> u8 {
    let code = status.code();
    #[cfg(unix)]
    let code = code.or(std::os::unix::process::ExitStatusExt::signal(&status).map(|signal| 128 + signal));
    code.and_then(|code| code.try_into().ok()).unwrap_or(u8::MAX)
}
