//! Cases as `cargo test` trials: a thin adapter over the same verdicts that the command line gives.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result};
use libtest_mimic::{Arguments, Failed, Trial};

use crate::implementation::Implementation;
use crate::process::{DEFAULT_TIMEOUT, Runner};
use crate::report::failure;
use crate::run::Run;
use crate::suite::Suite;

/// The `main` of a test target with `harness = false`: each case of the suite in `folder` is a trial under its own name.
///
/// `command` is the implementation's program and any arguments, such as `&[env!("CARGO_BIN_EXE_my-language")]`.
pub fn run_trials(folder: impl AsRef<Path>, command: &[&str]) -> ExitCode {
    let arguments = Arguments::from_args();
    // A broken suite is one failing trial, so that it is reported even by a tool that only asks for the list.
    let trials = trials(folder.as_ref(), command).unwrap_or_else(|error| {
        vec![Trial::test(arguments.filter.clone().unwrap_or("suite".into()), move || Err(format!("{error:#}").into()))]
    });
    libtest_mimic::run(&arguments, trials).exit_code()
}

struct Shared {
    suite: Suite,
    runner: Runner,
    implementation: Implementation,
}

fn trials(folder: &Path, command: &[&str]) -> Result<Vec<Trial>> {
    let suite = Suite::load(Some(folder))?;
    let runner = Runner::new(&suite.manifest.extension, DEFAULT_TIMEOUT)?;
    let implementation = Implementation::of_words(&command.join(" "), command.iter().map(OsString::from))?;
    let shared = Arc::new(Shared { suite, runner, implementation });
    let trial = |index: usize| {
        let shared = Arc::clone(&shared);
        Trial::test(shared.suite.cases[index].name.clone(), move || shared.run(index))
    };
    Ok((0..shared.suite.cases.len()).map(trial).collect())
}

impl Shared {
    fn run(&self, index: usize) -> Result<(), Failed> {
        let Self { suite, runner, implementation } = self;
        let run =
            Run { suite, runner, implementation, jobs: NonZeroUsize::MIN, without: &[], rerun: "cargo test".into() };
        let result = run.case(&suite.cases[index]).and_then(|result| result.context("interrupted"));
        let result = result.map_err(|error| format!("{error:#}"))?;
        if result.failure.is_some() { Err(failure::plain(&result, &suite.rules).into()) } else { Ok(()) }
    }
}
