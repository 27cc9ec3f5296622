//! The worker protocol: an implementation that stays running, and is sent programs as lines of JSON.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use bstr::ByteSlice;
use serde::Deserialize;
use serde_json::{Value, json};

use super::child::{Child, Event};
use super::place::Place;
use super::{Ending, Implementation, Limits, Outcome, has_hosts_trace};
use crate::suite::case::Setup;

const VERSION: u64 = 1;
const TIME_TO_CRASH: Duration = Duration::from_secs(1);
/// Of a launcher's lines before the greeting.
pub const MOST_BANNER_BYTES: usize = 16 << 20;
/// JSON may take six bytes for one.
const MOST_ESCAPE_BYTES: usize = 6;
/// The end of a log says most about a death.
const LOG_LINES_SHOWN: usize = 8;
const LOG_BYTES_SHOWN: usize = 4000;

#[derive(Deserialize)]
pub struct Greeting {
    #[serde(rename = "dash-conform")]
    version: u64,
    pub without: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct Answer {
    id: u64,
    stdout: String,
    stderr: String,
    exit: u8,
}

pub struct Worker {
    pub child: Child,
    requests: u64,
    /// The last to ask it.
    pub job: ThreadId,
    /// Shared with its fellows.
    has_logged_a_trace: Arc<AtomicBool>,
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.forget_log();
    }
}

impl Worker {
    pub fn start(
        implementation: &Implementation,
        time: Duration,
        has_logged_a_trace: &Arc<AtomicBool>,
    ) -> Result<(Self, Greeting)> {
        let child = Child::spawn(implementation.worker_command(), implementation)?;
        let mut worker = Self {
            child,
            requests: 0,
            job: thread::current().id(),
            has_logged_a_trace: Arc::clone(has_logged_a_trace),
        };
        let limits = Limits { time, stdout: MOST_BANNER_BYTES, stderr: MOST_BANNER_BYTES };
        let greeting = |line: &[u8]| {
            let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
            let object = is_object(line).then(|| serde_json::from_slice::<Value>(line).ok())??;
            object.get("dash-conform").is_some().then(|| serde_json::from_value::<Greeting>(object))
        };
        let ending = match worker.read_line(limits, greeting)? {
            Ok(greeting) => {
                let command = &implementation.command;
                let greeting = greeting.with_context(|| format!("cannot read the greeting of `{command}`"))?;
                let version = greeting.version;
                ensure!(version == VERSION, "`{command}` speaks version {version} of the protocol, not {VERSION}");
                return Ok((worker, greeting));
            }
            Err(ending) => ending,
        };
        let [stdout, log] = &worker.child.output;
        let shown = |name: &str, bytes: &[u8]| match tail(bytes).trim_ascii_end() {
            [] => String::new(),
            tail => format!("\nIts {name} ends:\n{}", tail.as_bstr()),
        };
        bail!(
            "`{}` never greeted ({ending}). A worker starts by printing and flushing the line \
             {{\"dash-conform\": {VERSION}}}; for a command that runs a program file, use --impl.{}{}",
            implementation.command,
            shown("stdout", stdout),
            shown("stderr", log)
        )
    }

    pub fn ask(&mut self, setup: &Setup, place: &Place, limits: Limits) -> Result<Outcome> {
        (self.requests, self.job) = (self.requests + 1, thread::current().id());
        let env: serde_json::Map<_, _> = place.environment(setup).map(|(name, to)| (name.into(), to.into())).collect();
        let request = json!({
            "id": self.requests,
            "program": setup.program_file(),
            "stdin": setup.stdin,
            "args": setup.args,
            "directory": place.start(setup)?,
            "env": env,
            "limits": { "stdout": limits.stdout, "stderr": limits.stderr },
        });
        let start = Instant::now();
        self.child.output[0].clear();
        self.forget_log();
        self.child.process.send(format!("{request}\n").as_bytes());
        let for_json = Limits { stdout: MOST_ESCAPE_BYTES * (limits.stdout + limits.stderr), ..limits };
        let line = self.read_line(for_json, |line| (!line.trim_ascii().is_empty()).then(|| line.to_vec()))?;
        let (elapsed, answer) = (start.elapsed(), line.map(|line| (self.understand(&line), line)));
        let death = if matches!(answer, Ok((Err(_), _))) { self.last_breath(for_json)? } else { None };
        let [rest, log] = &self.child.output;
        let (ending, output) = match answer {
            Ok((Ok(Answer { stdout, stderr, exit, .. }), _)) => {
                let flood = limits.flood(stdout.as_bytes(), stderr.as_bytes());
                (flood.unwrap_or(Ending::Exit(exit.into())), [stdout.into(), stderr.into()])
            }
            Ok((Err(fault), line)) => {
                (death.unwrap_or(Ending::WrongAnswer(fault)), [[&line[..], rest].concat(), tail(log).into()])
            }
            Err(ending) => (ending, [rest.clone(), tail(log).into()]),
        };
        let outcome = Outcome::new(ending, output, elapsed);
        Ok(Outcome { has_logged_a_trace: has_hosts_trace(log), ..outcome })
    }

    /// What stood in place of an answer may have been the first words of a crash, which the JVM prints on stdout.
    fn last_breath(&mut self, limits: Limits) -> Result<Option<Ending>> {
        self.child.process.close_input();
        let event = self.child.watch(TIME_TO_CRASH, |Child { output: [stdout, log], .. }| limits.flood(stdout, log))?;
        let Event::Ended(ending) = event else { return Ok(None) };
        let has_thrown = ending != Ending::Exit(0) && has_hosts_trace(&self.child.output[1]);
        Ok((ending.is_crash() || has_thrown).then(|| Ending::WorkerDied(ending.into())))
    }

    /// A sentence on a death that no case is to blame for.
    pub fn died_late(&self, ending: &Ending) -> String {
        match tail(&self.child.output[1]).trim_ascii() {
            [] => format!("A worker died after an answer: {ending}."),
            log => format!("A worker died after an answer: {ending}. Its log ends: {:?}", log.as_bstr()),
        }
    }

    fn forget_log(&mut self) {
        let log = std::mem::take(&mut self.child.output[1]);
        self.has_logged_a_trace.fetch_or(has_hosts_trace(&log), Ordering::Relaxed);
    }

    fn understand(&self, line: &[u8]) -> Result<Answer, String> {
        if !is_object(line) {
            return Err("it printed a line that is no JSON object; a log belongs on stderr".to_owned());
        }
        // The parser's message may quote any amount of the line.
        let answer: Answer = serde_json::from_slice(line).map_err(|error| format!("{:.200}", error.to_string()))?;
        if answer.id != self.requests {
            return Err(format!("its `id` is {}, and the request's was {}", answer.id, self.requests));
        }
        if !self.child.output[0].trim_ascii().is_empty() {
            return Err("it printed more after the answer; a log belongs on stderr".to_owned());
        }
        Ok(answer)
    }

    /// Takes stdout up to the first line that `read` makes something of, or gives what happened in its place.
    fn read_line<T>(&mut self, limits: Limits, read: impl Fn(&[u8]) -> Option<T>) -> Result<Result<T, Ending>> {
        let (mut searched, mut line_start) = (0, 0);
        let event = self.child.watch(limits.time, |Child { output: [stdout, log], .. }| {
            while let Some(offset) = stdout[searched..].find_byte(b'\n') {
                searched += offset + 1;
                if let Some(found) = read(&stdout[line_start..searched]) {
                    stdout.drain(..searched);
                    return Some(Ok(found));
                }
                line_start = searched;
            }
            searched = stdout.len();
            limits.flood(stdout, log).map(Err)
        })?;
        Ok(match event {
            Event::Seen(line) => line,
            Event::Ended(ending) => Err(Ending::WorkerDied(ending.into())),
            Event::TimedOut => Err(Ending::Timeout(limits.time)),
        })
    }
}

fn is_object(line: &[u8]) -> bool {
    line.trim_ascii_start().starts_with(b"{")
}

fn tail(log: &[u8]) -> &[u8] {
    let log = &log[log.len().saturating_sub(LOG_BYTES_SHOWN)..];
    let length: usize = log.lines_with_terminator().rev().take(LOG_LINES_SHOWN).map(<[u8]>::len).sum();
    &log[log.len() - length..]
}
