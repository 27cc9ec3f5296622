//! `--external-commands`.

use crate::support::{Ran, program};

fn with_programs(source: &str) -> Ran {
    program(source).shell("dash_ref --external-commands program.dash")
}

#[test]
fn without_the_flag_no_process_starts() {
    let test = program("touch made");
    test.run().exits(1).mentions("Unknown command 'touch'");
    assert!(!test.path("made").exists());
}

#[test]
fn the_argument_is_split_and_then_expanded() {
    let source = "var v = 'x  *; $?y'\nvar e = ''\nprintf [%s] a  'b c' $v pre${v} $e \"\" it's # comment";
    with_programs(source).prints("[a][b c][x  *; 0y][prex  *; 0y][][][it's]");
}

#[test]
fn no_shell_is_involved() {
    with_programs("printf [%s] * ~ > a|b `x`").prints("[*][~][>][a|b][`x`]");
}

/// On macOS, the system itself gives such a file to `sh`.
#[cfg(target_os = "linux")]
#[test]
fn a_file_with_no_interpreter_line_cannot_start() {
    let script =
        "printf 'echo by a shell' >bare; chmod +x bare; export PATH=.:$PATH; dash_ref --external-commands program.dash";
    program("bare\necho $?").shell(script).prints("126\n").mentions("bare: cannot start");
}

#[test]
fn output_stays_in_order() {
    with_programs("print a\nprintf b\nprint c\nprintf d").prints("abcd");
}

#[test]
fn the_status_is_the_programs() {
    with_programs("sh -c 'exit 7'\necho $?\nsh -c 'kill -9 \\$\\$'\necho $?\ntrue\necho $?")
        .exits(0)
        .prints("7\n137\n0\n");
}

#[test]
fn a_program_runs_in_the_working_directory() {
    with_programs("mkdir inner\ncd inner\ntouch made\nls").prints("made\n");
}

#[test]
fn input_leaves_later_lines_to_a_program() {
    program("input first\ncat\necho $first")
        .shell("printf 'a\\nb\\n' | dash_ref --external-commands program.dash")
        .prints("b\na\n");
}

#[test]
fn an_argument_too_long_for_any_program_is_a_dash_error() {
    for source in [
        format!("true {}", "a ".repeat(3 << 20)),
        "var s = 'x'\nfor i in 1 to 21\n var s = s + s\ntrue $s $s $s".into(),
    ] {
        with_programs(&source).exits(1).mentions("The argument is over the limit");
    }
}

#[test]
fn errors_stay_errors() {
    with_programs("no-such-program $nothing").exits(1).mentions("Unknown command 'no-such-program'");
    with_programs("printf $nothing").exits(1).mentions("Undefined variable 'nothing'");
}
