//! The `dash-conform` command line.

mod browse;
mod check;
mod conform;
mod export;
mod fuzz;
mod new;
mod reports;

use std::env;
use std::io::{ErrorKind, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use clap::{Args, CommandFactory, Parser, Subcommand};

use crate::implementation::AS_REFERENCE;
use crate::process::{DEFAULT_TIMEOUT, Runner};
use crate::results::Conclusion;
use crate::results::merge::merge;
use crate::selection::Selection;
use crate::suite::Suite;
use crate::{parallel, text};

/// Check an implementation of Dash, the scripting language, against the conformance suite.
#[derive(Parser)]
#[command(name = "dash-conform", version, disable_help_subcommand = true)]
#[command(after_help = "Exit status: 0 all is as expected, 1 a fault was found, 2 could not check, 130 interrupted.")]
struct Options {
    #[command(subcommand)]
    command: Option<Command>,

    /// A folder holding spec/ and conformance/, in place of the built-in suite
    #[arg(long, global = true, value_name = "DIR")]
    suite: Option<PathBuf>,

    #[command(flatten)]
    run: conform::Options,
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
        selection: Selection,
    },
    /// Search for programs on which an implementation disagrees with the reference
    Fuzz(fuzz::Options),
    /// Join the JSON reports of shards or implementations
    Merge {
        #[arg(value_name = "REPORT.json", required = true)]
        inputs: Vec<PathBuf>,
        #[command(flatten)]
        reports: reports::Options,
    },
}

/// How processes are run.
#[derive(Args, Default, PartialEq)]
pub struct Pace {
    /// How many programs run at once [default: the number of cores]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// How long one program may run [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
}

impl Pace {
    pub fn jobs(&self) -> NonZeroUsize {
        self.jobs.unwrap_or_else(parallel::default_jobs)
    }

    /// What a command that repeats the run must carry. The number of jobs changes no result.
    fn timeout_flag(&self) -> Option<String> {
        self.timeout.map(|timeout| format!("--timeout {}", timeout.as_secs_f64()))
    }

    pub fn runner(&self, suite: &Suite) -> Result<Runner> {
        Runner::new(&suite.manifest.extension, self.timeout.unwrap_or(DEFAULT_TIMEOUT))
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0")
}

/// Runs the command line with the process's arguments.
pub fn main() -> ExitCode {
    if env::args_os().nth(1).is_some_and(|first| first == AS_REFERENCE) {
        return dash_ref::cli::main(["dash-ref".into()].into_iter().chain(env::args_os().skip(2)));
    }
    let conclusion = dispatch(Options::parse()).unwrap_or_else(|error| {
        warn(&format!("dash-conform: {error:#}"));
        Conclusion::CouldNotCheck
    });
    ExitCode::from(conclusion as u8)
}

fn dispatch(options: Options) -> Result<Conclusion> {
    let folder = options.suite.as_deref();
    let Some(command) = options.command else { return conform::run(folder, &options.run) };
    ensure!(options.run == conform::Options::default(), "put a subcommand first, and its options after it");
    match command {
        Command::Check(options) => check::check(folder, &options),
        Command::New(options) => new::draft(folder, &options),
        Command::List(options) => browse::list(&Suite::load(folder)?, &options),
        Command::Explain { name } => browse::explain(&Suite::load(folder)?, &name),
        Command::Export { dir, selection } => export::export(&Suite::load(folder)?, &selection, &dir),
        Command::Fuzz(options) => fuzz::run(&Suite::load(folder)?, &options),
        Command::Merge { inputs, reports } => {
            reports.prepare(&[], false)?;
            reports.deliver(&merge(&inputs)?)
        }
    }
}

/// The words that cannot be a chapter's name, because they would not be taken as a filter.
fn subcommands() -> Vec<String> {
    Options::command().get_subcommands().map(|command| command.get_name().to_owned()).collect()
}

/// Prints to stdout, with colour only on a terminal. A reader that has gone away is no error.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = anstream::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to stdout"),
    }
}

/// Prints a message to stderr.
pub fn warn(message: &str) {
    // If stderr is closed there is nobody to tell.
    let _ = writeln!(std::io::stderr(), "{}", text::visible_lines(message));
}

/// This program's name as it was typed, for commands that the user can paste.
pub fn own_name() -> String {
    text::shell_word(&env::args_os().next().unwrap_or("dash-conform".into()).to_string_lossy())
}
