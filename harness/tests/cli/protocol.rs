//! How an implementation is run, and how each key of a case is judged.

use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch};

/// The verdict on one shell program, with these keys.
fn verdict(program: &str, keys: &str) -> String {
    let suite = Scratch::new().case("toy/one", program, keys);
    let ran = suite.on_sh("--json r.json");
    let status = suite.statuses("r.json")[0].replace("toy/one ", "");
    ran.exits(i32::from(status != "pass"));
    status
}

#[test]
fn each_key_passes_what_it_describes_and_fails_a_near_miss() {
    let rows = [
        ("", "true", "echo"),
        ("stdout:\n| a\n|\n| b", r"printf 'a\n\nb\n'", r"printf 'a\n\nb'"),
        (r#"stdout: "a \t""#, r"printf 'a \t'", r"printf 'a\t'"),
        ("stdout-like:\n| [CWD]/[..].txt", "echo $(pwd -P)/a.txt", "echo /a.txt"),
        ("stdout-contains: b c\nstdout-contains: \"a\\n\"", "echo b c a", "echo b c"),
        ("stderr:\n| oops", "echo oops >&2", "echo oops! >&2"),
        ("stderr: \"\"", "true", "echo >&2"),
        ("stderr-like:\n| o[..]s", "echo oops >&2", "echo oop >&2"),
        ("exit: 3", "exit 3", "exit 4"),
        ("exit: nonzero", "exit 9", "exit 0"),
        (
            "error: line 2",
            "echo note >&2; echo 'Error on line 2: x' >&2; exit 5",
            "echo 'Error on line 21: x' >&2; exit 5",
        ),
        ("error: line 2", "echo 'Error on line 2:' >&2; exit 1", "echo 'Error on line 2: x' >&2"),
        (
            "error: line 1: No: x",
            "echo 'Error on line 1: No: x' >&2; exit 1",
            "echo 'Error on line 1: No: x.' >&2; exit 1",
        ),
        ("stdin:\n| in\nstdout:\n| in", "cat", "true"),
        ("args: [\"a b\", \"\"]\nstdout:\n| 2 a b", "echo $# $1", "echo $# $2"),
        ("file: a/b\ndir: c/d", "test -f a/b && test -d c/d", "test -d a/b"),
    ];
    for (keys, right, wrong) in rows {
        assert_eq!([verdict(right, keys), verdict(wrong, keys)], ["pass", "fail"], "{keys}");
    }
}

#[test]
fn a_run_must_last_its_minimum_time() {
    assert_eq!(verdict("sleep 0.1", "min-time: 100"), "pass");
    assert_eq!(verdict("true", "min-time: 600000"), "fail");
}

#[test]
fn the_program_file_holds_the_program_alone_in_the_form_asked_for() {
    let suite = Scratch::new()
        .case("toy/plain", "a\n#--- not the last marker\nb", r#"stdout: "a\n#--- not the last marker\nb\n""#)
        .case("toy/crlf", "a\nb", "source: bom crlf\nstdout: \"\\ufeffa\\r\\nb\\r\\n\"")
        .case("toy/cr", "a\nb", "source: cr no-final-newline\nstdout: \"a\\rb\"");
    suite.conform("--suite . --impl cat").exits(0).says("3 passed");
}

#[test]
fn a_case_gets_a_fresh_folder_and_the_promised_environment() {
    let checks =
        r#"test -z "$(ls -A)" && touch litter && case $0 in /*.dash) echo "$DASH_CONFORMANCE $INHERITED $HOME";; esac"#;
    let suite = Scratch::new().case("toy/a", checks, "stdout:\n| 1 yes /real-home").case(
        "toy/b",
        checks,
        "needs: home\nstdout-like:\n| 1 yes [CWD]",
    );
    Ran::of(suite.command("--suite . --impl sh --jobs 1").env("INHERITED", "yes").env("HOME", "/real-home")).exits(0);
}

#[test]
fn a_placeholder_takes_the_place_of_the_last_argument() {
    let suite = Scratch::new().case("toy/one", "", "args: [\"last\"]\nstdout-like:\n| --file=/[..].dash then last");
    suite.conform("--suite . --impl 'echo --file={} then'").exits(0);
}

#[test]
fn relative_files_in_the_command_are_found_from_the_cases_folder() {
    let suite =
        Scratch::new().case("toy/one", "", "stdout:\n| ran run").file("dist/cli.sh", "echo ran $1").file("run/x", "");
    suite.conform("--suite . --impl 'sh dist/cli.sh run'").exits(0);
}

#[test]
fn a_command_that_names_a_file_is_one_word() {
    let suite = Scratch::new().case("toy/one", "", "stdout:\n| ran").file("source", "#!/bin/sh\necho ran\n");
    // Another process writes the script: a descriptor of ours, inherited by a sibling test's child, would make it busy.
    Ran::of(Command::new("install").args(["source", "it's mine"]).current_dir(suite.root())).exits(0);
    suite.conform("--suite . --impl \"it's mine\"").exits(0);
}

#[test]
fn no_shell_reads_the_command() {
    let suite = Scratch::new().case("toy/one", "", "stdout-like:\n| $HOME; * [..]");
    suite.conform("--suite . --impl 'echo $HOME; *'").exits(0);
}

#[test]
fn cases_are_skipped_with_the_reason_when_custom_commands_are_absent() {
    let suite = Scratch::new().case("toy/custom", "spectest-args a", "needs: custom-commands\nstdout:\n| [a]").case(
        "toy/other",
        "",
        "",
    );
    suite.on_sh("").exits(0).says("Skipped 1 case: needs custom-commands, and the implementation has no spectest-args");
    suite.conform("--suite .").exits(0).says("2 passed, 0 failed\n");
}

#[test]
fn a_wrong_custom_command_fails_and_is_not_skipped() {
    let suite = Scratch::new().case("toy/custom", "spectest-args a", "needs: custom-commands\nstdout:\n| [a]");
    for wrong in ["echo '(probe)'", "kill -SEGV $$"] {
        suite.write("impl.sh", wrong);
        suite.conform("--suite . --impl 'sh impl.sh'").exits(1).says("0 passed, 1 failed\n");
    }
}
