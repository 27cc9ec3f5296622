//! Users' files where folders are mounted, or nothing can be put beside a file.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::slips::suite;
use crate::support::{CONFORM, Ran, Scratch};

#[test]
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

fn can_mount() -> bool {
    Command::new("unshare").args(["-rm", "true"]).output().is_ok_and(|output| output.status.success())
}

#[test]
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
