//! What programs must never be.

use std::collections::BTreeSet;
use std::io;

use dash_ref::{ErrorKind, Interpreter};
use pretty_assertions::assert_eq;

use super::{ALL, CORE, CORE_SAMPLE, LARGE_SAMPLE, SAMPLE, lines, program};
use crate::fuzz::case_text::case_text;
use crate::fuzz::finding::read_case;
use crate::fuzz::generate::words;
use crate::fuzz::oracle::{Fate, Trial, host, vet};
use crate::fuzz::render::Source;
use crate::fuzz::tree::{Expression, Kind, Piece, Program, Statement, Text};
use crate::suite::case::{Exit, Output};

/// Judges by the program's text, and not by the tree as the oracle does.
pub fn assert_within_bounds(trial: &Trial, is_core: bool) {
    let text = &trial.setup.program;
    let mut host = host(trial.setup.stdin.as_bytes(), io::sink());
    let error = Interpreter::new().step_limit(100_000).run(text, &mut host).err();
    match error.map(|error| (error.kind(), error.line())) {
        None | Some((ErrorKind::Runtime, _)) => {}
        Some((ErrorKind::Syntax, line)) => assert!(is_mended_by_one_line(text, line), "{text}"),
        Some(other) => panic!("{other:?} in\n{text}"),
    }
    for line in text.lines().map(str::trim_start) {
        assert!(!["pwd", "cd", "ls"].iter().any(|command| line.starts_with(command)), "{line}");
        // No word that a shell might write to is a path from the root or from home.
        let is_path = |(at, _)| {
            !line[at + 1..].starts_with([' ', '\t']) && !line[..at].ends_with(|c: char| c.is_ascii_digit() || c == ')')
        };
        assert!(!line.match_indices('/').any(is_path) && !line.contains(['~', '`']), "{line}");
    }
    if is_core {
        let Output::Exact(stdout) = &trial.expectation.stdout else { panic!("stdout is compared exactly") };
        assert!(text.is_ascii() && !text.contains(['\t', '\r']) && !text.contains(" \n"), "{text}");
        assert!(!stdout.contains("true") && (stdout.is_empty() || trial.fate != Fate::SyntaxError), "{text}");
        assert_eq!(trial.expectation.exit == Exit::Nonzero, trial.fate.is_error());
    }
}

fn is_mended_by_one_line(text: &str, line: usize) -> bool {
    let lines: Vec<&str> = text.lines().collect();
    let indentations = lines.iter().map(|line| &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]);
    indentations.collect::<BTreeSet<_>>().into_iter().any(|indentation| {
        ["echo", "while true", "else if true"].iter().any(|mend| {
            let mended = [&lines[..line - 1], &[&format!("{indentation}{mend}")], &lines[line..]].concat().join("\n");
            dash_ref::check(&mended).iter().all(|error| error.kind() != ErrorKind::Syntax)
        })
    })
}

#[test]
fn programs_end_do_no_harm_and_have_one_syntax_error_at_most() {
    SAMPLE.iter().for_each(|trial| assert_within_bounds(trial, false));
    CORE_SAMPLE.iter().for_each(|trial| assert_within_bounds(trial, true));
}

#[test]
fn no_unknown_command_is_a_real_program() {
    let commands = [words::UNKNOWN_COMMANDS.core, words::UNKNOWN_COMMANDS.clarified].concat();
    assert_eq!(commands.into_iter().filter(|name| which::which(name).is_ok()).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_case_file_reads_back_as_its_program() {
    for trial in SAMPLE.iter().chain(&*CORE_SAMPLE).chain(&*LARGE_SAMPLE) {
        let text = case_text(trial, &["for.inclusive"]);
        assert!(text.len() < 30_000 && !text.contains(['\0', '\u{feff}']), "{text}");
        let case = read_case("finding.dash", &text).unwrap();
        assert_eq!(case.rules, ["TODO"]);
        assert_eq!((&case.setup, &case.expectation), (&trial.setup, &trial.expectation));
    }
}

#[test]
fn large_programs_stay_within_the_floors() {
    for Trial { setup, .. } in &*LARGE_SAMPLE {
        let lines = || setup.program.lines().map(str::trim_start);
        let starting = |word| lines().filter(|line| line.starts_with(word)).collect::<BTreeSet<_>>().len();
        assert!(lines().count() <= 100_000 && setup.program.len() <= 2_000_000);
        assert!(setup.program.lines().chain(setup.stdin.lines()).all(|line| line.len() <= 100_000));
        assert!(starting("var v") <= 4900 && starting("label ") <= 5000 && starting("else if") < 2000);
        for line in lines().filter(|line| line.len() > 2000) {
            let operators: usize =
                [" + ", " - ", " * ", "!", "&&", "||"].iter().map(|it| line.matches(it).count()).sum();
            assert!(operators <= 2000 && line.matches('$').count() <= 2000);
            let is_named = ["var ", "label ", "goto "].iter().any(|word| line.starts_with(word));
            assert!(!is_named || line.split(' ').nth(1).unwrap().len() <= 5000);
        }
    }
}

#[test]
fn the_oracle_turns_down_what_is_past_a_floor_or_has_broken_marks() {
    let echoed = |text, size| Program { size, ..program(lines([Kind::echo(vec![Piece::plain(text)])])) };
    assert!(vet(echoed("«ab»", 49_000), &ALL).is_some());
    for (text, size) in [("«ab»", 50_000), ("«ab", 2), ("ab»", 2), ("«a«b»»", 2), ("«»", 2)] {
        assert!(vet(echoed(text, size), &ALL).is_none(), "{text}");
    }
}

fn number(literal: &str) -> Expression {
    Expression::number(literal)
}

fn shown(value: Expression) -> Vec<Statement> {
    lines([Kind::Var("a", value), Kind::echo(vec![Piece::Bare("a")])])
}

fn hello() -> Kind {
    Kind::echo(vec![Piece::plain("hello")])
}

#[test]
fn the_oracle_turns_down_what_has_no_one_quick_result() {
    let a = || Expression::Variable("a");
    let doubling = Kind::For("i", number("1"), number("2")).over(lines([Kind::Var("a", a().with("+", a()))]));
    let flood =
        Kind::For("i", number("1"), number("100")).over(lines([Kind::echo(vec![Piece::Plain("x".repeat(99))])]));
    for body in [
        lines([Kind::Label("again"), Kind::Goto("again")]),
        vec![flood],
        vec![Kind::Var("a", Expression::string("x")).into(), doubling],
        lines([Kind::Malformed("var a"), Kind::Malformed("var b")]),
        lines([Kind::Malformed("var a"), Kind::Break]),
        lines([Kind::Break]),
        lines([Kind::Command("spectest-status", "256")]),
    ] {
        let program = program(body);
        assert!(vet(program.clone(), &ALL).is_none(), "{}", Source::of(&program).text);
    }
}

#[test]
fn each_clarified_rule_keeps_a_program_out_of_core() {
    let (yes, no) = (|| Expression::Constant("true"), || Expression::Constant("false"));
    let tested = |condition| vec![Kind::If(condition).over(lines([hello()]))];
    let counted = |start, end, body| Kind::For("i", number(start), number(end)).over(lines([body]));
    let set = |value| Statement::from(Kind::Var("b", value));
    let inserted = |quote, pieces| vec![set(number("1")), Kind::Print("echo", vec![Text { quote, pieces }]).into()];
    let not = |operand| Expression::Not(Box::new(operand));
    for (rule, body) in [
        ("value.text", shown(yes())),
        ("number.double", shown(number("0.1"))),
        ("number.negative-zero", shown(number("0").with("*", number("-1")))),
        ("operator.true-division", shown(number("7").with("/", number("2")))),
        ("operator.remainder-sign", shown(number("-7").with("%", number("2")))),
        ("operator.zero-divisor", shown(number("0").with("/", number("0")))),
        ("operator.concatenate-mixed", shown(Expression::string("a").with("+", number("2")))),
        ("expression.left-grouping", shown(number("7").with("-", number("2")).with("-", number("1")))),
        ("status.only-commands", shown(Expression::Status)),
        ("value.truthiness", tested(number("1"))),
        ("operator.strict-equality", tested(number("1").with("==", yes()))),
        ("operator.order-strings", tested(Expression::string("a").with("<", Expression::string("b")))),
        ("operator.not-repeats", tested(not(not(yes())))),
        ("operator.short-circuit", tested(no().with("&&", Expression::Variable("missing")))),
        ("string.same-quotes", inserted("'", vec![Piece::Bare("b")])),
        ("string.short-name", inserted("\"", vec![Piece::Bare("b"), Piece::plain("-c")])),
        ("argument.mixed", inserted("", vec![Piece::plain("a "), Piece::Bare("b")])),
        ("string.undefined", inserted("\"", vec![Piece::Bare("missing")])),
        ("number.shortest", shown(number("1.5").with("+", number("8.5")))),
        ("argument.spacing", inserted("", vec![Piece::plain("a  b")])),
        ("for.no-turns", vec![counted("2", "1", hello())]),
        ("for.fractions", vec![counted("0.5", "1", hello())]),
        ("for.own-count", vec![counted("1", "2", Kind::Var("i", number("5")))]),
        ("for.last-value", [vec![counted("1", "2", hello())], shown(Expression::Variable("i"))].concat()),
        ("goto.within", vec![Kind::If(yes()).over(lines([Kind::Goto("on"), Kind::Label("on")]))]),
        ("block.end", [tested(yes()), lines([Kind::End])].concat()),
        ("command.input-end", lines([Kind::Input("a")])),
        ("exit.range", lines([Kind::Exit(Some(number("256")))])),
        ("exit.end-of-program", lines([Kind::Command("spectest-status", "1")])),
        ("error.parse-first", lines([hello(), Kind::Malformed("var a")])),
        ("error.when-reached", vec![Kind::If(no()).over(lines([Kind::Command("frobnicate", "")]))]),
    ] {
        assert!(vet(program(body.clone()), &ALL).is_some(), "{rule}");
        assert!(vet(program(body), &CORE).is_none(), "{rule}");
    }
    let trial = vet(program(shown(number("7.5").with("/", number("2")))), &CORE).unwrap();
    assert_eq!(trial.expectation.stdout, Output::Exact("3.75\n".into()));
}
