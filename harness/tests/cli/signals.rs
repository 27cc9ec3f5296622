//! A signal is obeyed, wherever the output goes.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};

use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch};

fn signal(run: &Child, name: &str) {
    Ran::of(Command::new("sh").args(["-c", &format!("kill -{name} {}", run.id())])).exits(0);
}

#[test]
fn a_hang_up_ends_the_children_and_reports_even_with_no_terminal() {
    let suite = Scratch::new();
    let lifeline = suite.lifeline();
    let suite = suite.case("toy/a", "", "").case("toy/b", &format!("exec 3>{lifeline}; echo on >&3; sleep 600"), "");
    let mut command = suite.command("--suite . --impl sh --jobs 1 --timeout 600 --json r.json");
    let run = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lifeline = BufReader::new(fs::File::open(lifeline).unwrap()).lines();
    lifeline.next();
    // Tests that are themselves run under nohup pass its deafness on.
    let is_deaf = Command::new("sh").args(["-c", "kill -HUP $$"]).status().unwrap().success();
    signal(&run, if is_deaf { "TERM" } else { "HUP" });
    assert!(lifeline.next().is_none());
    Ran::from(run.wait_with_output().unwrap()).exits(130).says("Partial results");
    assert_eq!(suite.statuses("r.json"), ["toy/a pass"]);
}

#[test]
fn a_signal_is_obeyed_while_stdout_is_blocked() {
    let noisy = "for n in 1 2 3 4 5 6 7 8; do printf '%0390d\\n' $n; done";
    let suite = (0..100).fold(Scratch::new(), |suite, n| suite.case(&format!("toy/{n}"), noisy, ""));
    let mut command = suite.command("--suite . --impl sh --all-failures --jobs 1 --json r.json");
    let mut run = command.stdout(Stdio::piped()).spawn().unwrap();
    run.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    signal(&run, "TERM");
    assert_eq!(run.wait().unwrap().code(), Some(130));
    assert_eq!(suite.statuses("r.json").len(), 100);
}

#[test]
fn a_run_that_is_stopped_before_its_first_case_keeps_the_earlier_report() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "");
    suite.on_sh("--json r.json").exits(0);
    let before = suite.read("r.json");
    let suite = suite.case("toy/a", "kill -TERM $PPID; sleep 600", "");
    suite.on_sh("--skip toy/b --json r.json").exits(130);
    assert_eq!(suite.read("r.json.~1~"), before);
}
