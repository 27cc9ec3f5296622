//! Scripts under a cap on memory, which only Linux enforces.

#![cfg(target_os = "linux")]

use assert_cmd::Command;
use assert_cmd::assert::Assert;

const TWO_GB: u32 = 2_000_000;
const FULL: &str = "Error on line 2: Memory in use is over the limit of 805306368 bytes\n";

fn run(kilobytes: u32, script: &str) -> Assert {
    let capped = format!("ulimit -v {kilobytes}; exec \"$0\" - >/dev/null");
    Command::new("sh").args(["-c", &capped, env!("CARGO_BIN_EXE_serena-ref")]).write_stdin(script).assert()
}

/// A line that makes `$s` the longest string.
const LONGEST: &str = "var $s = 'x'; var $n = 0; while $n < 27 { $s = $s + $s; $n = $n + 1 }\n";

#[test]
fn statements_are_not_kept_in_memory() {
    run(60_000, &format!("exit 7\n{}", "a\n".repeat(300_000))).code(7);
}

#[test]
fn a_long_pipeline_takes_little_memory() {
    run(60_000, &format!("'fed'{}", " | input | cat".repeat(50))).success();
}

#[test]
fn the_longest_string_can_be_printed_again_and_again() {
    run(TWO_GB, &format!("{LONGEST}{}", "echo $s\n".repeat(8))).success();
}

#[test]
fn too_many_copies_are_an_error() {
    let variables: String = (0..20).map(|number| format!("let $v{number} = $s;")).collect();
    let stages = format!("$s{}", " | echo $s".repeat(20));
    for statement in ["echo $s $s $s $s", &format!("echo{}", " $s".repeat(8)), &variables, &stages] {
        run(TWO_GB, &format!("{LONGEST}{statement}")).code(1).stderr(FULL);
    }
}
