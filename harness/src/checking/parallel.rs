//! Work spread over threads.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use anyhow::{Context, Result};

use crate::running::interrupt::Interrupted;

/// Applies `work` to the items, `jobs` at a time, and gives the results in the items' order.
///
/// When `work` gives `None` or an error, no further item is started. After `None` or an interrupt, the results so far
/// are given.
pub fn map<T: Sync, R: Send>(
    items: &[T],
    jobs: NonZeroUsize,
    work: impl Fn(&T) -> Result<Option<R>> + Sync,
) -> Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let stop = || next.store(items.len(), Ordering::Relaxed);
    let worker = || -> Result<Vec<(usize, R)>> {
        let mut results = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return Ok(results) };
            let result = work(item).or_else(|error| if error.is::<Interrupted>() { Ok(None) } else { Err(error) });
            match result.inspect_err(|_| stop())? {
                Some(result) => results.push((index, result)),
                None => stop(),
            }
        }
    };
    let mut results = thread::scope(|scope| -> Result<_> {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, worker).inspect_err(|_| stop());
        let workers: Vec<_> = (0..jobs.get().min(items.len())).map(spawn).collect();
        let mut results = Vec::new();
        for worker in workers {
            let worker = worker.context("cannot start a thread; try fewer --jobs")?;
            results.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(results)
    })?;
    results.sort_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

pub fn default_jobs() -> NonZeroUsize {
    thread::available_parallelism().unwrap_or(NonZeroUsize::MIN)
}
