//! Ctrl-C and its like. They are caught so that every child is ended and every scratch folder removed.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};

use anyhow::{Result, anyhow};

use super::system;

/// The signal that came, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// The error of work that was cut short.
#[derive(Debug)]
pub struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("interrupted")
    }
}

impl std::error::Error for Interrupted {}

pub(super) fn catch() -> Result<()> {
    static CAUGHT: OnceLock<std::io::Result<()>> = OnceLock::new();
    let caught = CAUGHT.get_or_init(|| system::catch_signals(&SIGNAL));
    caught.as_ref().copied().map_err(|error| anyhow!("cannot catch signals: {error}"))
}

pub fn has_come() -> bool {
    SIGNAL.load(Ordering::Relaxed) != 0
}

pub fn check() -> Result<(), Interrupted> {
    if has_come() { Err(Interrupted) } else { Ok(()) }
}

/// Ends this process as the signal would have, had it not been caught.
pub fn give_way() -> ! {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(SIGNAL.load(Ordering::Relaxed) as i32);
    std::process::exit(130)
}
