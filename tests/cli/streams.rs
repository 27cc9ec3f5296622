//! Output that is buffered, yet never late or lost.

use std::io::{BufReader, Read, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use pretty_assertions::assert_eq;

use crate::support::program;

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    program("while true\n echo y")
        .shell("(dash_ref program.dash; echo $? >&2) | head -n 1")
        .prints("y\n")
        .reports("141\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_reported() {
    for source in ["echo y", "echo y\nexit 0", "while true\n echo y"] {
        program(source)
            .shell("dash_ref program.dash >/dev/full")
            .exits(1)
            .mentions("Cannot write output: No space left");
    }
}

#[test]
fn output_comes_before_warnings_and_errors() {
    let merged = program("echo one\nsleep x\necho two\nnope").shell("dash_ref program.dash 2>&1").stdout;
    let first_words: Vec<&str> = merged.lines().take(4).map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(first_words, ["one", "sleep:", "two", "Error"]);
}

#[test]
fn a_failing_built_in_says_why() {
    let test = program("cd missing\nls program.dash\nsleep soon\ninput 7\ncd");
    let ran = test.shell("unset HOME; dash_ref program.dash").exits(0).prints("");
    ran.mentions("cd: \"missing\": No such file")
        .mentions("ls: \"program.dash\": Not a directory")
        .mentions("found \"soon\"")
        .mentions("input: expected one variable's name")
        .mentions("cd: HOME is not set");
}

#[test]
fn links_are_resolved() {
    let ran = program("cd link\npwd\ncd ..\npwd").shell("mkdir -p a/b; ln -s a/b link; dash_ref program.dash");
    let lines: Vec<&str> = ran.stdout.lines().collect();
    assert!(lines[0].ends_with("/a/b") && lines[1].ends_with("/a"), "{lines:?}");
}

#[test]
fn output_is_delivered_before_input_or_sleep_waits() {
    let test = program("print a\ninput x\nprint $x\nsleep 60000");
    let mut command = test.command("exec \"$DASH_REF\" program.dash");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let stdout = child.stdout.take().unwrap();
    let (sender, bytes) = mpsc::channel();
    thread::spawn(move || BufReader::new(stdout).bytes().try_for_each(|byte| sender.send(byte.unwrap())));
    // Shorter than the program's sleep, after which the output would come anyway.
    let next = || char::from(bytes.recv_timeout(Duration::from_secs(30)).expect("the output is held back"));
    assert_eq!(next(), 'a');
    child.stdin.as_ref().unwrap().write_all(b"b\n").unwrap();
    assert_eq!(next(), 'b');
    child.kill().unwrap();
    child.wait().unwrap();
}
