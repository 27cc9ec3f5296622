//! Scripts under a cap on memory, which only Linux enforces.

#![cfg(target_os = "linux")]

use assert_cmd::Command;
use assert_cmd::assert::Assert;

const TWO_GB: u32 = 2_000_000;
const FULL: &str = "Error on line 1: Memory in use is over the limit of 805306368 bytes\n";

fn run(kilobytes: u32, script: &str) -> Assert {
    let capped = format!("ulimit -v {kilobytes}; exec \"$0\" - >/dev/null");
    Command::new("sh").args(["-c", &capped, env!("CARGO_BIN_EXE_sh-minus-ref")]).write_stdin(script).assert()
}

#[test]
fn statements_are_not_kept_in_memory() {
    run(60_000, &format!("exit 7\n{}", "a\n".repeat(1_000_000))).code(7);
}

#[test]
fn too_much_text_in_nested_substitutions_is_an_error() {
    let large = "head -c 100000000 /dev/zero";
    for level in [format!("echo ({large}) ("), format!("{large}; echo (")] {
        run(TWO_GB, &format!("echo ({}{})", level.repeat(30), ")".repeat(30))).code(1).stderr(FULL);
    }
}
