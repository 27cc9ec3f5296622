//! The reference interpreter for the Singularity shell's scripts: text, tokens, a tree, and a walk over it.

mod interpreter;
mod lexer;
mod parser;
mod tree;
mod value;

use std::process::ExitCode;

use sibling_common::NoFlags;

fn main() -> ExitCode {
    let command = clap::Command::new("singularity-ref").about("Run a script of the Singularity shell");
    sibling_common::main(command, |script, NoFlags {}| {
        let statements = parser::parse(&script.text)?; // `error.parse-first`
        interpreter::run(&statements, &script.arguments)
    })
}
