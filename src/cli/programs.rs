//! `--external-commands`: programs on `PATH` as custom commands. Nothing else in the interpreter starts a process.

use std::env;
use std::path::Path;
use std::process::{Command, ExitStatus};

use super::report::say;
use crate::Host;
use crate::run::host::Program;

/// What a shell reports for a program that it found and could not start.
const CANNOT_EXECUTE: u8 = 126;

pub fn allow(host: &mut Host) {
    host.find_program = Some(find);
    platform::share_input(host);
}

fn find(name: &str, directory: &Path) -> Option<Program> {
    let directory = directory.canonicalize().ok()?;
    let search_path = env::var_os("PATH")?;
    let folders = env::join_paths(env::split_paths(&search_path).map(|folder| directory.join(folder))).ok()?;
    let mut command = Command::new(which::which_in(name, Some(folders), &directory).ok()?);
    command.env("PWD", &directory).current_dir(directory);
    let name = name.to_owned();
    Some(Box::new(move |words| match command.args(words).status() {
        Ok(status) => {
            status.code().map_or_else(|| platform::signal_status(status), |code| code.try_into().unwrap_or(u8::MAX))
        }
        Err(error) => {
            say(&format!("{name}: cannot start: {error}"));
            CANNOT_EXECUTE
        }
    }))
}

#[cfg(unix)]
mod platform {
    use std::fs::File;
    use std::io::{self, BufReader};
    use std::os::fd::AsFd;
    use std::os::unix::process::ExitStatusExt;

    use super::{ExitStatus, Host};

    /// Reads a byte at a time, as shells do, so that `input` takes nothing that a later program should get.
    pub fn share_input(host: &mut Host) {
        if let Ok(descriptor) = io::stdin().as_fd().try_clone_to_owned() {
            host.input = BufReader::with_capacity(1, Box::new(File::from(descriptor)));
        }
    }

    pub fn signal_status(status: ExitStatus) -> u8 {
        status.signal().and_then(|signal| (128 + signal).try_into().ok()).unwrap_or(u8::MAX)
    }
}

#[cfg(not(unix))]
mod platform {
    use super::{ExitStatus, Host};

    pub fn share_input(_: &mut Host) {}

    pub fn signal_status(_: ExitStatus) -> u8 {
        u8::MAX
    }
}
