//! Workers that die, hang or flood.

use pretty_assertions::assert_eq;

use crate::stage::suite;

crate::tests![a_worker_that_stops_answering_fails_that_case_and_is_replaced, a_worker_leaves_nothing_behind];

fn a_worker_that_stops_answering_fails_that_case_and_is_replaced() {
    let rows = [
        ("warn last words\nexit 3", 60, "crash", "last words"),
        ("abort", 60, "crash", "the worker died"),
        ("hang", 3, "timeout", "timed out after 3 s"),
        ("flood stderr", 60, "fail", "far too much on stderr"),
    ];
    for (program, timeout, status, problem) in rows {
        let suite = suite().case("toy/a", program, "exit: nonzero").case("toy/b", "echo b", "stdout:\n| b");
        suite.on_worker(&format!("--timeout {timeout}")).exits(1).says(problem);
        assert_eq!(suite.statuses("r.json"), [format!("toy/a {status}"), "toy/b pass".into()]);
    }
}

fn a_worker_leaves_nothing_behind() {
    let suite = suite();
    let program = suite.fork();
    let suite = suite.case("toy/a", &program, "").case("toy/b", "show folder", "stdout-like:\n| [CWD]");
    suite.on_worker("--timeout 60").exits(0).says("2 passed");
    suite.grandchild_ends();
    suite.is_left_tidy();
}
