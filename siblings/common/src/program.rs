//! Finding and starting programs. No shell stands between a script and a program.

use std::env;
use std::ffi::OsStr;
use std::io::{self, ErrorKind, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

use crate::cli::CLOSED_PIPE;
use crate::{Error, limits, quote};

/// More than any system passes to a program. It is refused here, because [`Command`] first makes several copies.
const MOST_PASSED_BYTES: usize = 16 << 20;

/// A program that has been found, and not yet started.
#[derive(Debug)]
pub struct Program {
    command: Command,
    /// As a message shows it.
    name: String,
    line: usize,
}

impl Program {
    /// The program of this name on its own `PATH`, or at this path if it has a `/`. `variables` add to its environment.
    pub fn find(
        name: &OsStr,
        arguments: &[impl AsRef<OsStr>],
        variables: &[(&str, &OsStr)],
        line: usize,
    ) -> Result<Self, Error> {
        let shown = quote(&name.to_string_lossy());
        let environment = variables.iter().flat_map(|&(variable, value)| [variable.as_ref(), value]);
        let passed = arguments.iter().map(AsRef::as_ref).chain(environment).chain([name]);
        if passed.map(|text| text.len() + size_of::<usize>()).sum::<usize>() > MOST_PASSED_BYTES {
            return Err(cannot_start(&shown, &Errno::TOOBIG.into(), line));
        }
        let own_path = variables.iter().find(|(variable, _)| *variable == "PATH").map(|&(_, value)| value.into());
        let mut command = Command::new(locate(name, own_path.or_else(|| env::var_os("PATH")).as_deref(), line)?);
        command.arg0(name).args(arguments).envs(variables.iter().copied());
        Ok(Self { command, name: shown, line })
    }

    /// A stream that is not given is the script's own.
    pub fn start(mut self, input: Option<Stdio>, output: Option<Stdio>) -> Result<Running, Error> {
        self.command.stdin(input.unwrap_or_else(Stdio::inherit)).stdout(output.unwrap_or_else(Stdio::inherit));
        Ok(Running { child: self.spawn()?, name: self.name, line: self.line })
    }

    /// Starts it with no input. It may outlive the script.
    pub fn start_in_background(mut self) -> Result<Child, Error> {
        self.command.stdin(Stdio::null());
        self.spawn()
    }

    fn spawn(&mut self) -> Result<Child, Error> {
        self.command.spawn().map_err(|error| cannot_start(&self.name, &error, self.line))
    }
}

fn locate(name: &OsStr, search_path: Option<&OsStr>, line: usize) -> Result<PathBuf, Error> {
    let is_path = name.as_encoded_bytes().contains(&b'/');
    let folders = if is_path { Some(OsStr::new(".")) } else { search_path };
    let mut obstacle = (is_path && Path::new(name).is_dir()).then_some("is a directory");
    for folder in folders.into_iter().flat_map(env::split_paths) {
        match which::which_in(name, Some(&folder), ".") {
            Ok(path) => return Ok(path),
            Err(_) if folder.join(name).is_file() => obstacle = Some("is not executable"),
            Err(_) => {}
        }
    }
    let name = name.to_string_lossy();
    Err(match obstacle {
        Some(obstacle) => Error::new(line, format!("Command {} {obstacle}", quote(&name))),
        None => Error::unknown_command(line, &name),
    })
}

fn cannot_start(name: &str, error: &io::Error, line: usize) -> Error {
    // The file is there and is executable, so the system's own words would mislead.
    let hint = match Errno::from_io_error(error) {
        Some(Errno::NOENT) => "; the interpreter that it names, as on a '#!' line, is missing",
        Some(Errno::NOEXEC) => "; a script needs a '#!' line",
        _ => "",
    };
    Error::new(line, format!("Cannot start {name}: {error}{hint}"))
}

/// A started program. Dropped before it has ended, as on an error, it is killed and reaped.
#[derive(Debug)]
pub struct Running {
    child: Child,
    name: String,
    line: usize,
}

impl Running {
    /// As a message shows it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Adds all of its piped output to `captured`, which may grow to [`limits::VALUE_BYTES`].
    pub fn capture(&mut self, captured: &mut Vec<u8>) -> Result<(), Error> {
        let Some(stdout) = self.child.stdout.take() else { return Ok(()) };
        let room = limits::VALUE_BYTES.saturating_sub(captured.len());
        stdout.take(room as u64 + 1).read_to_end(captured).map_err(|error| self.lost(&error))?;
        limits::check_value_size(captured.len(), self.line)
    }

    /// Waits for its [`status`].
    pub fn wait(mut self) -> Result<u8, Error> {
        status(self.child.wait().map_err(|error| self.lost(&error))?, self.line)
    }

    /// How it ended, if it has.
    pub fn ending(&mut self) -> Result<Option<ExitStatus>, Error> {
        self.child.try_wait().map_err(|error| self.lost(&error))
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

/// A program's exit status, or 128 + N for death by signal N.
///
/// One that was cut short because the script's own reader left ends the script, as a built-in's output would.
pub fn status(ending: ExitStatus, line: usize) -> Result<u8, Error> {
    let code = ending.code().or(ending.signal().map(|signal| 128 + signal));
    match code.and_then(|code| code.try_into().ok()).unwrap_or(u8::MAX) {
        CLOSED_PIPE if has_lost_its_reader() => Err(Error::output(line, &ErrorKind::BrokenPipe.into())),
        status => Ok(status),
    }
}

fn has_lost_its_reader() -> bool {
    let (stdout, stderr) = (io::stdout(), io::stderr());
    let mut streams = [PollFd::new(&stdout, PollFlags::OUT), PollFd::new(&stderr, PollFlags::OUT)];
    poll(&mut streams, Some(&Timespec::default())).is_ok()
        && streams.iter().any(|stream| stream.revents().intersects(PollFlags::ERR | PollFlags::HUP))
}
