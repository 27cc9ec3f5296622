//! Finding, starting and judging one program.
//!
//! Unlike the other siblings, a script here chooses the search path, and one thread must be able to end a program that
//! another is waiting for.

use std::io;
use std::process::{Command, ExitStatus};
use std::sync::Arc;

use bstr::ByteSlice;
use os_pipe::{PipeReader, PipeWriter};
use shared_child::SharedChild;
use sibling_common::{Error, quote};

use super::scopes::Scopes;

pub struct Program {
    command: Command,
    /// As a message shows it.
    name: String,
    line: usize,
}

impl Program {
    /// `command.program`, `command.surroundings`
    pub fn find(name: &[u8], parameters: &[Vec<u8>], scopes: &Scopes, line: usize) -> Result<Self, Error> {
        let shown = name.to_str_lossy();
        let name = name.to_os_str_lossy();
        let mut environment = Vec::new();
        for (variable, value) in scopes.public() {
            environment.push((variable, value.clone().into_text(line)?.to_os_str_lossy().into_owned()));
        }
        let search_path = environment.iter().find(|(variable, _)| *variable == "PATH").map(|(_, value)| value);
        let path = which::which_in(&name, search_path, std::env::current_dir().unwrap_or_default())
            .map_err(|_| Error::unknown_command(line, &shown))?;

        let mut command = Command::new(path);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut command, &name);
        command.args(parameters.iter().map(|parameter| parameter.to_os_str_lossy())).envs(environment);
        Ok(Self { command, name: quote(&shown), line })
    }

    /// A stream with no pipe is the script's own.
    pub fn start(mut self, input: Option<PipeReader>, output: Option<PipeWriter>) -> Result<Started, Error> {
        let is_printing = output.is_none();
        if let Some(input) = input {
            self.command.stdin(input);
        }
        if let Some(output) = output {
            self.command.stdout(output);
        }
        match SharedChild::spawn(&mut self.command) {
            Ok(child) => Ok(Started { child: Arc::new(child), name: self.name, line: self.line, is_printing }),
            Err(error) => Err(Error::new(self.line, format!("Cannot start {}: {error}", self.name))),
        }
    }
}

pub struct Started {
    pub child: Arc<SharedChild>,
    name: String,
    line: usize,
    is_printing: bool,
}

impl Started {
    /// `command.status`, `pipeline.stop`
    pub fn wait(self, feeds_a_stage: bool) -> Result<(), Error> {
        let Self { child, name, line, is_printing } = self;
        match child.wait() {
            Ok(status) if status.success() || (lost_its_reader(status) && feeds_a_stage) => Ok(()),
            Ok(status) if lost_its_reader(status) && is_printing => {
                Err(Error::output(line, &io::ErrorKind::BrokenPipe.into()))
            }
            Ok(status) => Err(Error::new(line, format!("Command {name} failed with {status}"))),
            Err(error) => Err(Error::new(line, format!("Cannot wait for {name}: {error}"))),
        }
    }
}

#[cfg(unix)]
fn lost_its_reader(status: ExitStatus) -> bool {
    const SIGPIPE: i32 = 13;
    std::os::unix::process::ExitStatusExt::signal(&status) == Some(SIGPIPE)
}

#[cfg(not(unix))]
fn lost_its_reader(_: ExitStatus) -> bool {
    false
}
