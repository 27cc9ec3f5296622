//! What a launcher prints by itself neither fails a case nor passes one.

use crate::false_greens::wrapped;
use crate::support::{Ran, Scratch};

#[test]
fn a_launchers_word_that_it_compiles_is_not_the_programs_message() {
    let suite = Scratch::new().with_simplest().case("toy/mute", ": mute", "stderr-like:\n| [..]");
    suite.write("cached.sh", "grep -q mute \"$1\" && mkdir \"$0.cache\" 2>&- && echo Compiling >&2; exec sh \"$1\"");
    suite.conform("--suite . --impl 'sh cached.sh'").exits(1).says("1 passed, 1 failed");
}

#[test]
fn a_banner_with_a_random_word_is_not_the_programs_message() {
    let suite = Scratch::new().with_simplest().case("toy/mute", "", "stderr-like:\n| [..]").case(
        "toy/quiet",
        ":",
        "stderr: \"\"",
    );
    suite.write("launch.sh", "echo \"Starting $(echo $$ | tr 0-9 a-j)\" >&2; exec sh \"$1\"");
    suite.conform("--suite . --impl 'sh launch.sh' --json r.json").exits(1);
    assert_eq!(suite.statuses("r.json")[..2], ["toy/mute fail", "toy/quiet pass"]);
}

#[test]
fn a_launchers_warning_about_home_is_not_the_programs_message() {
    let suite = Scratch::new().with_simplest().edit("conformance/suite.toml", "format = 1", "format = 2");
    let suite = suite.case("toy/mute", "", "home: unset\nstderr-like:\n| [..]").case(
        "toy/quiet",
        ":",
        "home: unset\nstderr: \"\"",
    );
    suite.write("launch.sh", "test \"$HOME\" || echo 'no cache folder' >&2; exec sh \"$1\"");
    Ran::of(suite.command("--suite . --impl 'sh launch.sh' --json r.json").env("HOME", suite.root())).exits(1);
    assert_eq!(suite.statuses("r.json")[..2], ["toy/mute fail", "toy/quiet pass"]);
}

#[test]
fn an_error_report_is_no_banner_and_a_banner_is_mentioned() {
    wrapped("echo 'Error on line 1: no' >&2; dash \"$1\"", "command/input-end").exits(1);
    wrapped("echo 'Picked up' >&2; dash \"$1\"", "command/input-end").exits(0).says("starting \"Picked up\"");
}

#[test]
fn a_banner_that_comes_only_in_a_cases_environment_is_mentioned() {
    let suite = Scratch::new().format(2).case("toy/a", "", "env: LOUD=1\nstderr: \"\"");
    suite.write("launch.sh", "[ -z \"$LOUD\" ] || echo warning >&2; exec sh \"$1\"");
    suite.conform("--suite . --impl 'sh launch.sh'").exits(0).says("Not held against any case");
}

#[test]
fn a_first_start_may_say_more_but_not_fail() {
    let at_first = |action: &str| format!("test -f \"$0.warm\" || {{ touch \"$0.warm\"; {action}; }}; dash \"$1\"");
    wrapped(&at_first("echo Building"), "exit/code").exits(0).never_says("Flaky");
    for fault in ["kill -SEGV $$", "exit 1", "echo wrong; exit", "dash \"$1\"; exit 1"] {
        wrapped(&at_first(fault), "exit/code").exits(1).says("Even the simplest program fails");
        wrapped(&at_first(fault), "exit/code --retries 1").exits(0).says("Flaky");
    }
}

#[test]
fn a_hang_while_a_banner_is_learnt_is_mentioned() {
    let script = "[ -z \"$HOME\" ] && ! grep -q cd \"$1\" && sleep 60; dash \"$1\"";
    wrapped(script, "directory/home-empty --timeout 1").exits(0).says("broke down on a program that is no case");
}
