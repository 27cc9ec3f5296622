//! Streaming, and what is left when a pipeline ends.

use std::fs;
use std::io::{self, Read};
use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;

use crate::{TOO_BIG, run, run_in};

/// Declares a string far larger than a pipe holds.
const BIG: &str = "let $big = printf %04000000d 0;";

#[test]
fn large_output_streams_from_every_kind_of_stage() {
    for source in ["$big", "echo -n $big", "printf %04000000d 0", "$big | input"] {
        run(&format!("{BIG} echo (({source} | cat | cat) == $big)")).success().stdout("true\n");
    }
    run(&format!("{BIG} $big | cat | input")).success().stdout("0".repeat(4_000_000) + "\n");
}

#[test]
fn a_reader_of_either_kind_may_leave_early() {
    for source in ["yes", "yes | cat", "'y\n' + $big", "echo 'y\n'$big"] {
        for reader in ["head -n 1", "input", "echo y"] {
            run(&format!("{BIG} {source} | {reader}; echo ({source} | {reader})")).success().stdout("y\ny\n");
        }
    }
}

#[test]
fn a_failure_ends_and_reaps_the_other_stages() {
    // Neither a closed pipe nor a polite signal ends the first stage, and the second acts only once that has started.
    let stubborn = "sh -c 'trap \"\" TERM PIPE; echo $$ >pid; echo started; exec sleep 600 2>&-'";
    for (rest, report) in [
        ("sh -c 'read line; exit 3'", "Error on line 1: Command 'sh' failed with exit status: 3\n"),
        ("sh -c 'read line; exec cat /dev/zero'", TOO_BIG),
    ] {
        let folder = tempfile::tempdir().unwrap();
        run_in(folder.path(), &format!("({stubborn} | {rest})")).code(1).stderr(report);
        let pid = fs::read_to_string(folder.path().join("pid")).unwrap();
        assert_cmd::Command::new("sh").args(["-c", &format!("kill -0 {pid}")]).assert().failure();
    }
}

#[test]
fn a_stage_that_cannot_start_ends_those_that_did() {
    let report = "Error on line 1: Cannot start 'cat': nul byte found in provided data\n";
    run(r#"sh -c 'sleep 5 2>&-; echo survived >&2' | cat "\0""#).code(1).stderr(report);
}

#[test]
fn a_failure_does_not_wait_for_input_to_get_its_line() {
    let (silent, _kept_open) = io::pipe().unwrap();
    let output = script("input | `false`").stdin(silent).output().unwrap();
    assert_eq!(output.stderr, b"Error on line 1: Command 'false' failed with exit status: 1\n");
}

#[test]
fn endless_output_ends_quietly_when_its_reader_leaves() {
    for endless in ["yes", "yes | cat", "while true { echo y }", "while true { 'y' | input }"] {
        let mut child = script(endless).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut start = [0; 4];
        child.stdout.take().unwrap().read_exact(&mut start).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((&start, output.status.code(), output.stderr), (b"y\ny\n", Some(141), Vec::new()));
    }
}

#[test]
fn sigpipe_is_a_failure_while_the_reader_stays() {
    let output = script("sh -c 'kill -PIPE $$'").output().unwrap();
    assert_eq!(output.stderr, b"Error on line 1: Command 'sh' failed with signal: 13 (SIGPIPE)\n");
}

#[test]
fn pipes_are_closed_as_each_pipeline_ends() {
    let turns = "var $n = 0; while $n < 100 { ($n | cat | input); $n = $n + 1 }; echo $n";
    let limited = ["-c", "ulimit -n 32; exec \"$0\" -c \"$1\"", env!("CARGO_BIN_EXE_serena-ref"), turns];
    assert_cmd::Command::new("sh").args(limited).assert().success().stdout("100\n");
}

fn script(text: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_serena-ref"));
    command.args(["-c", text]);
    command
}
