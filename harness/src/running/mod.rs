//! Giving one program to one implementation. [`Runner::run`] is the only way there, to a process or to a worker.

mod child;
mod implementation;
pub mod interrupt;
mod outcome;
mod place;
mod pool;
mod process;
#[cfg_attr(unix, path = "system/unix.rs")]
#[cfg_attr(windows, path = "system/windows.rs")]
mod system;
mod traces;
mod worker;

use std::fmt;
use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use anyhow::Result;

use crate::suite::case::{Expectation, Need, Output, Setup};
pub use implementation::{AS_REFERENCE, Implementation};
pub use outcome::{Ending, Outcome};
pub use place::Lent;
use place::{Place, Scratch};
use pool::Pool;
pub use traces::has_hosts_trace;

/// How much more than expected may be printed before a program is ended.
const SPARE_STDOUT: usize = 1 << 20;
/// More generous, because stderr is seldom compared and implementations log there.
const SPARE_STDERR: usize = 16 << 20;

/// What one program is allowed.
#[derive(Clone, Copy)]
pub struct Limits {
    time: Duration,
    stdout: usize,
    stderr: usize,
}

impl Limits {
    pub fn new(time: Duration, expected: &Expectation) -> Self {
        let stderr = SPARE_STDERR + expected.stderr.as_ref().map_or(0, Output::size);
        Self { time, stdout: SPARE_STDOUT + expected.stdout.size(), stderr }
    }

    fn flood(&self, stdout: &[u8], stderr: &[u8]) -> Option<Ending> {
        let streams = [("stdout", stdout.len() > self.stdout), ("stderr", stderr.len() > self.stderr)];
        streams.into_iter().find(|(_, is_flooded)| *is_flooded).map(|(stream, _)| Ending::Flood(stream))
    }
}

/// The error of a program that cannot be given to the implementation, with the reason.
#[derive(Debug)]
pub struct Skipped(pub String);

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Skipped {}

impl Skipped {
    /// Takes a skip out of a result's errors, as its reason.
    pub fn split<T>(result: Result<T>) -> Result<Result<T, String>> {
        result.map(Ok).or_else(|error| error.downcast().map(|Self(reason)| Err(reason)))
    }
}

/// Whether this system's `locale` command, if it has one, complains of that locale.
pub fn lacks_locale(name: &str) -> bool {
    cfg!(unix) && Command::new("locale").env("LC_ALL", name).output().is_ok_and(|output| !output.stderr.is_empty())
}

pub struct Runner {
    pub implementation: Implementation,
    /// Declared before the scratch folder, so that the workers end before it is removed.
    pool: Option<Pool>,
    scratch: Scratch,
    has_seen_a_trace: Arc<AtomicBool>,
}

impl Runner {
    /// A worker is started at once. Each has `start_time` to greet.
    pub fn new(implementation: Implementation, extension: &str, start_time: Duration) -> Result<Self> {
        interrupt::catch()?;
        let has_seen_a_trace = Arc::default();
        let pool = implementation.is_worker.then(|| Pool::start(&implementation, start_time, &has_seen_a_trace));
        let pool = pool.transpose()?;
        Ok(Self { implementation, pool, scratch: Scratch::new(extension)?, has_seen_a_trace })
    }

    /// For a program with no `obstacle`. `is_afresh` asks for a worker that has run nothing else.
    ///
    /// Among its errors are [`Skipped`] and [`interrupt::Interrupted`].
    pub fn run(&self, setup: &Setup, limits: Limits, is_afresh: bool) -> Result<Outcome> {
        interrupt::check()?;
        let place = self.scratch.lay_out(setup)?;
        let outcome = match &self.pool {
            Some(pool) => pool.run(setup, &place, limits, is_afresh)?,
            None => process::run(&self.implementation, setup, &place, limits)?,
        };
        Ok(self.completed(outcome, &place))
    }

    /// Runs a program on each worker that there is.
    pub fn run_on_workers(&self, setup: &Setup, limits: Limits) -> Result<Vec<Outcome>> {
        let Some(pool) = &self.pool else { return Ok(Vec::new()) };
        interrupt::check()?;
        let place = self.scratch.lay_out(setup)?;
        Ok(pool
            .run_on_each(setup, &place, limits)?
            .into_iter()
            .map(|outcome| self.completed(outcome, &place))
            .collect())
    }

    fn completed(&self, outcome: Outcome, place: &Place) -> Outcome {
        let has_trace = outcome.has_logged_a_trace || has_hosts_trace(&outcome.stderr);
        self.has_seen_a_trace.fetch_or(has_trace, Ordering::Relaxed);
        Outcome { directory: place.directory.clone(), has_trace, ..outcome }
    }

    /// Gives all of these runs to one worker, so that what it loads on first use slows only the first.
    pub fn holding<T>(&self, runs: impl FnOnce() -> T) -> T {
        match &self.pool {
            Some(pool) => pool.holding(runs),
            None => runs(),
        }
    }

    /// Ends the workers, and says what they did wrong while no request was open, for which no case is to blame.
    pub fn finish(&self) -> Vec<String> {
        self.pool.as_ref().map(Pool::finish).unwrap_or_default()
    }

    /// Says so if a worker ended with its input, but not with 0.
    pub fn odd_end(&self) -> Option<String> {
        let ending = self.pool.as_ref()?.odd_end.get()?;
        Some(format!("Not held against the run: a worker ended with {ending} when its input did."))
    }

    /// Whether any program's stderr, or any worker's log, has held what looks like an uncaught exception.
    pub fn has_seen_a_trace(&self) -> bool {
        self.has_seen_a_trace.load(Ordering::Relaxed)
    }

    /// Why a program cannot be given to the implementation in the way that it is run.
    pub fn obstacle(&self, setup: &Setup) -> Option<String> {
        let needs_folder = || {
            let needs = [Need::Fs, Need::Home, Need::ExternalCommands];
            setup.paths().next().is_some() || needs.iter().any(|need| setup.needs.contains(need))
        };
        if cfg!(windows) && setup.needs.contains(&Need::PosixPaths) {
            Some("needs posix-paths, which Windows does not have".to_owned())
        } else if let Some(pool) = &self.pool {
            pool.obstacle(setup)
        } else {
            let reason = "needs its own folder; with --cwd, put {dir} in the command to tell the implementation of it";
            (!self.implementation.learns_of_folder() && needs_folder()).then(|| reason.to_owned())
        }
    }
}
