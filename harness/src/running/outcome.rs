//! What a program did.

use std::fmt;
use std::time::Duration;

use bstr::ByteSlice;

use super::system;
use crate::suite::case::Output;

#[derive(Debug, Clone)]
pub struct Outcome {
    pub ending: Ending,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
    /// Whether a worker logged a host's trace before it answered.
    pub has_logged_a_trace: bool,
    /// Whether there was one in that log or on stderr, even as a launcher's banner.
    pub has_trace: bool,
    pub elapsed: Duration,
    /// How much of `elapsed` went by before the program was under way, if that is known.
    pub start_up: Option<Duration>,
    /// When the last of stdout came, if that is known and tells of the time.
    pub last_printed: Option<Duration>,
    /// What a conversation was still waiting for at the end.
    pub awaited: Option<String>,
    /// The case's folder, with links resolved. It no longer exists.
    pub directory: String,
}

impl Outcome {
    pub fn new(ending: Ending, [stdout, stderr]: [Vec<u8>; 2], elapsed: Duration) -> Self {
        Self {
            ending,
            stdout,
            stderr,
            has_logged_a_trace: false,
            has_trace: false,
            elapsed,
            start_up: None,
            last_printed: None,
            awaited: None,
            directory: String::new(),
        }
    }

    /// Whether stdout holds the expected text among other text.
    pub fn has_more_than(&self, expected: &Output) -> bool {
        matches!(expected, Output::Exact(text) if self.stdout.len() > text.len() && self.stdout.contains_str(text))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Ending {
    Exit(i32),
    #[cfg_attr(windows, expect(dead_code))]
    Signal(i32),
    Timeout(Duration),
    /// It printed too much on the stream of this name.
    Flood(&'static str),
    /// The worker itself ended so, without an answer.
    WorkerDied(Box<Ending>),
    /// The worker's answer broke the protocol in this way.
    WrongAnswer(String),
}

impl Ending {
    /// How the words for a flood start.
    pub const FLOODED: &str = "stopped for printing far too much";

    /// Whether the program did not come to an end of its own. A worker is then replaced.
    pub fn is_breakdown(&self) -> bool {
        !matches!(self, Self::Exit(_))
    }

    /// Whether a worker ended with 0 in place of an answer, as one may that retires itself.
    pub fn is_retirement(&self) -> bool {
        matches!(self, Self::WorkerDied(ending) if **ending == Self::Exit(0))
    }

    /// Whether it tells of a fatal fault, at first hand or through a wrapper's exit status.
    pub fn is_crash(&self) -> bool {
        match self {
            Self::Exit(status) => system::fault_behind(*status).is_some(),
            ending => matches!(ending, Self::Signal(_) | Self::WorkerDied(_)),
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exit(status) => match system::fault_behind(*status) {
                Some(fault) => write!(f, "exit status {status}, which stands for a crash ({fault})"),
                None => write!(f, "exit status {status}"),
            },
            Self::Signal(signal) => {
                let name = signal_hook::low_level::signal_name(*signal).unwrap_or("unnamed");
                write!(f, "killed by signal {signal} ({name})")
            }
            Self::Timeout(limit) => write!(f, "timed out after {} s", limit.as_secs_f64()),
            Self::Flood(stream) => write!(f, "{} on {stream}", Self::FLOODED),
            Self::WorkerDied(ending) => write!(f, "the worker died: {ending}"),
            Self::WrongAnswer(fault) => write!(f, "the worker answered wrongly: {fault}"),
        }
    }
}
