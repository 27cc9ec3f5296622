//! `dash-conform` on implementations that misbehave, on every system. With `--play`, this binary is the implementation.

mod actor;
mod commands;
mod files;
mod interrupts;
mod processes;
mod stage;
#[cfg_attr(unix, expect(dead_code))]
#[path = "../cli/support.rs"]
mod support;
mod workers;

use std::env;
use std::process::ExitCode;

use clap::{ArgAction, CommandFactory, FromArgMatches};
use libtest_mimic::{Arguments, Trial};

/// Stands for `#[test]`, which needs the usual `main`. It lists the functions in `TESTS`.
#[macro_export]
macro_rules! tests {
    ($($(#[$only:meta])? $name:ident),* $(,)?) => {
        pub const TESTS: &[(&str, fn())] = &[$($(#[$only])? (concat!(module_path!(), "::", stringify!($name)), $name)),*];
    };
}

fn main() -> ExitCode {
    if let [_, flag, role, arguments @ ..] = &env::args().collect::<Vec<_>>()[..]
        && flag == "--play"
    {
        return actor::play(role, arguments).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    // `cargo test` gives every target the same words, and libtest takes more of them than its mimic.
    let words = Arguments::command()
        .mut_arg("filter", |filter| filter.action(ArgAction::Append))
        .mut_arg("nocapture", |flag| flag.alias("no-capture"))
        .get_matches();
    let filters: Vec<&String> = words.get_many("filter").into_iter().flatten().collect();
    let arguments = Arguments { filter: None, ..Arguments::from_arg_matches(&words).unwrap() };
    let matches = |name: &str, filter: &str| if arguments.exact { name == filter } else { name.contains(filter) };

    let tests = [commands::TESTS, files::TESTS, interrupts::TESTS, processes::TESTS, workers::TESTS].concat();
    let chosen = tests.into_iter().filter(|(name, _)| filters.is_empty() || filters.iter().any(|f| matches(name, f)));
    let trial = |(name, test): (&str, fn())| {
        Trial::test(name, move || {
            test();
            Ok(())
        })
    };
    libtest_mimic::run(&arguments, chosen.map(trial).collect()).exit_code()
}
