//! What each command does.

use std::io::Write;
use std::path::Path;
use std::time::Duration;

use super::host::Host;
use super::interpolate::expand;
use crate::error::{Cause, Fault, excerpt};
use crate::syntax::tree::Command;
use crate::value::{Value, number};
use crate::variables::{Slot, Variables};

/// `status.success`: a built-in that does its job returns 0.
const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;

/// Runs a command and gives its status.
/// `argument.expand-first`: a command acts only after its whole argument is expanded, and an error in that halts.
pub fn run(command: &Command, variables: &mut Variables, host: &mut Host) -> Result<u8, Fault> {
    match command {
        // `command.echo`: the expanded argument and a line feed. `command.print`: the same without the line feed.
        // `command.echo-empty`: an empty argument is no exception, so both succeed.
        Command::Echo(text) => print(&[&expand(text, variables)?, "\n"], host),
        Command::Print(text) => print(&[&expand(text, variables)?], host),
        // `command.clear`, `command.clear-codes`: exactly these two codes clear the screen, terminal or not.
        Command::Clear => print(&["\x1b[2J", "\x1b[H"], host),
        Command::Input(Some(variable)) => input(*variable, variables, host),
        // `command.input-name`: unless the unexpanded argument is exactly one name, `input` fails and reads nothing.
        Command::Input(None) => fail("input: expected one variable's name", host),
        Command::Sleep(time) => sleep(&expand(time, variables)?, host),
        Command::Pwd => pwd(host),
        // `directory.literal-path`: for `cd` and `ls` the whole expansion is the path, with no options, `~` or `*`.
        Command::Cd(Some(path)) => cd(Path::new(&expand(path, variables)?), host),
        // `directory.cd-home`: with no argument `cd` goes to `HOME` and nowhere else, and fails if it cannot.
        Command::Cd(None) => match host.system.home() {
            Some(home) => cd(&home, host),
            None => fail("cd: HOME is not set", host),
        },
        // `directory.ls`: `ls` lists the working directory.
        Command::Ls(None) => ls(".", host),
        // `directory.ls-path`: with an argument it lists that directory instead, without going there.
        Command::Ls(Some(path)) => ls(&expand(path, variables)?, host),
        Command::Custom(name, argument) => custom(name, argument, variables, host),
    }
}

/// `status.failure`: a built-in that fails says why in one line on standard error and returns 1. The program goes on.
fn fail(reason: &str, host: &mut Host) -> Result<u8, Fault> {
    host.flush()?;
    // A lost warning is no reason to halt: the status tells the program.
    let _ = host.warnings.write_all(format!("{reason}\n").as_bytes());
    Ok(FAILURE)
}

/// `source.untranslated`: output goes out byte for byte on every system, with no CRLF for a line feed and no added
/// byte-order mark. Input is read as it comes too, and no character in it marks its end.
fn print(texts: &[&str], host: &mut Host) -> Result<u8, Fault> {
    texts.iter().try_for_each(|text| host.output.write_all(text.as_bytes())).map_err(Cause::Output)?;
    Ok(SUCCESS)
}

fn input(variable: Slot, variables: &mut Variables, host: &mut Host) -> Result<u8, Fault> {
    let (value, status) = match host.read_line()? {
        // `command.input`: the next line of standard input is stored in the variable.
        Some(line) => (Value::String(line.into()), SUCCESS),
        // `command.input-end`: with nothing left to read, `input` stores `null` and returns 1, without a message.
        None => (Value::Null, FAILURE),
    };
    variables.set(variable, value);
    Ok(status)
}

fn sleep(argument: &str, host: &mut Host) -> Result<u8, Fault> {
    // `command.sleep-argument`: `sleep` fails at once unless given a numeric string, 0 or more. It need not be whole.
    let Some(milliseconds) = number::from_string(argument).filter(|number| *number >= 0.0) else {
        return fail(&format!("sleep: expected milliseconds, 0 or more, found {:?}", excerpt(argument)), host);
    };
    // `command.sleep`: the program pauses for at least that many milliseconds.
    host.sleep(Duration::try_from_secs_f64(milliseconds / 1000.0).unwrap_or(Duration::MAX)).map(|()| SUCCESS)
}

/// `directory.pwd`: prints the working directory's path and a line feed.
fn pwd(host: &mut Host) -> Result<u8, Fault> {
    match host.find_directory(Path::new(".")) {
        Ok(directory) => print(&[&directory.to_string_lossy(), "\n"], host),
        Err(error) => fail(&format!("pwd: {error}"), host),
    }
}

/// `directory.cd`: the directory that the path leads to becomes the working directory for later commands.
fn cd(path: &Path, host: &mut Host) -> Result<u8, Fault> {
    match host.find_directory(path) {
        Ok(directory) => host.directory = directory,
        // `directory.bad-path`: an unusable path fails, and the working directory stays as it was.
        Err(error) => return fail(&format!("cd: {:?}: {error}", path.to_string_lossy()), host),
    }
    Ok(SUCCESS)
}

fn ls(path: &str, host: &mut Host) -> Result<u8, Fault> {
    let mut names = match host.find_directory(Path::new(path)).and_then(|directory| host.system.list(&directory)) {
        Ok(names) => names,
        Err(error) => return fail(&format!("ls: {path:?}: {error}"), host),
    };
    // `directory.ls-format`: one bare name a line, in code point order, without those that start with a dot.
    names.sort();
    let lines = names.iter().filter(|name| !name.starts_with('.')).flat_map(|name| [name, "\n"]);
    print(&lines.collect::<Vec<&str>>(), host)
}

fn custom(name: &str, argument: &str, variables: &mut Variables, host: &mut Host) -> Result<u8, Fault> {
    // `command.custom`: the host's command gets the argument as one string, just as it was written.
    if let Some(command) = host.commands.get_mut(name) {
        return command(argument, &mut host.output).map_err(|error| Cause::CustomCommand(name.into(), error).into());
    }
    let status = host.fallback.map_or(Ok(None), |run| run(host, name, argument, variables))?;
    // `error.unknown-command`: reaching a command that is neither built in nor custom is an error.
    status.ok_or_else(|| Cause::UnknownCommand(name.into()).into())
}
