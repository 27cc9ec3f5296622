//! The reference as a WASI command for the playground. It needs streams and a clock, and no files.
//!
//! The first line of standard input is the job, as `site/assets/wasi.mjs` writes it. The rest is the program's input.

mod folder;

use std::io::{self, Write};
use std::process::ExitCode;

use dash_ref::cli::{register_spectest_commands, report};
use dash_ref::{Host, Interpreter, decode};

use folder::Folder;

fn main() -> io::Result<ExitCode> {
    let mut job = String::new();
    io::stdin().read_line(&mut job)?;
    let (program, top, start, home, dirs, files, links): (String, _, _, _, _, _, _) = serde_json::from_str(&job)?;

    let mut host = Host::new().system(Folder::new(top, start, home, dirs, files, links));
    register_spectest_commands(&mut host);
    let mut interpreter = Interpreter::new();
    let ending = decode(program.as_bytes()).map_err(|error| error.to_string()).and_then(|source| {
        interpreter.run(&source, &mut host).map_err(|error| report(&source, &error, &interpreter, &host))
    });
    match ending {
        Ok(ending) => Ok(ending.status().into()),
        Err(report) => io::stderr().write_all(format!("{report}\n").as_bytes()).map(|()| ExitCode::FAILURE),
    }
}
