//! Every case in `conformance/`, as a trial of its own, on the reference interpreter.

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    dash_conform::run_trials(env!("CARGO_MANIFEST_DIR"), &[env!("CARGO_BIN_EXE_sh-minus-ref")])
}

#[cfg(not(unix))]
fn main() {}
