//! The ways to give a program, and `--check`.

use crate::support::program;

#[cfg(unix)]
#[test]
fn a_program_comes_from_a_file_an_argument_or_stdin() {
    let test = program("echo hi\nexit 3");
    for script in [
        "dash_ref program.dash",
        "dash_ref -c \"$(cat program.dash)\"",
        "dash_ref - <program.dash",
        "dash_ref <program.dash",
    ] {
        test.shell(script).prints("hi\n").exits(3);
    }
}

#[test]
fn bad_usage_and_unreadable_files_exit_2() {
    let test = program("echo ran");
    for arguments in ["--nope", "-c", "--check", "program.dash extra", "-c x program.dash", "--check -c x"] {
        test.run_with(arguments).exits(2).prints("").mentions("Usage:");
    }
    test.run_with("missing.dash").exits(2).mentions("cannot read \"missing.dash\"");
    test.run_with(".").exits(2).mentions("cannot read \".\"");
}

#[test]
fn help_and_version_go_to_stdout() {
    assert!(program("").run_with("--help").exits(0).stdout.contains("--external-commands"));
    program("").run_with("--version").exits(0).prints(concat!("dash-ref ", env!("CARGO_PKG_VERSION"), "\n"));
}

#[cfg(unix)]
#[test]
fn the_test_commands_exist_only_under_the_suite() {
    let test = program("spectest-args a");
    test.run().exits(1).mentions("Unknown command 'spectest-args'");
    test.shell("export DASH_CONFORMANCE=1; dash_ref program.dash").exits(0).prints("[a]\n");
}

#[test]
fn check_runs_nothing() {
    program("echo ran\nunknown $undefined\nexit 3").run_with("--check program.dash").exits(0).prints("").reports("");
}

#[test]
fn check_reports_every_bad_goto_in_every_file() {
    program("exit\ngoto nowhere\ngoto inside\nfor i in 1 to 2\n  label inside")
        .file("other.dash", "\nvar x =")
        .run_with("--check program.dash other.dash")
        .exits(1)
        .mentions("Error on line 2: Unknown label 'nowhere'\n  in program.dash:2\n")
        .mentions("Error on line 3: Label 'inside' is inside a 'for' loop")
        .mentions("Error on line 2: Expected a value, found the end of the line\n  in other.dash:2\n");
}

#[test]
fn check_goes_on_past_an_unreadable_file() {
    program("break").run_with("--check missing program.dash").exits(2).mentions("'break' is outside any loop");
}
