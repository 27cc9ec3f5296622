//! Running one program on one implementation, as the protocol says.

#[cfg(not(unix))]
compile_error!("dash-conform needs Unix process groups; on Windows, use WSL");
mod unix;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{fmt, fs, io};

use anyhow::{Context, Result, anyhow};
use tempfile::TempDir;

use crate::implementation::Implementation;
use crate::suite::case::{Expectation, Need, Output, Setup};

pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(10);
/// How much more than expected may be printed before a process is ended.
const SPARE_STDOUT: usize = 1 << 20;
/// More generous, because stderr is seldom compared and implementations log there.
const SPARE_STDERR: usize = 16 << 20;

/// What a process did.
#[derive(Debug, Clone)]
pub struct Outcome {
    pub ending: Ending,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    pub elapsed: Duration,
    /// Its working directory, with links resolved. It no longer exists.
    pub directory: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Exit(i32),
    Signal(i32),
    Timeout(Duration),
    /// It printed too much on the stream of this name.
    Flood(&'static str),
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exit(status) => write!(f, "exit status {status}"),
            Self::Signal(signal) => write!(f, "killed by signal {signal} ({})", unix::signal_name(*signal)),
            Self::Timeout(limit) => write!(f, "timed out after {} s", limit.as_secs_f64()),
            Self::Flood(stream) => write!(f, "stopped for printing far too much on {stream}"),
        }
    }
}

/// What a process is given and allowed.
struct Job<'a> {
    stdin: &'a [u8],
    timeout: Duration,
    most_stdout: usize,
    most_stderr: usize,
}

/// Owns a scratch folder, and catches Ctrl-C so that every child is ended and the folder removed.
pub struct Runner {
    scratch: TempDir,
    extension: String,
    timeout: Duration,
    interrupt: unix::Interrupt,
    started: AtomicUsize,
}

impl Runner {
    pub fn new(extension: &str, timeout: Duration) -> Result<Self> {
        let interrupt = unix::Interrupt::catch().context("cannot catch signals")?;
        let base = std::env::temp_dir();
        let scratch = base.canonicalize().and_then(|base| TempDir::with_prefix_in("dash-conform-", base));
        let scratch = scratch.with_context(|| format!("cannot make a folder in {base:?}"))?;
        Ok(Self { scratch, extension: extension.to_owned(), timeout, interrupt, started: AtomicUsize::new(0) })
    }

    pub fn is_interrupted(&self) -> bool {
        self.interrupt.is_raised()
    }

    /// Gives `None` if the user interrupted. The expectation only makes room for its output.
    pub fn run(
        &self,
        implementation: &Implementation,
        setup: &Setup,
        expectation: Option<&Expectation>,
    ) -> Result<Option<Outcome>> {
        if self.is_interrupted() {
            return Ok(None);
        }
        let number = self.started.fetch_add(1, Ordering::Relaxed);
        let place = Place {
            directory: self.scratch.path().join(number.to_string()),
            program: self.scratch.path().join(format!("{number}.{}", self.extension)),
        };
        place.fill(setup).with_context(|| format!("cannot set up a case in {:?}", place.directory))?;
        let (program, directory) = (as_text(&place.program)?, as_text(&place.directory)?);

        let mut command = implementation.command_for(program, &setup.args);
        command.current_dir(directory).env("PWD", directory).env("DASH_CONFORMANCE", "1");
        if setup.needs.contains(&Need::Home) {
            command.env("HOME", directory);
        }
        let job = Job {
            stdin: setup.stdin.as_bytes(),
            timeout: self.timeout,
            most_stdout: SPARE_STDOUT + expectation.map_or(0, |expected| expected.stdout.size()),
            most_stderr: SPARE_STDERR
                + expectation.and_then(|expected| expected.stderr.as_ref()).map_or(0, Output::size),
        };
        let outcome =
            unix::supervise(command, &job, &self.interrupt).map_err(|error| cannot_start(implementation, &error))?;
        Ok(outcome.map(|outcome| Outcome { directory: directory.to_owned(), ..outcome }))
    }
}

fn as_text(path: &Path) -> Result<&str> {
    path.to_str().with_context(|| format!("{path:?} is not UTF-8; set TMPDIR to another folder"))
}

fn cannot_start(implementation: &Implementation, error: &io::Error) -> anyhow::Error {
    let advice = if error.kind() == io::ErrorKind::NotFound || unix::is_not_a_program(error) {
        "; if it is a script, check its #! line"
    } else {
        ""
    };
    anyhow!("cannot start `{}`: {error}{advice}", implementation.command)
}

/// One run's working directory and program file, which are removed afterwards.
struct Place {
    directory: PathBuf,
    program: PathBuf,
}

impl Place {
    fn fill(&self, setup: &Setup) -> io::Result<()> {
        // An earlier case may have removed the scratch folder itself.
        fs::create_dir_all(&self.directory)?;
        fs::write(&self.program, setup.program_file())?;
        for dir in &setup.dirs {
            fs::create_dir_all(self.directory.join(dir))?;
        }
        for file in &setup.files {
            let path = self.directory.join(file);
            fs::create_dir_all(path.parent().unwrap_or(&self.directory))?;
            fs::write(path, "")?;
        }
        Ok(())
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        // What cannot be removed is no fault of the run.
        let _ = fs::remove_file(&self.program);
        if fs::remove_dir(&self.directory).or_else(|_| fs::remove_dir_all(&self.directory)).is_err() {
            unix::unlock(&self.directory);
            let _ = fs::remove_dir_all(&self.directory);
        }
    }
}
