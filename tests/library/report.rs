//! The parts of the command line that the feature `report` gives to any host.

use dash_ref::cli::{register_spectest_commands, report};
use dash_ref::{Host, Interpreter, check};
use pretty_assertions::assert_eq;

fn report_of(source: &str) -> String {
    let (mut interpreter, mut host) = (Interpreter::new(), Host::new());
    host.register("launch", |_, _| Ok(0)).unwrap();
    let error = interpreter.run(source, &mut host).unwrap_err();
    report(source, &error, &interpreter, &host)
}

#[test]
fn a_report_shows_the_place_and_suggests_what_was_defined() {
    assert_eq!(
        report_of("var total = 1\nexit totl"),
        "Error on line 2: Undefined variable 'totl'\n  2 | exit totl\n    |      ^\n  hint: did you mean 'total'?"
    );
    assert_eq!(report_of("lanch").lines().last(), Some("  hint: did you mean 'launch'?"));
}

#[test]
fn a_report_does_not_look_for_programs() {
    assert_eq!(report_of("mkdir a"), "Error on line 1: Unknown command 'mkdir'\n  1 | mkdir a\n    | ^");
}

#[test]
fn a_source_that_lacks_the_errors_place_gives_the_first_line_alone() {
    let error = &check("var x = 1 +")[0];
    for source in ["", "x", "aaaaaaaaaaé"] {
        assert_eq!(report(source, error, &Interpreter::new(), &Host::new()), error.to_string());
    }
}

#[test]
fn the_spectest_commands_can_be_added_to_any_host() {
    let mut output = Vec::new();
    let mut host = Host::new().output(&mut output);
    register_spectest_commands(&mut host);
    Interpreter::new().run("spectest-args 'a'  $b\nspectest-status 7\necho $?", &mut host).unwrap();
    drop(host);
    assert_eq!(String::from_utf8(output).unwrap(), "['a'  $b]\n7\n");
}
