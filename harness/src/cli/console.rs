//! The process's own stdout and stderr.

use std::io::{self, ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};

use crate::running::interrupt;
use crate::text::{inert, inert_lines};

/// How long a write may block once the user has interrupted.
const PATIENCE: Duration = Duration::from_secs(1);
const PROGRESS_INTERVAL: Duration = Duration::from_secs(10);

/// Prints to stdout, with colour only on a terminal. A reader that has gone away is no error.
pub fn print(text: &str) -> Result<()> {
    let text = text.to_owned();
    let write = move || {
        let mut stdout = anstream::stdout().lock();
        stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush())
    };
    match unless_stuck(write) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to stdout"),
    }
}

/// Prints a message to stderr.
pub fn warn(message: &str) {
    let message = inert_lines(message);
    // If stderr is closed there is nobody to tell.
    let _ = unless_stuck(move || writeln!(io::stderr(), "{message}"));
}

/// Signals are caught, so a write that nobody reads would otherwise outlast them all.
pub fn unless_stuck<E: From<io::Error> + Send + 'static>(
    write: impl FnOnce() -> Result<(), E> + Send + 'static,
) -> Result<(), E> {
    static IS_STUCK: AtomicBool = AtomicBool::new(false);
    let (done, result) = mpsc::channel();
    thread::Builder::new().spawn(move || done.send(write()))?;
    loop {
        let was_interrupted = interrupt::has_come();
        match result.recv_timeout(if IS_STUCK.load(Ordering::Relaxed) { PATIENCE / 20 } else { PATIENCE }) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) if !was_interrupted => {}
            Err(_) => {
                IS_STUCK.store(true, Ordering::Relaxed);
                return Ok(());
            }
        }
    }
}

/// Shows on stderr how far `work` has come: as a bar on a terminal, and otherwise as a line now and then.
pub fn with_progress<T>(total: usize, label: &str, work: impl FnOnce(&ProgressBar) -> T) -> T {
    let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len} {wide_msg}").expect("the template is valid");
    let bar = ProgressBar::new(total as u64).with_style(style.progress_chars("=> ")).with_message(inert(label));
    let line = || bar.is_hidden().then(|| format!("[{}/{total}] {}", bar.position(), bar.message()));
    let result = now_and_then(line, || work(&bar));
    bar.finish_and_clear();
    result
}

/// Says `line` on stderr at intervals, while `work` lasts.
pub fn now_and_then<T>(line: impl Fn() -> Option<String> + Send, work: impl FnOnce() -> T) -> T {
    let (working, done) = mpsc::channel::<()>();
    thread::scope(|scope| {
        // Without this thread the work is only quieter.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            while done.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                line().as_deref().map(warn);
            }
        });
        let _working = working;
        work()
    })
}
