//! Large programs run, and too large ones get a Dash error. On Linux, all run within 2 GiB of address space.
//!
//! Nothing is timed, but a cost that grew with the square of these sizes would never finish.

use crate::support::{Ran, program};

fn capped(source: impl AsRef<[u8]>) -> Ran {
    #[cfg(target_os = "linux")]
    return program(source).shell("ulimit -v 2097152; dash_ref program.dash");
    #[cfg(not(target_os = "linux"))]
    program(source).run()
}

fn nested_blocks(depth: usize) -> String {
    (0..depth).map(|level| format!("{}if true\n", " ".repeat(level))).collect::<String>() + &" ".repeat(depth)
}

fn nested_parentheses(depth: usize) -> String {
    format!("var x = {}1{}", "0 || 1 && 1 == 1 < 1 + 1 * !(".repeat(depth), ")".repeat(depth))
}

#[test]
fn nesting_runs_up_to_its_limit() {
    capped(nested_blocks(128) + &nested_parentheses(128)).exits(1).mentions("Error on line 129: Expected a number");
    capped(nested_blocks(129) + "echo").exits(1).mentions("Error on line 129: Nesting is over the limit of 128 blocks");
    capped(nested_parentheses(129)).exits(1).mentions("over the limit of 128 parentheses");
    capped(format!("var x = {}", "(".repeat(1_000_000))).exits(1).mentions("over the limit of 128 parentheses");
}

#[test]
fn long_runs_of_operators_need_no_stack() {
    capped(format!("var x = {}0\necho $x", "!".repeat(1_000_001))).prints("true\n");
    capped(format!("var x = {}1\necho $x", "1 && ".repeat(100_000))).prints("true\n");
    capped(format!("var x = {}1\necho $x", "1+".repeat(999_999))).prints("1000000\n");
    capped(format!("var x = {}1", "1+".repeat(1_000_000))).exits(1).mentions("over the limit of 1000000 operands");
}

#[test]
fn half_a_million_lines_run() {
    capped(format!("var n = 0\n{}echo $n", "var n = n + 1\n".repeat(500_000))).prints("500000\n");
}

#[test]
fn fifty_thousand_else_if_arms_run() {
    let arms: String = (1..=50_000).map(|arm| format!("else if n == {arm}\n echo {arm}\n")).collect();
    capped(format!("var n = 50000\nif false\n echo no\n{arms}")).prints("50000\n");
}

#[test]
fn a_line_of_two_hundred_thousand_quotes_runs() {
    capped(format!("print {}", "\"".repeat(200_000))).prints(&"\"".repeat(199_998));
    capped(format!("print {}.", "' ".repeat(200_000))).prints(&format!("{}.", "  ".repeat(100_000)));
    capped(format!("print '{}", " \\'".repeat(200_000))).prints(&format!("'{}", " \\'".repeat(200_000)));
}

#[test]
fn two_million_joins_run() {
    for join in ["s + \"abcde\"", "s + \"ab\" + 123", "\"${s}abcde\""] {
        let ran = capped(format!("var s = \"\"\nfor i in 1 to 2000000\n var s = {join}\nprint $s")).exits(0);
        assert!(ran.stdout.len() == 10_000_000, "{join} gave {} bytes", ran.stdout.len());
    }
}

#[test]
fn a_string_cannot_grow_for_ever() {
    for growth in ["var s = s + s", "var s = \"$s$s\""] {
        capped(format!("var s = 'x'\nwhile true\n {growth}"))
            .exits(1)
            .mentions("Error on line 3: A string is over the limit");
    }
    #[cfg(unix)]
    program("input line")
        .shell("dash_ref program.dash </dev/zero")
        .exits(1)
        .mentions("A line of input is over the limit");
}

#[cfg(target_os = "linux")]
#[test]
fn many_large_strings_end_in_a_dash_error() {
    let copies: String = (0..100).map(|copy| format!("var v{copy} = '{copy}' + s\n")).collect();
    capped(format!("var s = 'x'\nfor i in 1 to 26\n var s = s + s\n{copies}")).exits(1).mentions("Out of memory");
}

#[test]
fn many_long_expressions_end_in_a_dash_error() {
    capped(format!("var x = {}1\n", "1+".repeat(999_999)).repeat(7))
        .exits(1)
        .mentions("over the limit of 5000000 operations");
}

#[test]
fn a_source_cannot_be_endless() {
    #[cfg(unix)]
    program("").shell("dash_ref /dev/zero").exits(1).mentions("The file is over the limit of 33554432 bytes");
    capped("a\n".repeat(2_000_001)).exits(1).mentions("Error on line 2000001: The program is over the limit");
}

#[test]
fn a_literal_does_not_keep_alive_what_was_joined_to_it() {
    let doublings: String = (1..24).map(|n| format!("var p{n} = p{} + p{}\n", n - 1, n - 1)).collect();
    let join = format!("var t = \"a\"{}\n", (0..24).map(|n| format!(" + p{n}")).collect::<String>());
    capped(format!("var p0 = \"x\"\n{doublings}{}echo done", join.repeat(150))).prints("done\n");
}
