//! The `dash-conform` command line.

mod browse;
mod check;
mod commands;
mod conform;
mod console;
mod export;
mod fuzz;
mod merge;
mod new;
mod notices;
mod reports;
mod selection;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::results::{Conclusion, exit_status};
use crate::running::{AS_REFERENCE, interrupt};
use crate::suite::Suite;
use crate::text::shell_word;
use console::{print, warn};

/// Check an implementation of Dash, the scripting language, against the conformance suite.
#[derive(Parser)]
#[command(name = "dash-conform", version, disable_version_flag = true, disable_help_subcommand = true)]
#[command(after_help = "Exit status: 0 all is as expected, 1 a fault was found, 2 could not check, 130 interrupted.")]
struct Options {
    #[command(subcommand)]
    command: Option<Command>,

    /// A folder holding spec/ and conformance/, in place of the built-in suite
    #[arg(long, global = true, value_name = "DIR")]
    suite: Option<PathBuf>,

    #[command(flatten)]
    run: conform::Options,

    /// Print a script that completes this command in a shell
    #[arg(long, value_name = "SHELL", exclusive = true, help_heading = None)]
    completions: Option<Shell>,

    // Alone, or a slip for --suite-version would be a green run.
    /// Print version
    #[arg(long, short = 'V', exclusive = true, help_heading = None)]
    version: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Check that the rules, the cases and the examples agree, in the suite around the working directory
    Check(check::Options),
    /// Draft a case from a program, leaving its expectation for you to state
    New(new::Options),
    /// Print the names of the cases, one a line
    List(browse::ListOptions),
    /// Show a rule and its cases, a case and its rules, or a chapter's rules
    Explain {
        #[arg(value_name = "RULE-OR-CASE")]
        name: String,
    },
    /// Write the programs and a JSON manifest, for a runner of your own
    Export {
        /// The folder to write to
        dir: PathBuf,
        #[command(flatten)]
        selection: selection::Options,
    },
    /// Search for programs on which an implementation disagrees with the reference
    Fuzz(fuzz::Options),
    /// Join the JSON reports of shards or implementations
    Merge(merge::Options),
}

/// Runs the command line with the process's arguments.
pub fn main() -> ExitCode {
    if env::args_os().nth(1).is_some_and(|first| first == AS_REFERENCE) {
        return dash_ref::cli::main(["dash-ref".into()].into_iter().chain(env::args_os().skip(2)));
    }
    // Once these are caught, a write past `ulimit -f` fails and can be undone, and a child's status can be had even if
    // our parent ignores children.
    #[cfg(unix)]
    let _ = [signal_hook::consts::SIGXFSZ, signal_hook::consts::SIGCHLD]
        .map(|signal| signal_hook::flag::register(signal, std::sync::Arc::default()));
    let conclusion = dispatch(Options::parse()).inspect_err(|error| warn(&format!("dash-conform: {error:#}")));
    ExitCode::from(exit_status(conclusion.ok(), interrupt::has_come()))
}

fn dispatch(options: Options) -> Result<Conclusion> {
    if let Some(shell) = options.completions {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Options::command(), "dash-conform", &mut script);
        return print(&String::from_utf8(script)?).map(|()| Conclusion::default());
    }
    if options.version {
        return print(&Options::command().render_version()).map(|()| Conclusion::default());
    }
    let folder = options.suite.as_deref();
    let Some(command) = options.command else { return conform::run(folder, &options.run) };
    ensure!(options.run == conform::Options::default(), "put a subcommand first, and its options after it");
    match command {
        Command::Check(options) => check::check(folder, &options),
        Command::New(options) => new::draft(folder, &options),
        Command::List(options) => browse::list(&Suite::load(folder)?, &options),
        Command::Explain { name } => browse::explain(&Suite::load(folder)?, &name),
        Command::Export { dir, selection } => export::export(folder, &selection, &dir),
        Command::Fuzz(options) => fuzz::run(folder, &options),
        Command::Merge(options) => merge::run(&options),
    }
}

/// The words that cannot be a chapter's name, because they would not be taken as a filter.
fn subcommands() -> Vec<String> {
    Options::command().get_subcommands().map(|command| command.get_name().to_owned()).collect()
}

/// The command line in its order, which clap's options do not keep, with `--flag=value` as two words.
fn typed_words() -> Vec<OsString> {
    let split = |word: OsString| match word.to_str().and_then(|text| text.split_once('=')) {
        Some((flag, value)) if flag.starts_with("--") => vec![flag.into(), value.into()],
        _ => vec![word],
    };
    env::args_os().flat_map(split).collect()
}

/// A path that neither a shell nor the command line takes for anything else.
fn path_word(path: &Path) -> String {
    let path = path.to_string_lossy();
    shell_word(&format!("{}{path}", if path.starts_with('-') { "./" } else { "" }))
}
