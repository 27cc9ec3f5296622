//! `run_trials`. Each test starts this very binary again, and there becomes the `main` of a test target.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{self, Command, ExitCode, Stdio};
use std::{env, fs, thread};

use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch};

const SUITE: &str = "TRIALS_OF_SUITE";

fn be_the_trials_if_asked() {
    if let Some(folder) = env::var_os(SUITE) {
        process::exit(i32::from(dash_conform::run_trials(folder, &["sh"]) != ExitCode::SUCCESS));
    }
}

fn trials(suite: &Scratch, arguments: &[&str]) -> Command {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args([thread::current().name().unwrap(), "--no-capture"]).args(arguments).env(SUITE, suite.root());
    command
}

#[test]
fn filters_and_skips_are_those_of_any_rust_test() {
    be_the_trials_if_asked();
    let suite = Scratch::new().case("for/a", "", "").case("while/a", "", "").case("while/b", "false", "");
    let suite = suite.case("if/a", "false", "").case("custom/a", "false", "needs: custom-commands");
    let run = |arguments: &[&str]| Ran::of(&mut trials(&suite, arguments));
    run(&["for/", "while/", "--skip", "/b"]).exits(0).says("2 passed; 0 failed; 0 ignored; 0 measured; 3 filtered out");
    run(&["--exact", "for/a", "while/"]).exits(0).says("1 passed; 0 failed");
    run(&["while/"]).exits(1).says("cargo test while/b");
    run(&["custom/"]).exits(0).says("has no spectest-args command").says("0 failed; 1 ignored");
}

#[test]
fn ctrl_c_ends_the_run_and_its_children_and_fails_nothing() {
    be_the_trials_if_asked();
    let suite = Scratch::new().file("tmp/.keep", "");
    let lifeline = suite.lifeline();
    let suite = suite.case("toy/a", &format!("exec 3>{lifeline}; echo on >&3; sleep 600"), "").case("toy/b", "", "");
    let mut command = trials(&suite, &["toy/", "--test-threads", "1"]);
    let run = command.env("TMPDIR", suite.path("tmp")).stdout(Stdio::piped()).spawn().unwrap();
    let mut lifeline = BufReader::new(fs::File::open(lifeline).unwrap()).lines();
    lifeline.next();
    Ran::of(Command::new("sh").args(["-c", &format!("kill -INT {}", run.id())])).exits(0);
    assert!(lifeline.next().is_none());
    let output = run.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(2));
    Ran::from(output).never_says("FAILED");
    assert_eq!(fs::read_dir(suite.path("tmp")).unwrap().count(), 1);
}
