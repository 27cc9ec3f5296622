//! A case's folder, and the files that a run writes.

use std::fs;
use std::process::Stdio;

use pretty_assertions::assert_eq;

use crate::stage::{playing, suite};

crate::tests![
    no_path_is_in_the_verbatim_form,
    a_path_after_cwd_is_written_with_slashes_on_every_system,
    what_the_system_cannot_lay_out_is_skipped_with_the_reason,
    #[cfg(windows)]
    what_windows_cannot_hold_is_skipped_with_the_reason,
    what_is_made_read_only_is_still_removed,
    a_baseline_is_updated_and_keeps_its_line_ends,
    shards_can_update_one_baseline_at_once,
];

fn no_path_is_in_the_verbatim_form() {
    let suite = suite().case("toy/a", "show command\nshow folder\nshow PWD\nshow HOME", "needs: home");
    for (implementation, flags) in [(playing("process"), ""), (playing("process {dir}"), "--cwd spec")] {
        let ran = suite.on(&implementation, &format!("{flags} --baseline new/known --html r.html --update-baseline"));
        let ran = ran.exits(0).never_says(r"\?\");
        let report = suite.read("r.json");
        assert!(report.contains("dash-conform-") && !report.contains(r"\?\"), "{report}\n{}", ran.stdout);
    }
    for mistake in ["--suite spec", "--suite . --json spec/toy.md/r", "check --since main"] {
        suite.conform(mistake).exits(2).never_says(r"\?\");
    }
}

fn a_path_after_cwd_is_written_with_slashes_on_every_system() {
    let keys = "dir: a/b c/d\nhome: a/b c\nstdout-like:\n| [CWD]/a/b c/d\n| [CWD]/[..]/b c\n| [CWD]\n| and/or";
    let suite = suite().case("toy/a", "enter a/b c/d\nshow folder\nshow HOME\nshow PWD\necho and/or", keys);
    suite.on_actor("").exits(0).says("1 passed");
}

fn what_the_system_cannot_lay_out_is_skipped_with_the_reason() {
    let suite = suite().case("toy/a", "", "repeat: x 5000 \"x\"\nfile: <<x>>").case("toy/b", "", "file: é 語");
    suite.on_actor("").exits(0).says("1 passed, 0 failed, 1 skipped").says("this system cannot lay out its files");
}

#[cfg(windows)]
fn what_windows_cannot_hold_is_skipped_with_the_reason() {
    let layouts = [
        "file: a*",
        "file: a\"b",
        "dir: a?",
        "file: a:b",
        "file: c:",
        r"file: a\b",
        r"file: ..\out",
        "file: end.",
        "dir: end./a",
        "file: a\nfile: A",
        "file: a\ndir: A",
        "file: nul",
        "file: a/COM1.txt",
        "dir: aux",
        "repeat: x 130 \"x\"\ndir: <<x>>/<<x>>",
    ];
    let rows = layouts.map(|keys| (keys, "this system cannot lay out its files"));
    for (keys, reason) in rows.into_iter().chain([("needs: posix-paths", "which Windows does not have")]) {
        let suite = suite().case("toy/a", "exit 1", keys).case("toy/b", "", "");
        let ran = suite.on_actor("");
        assert_eq!(ran.status, Some(0), "{keys}\n{}{}", ran.stdout, ran.stderr);
        ran.says("1 passed, 0 failed, 1 skipped").says(reason).never_says(r"\?\");
        suite.is_left_tidy();
    }
}

fn what_is_made_read_only_is_still_removed() {
    let suite = suite().case("toy/a", "lock d/f\nlock d", "file: d/f");
    suite.on_actor("").exits(0).says("1 passed");
    suite.is_left_tidy();
}

fn a_baseline_is_updated_and_keeps_its_line_ends() {
    let suite = suite().case("toy/deep/bad", "exit 1", "").case("toy/good", "", "");
    let suite = suite.file("ci/known", "# Ours\r\ntoy/good # fixed\r\n");
    suite.on_actor("--baseline ci/known").exits(1);
    suite.on_actor("--baseline ci/known --update-baseline").exits(0).says("1 added, 1 removed");
    assert_eq!(suite.read("ci/known"), "# Ours\r\ntoy/deep/bad\r\n");
    suite.on_actor("--baseline ci/known").exits(0);
}

fn shards_can_update_one_baseline_at_once() {
    let suite = (1..=8).fold(suite(), |suite, n| suite.case(&format!("toy/{n}"), "exit 1", "")).file("ci/known", "");
    let start = |shard| {
        let mut command = suite.command(&format!("--suite . --baseline ci/known --update-baseline --shard {shard}/8"));
        command.args(["--impl", &playing("process")]).stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap()
    };
    for run in (1..=8).map(start).collect::<Vec<_>>() {
        crate::support::Ran::from(run.wait_with_output().unwrap()).exits(0);
    }
    assert_eq!(suite.read("ci/known").lines().count(), 8);
    assert_eq!(fs::read_dir(suite.path("ci")).unwrap().count(), 1);
}
