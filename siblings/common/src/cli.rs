//! The command line: `NAME-ref [FLAG]... (FILE | -c TEXT | -) [ARGUMENT]...`.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{Args, Command, FromArgMatches};

use crate::{Error, source, warn};

const ERROR: u8 = 1;
const CANNOT_START: u8 = 2;
/// What a shell reports for a program that SIGPIPE ended.
pub(crate) const CLOSED_PIPE: u8 = 141;

/// What the command line asks to run.
#[derive(Debug)]
pub struct Script {
    /// The file as it was named, or `-c` or `-`.
    pub name: String,
    /// Without a byte-order mark, and with LF as its only line ending.
    pub text: String,
    /// The words after the script.
    pub arguments: Vec<String>,
}

/// The flags of a language that has none of its own.
#[derive(Args)]
pub struct NoFlags {}

// Both lists take every word to the end of the command line, so that a script's argument is never read as a flag.
#[derive(Args)]
#[group(required = true, multiple = false)]
struct Words {
    /// The script, or - to read it from standard input
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    file: Vec<OsString>,

    /// Run TEXT as the script
    #[arg(short = 'c', value_name = "TEXT", num_args = 1.., allow_hyphen_values = true)]
    text: Vec<OsString>,
}

/// The whole of an interpreter's `main`. `command` gives its name and summary, and `Flags` any flags of its own.
///
/// `run` gives the script's exit status. Its error is reported, with status 1.
pub fn main<Flags: Args>(command: Command, run: impl FnOnce(Script, Flags) -> Result<u8, Error>) -> ExitCode {
    start(command, Arguments::Taken, run).into()
}

/// As [`main`], for a language that has no way to read arguments. One is bad usage, so that a flag put after the
/// script is not ignored in silence.
pub fn main_without_arguments<Flags: Args>(
    command: Command,
    run: impl FnOnce(Script, Flags) -> Result<u8, Error>,
) -> ExitCode {
    start(command, Arguments::Refused, run).into()
}

/// The `main`, on other systems, of an interpreter that starts programs.
pub fn needs_unix() -> ExitCode {
    warn("This interpreter needs a Unix, such as Linux or macOS. On Windows, build and run it in WSL.");
    CANNOT_START.into()
}

#[derive(Clone, Copy, PartialEq)]
enum Arguments {
    Taken,
    Refused,
}

fn start<Flags: Args>(command: Command, policy: Arguments, run: impl FnOnce(Script, Flags) -> Result<u8, Error>) -> u8 {
    let own_name = command.get_name().to_owned();
    let (words, flags) = parse(command, policy, env::args_os()).unwrap_or_else(|error| error.exit());
    let (name, bytes, arguments) = match words.resolve(policy) {
        Ok(parts) => parts,
        Err(reason) => {
            warn(&format!("{own_name}: {reason}"));
            return CANNOT_START;
        }
    };
    match source::decode(bytes).and_then(|text| run(Script { name, text, arguments }, flags)) {
        Ok(status) => status,
        Err(error) if error.is_closed_pipe() => CLOSED_PIPE,
        Err(error) => {
            warn(&error.to_string());
            ERROR
        }
    }
}

fn parse<Flags: Args>(
    command: Command,
    policy: Arguments,
    words: impl IntoIterator<Item = OsString>,
) -> Result<(Words, Flags), clap::Error> {
    let arguments = if policy == Arguments::Taken { " [ARGUMENT]..." } else { "" };
    let usage = format!("{} [OPTIONS] <FILE | -c TEXT | ->{arguments}", command.get_name());
    let about = command.get_about().cloned().unwrap_or_default();
    // Adding a struct's arguments also puts its doc comment in the summary's place.
    let command = Flags::augment_args(Words::augment_args(command)).about(about).long_about(None);
    let matches = command.version(env!("CARGO_PKG_VERSION")).override_usage(usage).try_get_matches_from(words)?;
    Ok((Words::from_arg_matches(&matches)?, Flags::from_arg_matches(&matches)?))
}

impl Words {
    /// The script's name, its bytes and its arguments, or the reason why it cannot start.
    fn resolve(&self, policy: Arguments) -> Result<(String, Vec<u8>, Vec<String>), String> {
        let (script, rest) = self.file.split_first().or(self.text.split_first()).expect("clap requires one");
        let argument = |word: &OsString| match policy {
            Arguments::Taken => word.clone().into_string().map_err(|_| format!("the argument {word:?} is not UTF-8")),
            Arguments::Refused => Err(format!("unexpected {word:?}: a script takes no arguments; put flags before it")),
        };
        let arguments = rest.iter().map(argument).collect::<Result<_, _>>()?;
        if self.file.is_empty() {
            return Ok(("-c".into(), script.as_encoded_bytes().to_owned(), arguments));
        }
        let bytes = source::read(Path::new(script)).map_err(|error| format!("cannot read {script:?}: {error}"))?;
        Ok((script.to_string_lossy().into_owned(), bytes, arguments))
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    fn resolve(words: &[&str]) -> (String, Vec<u8>, Vec<String>) {
        let words = ["parrot-ref"].iter().chain(words).map(OsString::from);
        let (words, NoFlags {}) = parse(Command::new("parrot-ref"), Arguments::Taken, words).unwrap();
        words.resolve(Arguments::Taken).unwrap()
    }

    #[test]
    fn every_word_after_the_script_is_its_argument() {
        for arguments in [&["-x", "--help"][..], &["--", "a"], &["-c", "a"], &["", "-", "--"], &[]] {
            for script in [&["Cargo.toml"][..], &["--", "Cargo.toml"], &["-c", "text"]] {
                assert_eq!(resolve(&[script, arguments].concat()).2, arguments);
            }
        }
    }

    #[test]
    fn the_text_may_start_with_a_hyphen() {
        assert_eq!(resolve(&["-c", "-1"]), ("-c".into(), b"-1".into(), vec![]));
    }
}
