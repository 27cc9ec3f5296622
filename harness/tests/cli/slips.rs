//! A run that is not quite the one that the user meant says so, and the user's surroundings change no verdict.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::{CONFORM, Ran, Scratch};

pub fn suite() -> Scratch {
    Scratch::new().case("toy/a", "", "").case("toy/b", ":", "")
}

#[test]
fn a_second_word_after_skip_is_said_to_be_a_filter_even_if_it_holds_the_first() {
    suite().on_sh("--skip toy/a toy").exits(0).says("--skip takes one word, so 'toy' is a filter");
    suite().on_sh("--skip=toy/a toy").exits(0).says("one word");
    suite().on_sh("toy --skip toy/a").exits(0).never_says("one word");
}

#[test]
fn a_file_that_hides_a_program_on_path_is_named() {
    let suite = suite().file("true", "#!/bin/sh\n");
    fs::set_permissions(suite.path("true"), fs::Permissions::from_mode(0o755)).unwrap();
    for command in ["true", "env A=1 true"] {
        suite.conform(&format!("--suite . --impl '{command}'")).exits(0).says("/true from PATH");
    }
    suite.conform("--suite . --impl ./true --impl sh").exits(0).never_says("from PATH");
}

#[test]
fn a_package_that_an_installed_copy_may_stand_in_for_is_named() {
    let suite = suite().file("mine/__main__.py", "");
    suite.conform("--suite . --impl 'true -m mine'").exits(0).says("an installed copy and not your mine");
    suite.conform("--suite . --impl 'true -m mine' --cwd .").exits(0).never_says("installed copy");
    suite.conform("--suite . --impl 'true -m other'").exits(0).never_says("installed copy");
}

#[test]
fn a_relative_search_path_is_named_unless_the_command_starts_here() {
    let suite = suite().file("src/a", "");
    for (flags, is_named) in [("", true), ("--cwd src", true), ("--cwd .", false)] {
        let ran = Ran::of(suite.command(&format!("--suite . --impl sh {flags}")).env("PYTHONPATH", "/a:src")).exits(0);
        assert_eq!(ran.stdout.contains("PYTHONPATH has src"), is_named);
        for (value, entry) in [("src", "src"), (":/a", ".")] {
            let ran = suite.conform(&format!("--suite . --impl 'env PYTHONPATH={value} sh' {flags}")).exits(0);
            assert_eq!(ran.stdout.contains(&format!("PYTHONPATH has {entry},")), is_named);
        }
    }
}

#[test]
fn a_suite_in_the_working_directory_is_not_passed_over_in_silence() {
    suite().conform("command/echo-quoted").exits(0).says("add `--suite .`");
    Scratch::empty().conform("command/echo-quoted").exits(0).never_says("--suite");
    let project = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    Ran::of(Command::new(CONFORM).arg("command/echo-quoted").current_dir(project)).exits(0).never_says("--suite");
}

#[test]
fn a_shard_that_only_one_of_two_systems_ran_is_named() {
    let suite = suite();
    for (shard, report) in [(1, "linux-1"), (2, "linux-2"), (1, "mac-1"), (2, "mac-2")] {
        suite.on_sh(&format!("--shard {shard}/2 --json {report}")).exits(0);
    }
    suite.conform("merge linux-1 linux-2 mac-1").says("more reports of shard 1/2 than of shard 2/2");
    suite.conform("merge linux-1 linux-2 mac-1 mac-2").exits(0).never_says("more reports");
}

#[test]
fn only_the_command_itself_can_turn_buffering_off() {
    let suite = Scratch::new().case("toy/a", "test -z \"$PYTHONUNBUFFERED\"", "");
    Ran::of(suite.command("--suite . --impl sh").env("PYTHONUNBUFFERED", "1")).exits(0);
    suite.conform("--suite . --impl 'env PYTHONUNBUFFERED=1 sh'").exits(1);
}

#[test]
#[cfg(target_os = "linux")]
fn a_parent_that_ignores_children_does_not_hide_their_statuses() {
    let suite = suite().case("toy/c", "exit 3", "exit: 3");
    let arguments = ["-c", "trap '' CHLD; exec \"$0\" --suite . --impl sh", CONFORM];
    Ran::of(Command::new("bash").args(arguments).current_dir(suite.root())).exits(0).says("3 passed");
}

#[test]
fn the_command_for_a_rerun_keeps_the_name() {
    suite().case("toy/c", "false", "").on_sh("--name 'my sh'").exits(1).says("--impl sh --name 'my sh' toy/c");
}

#[test]
fn a_baseline_that_could_not_be_written_excuses_nothing_in_a_merge() {
    let suite = (0..900).fold(Scratch::new(), |suite, n| suite.case(&format!("toy/a-long-name-{n}"), "false", ""));
    let ran = suite.with_little_room("--suite . --impl sh --baseline known --update-baseline --json /dev/stderr");
    let ran = ran.exits(2).says("THE RUN FAILS");
    suite.write("r.json", &ran.stderr[ran.stderr.find('{').unwrap()..=ran.stderr.rfind('}').unwrap()]);
    suite.conform("merge r.json").exits(2).says("the baseline could not be updated");
}

#[test]
fn a_filter_that_a_flag_took_for_its_value_is_named() {
    for flag in ["--name", "--markdown"] {
        suite().on_sh(&format!("{flag} toy toy/a")).exits(0).says("'toy' follows a flag");
        suite().on_sh(&format!("{flag} to toy/a")).exits(0).never_says("follows a flag");
    }
}

#[test]
fn a_shells_operator_in_a_command_is_named() {
    suite().conform("--suite . --impl 'sh {} && false'").exits(0).says("its `&&` is an argument");
    suite().conform("--suite . --impl \"sh -c 'true && true'\"").exits(0).never_says("is an argument");
}

#[test]
fn slips_that_would_check_nothing_or_the_wrong_cases_are_named() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "");
    suite.on_sh("--version 1").exits(2).says("cannot be used with");
    assert_eq!(suite.conform("-V").exits(0).stdout, format!("dash-conform {}\n", env!("CARGO_PKG_VERSION")));
    suite.on_sh("--skip toy/a toy/b").says("--skip leaves out none");
    suite.on_sh("--shard 1/2 --json 1.json").exits(0);
    suite.on_sh("--failed 1.json --json again.json").exits(0);
    suite.conform("merge again.json").exits(2).says("1 shard missing");
}

#[test]
fn a_selection_that_is_emptied_is_no_pass() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "false", "");
    suite.on_sh("--json r.json").exits(1);
    suite.on_sh("--failed r.json toy/a").exits(2).says("none of the selected cases failed");
    suite.on_sh("--skip '*'").exits(2).says("--skip leaves no case");
}

#[test]
fn a_path_into_another_suite_does_not_run_the_case_of_that_name_in_this_one() {
    let here = Scratch::new().case("for/inclusive", "echo wrong", "").case("while/mine", "echo wrong", "");
    for filter in ["conformance/for/inclusive.dash", "./conformance/for/", "conformance/while", "conformance/for/incl*"]
    {
        here.conform(filter).exits(2).says("--suite");
        here.conform(&format!("--suite . {filter}")).exits(1);
    }
    std::os::unix::fs::symlink("nowhere", here.path("conformance/for/.#lock")).unwrap();
    here.conform("--suite . conformance/for").exits(1);
    let here = here.without("conformance/suite.toml");
    here.conform("conformance/for").exits(2).says("--suite");
    here.conform("for/inclusive").exits(0);
    let same = include_str!("../../../conformance/for/inclusive.dash").replace('\n', "\r\n");
    here.file("conformance/for/inclusive.dash", same).conform("conformance/for").exits(0);
}

#[test]
fn a_selection_that_may_be_a_slip_is_mentioned_in_every_report() {
    let here = Scratch::empty();
    for (selection, notice) in [
        ("--skip for/no-step for/inclusive", "takes one word"),
        ("for --shard 1/20", "This is shard 1/20"),
        ("--level core operator/remainder-sign for.inclusive", "leaves out all that"),
        ("--level core for.inclusive value.numeric-string", "leaves out all that"),
        ("--suite-version 1.0.0 operator/remainder-of-huge for/inclusive", "leaves out all that"),
    ] {
        here.conform(&format!("{selection} --markdown r.md --junit r.xml")).exits(0);
        assert!(here.read("r.md").contains(notice) && here.read("r.xml").contains(notice), "{selection}");
    }
}

#[test]
fn a_glob_that_the_shell_expanded_after_skip_is_refused() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "").case("toy/c", "false", "");
    suite.on_sh("--skip conformance/toy/a.dash conformance/toy/b.dash").exits(2).says("quote a glob");
    suite.on_sh("--skip 'conformance/toy/[ab].dash'").exits(1).says("2 skipped");
}

#[test]
fn a_simplest_case_that_does_not_exist_is_mentioned() {
    let suite = Scratch::new().with_simplest().case("toy/a", "", "").without("conformance/toy/simplest.dash");
    suite.on_sh("").exits(0).says("toy/simplest, which is no case");
}

#[test]
fn check_says_that_it_runs_no_case_on_the_implementation() {
    crate::gate::sound().conform("check --impl false").exits(0).says("drop `check`");
}

#[test]
fn a_run_with_no_command_says_whose_results_it_gives() {
    Scratch::empty().conform("for/inclusive").exits(0).says("No --impl or --worker is given");
}
