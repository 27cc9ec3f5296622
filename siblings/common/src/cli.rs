//! The command line: `NAME-ref [FLAG]... (FILE | -c TEXT | -) [ARGUMENT]...`.

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{Args, Command, FromArgMatches};

use crate::{Error, source, warn};

const ERROR: u8 = 1;
const CANNOT_START: u8 = 2;
/// What a shell reports for a program that SIGPIPE ended.
const CLOSED_PIPE: u8 = 141;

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
    /// The script, or - to read it from standard input, and then its arguments
    #[arg(value_name = "FILE", trailing_var_arg = true)]
    file: Vec<OsString>,

    /// Run TEXT as the script; any further words are its arguments
    #[arg(short = 'c', value_name = "TEXT", num_args = 1.., allow_hyphen_values = true)]
    text: Vec<OsString>,
}

/// The whole of an interpreter's `main`. `command` gives its name and summary, and `Flags` any flags of its own.
///
/// `run` gives the script's exit status. Its error is reported, with status 1.
pub fn main<Flags: Args>(command: Command, run: impl FnOnce(Script, Flags) -> Result<u8, Error>) -> ExitCode {
    let name = command.get_name().to_owned();
    let (words, flags) = parse(command);
    let (script, arguments) = words.file.split_first().or(words.text.split_first()).expect("clap requires one");
    let cannot_start = |reason: String| {
        warn(&format!("{name}: {reason}"));
        ExitCode::from(CANNOT_START)
    };

    let arguments = match arguments.iter().cloned().map(OsString::into_string).collect() {
        Ok(arguments) => arguments,
        Err(argument) => return cannot_start(format!("the argument {argument:?} is not UTF-8")),
    };
    let (script_name, bytes) = if words.file.is_empty() {
        ("-c".into(), script.as_encoded_bytes().to_owned())
    } else {
        match source::read(Path::new(script)) {
            Ok(bytes) => (script.to_string_lossy().into_owned(), bytes),
            Err(error) => return cannot_start(format!("cannot read {script:?}: {error}")),
        }
    };

    match source::decode(&bytes).and_then(|text| run(Script { name: script_name, text, arguments }, flags)) {
        Ok(status) => status.into(),
        Err(error) if error.is_closed_pipe() => CLOSED_PIPE.into(),
        Err(error) => {
            warn(&error.to_string());
            ERROR.into()
        }
    }
}

/// Ends the process on bad usage, `--help` and `--version`.
fn parse<Flags: Args>(command: Command) -> (Words, Flags) {
    let usage = format!("{} [OPTIONS] <FILE | -c TEXT | -> [ARGUMENT]...", command.get_name());
    let about = command.get_about().cloned().unwrap_or_default();
    // Adding a struct's arguments also puts its doc comment in the summary's place.
    let command = Flags::augment_args(Words::augment_args(command)).about(about).long_about(None);
    let matches = command.version(env!("CARGO_PKG_VERSION")).override_usage(usage).get_matches();
    let parsed = || Ok((Words::from_arg_matches(&matches)?, Flags::from_arg_matches(&matches)?));
    parsed().unwrap_or_else(|error: clap::Error| error.exit())
}
