//! What a program must do, if the specification fixes that. The reference runs in this process, on streams in memory.

use std::io::{self, Cursor};

use dash_ref::{Ending, Error, ErrorKind, Host, Interpreter};

use super::render::Source;
use super::tree::{Expression, Kind, Program};
use super::{Scope, core_level};
use crate::suite::case::{ErrorReport, Exit, Expectation, Output, Setup};

const MOST_STEPS: u64 = 4000;
const MOST_OUTPUT: usize = 8192;

/// A program that is fit to run, and what it must do.
#[derive(Debug, Clone)]
pub struct Trial {
    pub program: Program,
    pub setup: Setup,
    pub expectation: Expectation,
    pub fate: Fate,
}

/// How a program ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    LastLine,
    Exit,
    UndefinedVariable,
    UnknownCommand,
    OtherError,
    SyntaxError,
}

impl Fate {
    pub fn is_error(self) -> bool {
        !matches!(self, Self::LastLine | Self::Exit)
    }

    fn of(error: &Error) -> Option<Self> {
        match error.kind() {
            ErrorKind::Syntax => Some(Self::SyntaxError),
            ErrorKind::Runtime if error.message().starts_with("Undefined variable '") => Some(Self::UndefinedVariable),
            ErrorKind::Runtime if error.message().starts_with("Unknown command '") => Some(Self::UnknownCommand),
            ErrorKind::Runtime => Some(Self::OtherError),
            _ => None,
        }
    }
}

/// Gives `None` for a program that is out of scope, runs long, prints much or has more than one right result.
pub fn vet(program: Program, scope: &Scope) -> Option<Trial> {
    let needs = program.needs();
    if needs.iter().any(|need| scope.without.contains(need)) || may_double_a_string(&program) {
        return None;
    }
    let core_output = if scope.is_core { Some(core_level::output(&program)?) } else { None };
    let Source { text, faulty_lines, .. } = Source::of(&program);
    let stdin = program.input.concat();
    let setup = Setup { program: text, source: program.source.clone(), stdin, needs, ..Setup::default() };

    let (stdout, result) = run_reference(&setup)?;
    let (fate, exit, error) = match result {
        Ok(Ending::Finished) => (Fate::LastLine, Exit::Code(0), None),
        Ok(Ending::Exit(status)) => (Fate::Exit, Exit::Code(status), None),
        Err(error) => {
            let fate = Fate::of(&error)?;
            let message = matches!(fate, Fate::UndefinedVariable | Fate::UnknownCommand).then(|| error.message());
            let exit = if scope.is_core { Exit::Nonzero } else { Exit::Code(1) }; // `error.status`
            (fate, exit, Some(ErrorReport { line: error.line(), message }))
        }
    };
    // Of several syntax errors any may be reported, so there must be just the one that was meant.
    let reported_line = error.as_ref().filter(|_| fate == Fate::SyntaxError).map(|report| report.line);
    if faulty_lines != reported_line.as_slice() || (reported_line.is_some() && has_another_syntax_error(&program)) {
        return None;
    }
    if core_output.is_some_and(|output| output != stdout) {
        return None;
    }
    let expectation = Expectation { stdout: Output::Exact(stdout), stderr: None, exit, error, min_milliseconds: 0 };
    Some(Trial { program, setup, expectation, fate })
}

/// The text of an expression that reads no variable.
pub fn text_of(expression: &Expression) -> Option<String> {
    let program = Program { body: vec![Kind::Var("a", expression.clone()).into()], ..Program::default() };
    let (text, result) = run_reference(&Setup::of_program(Source::of(&program).text + "print $a"))?;
    result.ok().map(|_| text)
}

fn run_reference(setup: &Setup) -> Option<(String, Result<Ending, Error>)> {
    // Output that does not fit is an I/O error.
    let mut output = Cursor::new([0; MOST_OUTPUT]);
    let mut host = Host::new().input(setup.stdin.as_bytes()).output(&mut output).warnings(io::sink());
    host.register("spectest-args", |argument, output| writeln!(output, "[{argument}]").map(|()| 0)).ok()?;
    host.register("spectest-status", |argument, _| argument.parse().map_err(io::Error::other)).ok()?;
    let result = Interpreter::new().step_limit(MOST_STEPS).run(&setup.program_file(), &mut host);
    drop(host);
    let printed = &output.get_ref()[..usize::try_from(output.position()).ok()?];
    Some((String::from_utf8(printed.to_vec()).ok()?, result))
}

fn has_another_syntax_error(program: &Program) -> bool {
    dash_ref::check(&Source::mended(program).text).iter().any(|error| error.kind() == ErrorKind::Syntax)
}

/// Whether a variable that is joined from several may be joined into one again. Without that, strings grow only step by
/// step, even on an implementation that never leaves a loop.
fn may_double_a_string(program: &Program) -> bool {
    let join = |kind: &Kind| if let Kind::Var(name, value) = kind { Some((*name, joined(value))) } else { None };
    let joins: Vec<_> = program.statements().into_iter().filter_map(|statement| join(&statement.kind)).collect();
    joins.iter().any(|(name, sources)| sources.len() > 1 && joins.iter().any(|(_, others)| others.contains(name)))
}

/// The variables whose text may be part of the value.
fn joined(expression: &Expression) -> Vec<&'static str> {
    match expression {
        Expression::String(text) => text.insertions().collect(),
        Expression::Group(inner) => joined(inner),
        Expression::Binary(left, "+", right) => [joined(left), joined(right)].concat(),
        _ => expression.variable().into_iter().collect(),
    }
}
