//! Uncaught exceptions that are known only by their words.

use pretty_assertions::assert_eq;

use crate::false_greens::{ANSWERING, wrapped};
use crate::support::Scratch;

#[test]
fn an_exception_that_ends_as_the_error_would_is_mentioned() {
    let late = "dash \"$1\" || { echo 'Traceback (most recent call last):' >&2; exit 1; }";
    wrapped(late, "error/unknown-command").exits(0).says("an uncaught exception");
    wrapped(late, "error/unknown-command").says("1 case that passed, such as error/unknown-command");
    let always = "echo 'Traceback (most recent call last):' >&2; dash \"$1\"";
    wrapped(always, "for/inclusive").exits(0).says("an uncaught exception");
    wrapped("dash \"$1\"", "error/unknown-command").exits(0).never_says("an uncaught exception");
}

#[test]
fn a_hosts_trace_with_a_status_of_its_own_is_a_crash() {
    let ending = |words: &str| format!("dash \"$1\" || {{ printf '{words}\\n' >&2; exit 101; }}");
    for trace in [
        "thread main panicked at a.rs:1:1",
        "TypeError\\n    at run (file:///a.mjs:3:9)",
        "x\\n\\tat Main.run(Main.java:7)",
        "panic: x\\n\\ngoroutine 1 [running]:",
        "Unhandled exception. System.Exception",
        "a.rb:3:in run",
        "[TypeError]\\n    at ? (uncaught, with no stack)",
        "Halt {}\\n\\nNode.js v20.1.0",
        "(Use node --trace-uncaught to show where)",
        "TypeError\\n    at run (/bin/mine:3:9)",
        "x\\n\\tat Main.run(Unknown Source)",
        "Traceback (most recent call last):\\n%99999s",
        "%99999s\\n  File \"a.py\", line 3, in run",
        "parser.y:3:9: runtime error: load of null pointer",
        "a.c++:3:9: runtime error: load of null pointer",
        "a.c:3:9: runtime error: signed integer overflow",
    ] {
        wrapped(&ending(trace), "error/unknown-command").exits(1).says("CRASH").says("an uncaught exception");
    }
    wrapped(&ending("a.dash:2:5: runtime error: no"), "error/unknown-command").exits(0).never_says("uncaught");
    wrapped(&ending("    at a.dash:2:5, a runtime error"), "error/unknown-command").exits(0).never_says("uncaught");
}

#[test]
fn a_trace_that_only_gets_a_remark_can_be_forbidden() {
    let (trace, strict) = ("echo 'Traceback (most recent call last):' >&2", "error/syntax --fail-on-trace");
    wrapped("dash \"$1\"", strict).exits(0);
    wrapped(&format!("dash \"$1\" || {{ {trace}; exit 1; }}"), strict).exits(2).says("THE RUN FAILS");
    wrapped(&format!("{trace}; dash \"$1\""), strict).exits(2);
    wrapped(&format!("mkdir \"$0.first\" 2>&- && {trace}; dash \"$1\""), strict).exits(2);
    wrapped(&format!("[ \"$HOME\" ] || {trace}; dash \"$1\""), "directory/home-unset --fail-on-trace").exits(2);
    for worker in [
        format!("{trace}\n{ANSWERING}"),
        ANSWERING.replace("id=$", &format!("{trace}; id=$")),
        format!("after_answer() {{ {trace}; }}\n{ANSWERING}"),
        format!("{ANSWERING}\n{trace}"),
    ] {
        let suite = Scratch::new().case("toy/a", "", "").file("w.sh", worker);
        suite.conform("--suite . --worker 'sh w.sh'").exits(0).says("an uncaught exception is in");
        let both = suite.on_sh("--worker 'sh w.sh' --fail-on-trace").exits(2);
        both.says("(worker): cases that pass; THE RUN FAILS").never_says("sh: cases that pass;");
    }
}

#[test]
fn a_hosts_trace_with_no_report_is_a_crash_although_its_status_is_right() {
    let script = "dash \"$1\" 2>&- || { echo 'Traceback (most recent call last):' >&2; exit 1; }";
    wrapped(script, "limit/past-blocks").exits(1).says("CRASH").says("an uncaught exception");
}

#[test]
fn a_trace_that_a_worker_logs_in_place_of_a_report_is_a_crash() {
    let failing = ANSWERING.replace(r#""exit": 0"#, r#""exit": 1"#);
    let suite = Scratch::new().case("toy/a", "BUG", "exit: 1").case("toy/b", "", "exit: 1");
    let trace = "case $request in *BUG*) echo 'Traceback (most recent call last):' >&2;; esac; id=$";
    suite.write("w.sh", failing.replace("id=$", trace));
    suite.conform("--suite . --worker 'sh w.sh' --json r.json").exits(1).says("exception in the worker's log");
    assert_eq!(suite.statuses("r.json"), ["toy/a crash", "toy/b pass"]);
}
