//! Scripts at and past the limits, which the specification leaves open.

use crate::run;

const TOO_DEEP: &str = "Error on line 1: Nesting is over the limit of 200 levels\n";
const LONG: usize = 100_000;

#[test]
fn blocks_nest_200_deep() {
    for header in ["if (true) {", "if (false) {} else {", "while (true) {"] {
        let nested = |depth| format!("{}exit 7{}", header.repeat(depth), "}".repeat(depth));
        run(&nested(200)).code(7);
        run(&nested(201)).code(1).stderr(TOO_DEEP);
        run(&nested(LONG)).code(1).stderr(TOO_DEEP);
    }
}

#[test]
fn parentheses_nest_200_deep_through_every_level_of_precedence() {
    let nested =
        |depth| format!("a = {}1{}\necho $a", "0 || 1 && 1 == 0 < 2 + 1 * -(".repeat(depth), ")".repeat(depth));
    run(&nested(200)).success().stdout("True\n");
    run(&nested(201)).code(1).stderr(TOO_DEEP);
    run(&format!("a = {}", "(".repeat(LONG))).code(1).stderr(TOO_DEEP);
}

#[test]
fn length_is_not_depth() {
    run(&format!("a = 0{}\necho $a", " + 1".repeat(LONG))).success().stdout("100000\n");
    run(&format!("a = {}true\necho $a", "true && ".repeat(LONG))).success().stdout("True\n");
    run(&format!("a = {}5\necho $a", "!-".repeat(LONG))).success().stdout("True\n");
    run(&format!("echo \"{}\"", "$#".repeat(LONG))).success().stdout("1".repeat(LONG) + "\n");
}

#[test]
fn a_chain_of_else_if_fails_at_its_first_link() {
    run(&"if (false) {} else ".repeat(LONG)).code(1).stderr("Error on line 1: Expected '{', found 'if'\n");
}

#[test]
fn a_string_cannot_grow_for_ever() {
    for doubled in ["$s . $s", "\"$s$s\""] {
        run(&format!("s = 'x'\nwhile (true) {{\ns = {doubled}\n}}"))
            .code(1)
            .stderr("Error on line 3: A value is over the limit of 134217728 bytes\n");
    }
}

#[test]
fn a_program_may_print_more_than_a_pipe_holds() {
    run("printf '%03000000d' 0\necho").success().stdout("0".repeat(3_000_000) + "\n");
}
