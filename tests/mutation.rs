//! The only test of a mutation run: the `.dash` cases, on this build of `dash-ref`.
//!
//! It uses a harness that was built beforehand, because rebuilding that for each mutant takes ten times as long.

use std::env;
use std::process::Command;

#[test]
#[ignore = "scripts/mutants.sh runs this; otherwise the harness runs the same cases"]
fn the_cases_pass() {
    let harness = env::var_os("DASH_CONFORM").expect("DASH_CONFORM is the path of dash-conform");
    // Most mutants fail a small case, and need not wait for the slow ones.
    for options in ["--timeout 3 --without time,large", "--timeout 20"] {
        let mut command = Command::new(&harness);
        command.args(["--impl", env!("CARGO_BIN_EXE_dash-ref"), "--fail-fast", "--jobs", "1"]).args(options.split(' '));
        let run = command.output().unwrap();
        let report = String::from_utf8_lossy(&run.stdout);
        assert!(run.status.success() && !report.contains("has no spectest-args"), "{report}");
    }
}
