//! The reference interpreter for the Singularity shell's scripts: text, tokens, a tree, and a walk over it.

#[cfg(unix)]
mod interpreter;
#[cfg(unix)]
mod lexer;
#[cfg(unix)]
mod parser;
#[cfg(unix)]
mod tree;
#[cfg(unix)]
mod value;

#[cfg(not(unix))]
use sibling_common::needs_unix as main;

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    let command = clap::Command::new("singularity-ref").about("Run a script of the Singularity shell");
    sibling_common::main(command, |script, sibling_common::NoFlags {}| {
        let statements = parser::parse(&script.text)?; // `error.parse-first`
        interpreter::run(statements, [vec![script.name], script.arguments].concat()) // `variable.argument-zero`
    })
}
