//! The `dash-conform` command.

fn main() -> std::process::ExitCode {
    dash_conform::main()
}
