//! The only test of a mutation run: the `.dash` cases, on this build of `dash-ref`.
//!
//! It uses a harness that was built beforehand, because rebuilding that for each mutant takes ten times as long.

use std::env;
use std::process::Command;

#[test]
#[ignore = "scripts/mutants.sh runs this; otherwise the harness runs the same cases"]
fn the_cases_pass() {
    let harness = env::var_os("DASH_CONFORM").expect("DASH_CONFORM is the path of dash-conform");
    let run = Command::new(harness)
        .args(["--impl", env!("CARGO_BIN_EXE_dash-ref"), "--fail-fast", "--timeout", "3"])
        .output();
    let run = run.unwrap();
    let report = String::from_utf8_lossy(&run.stdout);
    // A skip would mean that the mutant has lost its custom commands.
    assert!(run.status.success() && report.ends_with(" passed, 0 failed\n"), "{report}");
}
