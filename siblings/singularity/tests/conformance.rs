//! Each case of the suite, as a trial.

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    dash_conform::run_trials(env!("CARGO_MANIFEST_DIR"), &[env!("CARGO_BIN_EXE_singularity-ref")])
}

#[cfg(not(unix))]
fn main() {}
