//! What a host program relies on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::{env, io, thread};

use dash_ref::{Ending, ErrorKind, Host, Interpreter};
use pretty_assertions::assert_eq;

use crate::run;

#[test]
fn variables_and_the_status_outlive_an_error() {
    let mut interpreter = Interpreter::new();
    run(&mut interpreter, "var s = 'a' + 'b'\ninput x\nvar s = s + 'c' + nope").1.unwrap_err();
    run(&mut interpreter, "var s = ").1.unwrap_err();
    assert_eq!(run(&mut interpreter, "echo $s $?").0, "ab 1\n");
}

#[test]
fn an_ending_tells_exit_from_the_last_line() {
    assert_eq!(run(&mut Interpreter::new(), "").1.unwrap(), Ending::Finished);
    assert_eq!(run(&mut Interpreter::new(), "exit").1.unwrap(), Ending::Exit(0));
}

#[test]
fn an_error_has_a_kind_a_line_and_a_message() {
    let error = |source| run(&mut Interpreter::new().step_limit(5), source).1.unwrap_err();
    assert_eq!(
        ["(", "nope", "label a\ngoto a"].map(|source| error(source).kind()),
        [ErrorKind::Syntax, ErrorKind::Runtime, ErrorKind::Limit]
    );
    assert_eq!((error("\nnope").line(), error("\nnope").message()), (2, "Unknown command 'nope'".to_owned()));
}

#[test]
fn the_step_limit_counts_jumps_afresh_for_each_program() {
    let mut interpreter = Interpreter::new().step_limit(2);
    assert!(run(&mut interpreter, "for i in 1 to 3\n print $i").1.is_ok());
    let (printed, result) = run(&mut interpreter, "for i in 1 to 4\n print $i");
    assert_eq!((&*printed, result.unwrap_err().kind()), ("123", ErrorKind::Limit));
}

#[test]
fn each_kind_of_statement_takes_a_fixed_number_of_steps() {
    let steps = |source| (0..).find(|&limit| run(&mut Interpreter::new().step_limit(limit), source).1.is_ok()).unwrap();
    for (source, expected) in [
        ("var x = !0 && (0 || 1)\nif x\n echo", 0),
        ("if 0\n echo", 1),
        ("if 1\n echo\nelse\n echo", 1),
        ("if 0\n echo\nelse if 1\n echo", 1),
        ("for i in 1 to 0\n echo", 1),
        ("for i in 1 to 3\n continue", 5),
        ("var n = 3\nwhile n\n var n = n - 1", 4),
        ("while 1\n break", 3),
        ("goto a\nwhile 0\n label a", 1),
    ] {
        assert_eq!(steps(source), expected, "{source}");
    }
}

#[test]
fn a_name_that_no_statement_could_run_is_refused() {
    for name in ["echo", "ls", "if", "", "two words", "#hash"] {
        assert!(Host::new().register(name, |_, _| Ok(0)).is_err(), "{name:?}");
    }
}

#[test]
fn a_commands_io_error_halts_the_program() {
    let mut host = Host::new();
    host.register("save", |_, _| Err(io::Error::other("no room"))).unwrap();
    let error = Interpreter::new().run("\nsave", &mut host).unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string()),
        (ErrorKind::Io, "Error on line 2: Command 'save' broke off: no room".into())
    );
}

#[test]
fn the_interrupt_flag_halts_once() {
    let flag = Arc::new(AtomicBool::new(true));
    let error = Interpreter::new().run("sleep 600000", &mut Host::new().interrupt(Arc::clone(&flag))).unwrap_err();
    assert_eq!((error.kind(), flag.load(Ordering::Relaxed)), (ErrorKind::Interrupted, false));
}

#[test]
fn cd_does_not_move_the_process() {
    let before = env::current_dir().unwrap();
    let root = before.ancestors().last().unwrap().display();
    assert_eq!(run(&mut Interpreter::new(), "cd /\npwd").0, format!("{root}\n"));
    assert_eq!(env::current_dir().unwrap(), before);
}

#[test]
fn the_deepest_program_fits_a_threads_default_stack() {
    for header in ["for i in 1 to 1", "if 1", "while 1"] {
        let blocks: String = (0..128).map(|depth| format!("{}{header}\n", " ".repeat(depth))).collect();
        let (open, close) = ("0 || 1 && 1 == 1 < 1 + 1 * !!(".repeat(128), ")".repeat(128));
        let source = format!("{blocks}{}var x = {open}1{close}", " ".repeat(128));
        let message = move || run(&mut Interpreter::new(), &source).1.unwrap_err().message();
        let thread = thread::Builder::new().stack_size(2 << 20).spawn(message).unwrap();
        // Only the innermost `1 * !!(1)` can give this, so evaluation went all the way down.
        assert_eq!(thread.join().unwrap(), "Expected a number, found true");
    }
}
