//! Files that are kept or copied where a write or another job would cost them.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;
use std::thread;
use std::time::Duration;

use pretty_assertions::assert_eq;

use crate::slips::suite;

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
fn a_list_that_loses_most_of_its_entries_is_copied() {
    let suite = suite().case("toy/c", "false", "").file("smoke", "toy/a\ntoy/b\n");
    suite.on_sh("--baseline smoke --update-baseline").exits(0);
    assert_eq!([suite.read("smoke"), suite.read("smoke.~1~")], ["toy/c\n", "toy/a\ntoy/b\n"]);
}

#[test]
fn an_export_does_not_go_inside_a_suite() {
    let suite = suite().file("sub/.keep", "");
    std::os::unix::fs::symlink("conformance", suite.path("link")).unwrap();
    for folder in ["conformance/toy", "sub/../conformance/new", "link/new/deeper"] {
        suite.conform(&format!("export --suite . {folder} toy/a")).exits(2).says("is inside a suite");
    }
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
fn a_baseline_that_an_update_recodes_is_copied() {
    let old: Vec<u8> = "\u{feff}toy/c\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let suite = suite().case("toy/c", "false", "").case("toy/d", "false", "").file("known", &old);
    suite.on_sh("--baseline known --update-baseline").exits(0);
    assert_eq!(fs::read(suite.path("known.~1~")).unwrap(), old);
}

#[test]
fn a_merge_of_another_command_under_the_same_name_is_copied() {
    let suite = suite();
    for (command, is_copied) in [("sh", false), ("sh", false), ("sh -e", true)] {
        suite.conform(&format!("--suite . --impl '{command}' --name mine --json run.json")).exits(0);
        suite.conform("merge --json all.json run.json").exits(0);
        assert_eq!(suite.path("all.json.~1~").exists(), is_copied);
    }
}

#[test]
fn an_export_does_not_replace_a_pipe_that_its_manifest_links_to() {
    let suite = suite().file("out/.keep", "");
    let pipe = suite.lifeline();
    std::os::unix::fs::symlink(&pipe, suite.path("out/manifest.json")).unwrap();
    suite.conform("export --suite . out").exits(2).says("not a regular file");
    assert!(!suite.path("lifeline").is_file());
}

#[test]
fn a_reason_that_another_only_ends_with_is_kept() {
    let suite = suite().case("toy/c", "false", "").case("toy/d", "false", "");
    suite.write("known", "toy/c # see gh#12\ntoy/c #12\ntoy/c\t#12\ntoy/c\n");
    suite.on_sh("--baseline known --update-baseline").exits(0);
    assert_eq!(suite.read("known"), "toy/c # see gh#12 #12\ntoy/d\n");
}

#[test]
fn a_manifest_that_does_not_change_is_not_copied() {
    let suite = suite().file("out/programs/toy/b.dash", "mine");
    for _ in 0..2 {
        suite.conform("export --suite . out toy/a").exits(0);
    }
    assert!(!suite.path("out/manifest.json.~1~").exists());
}
