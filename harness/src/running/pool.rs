//! One implementation's workers: which takes a program, and what they do wrong between programs.

use std::collections::{BTreeSet, HashSet};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use bstr::ByteSlice;

use super::child::{Child, Event, GRACE};
use super::place::Place;
use super::worker::{MOST_BANNER_BYTES, Worker};
use super::{Ending, Implementation, Limits, Outcome};
use crate::suite::case::{Need, Setup};

const TIME_TO_DIE: Duration = Duration::from_millis(40);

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
    /// A status that one then ended with, if that is neither 0 nor a crash.
    pub odd_end: OnceLock<Ending>,
    has_logged_a_trace: Arc<AtomicBool>,
}

impl Pool {
    pub fn start(
        implementation: &Implementation,
        start_time: Duration,
        has_seen_a_trace: &Arc<AtomicBool>,
    ) -> Result<Self> {
        let has_logged_a_trace = Arc::clone(has_seen_a_trace);
        let (worker, greeting) = Worker::start(implementation, start_time, &has_logged_a_trace)?;
        // A word that is unknown here may be a later release's.
        let without = greeting.without.iter().flatten().filter_map(|word| word.parse().ok()).collect();
        let (idle, implementation) = (Mutex::new(vec![worker]), implementation.clone());
        let (holders, faults) = Default::default();
        Ok(Self {
            idle,
            holders,
            faults,
            without,
            start_time,
            implementation,
            last_lines: 0.into(),
            odd_end: OnceLock::new(),
            has_logged_a_trace,
        })
    }

    fn another(&self) -> Result<Worker> {
        Ok(Worker::start(&self.implementation, self.start_time, &self.has_logged_a_trace)?.0)
    }

    pub fn obstacle(&self, setup: &Setup) -> Option<String> {
        if let Some(need) = self.without.iter().find(|need| setup.needs.contains(need)) {
            return Some(format!("needs {need}, which the worker's greeting leaves out"));
        }
        let need = if !setup.conversation.is_empty() {
            "conversation, which a worker cannot hold"
        } else if setup.locale().is_some() {
            "environment, for a locale, which a host reads only as it starts"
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
                self.another().context(context)?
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

    pub fn run_on_each(&self, setup: &Setup, place: &Place, limits: Limits) -> Result<Vec<Outcome>> {
        let (workers, mut outcomes) = (std::mem::take(&mut *locked(&self.idle)), Vec::new());
        for mut worker in workers.into_iter().filter_map(|worker| self.if_sound(worker, Duration::ZERO)) {
            let outcome = worker.ask(setup, place, limits)?;
            locked(&self.idle).extend((!outcome.ending.is_breakdown()).then_some(worker));
            outcomes.push(outcome);
        }
        Ok(outcomes)
    }

    pub fn finish(&self) -> Vec<String> {
        self.retire_idle();
        // A launcher may have last words, but has them for a worker that ran nothing too.
        let last_lines = self.last_lines.swap(0, Ordering::Relaxed);
        if last_lines > 0
            && let Ok(unused) = self.another()
            && dismiss(vec![unused]).iter().all(|(.., lines)| *lines < last_lines)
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

    fn note(&self, fault: String) {
        locked(&self.faults).insert(fault);
    }

    fn retire(&self, workers: Vec<Worker>) {
        // One that is dying of its last program must not seem to end with its input.
        let start = Instant::now();
        let patience = || TIME_TO_DIE.saturating_sub(start.elapsed());
        let sound = workers.into_iter().filter_map(|worker| self.if_sound(worker, patience())).collect();
        for (worker, ending, lines) in dismiss(sound) {
            match ending {
                None | Some(Ending::Exit(0)) => {}
                Some(ending) if ending.is_crash() => self.note(worker.died_late(&ending)),
                Some(ending) => _ = self.odd_end.set(ending),
            }
            self.last_lines.fetch_max(lines, Ordering::Relaxed);
        }
    }

    /// One that has ended or spoken since its last answer would fail an innocent case.
    fn if_sound(&self, mut worker: Worker, patience: Duration) -> Option<Worker> {
        let noise = |child: &mut Child| (!child.output[0].trim_ascii().is_empty()).then_some(());
        let fault = match worker.child.watch(patience, noise).ok()? {
            Event::TimedOut => return Some(worker),
            Event::Ended(Ending::Exit(0)) => return None,
            Event::Ended(ending) => worker.died_late(&ending),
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

/// The end of its input ends a worker. One that stays is ended like any child. Gives each one's own ending, if any, and how
/// many more lines it printed.
fn dismiss(mut workers: Vec<Worker>) -> Vec<(Worker, Option<Ending>, usize)> {
    workers.iter_mut().for_each(|worker| worker.child.process.close_input());
    let start = Instant::now();
    let bound = |Child { output: [stdout, log], .. }: &mut Child| {
        stdout.truncate(MOST_BANNER_BYTES);
        log.drain(..log.len().saturating_sub(MOST_BANNER_BYTES));
        None::<()>
    };
    let end = |mut worker: Worker| {
        let ending = match worker.child.watch(GRACE.saturating_sub(start.elapsed()), bound) {
            Ok(Event::Ended(ending)) => Some(ending),
            _ => None,
        };
        let lines = worker.child.output[0].lines().filter(|line| !line.trim_ascii().is_empty()).count();
        (worker, ending, lines)
    };
    workers.into_iter().map(end).collect()
}
