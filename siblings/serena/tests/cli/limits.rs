//! Scripts at and past the limits.

use crate::{TOO_BIG, run};

const LONG: usize = 100_000;

#[test]
fn every_construct_nests_200_deep() {
    for (open, close) in [
        ("(", ")"),
        ("\"\\(", ")\""),
        ("echo ``\\(", ")``"),
        ("if true {", "}"),
        ("if false {} else {", "}"),
        ("if ", " {}"),
        ("while true { break ", "}"),
        ("false || true && 1 == 1 + 1 * -while true { let $a = ", "} | cat"),
    ] {
        let nested = |depth| format!("{}exit 7{}", open.repeat(depth), close.repeat(depth));
        run(&nested(200)).code(7);
        for depth in [201, LONG] {
            run(&nested(depth)).code(1).stderr("Error on line 1: Nesting is over the limit of 200 levels\n");
        }
    }
}

#[test]
fn length_is_not_depth() {
    run(&format!("echo (0{})", " + 1".repeat(LONG))).success().stdout("100000\n");
    run(&format!("echo ({}true)", "false || ".repeat(LONG))).success().stdout("true\n");
    run(&format!("echo ({}5)", "-+".repeat(LONG))).success().stdout("5\n");
    run(&format!("echo {}", "a'b'".repeat(LONG))).success().stdout("ab".repeat(LONG) + "\n");
}

#[test]
fn a_chain_of_else_if_fails_at_its_first_link() {
    run(&"if false {} else ".repeat(LONG)).code(1).stderr("Error on line 1: Expected '{', found 'if'\n");
}

#[test]
fn a_pipeline_has_up_to_100_commands() {
    let pipeline = |commands| format!("'fed'{}", " | input".repeat(commands));
    run(&pipeline(100)).success().stdout("fed\n");
    run(&pipeline(101)).code(1).stderr("Error on line 1: The pipeline is over the limit of 100 commands\n");
}

#[test]
fn a_string_cannot_grow_for_ever() {
    for doubled in ["$s + $s", "\"$s$s\""] {
        run(&format!("var $s = 'x'; while true {{ $s = {doubled} }}")).code(1).stderr(TOO_BIG);
    }
    run("cat /dev/zero | input").code(1).stderr(TOO_BIG);
}
