//! The reference interpreter for sh-: text becomes a tree (`parser`, `tree`), which is run (`shell`).
//!
//! Comments cite the rules of the specification, such as `split.lines`.

mod builtin;
mod expansion;
mod parser;
mod shell;
mod tree;

use std::process::ExitCode;

use shell::Shell;

#[derive(clap::Args)]
struct Flags {
    /// Run no program: echo, cd and exit are the only commands
    #[arg(long)]
    builtins_only: bool,
}

fn main() -> ExitCode {
    let command = clap::Command::new("sh-minus-ref").about("Run an sh- script");
    sibling_common::main_without_arguments(command, |script, Flags { builtins_only }| {
        let statements = parser::parse(&script.text)?; // `error.parse-first`
        Shell::new(builtins_only).run(&statements)
    })
}
