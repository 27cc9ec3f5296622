//! The `dash-ref` command line: everything that is a comfort and not the language.

mod conformance;
mod hint;
mod programs;
mod prompt;
mod report;

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use crate::{Host, Interpreter, check, decode, limits};
use report::{Context, say};

/// `error.status`
const ERROR: u8 = 1;
const CANNOT_START: u8 = 2;
/// What a shell reports for a program that SIGPIPE ended.
const CLOSED_PIPE: u8 = 141;

/// Run a Dash program. With no argument, start a prompt on a terminal, and otherwise read standard input.
#[derive(Parser)]
#[command(name = "dash-ref", version)]
struct Options {
    /// The program, or - to read it from standard input
    #[arg(conflicts_with_all = ["text", "check"])]
    file: Option<PathBuf>,

    /// Run TEXT as the program
    #[arg(short = 'c', allow_hyphen_values = true, conflicts_with = "check")]
    text: Option<OsString>,

    /// Report the errors in each FILE without running it
    #[arg(long, value_name = "FILE", num_args = 1..)]
    check: Vec<PathBuf>,

    /// Let an unknown command run the program of that name on PATH
    #[arg(long)]
    external_commands: bool,
}

/// Runs the command line with these arguments, of which the first is the command's own name.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let options = Options::parse_from(arguments);
    if !options.check.is_empty() {
        return options.check.iter().map(|path| check_file(path)).max().unwrap_or_default().into();
    }
    let mut host = Host::new();
    conformance::offer_commands(&mut host);
    if options.external_commands {
        programs::allow(&mut host);
    }
    let bytes = match (options.text, options.file) {
        (Some(text), _) => Some(text.into_encoded_bytes()),
        (_, Some(path)) => read(&path),
        _ if io::stdin().is_terminal() => return prompt::run(host).into(),
        _ => read(Path::new("-")),
    };
    bytes.map_or(CANNOT_START, |bytes| run(&bytes, &mut host)).into()
}

/// Reads a program, or says why it cannot.
fn read(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    // One byte past the limit shows that it is passed, and an endless file is not read to its end.
    let mut read_from = |reader: &mut dyn Read| reader.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes);
    let result = if path == "-" {
        read_from(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read_from(&mut file))
    };
    result.inspect_err(|error| say(&format!("dash-ref: cannot read {path:?}: {error}"))).ok().map(|_| bytes)
}

fn run(bytes: &[u8], host: &mut Host) -> u8 {
    let source = match decode(bytes) {
        Ok(source) => source,
        Err(error) => {
            say(&error.to_string());
            return ERROR;
        }
    };
    let mut interpreter = Interpreter::new();
    match interpreter.run(&source, host) {
        Ok(ending) => ending.status(),
        Err(error) if report::is_closed_pipe(&error) => CLOSED_PIPE,
        Err(error) => {
            say(&Context::new(&source).after_running(&interpreter, host).report(&error));
            ERROR
        }
    }
}

fn check_file(path: &Path) -> u8 {
    let Some(bytes) = read(path) else { return CANNOT_START };
    let (source, errors) = match decode(&bytes) {
        Ok(source) => {
            let errors = check(&source);
            (source, errors)
        }
        Err(error) => (String::new(), vec![error]),
    };
    let context = Context::new(&source).in_file(path);
    for (index, error) in errors.iter().enumerate() {
        // A hint reads the whole program, so only the first few errors get one.
        say(&if index < 20 { context.report(error) } else { context.brief_report(error) });
    }
    if errors.is_empty() { 0 } else { ERROR }
}
