//! The reference reader for GPS: text becomes constants (`scanner`), and each is printed (`constant`).
//!
//! Comments cite the rules of the specification, such as `number.literal`.

mod constant;
mod scanner;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use sibling_common::{Error, NoFlags, Script};

fn main() -> ExitCode {
    let command = clap::Command::new("gps-ref").about("Print the kind and value of each literal in a GPS program");
    sibling_common::main_without_arguments(command, run)
}

fn run(script: Script, _: NoFlags) -> Result<u8, Error> {
    let constants = scanner::scan(&script.text)?; // `error.parse-first`
    let mut output = BufWriter::new(io::stdout().lock());
    let mut last_line = 1;
    for scanned in constants {
        let (line, constant) = scanned?;
        writeln!(output, "{constant}").map_err(|error| Error::output(line, &error))?;
        last_line = line;
    }
    output.flush().map_err(|error| Error::output(last_line, &error))?;
    Ok(0)
}
