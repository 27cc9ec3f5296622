//! Cases as `cargo test` trials: a thin adapter over the same verdicts that the command line gives.

use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;
use std::sync::{Arc, PoisonError, RwLock};

use anyhow::Result;
use libtest_mimic::{Arguments, Completion, Failed, Trial};

use crate::checking::{Checker, Settings};
use crate::report::failure;
use crate::results::{CaseResult, Status};
use crate::running::{Implementation, interrupt};
use crate::suite::Suite;
use crate::text::shell_word;

const FLAGS_WITH_VALUES: [&str; 6] = ["--test-threads", "--logfile", "--skip", "--color", "--format", "-Z"];

/// The `main` of a test target with `harness = false`: each case of the suite in `folder` is a trial under its own name.
///
/// `command` is the implementation's program and any arguments, such as `&[env!("CARGO_BIN_EXE_my-language")]`.
pub fn run_trials(folder: impl AsRef<Path>, command: &[&str]) -> ExitCode {
    let (mut arguments, filters) = arguments();
    let trials = match trials(folder.as_ref(), command, &mut arguments, &filters) {
        Ok(trials) => trials,
        Err(_) if interrupt::has_come() => interrupt::give_way(),
        // A broken suite is one failing trial, so that it is reported even by a tool that only asks for the list.
        Err(error) => {
            let name = filters.first().map_or("suite", String::as_str);
            vec![Trial::test(name, move || Err(format!("{error:#}").into()))]
        }
    };
    let conclusion = libtest_mimic::run(&arguments, trials);
    if interrupt::has_come() {
        interrupt::give_way();
    }
    conclusion.exit_code()
}

/// libtest takes any number of filters, and `--no-capture`. Its mimic takes one, and only the older spelling.
fn arguments() -> (Arguments, Vec<String>) {
    let mut words = env::args_os();
    let (mut flags, mut filters) = (Vec::from_iter(words.next()), Vec::new());
    while let Some(word) = words.next() {
        match &*word.to_string_lossy() {
            "--" => filters.extend(words.by_ref().map(|word| word.to_string_lossy().into_owned())),
            "--no-capture" | "--nocapture" => {}
            flag if FLAGS_WITH_VALUES.contains(&flag) => flags.extend([flag.into()].into_iter().chain(words.next())),
            flag if flag.starts_with('-') => flags.push(flag.into()),
            filter => filters.push(filter.to_owned()),
        }
    }
    (Arguments::from_iter(flags), filters)
}

struct Shared {
    suite: Suite,
    /// Taken away when the run is interrupted, which waits for every running case and removes the scratch folder.
    checker: RwLock<Option<Checker>>,
}

fn trials(folder: &Path, command: &[&str], arguments: &mut Arguments, filters: &[String]) -> Result<Vec<Trial>> {
    let suite = Suite::load(Some(folder))?;
    let matches = |name: &str, filter: &String| if arguments.exact { name == filter } else { name.contains(filter) };
    let is_left_out = |name: &String| {
        arguments.skip.iter().any(|skip| matches(name, skip))
            || !(filters.is_empty() || filters.iter().any(|filter| matches(name, filter)))
    };
    let left_out: Vec<String> = suite.cases.iter().map(|case| case.name.clone()).filter(is_left_out).collect();

    let implementation = Implementation::of_words(&command.join(" "), command.iter().map(OsString::from), None)?;
    let will_run = !arguments.list && left_out.len() < suite.cases.len();
    let checker = will_run.then(|| Checker::start(&suite, implementation, Settings::default())).transpose()?;
    (arguments.skip, arguments.exact) = (left_out, true);

    let shared = Arc::new(Shared { suite, checker: RwLock::new(checker) });
    let trial = |index: usize| {
        let shared = Arc::clone(&shared);
        Trial::ignorable_test(shared.suite.cases[index].name.clone(), move || shared.run(index))
    };
    Ok((0..shared.suite.cases.len()).map(trial).collect())
}

impl Shared {
    fn run(&self, index: usize) -> Result<Completion, Failed> {
        let case = &self.suite.cases[index];
        let checker = self.checker.read().unwrap_or_else(PoisonError::into_inner);
        let result = checker.as_ref().map(|checker| checker.case(case));
        drop(checker);
        if interrupt::has_come() {
            let mut checker = self.checker.write().unwrap_or_else(PoisonError::into_inner);
            *checker = None;
            interrupt::give_way();
        }
        let result = result.ok_or("the case was not selected")?.map_err(|error| format!("{error:#}"))?;
        match result.status {
            Status::Pass => Ok(Completion::Completed),
            Status::Skip => Ok(Completion::ignored_with(result.reason.unwrap_or_default())),
            _ => {
                let result = CaseResult { rerun: Some(format!("cargo test {}", shell_word(&case.name))), ..result };
                Err(failure::plain(&result, &self.suite.rules).into())
            }
        }
    }
}
