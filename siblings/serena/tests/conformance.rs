//! Each case of the suite, as a trial.

fn main() -> std::process::ExitCode {
    dash_conform::run_trials(env!("CARGO_MANIFEST_DIR"), &[env!("CARGO_BIN_EXE_serena-ref")])
}
