//! The reference interpreter for the Serena shell's language: text, tokens, a tree, and a walk over it.

#[cfg(unix)]
mod run;
#[cfg(unix)]
mod syntax;
#[cfg(unix)]
mod value;

#[cfg(not(unix))]
use sibling_common::needs_unix as main;

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    let command = clap::Command::new("serena-ref").about("Run a script of the Serena shell");
    sibling_common::main_without_arguments(command, |script, sibling_common::NoFlags {}| {
        let statements = syntax::parse(&script.text)?; // `error.parse-first`
        run::script(statements)
    })
}
