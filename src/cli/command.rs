//! The `dash-ref` command, from its arguments to its exit status.

use std::env;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use super::conformance::register_spectest_commands;
use super::options::{self, Program, Request};
use super::report::{Context, say};
use super::status::{CANNOT_START, CLOSED_PIPE, ERROR};
use super::{programs, prompt};
use crate::error::Cause;
use crate::{Error, Host, Interpreter, check, decode, limits};

/// Runs the command line with these arguments, of which the first is the command's own name.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let request = options::parse(arguments);
    // The first thread on Windows has 1 MiB of stack, which the deepest program may outgrow.
    if cfg!(windows) {
        let thread = std::thread::Builder::new().stack_size(8 << 20).spawn(|| serve(request));
        thread.expect("a thread can be started").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    } else {
        serve(request)
    }
}

fn serve(request: Result<Request, lexopt::Error>) -> ExitCode {
    ExitCode::from(match request {
        Ok(Request::Run { program, external_commands }) => start(program, external_commands),
        Ok(Request::Check(paths)) => paths.iter().map(|path| check_file(path)).max().unwrap_or_default(),
        Ok(Request::Help) => print(options::USAGE),
        Ok(Request::Version) => print(concat!("dash-ref ", env!("CARGO_PKG_VERSION"))),
        Err(error) => {
            say(&format!("dash-ref: {error}\n\n{}", options::USAGE));
            CANNOT_START
        }
    })
}

fn print(text: &str) -> u8 {
    writeln!(io::stdout(), "{text}").map_or(ERROR, |()| 0)
}

fn start(program: Option<Program>, external_commands: bool) -> u8 {
    let mut host = Host::new();
    if env::var_os("DASH_CONFORMANCE").is_some_and(|value| value == "1") {
        register_spectest_commands(&mut host);
    }
    if external_commands {
        programs::allow(&mut host);
    }
    let bytes = match program {
        Some(Program::Text(text)) => Some(text.into_encoded_bytes()),
        Some(Program::File(path)) => read(&path),
        None if io::stdin().is_terminal() => return prompt::run(host),
        None => read(Path::new("-")),
    };
    bytes.map_or(CANNOT_START, |bytes| run(&bytes, &mut host))
}

/// Reads a program, or says why it cannot.
fn read(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    // One byte past the limit shows that it is passed, and an endless file is not read to its end.
    let mut read_from = |reader: &mut dyn Read| reader.take(limits::SOURCE.most as u64 + 1).read_to_end(&mut bytes);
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
        Err(error) if is_closed_pipe(&error) => CLOSED_PIPE,
        Err(error) => {
            say(&Context::new(&source).after_running(&interpreter, host).report(&error));
            ERROR
        }
    }
}

fn is_closed_pipe(error: &Error) -> bool {
    matches!(&error.cause, Cause::Output(e) | Cause::CustomCommand(_, e) if e.kind() == io::ErrorKind::BrokenPipe)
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
