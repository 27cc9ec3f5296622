//! How much of a timed run went by before its program was under way.

use std::sync::{Mutex, OnceLock, PoisonError, RwLock, mpsc};
use std::thread;
use std::time::Duration;

use anyhow::Result;

use crate::running::Outcome;

/// How often a run that is too short only by the estimate is made again.
const REPEATS: usize = 3;
const JITTER: Duration = Duration::from_millis(10);
/// How long a timed program has the cores to itself once started, so that one that does not sleep ends undisturbed.
const QUIET: Duration = Duration::from_millis(200);
const FIRST_SAMPLES: usize = 5;
const SAMPLES_FOR_A_REPEAT: usize = 2;

#[derive(Default)]
pub struct StartUp {
    /// Runs of the simplest case. They are taken only once a timed case is otherwise right.
    samples: Mutex<Vec<Outcome>>,
    /// A start that is timed has this to itself, or its wait for a core or a build's lock would pass for sleep.
    floor: RwLock<()>,
    /// The slowest start, if a case passed on a repeat, or such a start would explain most of its time or pass by itself.
    doubt: OnceLock<Duration>,
}

impl StartUp {
    pub fn remark(&self) -> Option<String> {
        let slowest = self.doubt.get()?.as_millis();
        Some(format!(
            "Starts are uneven, and take up to {slowest} ms, so the timed cases prove little. Try them on a quiet machine, and as a worker."
        ))
    }

    /// Runs a program whose time does not matter.
    pub fn untimed<T>(&self, run: impl Fn() -> T) -> T {
        let _shared = self.floor.read();
        run()
    }

    /// Nothing else starts or is busy for the first `time` of the run.
    fn alone<T>(&self, time: Duration, run: impl Fn() -> Result<T>) -> Result<T> {
        let ((ready, is_ready), (running, ended)) = (mpsc::channel(), mpsc::channel::<()>());
        thread::scope(|scope| {
            thread::Builder::new().spawn_scoped(scope, move || {
                let _own = self.floor.write();
                ready.send(()).map(|()| ended.recv_timeout(time))
            })?;
            let _running = running;
            is_ready.recv()?;
            run()
        })
    }

    /// Runs a program that must last at least `least`, and notes its start-up in the outcome. `bound` is the time of
    /// some earlier start, and `sample` times a new one. A run that is wrong in more than its time is the last.
    pub fn discount(
        &self,
        run: impl Fn() -> Result<Outcome>,
        is_right: impl Fn(&Outcome) -> Result<bool>,
        sample: impl Fn() -> Result<Outcome>,
        least: Duration,
        bound: Duration,
    ) -> Result<Outcome> {
        let (run, sample) = (|| self.alone(2 * bound + least.min(QUIET), &run), || self.alone(2 * bound, &sample));
        let hangs_on_time =
            |outcome: &Outcome| Ok::<_, anyhow::Error>(outcome.start_up.is_none() && is_right(outcome)?);
        let mut outcome = run()?;
        // A launcher may have spent the time on compiling this program, which it has now cached.
        if outcome.elapsed > least + least / 20 && hangs_on_time(&outcome)? {
            outcome = run()?;
        }
        for repeat in 0..=REPEATS {
            if outcome.elapsed < least || !hangs_on_time(&outcome)? {
                break;
            }
            let (start_up, slowest) = self.estimate(FIRST_SAMPLES + repeat * SAMPLES_FOR_A_REPEAT, sample)?;
            // A process may outlive its program, as with a timer that nobody awaits.
            if let Some((printed, winding_down)) = outcome.last_printed.zip(self.longest_winding_down()) {
                outcome.elapsed = outcome.elapsed.min(printed + winding_down);
            }
            // Even a steady start varies a little.
            let start_up = start_up.saturating_sub(JITTER.max(least / 20));
            let is_in_doubt = repeat > 0 || outcome.elapsed <= slowest + least / 2 || slowest >= least + start_up;
            if outcome.elapsed >= least + start_up && is_in_doubt {
                self.doubt.get_or_init(|| slowest);
            }
            if outcome.elapsed >= least + start_up || repeat == REPEATS {
                return Ok(Outcome { start_up: Some(start_up), ..outcome });
            }
            outcome = run()?;
        }
        Ok(outcome)
    }

    /// As far below the quickest start as the middle one is above it, so that an uneven start fails no right program.
    /// Also gives the slowest.
    fn estimate(&self, wanted: usize, sample: impl Fn() -> Result<Outcome>) -> Result<(Duration, Duration)> {
        let mut samples = self.samples.lock().unwrap_or_else(PoisonError::into_inner);
        while samples.len() < wanted {
            samples.push(sample()?);
        }
        samples.sort_by_key(|sample| sample.elapsed);
        let [quickest, middle, slowest] = [0, samples.len() / 2, samples.len() - 1].map(|index| samples[index].elapsed);
        Ok(((2 * quickest).saturating_sub(middle), slowest))
    }

    /// From the last of a sample's output to its end.
    fn longest_winding_down(&self) -> Option<Duration> {
        let samples = self.samples.lock().unwrap_or_else(PoisonError::into_inner);
        samples.iter().filter_map(|sample| Some(sample.elapsed.saturating_sub(sample.last_printed?))).max()
    }
}
