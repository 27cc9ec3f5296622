//! The worker protocol: an implementation that stays running, and is sent programs as lines of JSON.

use std::collections::{BTreeSet, HashSet};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use bstr::ByteSlice;
use serde::Deserialize;
use serde_json::{Value, json};

use super::child::{Child, Event, GRACE};
use super::place::Place;
use super::{Ending, Implementation, Limits, Outcome};
use crate::suite::case::{Need, Setup};

const VERSION: u64 = 1;
/// Of a launcher's lines before the greeting.
const MOST_BANNER_BYTES: usize = 16 << 20;
/// JSON may take six bytes for one.
const MOST_ESCAPE_BYTES: usize = 6;
const TIME_TO_DIE: Duration = Duration::from_millis(40);
/// The end of a log says most about a death.
const LOG_LINES_SHOWN: usize = 8;
const LOG_BYTES_SHOWN: usize = 4000;

#[derive(Deserialize)]
struct Greeting {
    #[serde(rename = "dash-conform")]
    version: u64,
    without: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct Answer {
    id: u64,
    stdout: String,
    stderr: String,
    exit: u8,
}

/// The idle workers. A job takes one or starts one, so there are never more than jobs.
pub struct Pool {
    idle: Mutex<Vec<Worker>>,
    /// The jobs whose last worker no other may take.
    holders: Mutex<HashSet<ThreadId>>,
    faults: Mutex<BTreeSet<String>>,
    without: Vec<Need>,
    start_time: Duration,
    implementation: Implementation,
    /// The most lines that a worker printed on its stdout once its input had ended.
    last_lines: AtomicUsize,
}

impl Pool {
    pub fn start(implementation: &Implementation, start_time: Duration) -> Result<Self> {
        let (worker, greeting) = Worker::start(implementation, start_time)?;
        // A word that is unknown here may be a later release's.
        let without = greeting.without.iter().flatten().filter_map(|word| word.parse().ok()).collect();
        let (idle, implementation) = (Mutex::new(vec![worker]), implementation.clone());
        let (holders, faults) = Default::default();
        Ok(Self { idle, holders, faults, without, start_time, implementation, last_lines: 0.into() })
    }

    pub fn obstacle(&self, setup: &Setup) -> Option<String> {
        if let Some(need) = self.without.iter().find(|need| setup.needs.contains(need)) {
            return Some(format!("needs {need}, which the worker's greeting leaves out"));
        }
        let need = if !setup.conversation.is_empty() {
            "conversation, which a worker cannot hold"
        } else if setup.locale().is_some() {
            "a locale, which a host reads only as it starts"
        } else {
            return None;
        };
        Some(format!("needs {need}; run it with --impl, as a process"))
    }

    pub fn run(&self, setup: &Setup, place: &Place, limits: Limits, is_afresh: bool) -> Result<Outcome> {
        let idle = if is_afresh { None } else { self.take_idle() };
        let mut worker = match idle.and_then(|worker| self.if_sound(worker, Duration::ZERO)) {
            Some(worker) => worker,
            None => {
                let context =
                    "the first worker started, but another did not; if only one can run at a time, it needs --jobs 1";
                Worker::start(&self.implementation, self.start_time).context(context)?.0
            }
        };
        let outcome = worker.ask(setup, place, limits)?;
        match outcome.ending {
            Ending::Exit(_) if is_afresh => self.retire(vec![worker]),
            Ending::Exit(_) => locked(&self.idle).push(worker),
            _ => drop(worker),
        }
        Ok(outcome)
    }

    fn take_idle(&self) -> Option<Worker> {
        let (mut idle, holders) = (locked(&self.idle), locked(&self.holders));
        let own = idle.iter().rposition(|worker| worker.job == thread::current().id());
        let index = own.or_else(|| idle.iter().rposition(|worker| !holders.contains(&worker.job)))?;
        Some(idle.remove(index))
    }

    pub fn holding<T>(&self, runs: impl FnOnce() -> T) -> T {
        locked(&self.holders).insert(thread::current().id());
        let result = runs();
        locked(&self.holders).remove(&thread::current().id());
        result
    }

    pub fn finish(&self) -> Vec<String> {
        self.retire_idle();
        // A launcher may have last words, but has them for a worker that ran nothing too.
        let last_lines = self.last_lines.swap(0, Ordering::Relaxed);
        if last_lines > 0
            && let Ok((unused, _)) = Worker::start(&self.implementation, self.start_time)
            && dismiss(vec![unused]).iter().all(|(_, lines)| *lines < last_lines)
        {
            self.note(
                "A worker printed on its stdout as it ended, more than one that ran nothing. A stray print may have \
                 waited in a buffer; a log belongs on stderr."
                    .to_owned(),
            );
        }
        std::mem::take(&mut *locked(&self.faults)).into_iter().collect()
    }

    fn retire_idle(&self) {
        let workers = std::mem::take(&mut *locked(&self.idle));
        self.retire(workers);
    }

    pub fn note(&self, fault: String) {
        locked(&self.faults).insert(fault);
    }

    fn retire(&self, workers: Vec<Worker>) {
        // One that is dying of its last program must not seem to end with its input.
        let start = Instant::now();
        let patience = || TIME_TO_DIE.saturating_sub(start.elapsed());
        let sound = workers.into_iter().filter_map(|worker| self.if_sound(worker, patience())).collect();
        for (crash, lines) in dismiss(sound) {
            crash.into_iter().for_each(|ending| self.note(died_late(&ending)));
            self.last_lines.fetch_max(lines, Ordering::Relaxed);
        }
    }

    /// One that has ended or spoken since its last answer would fail an innocent case.
    fn if_sound(&self, mut worker: Worker, patience: Duration) -> Option<Worker> {
        let noise = |child: &mut Child| (!child.output[0].trim_ascii().is_empty()).then_some(());
        let fault = match worker.child.watch(patience, noise).ok()? {
            Event::TimedOut => return Some(worker),
            Event::Ended(Ending::Exit(0)) => return None,
            Event::Ended(ending) => died_late(&ending),
            Event::Seen(()) => {
                "A worker printed more on its stdout after an answer; a log belongs on stderr.".to_owned()
            }
        };
        self.note(fault);
        None
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.retire_idle();
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn died_late(ending: &Ending) -> String {
    format!("A worker died after an answer: {ending}.")
}

/// The end of its input ends a worker. One that stays is ended like any child. Gives each one's crash, if any, and how
/// many more lines it printed.
fn dismiss(mut workers: Vec<Worker>) -> Vec<(Option<Ending>, usize)> {
    workers.iter_mut().for_each(|worker| worker.child.process.close_input());
    let start = Instant::now();
    let bound = |Child { output: [stdout, log], .. }: &mut Child| {
        stdout.truncate(MOST_BANNER_BYTES);
        log.clear();
        None::<()>
    };
    let end = |mut worker: Worker| {
        let crash = match worker.child.watch(GRACE.saturating_sub(start.elapsed()), bound) {
            Ok(Event::Ended(ending)) => Some(ending).filter(Ending::is_crash),
            _ => None,
        };
        (crash, worker.child.output[0].lines().filter(|line| !line.trim_ascii().is_empty()).count())
    };
    workers.into_iter().map(end).collect()
}

struct Worker {
    child: Child,
    requests: u64,
    /// The last to ask it.
    job: ThreadId,
}

impl Worker {
    fn start(implementation: &Implementation, time: Duration) -> Result<(Self, Greeting)> {
        let child = Child::spawn(implementation.worker_command(), implementation)?;
        let mut worker = Self { child, requests: 0, job: thread::current().id() };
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

    fn ask(&mut self, setup: &Setup, place: &Place, limits: Limits) -> Result<Outcome> {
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
        self.child.output = Default::default();
        self.child.process.send(format!("{request}\n").as_bytes());
        let for_json = Limits { stdout: MOST_ESCAPE_BYTES * (limits.stdout + limits.stderr), ..limits };
        let line = self.read_line(for_json, |line| (!line.trim_ascii().is_empty()).then(|| line.to_vec()))?;
        let [rest, log] = &self.child.output;
        let (ending, output) = match line.map(|line| (self.understand(&line), line)) {
            Ok((Ok(Answer { stdout, stderr, exit, .. }), _)) => {
                let flood = limits.flood(stdout.as_bytes(), stderr.as_bytes());
                (flood.unwrap_or(Ending::Exit(exit.into())), [stdout.into(), stderr.into()])
            }
            Ok((Err(fault), line)) => (Ending::WrongAnswer(fault), [[&line[..], rest].concat(), tail(log).into()]),
            Err(ending) => (ending, [rest.clone(), tail(log).into()]),
        };
        Ok(Outcome::new(ending, output, start.elapsed()))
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
