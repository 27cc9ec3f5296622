//! A child process and all that it starts, watched until something happens. The same on every system.

use std::io::ErrorKind;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::{Result, anyhow};

use super::system::{self, Process};
use super::{Ending, Implementation, interrupt};

/// How long a child has to tidy up, such as by stopping its container, before it is killed.
pub const GRACE: Duration = Duration::from_secs(2);

pub struct Child {
    pub process: Process,
    /// Its stdout and stderr so far, less what the owner has taken.
    pub output: [Vec<u8>; 2],
    pub exited: Option<Instant>,
    ending: Option<Ending>,
}

pub enum Event<T> {
    Seen(T),
    Ended(Ending),
    TimedOut,
}

impl Child {
    pub fn spawn(command: Command, implementation: &Implementation) -> Result<Self> {
        let process = Process::spawn(command).map_err(|error| {
            let is_script_fault = error.kind() == ErrorKind::NotFound || system::is_not_a_program(&error);
            let advice = if is_script_fault { system::SCRIPT_ADVICE } else { "" };
            anyhow!("cannot start `{}`: {error}{advice}", implementation.command)
        })?;
        Ok(Self { process, output: Default::default(), exited: None, ending: None })
    }

    /// Feeds its input and collects its output, so that no full pipe blocks it, until `look` sees what it wants.
    pub fn watch<T>(&mut self, time: Duration, mut look: impl FnMut(&mut Self) -> Option<T>) -> Result<Event<T>> {
        let start = Instant::now();
        let mut is_late = false;
        loop {
            if let Some(seen) = look(self) {
                return Ok(Event::Seen(seen));
            } else if let Some(ending) = &self.ending {
                return Ok(Event::Ended(ending.clone()));
            } else if is_late {
                return Ok(Event::TimedOut);
            }
            if self.process.wait(time.saturating_sub(start.elapsed()), &mut self.output)? {
                self.exited = Some(Instant::now());
                #[cfg(unix)]
                self.process.drain(Duration::from_millis(100), &mut self.output)?;
                self.ending = Some(self.process.kill()?);
            }
            interrupt::check()?;
            is_late = start.elapsed() >= time;
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        if self.ending.is_none() {
            // There is nothing more to try if these fail.
            let _ = self.process.ask_to_end(GRACE);
            let _ = self.process.kill();
        }
    }
}
