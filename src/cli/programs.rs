//! `--external-commands`: programs on `PATH` as custom commands. Nothing else in the interpreter starts a process.

use std::env;
use std::path::Path;
use std::process::{Command, ExitStatus};

use super::report::say;
use crate::Host;
use crate::error::Fault;
use crate::limits::Limit;
use crate::run::interpolate::expand;
use crate::syntax::argument::{Part, parts, template};
use crate::variables::Variables;

/// What a shell reports for a program that it found and could not start.
const CANNOT_EXECUTE: u8 = 126;
/// Before and after expansion. It is more than operating systems accept.
const ARGUMENT: Limit = Limit { subject: "The argument", most: 4 << 20, unit: "bytes" };

pub fn allow(host: &mut Host) {
    host.fallback = Some(run);
    platform::share_input(host);
}

fn run(host: &mut Host, name: &str, argument: &str, variables: &mut Variables) -> Result<Option<u8>, Fault> {
    let Some(mut command) = find(name, host) else { return Ok(None) };
    host.flush()?;
    let status = match command.args(words(argument, variables)?).status() {
        Ok(status) => {
            status.code().map_or_else(|| platform::signal_status(status), |code| code.try_into().unwrap_or(u8::MAX))
        }
        Err(error) => {
            say(&format!("{name}: cannot start: {error}"));
            CANNOT_EXECUTE
        }
    };
    host.poll_interrupt().map(|()| Some(status))
}

fn find(name: &str, host: &Host) -> Option<Command> {
    let directory = host.find_directory(Path::new(".")).ok()?;
    let search_path = env::var_os("PATH")?;
    let folders = env::join_paths(env::split_paths(&search_path).map(|folder| directory.join(folder))).ok()?;
    let mut command = Command::new(which::which_in(name, Some(folders), &directory).ok()?);
    command.env("PWD", &directory).current_dir(directory);
    Some(command)
}

/// The argument is split first and expanded afterwards, so a value stays within its word.
fn words(argument: &str, variables: &mut Variables) -> Result<Vec<String>, Fault> {
    ARGUMENT.check(argument.len())?;
    let parts: Vec<_> = parts(argument).collect();
    let (mut words, mut bytes) = (Vec::new(), 0);
    for word in parts.split(|(part, _)| *part == Part::Whitespace).filter(|word| !word.is_empty()) {
        let word: String = word.iter().map(|(_, text)| *text).collect();
        let expanded = expand(&template(&word, variables), variables)?;
        bytes += expanded.len();
        ARGUMENT.check(bytes)?;
        words.push(expanded);
    }
    Ok(words)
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
