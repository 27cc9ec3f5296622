//! The reference interpreter for sh-: text becomes a tree (`parser`, `tree`), which is run (`shell`).
//!
//! Comments cite the rules of the specification, such as `split.lines`.

#[cfg(unix)]
mod builtin;
#[cfg(unix)]
mod expansion;
#[cfg(unix)]
mod parser;
#[cfg(unix)]
mod shell;
#[cfg(unix)]
mod tree;

#[cfg(not(unix))]
use sibling_common::needs_unix as main;

#[cfg(unix)]
#[derive(clap::Args)]
struct Flags {
    /// Run no program: echo, cd and exit are the only commands
    #[arg(long)]
    builtins_only: bool,
}

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    let command = clap::Command::new("sh-minus-ref").about("Run an sh- script");
    sibling_common::main_without_arguments(command, |script, Flags { builtins_only }| {
        let statements = parser::parse(&script.text)?; // `error.parse-first`
        shell::Shell::new(builtins_only).run(statements)
    })
}
