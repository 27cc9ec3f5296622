//! The reference interpreter for the Serena shell's language: text, tokens, a tree, and a walk over it.

mod run;
mod syntax;
mod value;

use std::process::ExitCode;

use sibling_common::NoFlags;

fn main() -> ExitCode {
    let command = clap::Command::new("serena-ref").about("Run a script of the Serena shell");
    sibling_common::main_without_arguments(command, |script, NoFlags {}| {
        let statements = syntax::parse(&script.text)?; // `error.parse-first`
        run::script(&statements)
    })
}
