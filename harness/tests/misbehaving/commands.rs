//! Commands, written as each system's users write them.

use std::env::consts::EXE_SUFFIX;
use std::path::MAIN_SEPARATOR_STR;

use crate::stage::{actor, suite};
use crate::support::Scratch;

crate::tests![
    a_command_may_have_spaces_and_the_systems_separator,
    #[cfg(windows)]
    a_cmd_launcher_is_found_without_its_extension,
    #[cfg(windows)]
    a_script_that_cannot_start_gets_advice_that_holds_on_windows,
    #[cfg(windows)]
    the_line_that_reruns_the_failures_works_in_cmd,
];

/// It has the actor as `my tools/new/actor`.
fn with_tools(suite: Scratch) -> Scratch {
    let suite = suite.file("my tools/new/data.txt", "");
    let copy = suite.path(&format!("my tools/new/actor{EXE_SUFFIX}"));
    // On Unix, a file that is being written cannot be run while another test's child has inherited it.
    #[cfg(unix)]
    std::os::unix::fs::symlink(actor(), copy).unwrap();
    #[cfg(windows)]
    std::fs::copy(actor(), copy).unwrap();
    suite
}

fn a_command_may_have_spaces_and_the_systems_separator() {
    let native = |text: &str| text.replace('/', MAIN_SEPARATOR_STR);
    let keys = native("stdout-like:\n| [..]/my tools/new/data.txt|no/such file");
    let suite = with_tools(suite().case("toy/a", "show arguments", &keys));
    let whole = format!("\"{}/my tools/new/actor{EXE_SUFFIX}\"", suite.root().display());
    for program in [&whole, "'my tools/new/actor'", "./\"my tools\"/new/actor"] {
        let command = format!("{program} --play process \"my tools/new/data.txt\" \"no/such file\"");
        suite.on(&native(&command), "").exits(0).says("1 passed");
    }
}

/// npm puts a script for `sh` beside each launcher, under the bare name.
#[cfg(windows)]
fn a_cmd_launcher_is_found_without_its_extension() {
    use std::{env, fs};

    let suite = with_tools(suite())
        .file("my tools/launch", "#!/bin/sh\n")
        .file("my tools/launch.cmd", "@\"%~dp0new\\actor.exe\" --play process %*\r\n");
    let program = format!("{}\nshow arguments\nexit 3", suite.fork());
    let suite = suite.case("toy/a", &program, "stdout:\n| run|a b\nexit: 3");
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths(env::split_paths(&path).chain([suite.path("my tools")])).unwrap();
    for command in ["launch run \"a b\"", "\"my tools\\launch\" run \"a b\"", "launch.cmd run \"a b\""] {
        crate::support::Ran::of(suite.command_for("--impl", command, "--timeout 60").env("PATH", &path)).exits(0);
        suite.grandchild_ends();
        fs::remove_file(suite.path("lifeline.held")).unwrap();
    }
}

#[cfg(windows)]
fn a_script_that_cannot_start_gets_advice_that_holds_on_windows() {
    let suite = suite().case("toy/a", "", "").file("dash.py", "print()\n").file("plain", "print()\n");
    for command in ["dash.py", r".\plain"] {
        suite.on(command, "").exits(2).says("put its interpreter before it").never_says("chmod");
    }
    suite.on("A=1 node", "").exits(2).says("to set a variable").never_says("`env`");
}

#[cfg(windows)]
fn the_line_that_reruns_the_failures_works_in_cmd() {
    use std::process::Command;

    let suite = with_tools(suite().case("toy/a", "", "").case("toy/b", "exit 1", ""));
    let ran = suite.on(r#""my tools\new\actor.exe" --play process"#, "").exits(1);
    let line = ran.stderr.lines().find_map(|line| line.strip_prefix("To rerun just the failures: ")).unwrap();
    suite.write("again.cmd", format!("@{line}\r\n"));
    crate::support::Ran::of(Command::new(suite.path("again.cmd")).current_dir(suite.root())).says("0 passed, 1 failed");
}
