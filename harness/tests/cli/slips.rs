//! A run that is not quite the one that the user meant says so, and the user's surroundings change no verdict.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use pretty_assertions::assert_eq;

use crate::support::{CONFORM, Ran, Scratch};

fn suite() -> Scratch {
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
fn a_read_only_file_is_neither_replaced_nor_copied() {
    let suite = suite().file("kept", "toy/a\n");
    fs::set_permissions(suite.path("kept"), fs::Permissions::from_mode(0o444)).unwrap();
    for flags in ["--json kept", "--baseline kept --update-baseline"] {
        suite.on_sh(flags).exits(2).says("it is read-only");
    }
    assert_eq!(suite.read("kept"), "toy/a\n");
    assert!(!suite.path("kept.~1~").exists());
}

#[test]
fn the_command_for_a_rerun_keeps_the_name() {
    suite().case("toy/c", "false", "").on_sh("--name 'my sh'").exits(1).says("--impl sh --name 'my sh' toy/c");
}

#[test]
fn an_input_of_merge_that_follows_a_flag_is_kept_however_the_flag_is_spelt() {
    let suite = suite();
    suite.on_sh("--name a --json a.json").exits(0);
    suite.on_sh("--name b --json b.json").exits(0);
    suite.conform("merge --json=a.json b.json").exits(2).says("looks like an input");
    suite.conform("merge a.json b.json --json a.json").exits(2).says("is a report to merge");
}

#[test]
fn a_file_that_lists_no_case_is_copied_before_failures_are_added_to_it() {
    let suite = suite().case("toy/c", "false", "").file("token", "abc123\n");
    suite.on_sh("--baseline token --update-baseline toy/c").exits(1);
    assert_eq!(suite.read("token.~1~"), "abc123\n");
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
fn a_merge_keeps_a_copy_of_the_report_of_a_run_that_it_replaces() {
    let suite = suite();
    suite.on_sh("--name a --json a.json").exits(0);
    suite.on_sh("--name b --json b.json").exits(0);
    let before = suite.read("b.json");
    suite.conform("merge a.json --json b.json").exits(0).says("is kept as");
    suite.conform("merge a.json --json b.json").exits(0).never_says("is kept as");
    assert_eq!(suite.read("b.json.~1~"), before);
    suite.conform("merge b.json.~1~ --json b.json").exits(0).says("is kept as");
    for fewer in ["toy/a", "--skip toy/b"] {
        suite.on_sh(&format!("--name a {fewer} --json fewer.json")).exits(0);
        suite.conform("merge a.json --json all.json").exits(0).never_says("is kept as");
        suite.conform("merge --json all.json fewer.json").exits(2).says("looks like an input");
        suite.conform("merge fewer.json --json all.json").exits(0).says("is kept as");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn what_a_wrapper_left_mounted_in_its_folder_is_not_removed() {
    if !can_mount() {
        return eprintln!("not tested: this system lets no user mount a folder");
    }
    let suite = suite().file("project/main.c", "mine").file("tmp/.keep", "");
    suite.write("mount.sh", "mkdir -p a/b && mount --bind \"${0%/*}/project\" a/b");
    let mut command = Command::new("unshare");
    command.args(["-rm", CONFORM, "--suite", ".", "--impl", "sh mount.sh"]).env("TMPDIR", suite.path("tmp"));
    Ran::of(command.current_dir(suite.root())).exits(0);
    assert_eq!(suite.read("project/main.c"), "mine");
}

#[cfg(target_os = "linux")]
fn can_mount() -> bool {
    Command::new("unshare").args(["-rm", "true"]).output().is_ok_and(|output| output.status.success())
}

#[test]
#[cfg(target_os = "linux")]
fn shards_that_each_mount_one_baseline_keep_each_others_entries() {
    if !can_mount() {
        return eprintln!("not tested: this system lets no user mount a file");
    }
    let suite = (0..8).fold(Scratch::new(), |suite, n| suite.case(&format!("toy/{n}"), "false", "")).file("known", "");
    let shard = "mkdir c$n; touch c$n/k; mount --bind known c$n/k
        \"$0\" --suite . --impl sh --shard $n/8 --baseline c$n/k --update-baseline";
    let script = format!("for n in 1 2 3 4 5 6 7 8; do ({shard}) & done; wait");
    Ran::of(Command::new("unshare").args(["-rm", "sh", "-c", &script, CONFORM]).current_dir(suite.root())).exits(0);
    assert_eq!(suite.read("known").lines().count(), 8);
}

#[test]
fn a_list_that_loses_most_of_its_entries_is_copied() {
    let suite = suite().case("toy/c", "false", "").file("smoke", "toy/a\ntoy/b\n");
    suite.on_sh("--baseline smoke --update-baseline").exits(0);
    assert_eq!([suite.read("smoke"), suite.read("smoke.~1~")], ["toy/c\n", "toy/a\ntoy/b\n"]);
}

#[test]
fn an_export_does_not_go_inside_a_suite() {
    suite().conform("export --suite . conformance/toy toy/a").exits(2).says("is inside a suite");
}

#[test]
fn an_export_that_was_cut_short_can_be_repeated() {
    let suite = suite().file("out/programs/toy/b.dash", "");
    suite.conform("export --suite . out").exits(0);
    assert_eq!(suite.read("out/programs/toy/b.dash"), ":\n");
}

#[test]
fn what_another_job_writes_under_its_lock_is_kept() {
    let suite = suite().file("s.md", "");
    let held = fs::File::open(suite.path("s.md")).unwrap();
    held.lock().unwrap();
    let mut run = suite
        .command("--suite . --impl sh --markdown s.md")
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    // Long enough, as a rule, for the run to be waiting. It must pass however far it has come.
    thread::sleep(Duration::from_secs(1));
    suite.write("s.md", "theirs");
    held.unlock().unwrap();
    assert!(run.wait().unwrap().success());
    assert_eq!(suite.read("s.md.~1~"), "theirs");
}

#[test]
fn a_shells_operator_in_a_command_is_named() {
    suite().conform("--suite . --impl 'sh {} && false'").exits(0).says("its `&&` is an argument");
    suite().conform("--suite . --impl \"sh -c 'true && true'\"").exits(0).never_says("is an argument");
}

#[test]
#[cfg(target_os = "linux")]
fn a_copy_in_the_temporary_folder_is_private() {
    // Beside it, the copy's name would be too long.
    let suite = suite().file("tmp/.keep", "");
    let deep = (0..).map(|n| "d/".repeat(n) + "notes").find(|it| suite.path(it).as_os_str().len() >= 4093);
    let deep = deep.unwrap();
    suite.write(&deep, "mine");
    Ran::of(suite.command(&format!("--suite . --impl sh --html {deep}")).env("TMPDIR", suite.path("tmp"))).exits(0);
    assert_eq!(suite.read("tmp/notes.~1~"), "mine");
    assert_eq!(fs::metadata(suite.path("tmp/notes.~1~")).unwrap().permissions().mode() & 0o777, 0o600);
}
