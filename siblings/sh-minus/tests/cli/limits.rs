//! Scripts at and past the limits.

use crate::support::{script, with_words};

const TOO_DEEP: &str = "Error on line 1: Nesting is over the limit of 200 levels\n";

#[test]
fn substitutions_nest_200_deep() {
    let nested = |depth| format!("echo {}a{}", "(echo ".repeat(depth), ")".repeat(depth));
    script(nested(200)).prints("a\n");
    script(nested(201)).fails(1, TOO_DEEP);
    script("(".repeat(1_000_000)).fails(1, TOO_DEEP);
}

#[test]
fn braces_count_towards_the_depth() {
    let nested = |depth| format!("echo {}1{}", "(echo 1){".repeat(depth), "}".repeat(depth));
    script(nested(200)).prints("1\n");
    script(nested(201)).fails(1, TOO_DEEP);
}

#[test]
fn length_is_not_depth() {
    script("()#;".repeat(100_000) + "echo " + &"(echo)# ".repeat(100_000) + "end").prints("end\n");
}

#[test]
fn a_statement_expands_to_a_million_tokens() {
    script("echo (printf %0999999d 0)*").prints(&("0 ".repeat(999_998) + "0\n"));
    script("echo (printf %01000000d 0)*")
        .fails(1, "Error on line 1: The statement is over the limit of 1000000 tokens");
}

#[test]
fn a_statement_and_a_substitution_have_a_size_limit() {
    let half = "(dd if=/dev/zero bs=1048576 count=65)";
    for (text, report) in [
        (format!("echo {half} {half}"), "Error on line 1: The statement is over the limit of 134217728 bytes\n"),
        (format!("echo (echo {half}; echo {half})"), "Error on line 1: A value is over the limit of 134217728 bytes\n"),
    ] {
        let (status, _, stderr) = script(text).finish();
        assert!(status == Some(1) && stderr.ends_with(report), "{stderr}");
    }
}

#[test]
fn an_endless_file_is_not_read_to_its_end() {
    with_words(&["/dev/zero"]).fails(1, "Error on line 1: The file is over the limit of 33554432 bytes\n");
}
