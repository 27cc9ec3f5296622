//! Every case in `conformance/`, as a trial of its own, on the reference interpreter.

fn main() -> std::process::ExitCode {
    let repository = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    dash_conform::run_trials(repository, &[env!("CARGO_BIN_EXE_dash-conform"), "--as-dash-ref"])
}
