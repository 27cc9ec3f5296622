//! What cases cannot show, or the specification leaves open.

#![cfg(unix)]

mod limits;
mod memory;
mod pipelines;

use std::fs;
use std::path::Path;
use std::time::Duration;

use assert_cmd::Command;
use assert_cmd::assert::Assert;

/// Only so that a deadlock fails its test rather than hanging it.
const PATIENCE: Duration = Duration::from_secs(120);
const TOO_BIG: &str = "Error on line 1: A value is over the limit of 134217728 bytes\n";

fn run(script: &str) -> Assert {
    run_in(tempfile::tempdir().unwrap().path(), script)
}

fn run_in(folder: &Path, script: &str) -> Assert {
    fs::write(folder.join("script"), script).unwrap();
    Command::new(env!("CARGO_BIN_EXE_serena-ref")).arg("script").current_dir(folder).timeout(PATIENCE).assert()
}

#[test]
fn the_background_is_refused_before_anything_runs() {
    let report = "Error on line 2: Running in the background with '&' is not supported\n";
    run("echo a\necho b &").code(1).stdout("").stderr(report);
}

#[test]
fn bytes_that_are_not_text_pass_through_a_variable() {
    run(r"let $raw = printf 'a\377'; printf %s $raw; $raw | cat").success().stdout(&b"a\xffa\xff"[..]);
}

#[test]
fn a_nul_cannot_be_a_parameter() {
    run(r#"cat "a\0""#).code(1).stderr("Error on line 1: Cannot start 'cat': nul byte found in provided data\n");
}

#[test]
fn a_file_on_the_path_that_cannot_run_says_why() {
    run("public let $PATH = '.'; script").code(1).stderr("Error on line 1: Command 'script' is not executable\n");
}
