//! The command line, the script's file and the output stream.

use std::fs::File;
use std::io;

use pretty_assertions::assert_eq;

use crate::support::{script, with_words};

#[test]
fn the_script_comes_from_a_file_a_word_or_standard_input() {
    script("echo file").prints("file\n");
    with_words(&["-c", "echo word"]).prints("word\n");
    let mut run = with_words(&["-"]).file("input", "echo input");
    run.command.stdin(File::open(run.folder().join("input")).unwrap());
    run.prints("input\n");
}

#[test]
fn bad_usage_and_an_unreadable_file_exit_2() {
    with_words(&[]).fails(2, "error: the following required arguments");
    with_words(&["-c"]).fails(2, "error: a value is required");
    with_words(&["--fast", "a.shm"]).fails(2, "error: unexpected argument '--fast'");
    with_words(&["missing.shm"]).fails(2, "sh-minus-ref: cannot read \"missing.shm\": No such file");
    with_words(&["."]).fails(2, "sh-minus-ref: cannot read \".\": Is a directory");
}

#[test]
fn builtins_only_starts_no_program() {
    with_words(&["--builtins-only", "-c", "cd /; echo (echo ab)*; exit"]).prints("a b\n");
    for text in ["touch made", "echo (touch made)", "echo (echo ab){(touch made)}"] {
        let mut run = with_words(&["--builtins-only", "-c", text]);
        run.fails(1, "Error on line 1: Unknown command 'touch'\n");
        assert!(!run.folder().join("made").exists());
    }
}

#[test]
fn a_flag_after_the_script_is_not_ignored() {
    with_words(&["-c", "echo ran", "--builtins-only"]).fails(2, "sh-minus-ref: unexpected \"--builtins-only\"");
}

#[test]
fn utf16_is_read_and_a_legacy_code_page_is_not() {
    script("\u{feff}echo é\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).prints("é\n");
    script(b"echo a\necho \xe9").fails(1, "Error on line 2: The text is not UTF-8");
    script(b"l\0s\0").fails(1, "Error on line 1: The text has NUL bytes, as UTF-16 with no byte-order mark does");
}

#[test]
fn a_closed_pipe_ends_the_script_quietly() {
    // Enough to fill the pipe, in case another test's child holds its reading end for a moment.
    let mut run = script("echo (printf %01000000d 0); touch made");
    let (_, writer) = io::pipe().unwrap();
    run.command.stdout(writer);
    assert_eq!(run.finish(), (Some(141), String::new(), String::new()));
    assert!(!run.folder().join("made").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let mut run = script("\necho a");
    run.command.stdout(File::create("/dev/full").unwrap());
    run.fails(1, "Error on line 2: Cannot write output: No space left");
}

#[test]
fn cd_says_why_it_fails() {
    script("cd missing").fails(1, "cd: cannot enter 'missing': No such file");
    script("cd a b").fails(1, "cd: expected one directory, found 2\n");
    let mut run = script("cd");
    run.command.env_remove("HOME");
    run.fails(1, "cd: HOME is not set\n");
}
