//! Implementations that are started through something else: npm, a JVM, a build tool, a container.

use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch};

fn suite(launcher: &str) -> Scratch {
    Scratch::new().with_simplest().file("launch.sh", launcher)
}

const RUN: &str = "--suite . --impl 'sh launch.sh'";

#[test]
fn a_command_that_needs_the_users_folder_is_told_the_remedies() {
    let suite =
        suite("test -f launch.sh && exec sh \"$1\"").case("toy/a", "", "").case("toy/fs", "test -f f", "file: f");
    suite.conform(RUN).exits(1).says("works from your folder").says("--cwd .").says("--worker");
    suite.conform(&format!("{RUN} --cwd .")).exits(0).says("2 passed, 0 failed, 1 skipped").says("put {dir} in");
}

#[test]
fn with_cwd_the_command_is_found_there_and_dir_names_the_cases_folder() {
    let suite =
        Scratch::new().file("tool/go.sh", "test -f go.sh && cd \"$1\" && exec sh \"$2\"").file("go.sh", "false");
    let suite = suite.case("toy/fs", "test -f f", "file: f");
    suite.conform("--suite . --cwd tool --impl 'sh go.sh {dir}'").exits(0).says("1 passed");
    suite.conform("--suite . --cwd missing --impl sh").exits(2).says("is not a folder");
    Scratch::new().case("toy/a", "", "stdout-like:\n| {dir} [..]").conform("--suite . --impl 'echo {dir}'").exits(0);
}

#[test]
fn a_file_that_is_taken_from_outside_the_cwd_folder_is_named() {
    let suite = Scratch::new().case("toy/a", "", "").file("go.sh", "").file("old/notes", "").file("new/go.sh", "");
    suite.conform("--suite . --cwd old --impl 'sh go.sh'").exits(0).says("has no go.sh, so yours is used");
    for flags in ["--cwd new", "--cwd .", ""] {
        suite.conform(&format!("--suite . {flags} --impl 'sh ./go.sh'")).exits(0).never_says("yours is used");
    }
}

#[test]
fn a_bare_word_is_left_alone_where_the_command_starts() {
    let suite = Scratch::new().case("toy/a", "", "stdout-like:\n| dash [..]").file("dash", "");
    suite.conform("--suite . --cwd . --impl 'echo dash'").exits(0);
    suite.conform("--suite . --worker 'echo dash'").exits(2).says("Its stdout ends:\ndash\n");
}

#[test]
fn a_banner_on_stderr_is_excused_once_and_no_more() {
    let suite = suite("echo \"Picked up options in $$ ms\" >&2; exec sh \"$1\"")
        .case("toy/quiet", "", "stderr: \"\"")
        .case("toy/one-line", "echo why >&2", "stderr-like:\n| [..]")
        .case("toy/says-nothing", ":", "stderr-like:\n| [..]")
        .case("toy/says-the-same", "echo 'Picked up options in 1 ms' >&2", "stderr: \"\"");
    suite.conform(&format!("{RUN} --json r.json")).exits(1);
    assert_eq!(
        suite.statuses("r.json")[..4],
        ["toy/one-line pass", "toy/quiet pass", "toy/says-nothing fail", "toy/says-the-same fail"]
    );
}

#[test]
fn a_case_may_expect_what_the_simplest_one_prints_too() {
    let suite = suite("sh \"$1\"; echo '1 line run' >&2").case("toy/a", "", "stderr-like:\n| [..] line run");
    suite.conform(RUN).exits(0);
}

#[test]
fn a_banner_on_stdout_is_named_as_such() {
    suite("echo '> dash@1.0.0'; exec sh \"$1\"").conform(RUN).exits(1).says("The right output is there, with more");
    suite("echo '{\"dash-conform\": 1}'").conform(RUN).exits(1).says("give it to --worker");
}

#[test]
fn the_first_start_may_build_and_what_it_says_then_is_no_banner() {
    let suite = suite("test -f \"$0.built\" || { sleep 3; echo built >&2; touch \"$0.built\"; }; exec sh \"$1\"");
    let suite = suite.case("toy/says-built", "echo built >&2", "stderr:\n| built");
    suite.conform(&format!("{RUN} --timeout 2")).exits(0);
}

#[test]
fn a_banner_may_begin_with_the_second_start() {
    let suite =
        suite("mkdir \"$0.built\" 2>&- || echo 'Up to date' >&2; exec sh \"$1\"").case("toy/a", "", "stderr: \"\"");
    suite.conform(RUN).exits(0).says("starting \"Up to date\"");
}

#[test]
fn a_wrapper_gets_to_run_its_trap_even_behind_another() {
    let suite = Scratch::new();
    let inner = format!("trap 'sleep 0.2; touch {}; exit' TERM; sleep 600 & wait", suite.path("stopped").display());
    let suite = suite.case("toy/a", &inner, "").file("outer.sh", "sh \"$1\"; exit $?");
    suite.conform("--suite . --impl 'sh outer.sh' --timeout 1").exits(1).says("--skip would spare: toy/a.");
    assert!(suite.path("stopped").exists());
}

#[test]
fn a_wrapper_finds_no_terminal_at_a_desk_either() {
    let suite = Scratch::new().case("toy/a", "stty sane < /dev/tty && echo found; true", "");
    let mut session = rexpect::session::spawn_command(suite.command("--suite . --impl sh"), Some(60_000)).unwrap();
    assert!(session.exp_eof().unwrap().contains("1 passed, 0 failed"));
}

#[test]
fn a_slow_run_says_how_far_it_is_and_what_a_worker_would_save() {
    let suite = (0..11).fold(Scratch::new(), |suite, n| suite.case(&format!("toy/{n}"), "sleep 1", ""));
    let ran = suite.on_sh("--jobs 1").exits(0).says("With --worker");
    assert!(ran.stderr.contains("/11] sh"), "{}", ran.stderr);
}

#[test]
fn skipped_cases_do_not_run_and_are_counted() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/hang", "sleep 600", "").case("x/hang", "sleep 600", "");
    suite.on_sh("--skip toy/hang --skip x").exits(0).says("Skipped 2 cases: left out by --skip");
    suite.on_sh("--skip toy/hnag").exits(2).says("the nearest match is 'toy/hang'");
    assert_eq!(suite.conform("list --suite . --skip '*/hang'").stdout, "toy/a\n");
}

#[test]
fn a_case_that_passes_on_a_retry_is_flaky() {
    let suite = Scratch::new();
    let count = suite.path("count").display().to_string();
    let suite = suite.case("toy/a", &format!("echo >> {count}; test $(wc -l < {count}) = 3"), "");
    suite.on_sh("--retries 1").exits(1);
    assert_eq!(suite.read("count"), "\n\n");
    suite.write("count", "");
    suite.on_sh("--retries 5 --json r.json").exits(0).says("1 flaky").says("only on a retry: toy/a");
    assert_eq!(suite.read("count"), "\n\n\n");
    assert_eq!(suite.statuses("r.json"), ["toy/a pass"]);
}

#[test]
fn a_red_run_says_how_to_rerun_just_its_failures() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "false", "").case("toy/c", "kill -9 $$", "");
    for flags in ["", "--json 'my report.json'"] {
        let ran = suite.on_sh(flags).exits(1);
        let command = ran.stderr.lines().find_map(|line| line.strip_prefix("To rerun just the failures: ")).unwrap();
        Ran::of(Command::new("sh").args(["-c", command]).current_dir(suite.root())).says("0 passed, 2 failed");
    }
    suite.conform("--failed 'my report.json'").exits(2).says("give --suite");
    suite.on_sh("--failed 'my report.json'").exits(1).says("--impl sh --failed 'my report.json'");
    suite.on_sh("--shard 1/3 --json green.json").exits(0);
    suite.on_sh("--failed green.json").exits(0).says("No case failed");
}

#[test]
fn failures_that_come_from_running_at_once_name_the_flag() {
    let suite = Scratch::new();
    let (one, other) = (suite.path("one").display().to_string(), suite.path("other").display().to_string());
    // The first to start fails as soon as it meets the second, and passes once that is gone.
    let first = format!("test -f {one} && exit; until test -f {other}; do sleep 0.1; done; touch {one}; false");
    let suite = suite.case("toy/a", &first, "").case("toy/b", &format!("touch {other}"), "");
    suite.on_sh("--jobs 2").exits(1).says("Run alone, the implementation passes 1 case").says("--jobs 1");
}

#[test]
fn a_launcher_that_needs_the_users_home_names_the_flag() {
    let suite = suite("test -f \"$HOME/launch.sh\" && exec sh \"$1\"").case("toy/home", "", "needs: home");
    Ran::of(suite.command(RUN).env("HOME", suite.root())).exits(1).says("--without home");
}

#[test]
fn completions_are_printed_for_a_shell() {
    Scratch::empty().conform("--completions bash").exits(0).says("--worker").says("complete -F");
}
