//! Real processes, and streams that close.

use std::io;
use std::process::Command;

use crate::{PATIENCE, REFERENCE, run};

#[test]
fn endless_output_ends_quietly_when_its_reader_leaves() {
    for command in ["echo x", "decho x", "printf x", "sh '-c' 'printf x >&2'", "sh '-c' 'yes; exit $?'"] {
        let (_, writer) = io::pipe().unwrap();
        let mut script = Command::new(REFERENCE);
        // The loop does end, so that a fault is a failure and not a hang.
        script.args(["-c", &format!("n = 0\nwhile ($n < 1000) {{\n{command}\nn = $n + 1\n}}\nexit 0")]);
        let status = script.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(141), "{command}");
    }
}

#[test]
fn sigpipe_is_only_a_status_while_the_reader_stays() {
    run("sh '-c' 'kill -PIPE $$'\necho $?").success().stdout("141\n");
}

#[test]
fn pwd_in_the_environment_is_inherited() {
    let mut script = assert_cmd::Command::new(REFERENCE);
    script.args(["-c", "printenv PWD"]).env("PWD", "/a/link").timeout(PATIENCE).assert().stdout("/a/link\n");
}

#[test]
fn the_background_outlives_the_script() {
    let waits_for_the_end = "sh '-c' 'while kill -0 $1 2>&-; do sleep 0.1; done; echo alive' sh $1 &";
    for (ending, status) in [("", 0), ("echo $undefined", 1)] {
        let words = ["-c", "exec \"$0\" -c \"$1\" $$", REFERENCE, &format!("{waits_for_the_end}\n{ending}")];
        assert_cmd::Command::new("sh").args(words).timeout(PATIENCE).assert().code(status).stdout("alive\n");
    }
}

#[test]
fn a_file_that_cannot_run_says_why() {
    run("'./Cargo.toml'").code(1).stderr("Error on line 1: Command './Cargo.toml' is not executable\n");
}
