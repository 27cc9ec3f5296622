//! What cases cannot show: large programs, and output that cannot be delivered.

#![cfg(unix)]

use std::io::{self, Write};
use std::process::{Command, Output, Stdio};

use pretty_assertions::assert_eq;

fn read_to(stdout: impl Into<Stdio>, program: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gps-ref"));
    let mut child = command.arg("-").stdin(Stdio::piped()).stdout(stdout).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(program.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn a_large_program_is_printed_whole() {
    let digits = "7".repeat(100_000);
    let output = read_to(Stdio::piped(), &format!("{}{digits}. '{digits}'", "true\n".repeat(100_000)));
    let expected = format!("{}decimal {digits}.0\nstring '{digits}'\n", "boolean true\n".repeat(100_000));
    assert!(output.stdout == expected.as_bytes(), "printed {} bytes of {}", output.stdout.len(), expected.len());
}

#[test]
#[cfg(target_os = "linux")]
fn literals_are_not_kept_in_memory() {
    let capped = "yes 1 | head -n 1100000 | (ulimit -v 60000; exec \"$0\" -) | wc -l";
    let output = Command::new("sh").args(["-c", capped, env!("CARGO_BIN_EXE_gps-ref")]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "1100000\n");
}

#[test]
fn a_report_names_the_cause() {
    for (program, message) in [
        ("1.2.3", "The number '1.2.3' has more than one dot"),
        ("maybe\x1b", r"Expected a boolean, a number or a string, found 'maybe\u{1b}'"),
        ("'ab'c d", "Expected whitespace after the string, found 'c'"),
        ("'ab", "The string is not closed"),
    ] {
        let output = read_to(Stdio::piped(), program);
        assert_eq!(String::from_utf8_lossy(&output.stderr), format!("Error on line 1: {message}\n"));
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    // Enough to fill the pipe, in case another test's child holds its reading end for a moment.
    let (_, writer) = io::pipe().unwrap();
    let output = read_to(writer, &"true ".repeat(100_000));
    assert_eq!((output.status.code(), output.stderr), (Some(141), vec![]));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let output = read_to(std::fs::File::create("/dev/full").unwrap(), "true");
    assert_eq!(output.status.code(), Some(1));
    assert!(output.stderr.starts_with(b"Error on line 1: Cannot write output: No space left"), "{output:?}");
}
