//! The `dash-ref` command.

fn main() -> std::process::ExitCode {
    dash_ref::cli::main(std::env::args_os())
}
