//! What cases cannot show, or the specification leaves open.

#![cfg(unix)]

mod limits;
mod memory;
mod programs;

use std::time::Duration;

use assert_cmd::Command;
use assert_cmd::assert::Assert;

const REFERENCE: &str = env!("CARGO_BIN_EXE_singularity-ref");
/// Only so that an endless script fails its test rather than hanging it.
const PATIENCE: Duration = Duration::from_secs(120);

fn run(script: &str) -> Assert {
    Command::new(REFERENCE).arg("-").write_stdin(script).timeout(PATIENCE).assert()
}
