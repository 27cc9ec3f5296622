//! The command line's arguments. A larger parser would cost a good part of the start-up time.

use std::ffi::OsString;
use std::path::PathBuf;

use lexopt::Arg::{Long, Short, Value};

pub const USAGE: &str = "\
Usage: dash-ref FILE              run a program
       dash-ref -c TEXT           run TEXT as the program
       dash-ref -                 run standard input as the program
       dash-ref                   on a terminal, start a prompt; otherwise as -
       dash-ref --check FILE...   report errors without running

Options:
      --external-commands   let an unknown command run the program of that name on PATH
  -h, --help                print this help
  -V, --version             print the version

Exit status: the program's own, 1 for an error in it, or 2 for bad usage or a file that cannot be read.";

pub enum Request {
    Run { program: Option<Program>, external_commands: bool },
    Check(Vec<PathBuf>),
    Help,
    Version,
}

pub enum Program {
    File(PathBuf),
    Text(OsString),
}

pub fn parse(arguments: impl IntoIterator<Item = OsString>) -> Result<Request, lexopt::Error> {
    let mut parser = lexopt::Parser::from_iter(arguments);
    let (mut files, mut texts, mut check, mut external_commands) = (Vec::new(), Vec::new(), false, false);
    while let Some(argument) = parser.next()? {
        match argument {
            Value(file) => files.push(PathBuf::from(file)),
            Short('c') => texts.push(parser.value()?),
            Long("check") => check = true,
            Long("external-commands") => external_commands = true,
            Short('h') | Long("help") => return Ok(Request::Help),
            Short('V') | Long("version") => return Ok(Request::Version),
            _ => return Err(argument.unexpected()),
        }
    }
    match (check, files.len(), texts.len()) {
        (true, 1.., 0) => Ok(Request::Check(files)),
        (true, ..) => Err("--check takes one or more files, and no -c".into()),
        (false, 0, 0 | 1) => Ok(Request::Run { program: texts.pop().map(Program::Text), external_commands }),
        (false, 1, 0) => Ok(Request::Run { program: files.pop().map(Program::File), external_commands }),
        (false, ..) => Err("expected one program; a Dash program takes no arguments".into()),
    }
}
