//! Hangs, floods, crashes and pipes.

use pretty_assertions::assert_eq;

use crate::stage::{playing, suite};
use crate::support::{Ran, Scratch};

crate::tests![
    a_hang_times_out_with_its_output_so_far_and_all_that_it_started_ends,
    a_flood_fails_at_once,
    a_crash_is_no_rejection,
    #[cfg(windows)]
    an_exception_code_is_a_crash,
    a_grandchild_with_the_pipes_neither_holds_up_the_run_nor_outlives_it,
    full_pipes_do_not_deadlock,
    a_conversation_takes_turns,
    a_prompt_that_never_appears_is_named,
    output_with_crlf_is_named_once,
];

fn a_hang_times_out_with_its_output_so_far_and_all_that_it_started_ends() {
    let suite = suite();
    let program = format!("echo so far\n{}\nhang", suite.fork());
    let suite = suite.case("toy/a", &program, "");
    suite.on_actor("--timeout 8").exits(1).says("timed out after 8 s").says("+ so far");
    assert_eq!(suite.statuses("r.json"), ["toy/a timeout"]);
    suite.grandchild_ends();
    suite.is_left_tidy();
}

fn a_flood_fails_at_once() {
    let suite = suite().case("toy/err", "flood stderr", "").case("toy/out", "flood stdout", "");
    let ran = suite.on_actor("--timeout 600").exits(1).says("far too much on stdout").says("far too much on stderr");
    assert!(ran.stdout.len() < 10_000, "{} bytes", ran.stdout.len());
}

fn a_crash_is_no_rejection() {
    let suite = suite()
        .case("toy/abort", "warn Error on line 1: no\nabort", "error: line 1")
        .case("toy/in-a-container", "exit 139", "exit: nonzero")
        .case("toy/minus-one", "exit -1", "exit: nonzero");
    suite.on_actor("--timeout 60").exits(1);
    assert_eq!(suite.statuses("r.json"), ["toy/abort crash", "toy/in-a-container crash", "toy/minus-one pass"]);
}

#[cfg(windows)]
fn an_exception_code_is_a_crash() {
    // An access violation, a stack overflow, a breakpoint, one from .NET, and a Ctrl-C that was not the user's.
    for code in [0xC000_0005_u32, 0xC000_00FD, 0x8000_0003, 0xE043_4352, 0xC000_013A] {
        let suite = suite().case("toy/a", &format!("exit {code}"), "exit: nonzero");
        suite.on_actor("").exits(1).says(&format!("a crash (exception {code:#X})"));
        assert_eq!(suite.statuses("r.json"), ["toy/a crash"]);
    }
}

fn a_grandchild_with_the_pipes_neither_holds_up_the_run_nor_outlives_it() {
    let suite = suite();
    let program = format!("{}\necho done", suite.fork());
    let suite = suite.case("toy/a", &program, "stdout:\n| done");
    suite.on_actor("--timeout 60").exits(0);
    suite.grandchild_ends();
    suite.is_left_tidy();
}

fn full_pipes_do_not_deadlock() {
    let megabyte = "repeat: x 262144 \"xxxx\"\nstdin: \"<<x>>\"";
    let suite = suite()
        .case("toy/writes-first", "log 3000000\ncount", &format!("{megabyte}\nstdout:\n| 1048576"))
        .case("toy/never-reads", "", megabyte)
        .case("toy/copies", "copy all", &format!("{megabyte}\nstdout: \"<<x>>\""));
    suite.on_actor("--timeout 60").exits(0).says("3 passed");
}

fn a_conversation_takes_turns() {
    let turns = "await: \"who?\"\nsend: \"Ann\\n\"\nawait: \"why?\"\nsend: \"so\\n\"\nstdout: \"who?Ann\\nwhy?so\\n\"";
    suite().case("toy/a", "print who?\ncopy line\nprint why?\ncopy line", turns).on_actor("").exits(0).says("1 passed");
}

fn a_prompt_that_never_appears_is_named() {
    let suite = suite().case("toy/a", "copy line\nprint who?", "await: \"who?\"\nsend: \"x\\n\"");
    suite.on_actor("--timeout 1").exits(1).says("\"who?\" never appeared");
}

fn output_with_crlf_is_named_once() {
    let ran = Ran::of(Scratch::empty().command("command.echo").args(["--impl", &playing("crlf")])).exits(1);
    assert_eq!(ran.stdout.matches("not CRLF").count(), 1, "{}", ran.stdout);
}
