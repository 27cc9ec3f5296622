//! What a program must do, if the specification fixes that. The reference runs in this process, on streams in memory.

use std::io::{self, Read, Write};

use dash_ref::cli::register_spectest_commands;
use dash_ref::{Ending, Error, ErrorKind, Host, Interpreter};

use super::render::Source;
use super::repetition::expand;
use super::tree::{Expression, Kind, Program};
use super::{Scope, core_level};
use crate::suite::case::{ErrorReport, Exit, Expectation, Output, Setup};

/// Each has a share for every program, and one for each unit of its size.
const MOST_STEPS: [usize; 2] = [4000, 32];
const MOST_OUTPUT: [usize; 2] = [8192, 64];
/// `limit.line`, `limit.input`, `limit.program`. Shrinking makes nothing else greater.
const MOST_LINE_BYTES: usize = 100_000;
const MOST_LINES: usize = 100_000;
const MOST_BYTES: usize = 2_000_000;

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
    let mut joins = Joins::default();
    joins.add(&program);
    if !scope.allows(&program) || joins.may_double_a_string() {
        return None;
    }
    let core_output = if scope.is_core { Some(core_level::output(&program)?) } else { None };
    let Source { text, faulty_lines, .. } = Source::of(&program);
    let expanded = |text: &str| expand(text, program.size).filter(|text| is_within_floors(text));
    let (text, stdin) = (expanded(&text)?, expanded(&program.input.concat())?);
    let (source, needs) = (program.source.clone(), program.needs());
    let setup = Setup { program: text, source, stdin, needs, ..Setup::default() };

    let (stdout, result) = run_reference(&setup, program.size)?;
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
    let expectation = Expectation { exit, error, ..Expectation::of_output(Output::Exact(stdout)) };
    Some(Trial { program, setup, expectation, fate })
}

/// The text of an expression that reads no variable.
pub fn text_of(expression: &Expression) -> Option<String> {
    let program = Program { body: vec![Kind::Var("a", expression.clone()).into()], ..Program::default() };
    let (text, result) = run_reference(&Setup::of_program(Source::of(&program).text + "print $a"), 0)?;
    result.ok().map(|_| text)
}

/// With the custom commands, and with its warnings dropped.
pub fn host<'h>(input: impl Read + 'h, output: impl Write + 'h) -> Host<'h> {
    let mut host = Host::new().input(input).output(output).warnings(io::sink());
    register_spectest_commands(&mut host);
    host
}

fn run_reference(setup: &Setup, size: u32) -> Option<(String, Result<Ending, Error>)> {
    let most = |[least, each]: [usize; 2]| least + each * size as usize;
    let mut output = Capped { bytes: Vec::new(), most: most(MOST_OUTPUT) };
    let mut interpreter = Interpreter::new().step_limit(most(MOST_STEPS) as u64);
    let result = interpreter.run(&setup.program_file(), &mut host(setup.stdin.as_bytes(), &mut output));
    Some((String::from_utf8(output.bytes).ok()?, result))
}

/// Output that does not fit is an I/O error.
struct Capped {
    bytes: Vec<u8>,
    most: usize,
}

impl Write for Capped {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.write(&bytes[..bytes.len().min(self.most - self.bytes.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn is_within_floors(text: &str) -> bool {
    let has_few_short_lines =
        || text.lines().zip(1..).all(|(line, at)| line.len() <= MOST_LINE_BYTES && at <= MOST_LINES);
    text.len() <= MOST_LINE_BYTES.min(MOST_LINES) || (text.len() <= MOST_BYTES && has_few_short_lines())
}

fn has_another_syntax_error(program: &Program) -> bool {
    let has_error = |text: String| dash_ref::check(&text).iter().any(|error| error.kind() == ErrorKind::Syntax);
    expand(&Source::mended(program).text, program.size).is_none_or(has_error)
}

/// Each variable that is set from others, with those whose text may be part of its own.
#[derive(Default)]
pub struct Joins(Vec<(&'static str, Vec<&'static str>)>);

impl Joins {
    pub fn add(&mut self, program: &Program) {
        let join = |kind: &Kind| if let Kind::Var(name, value) = kind { Some((*name, joined(value))) } else { None };
        let joins = program.statements().into_iter().filter_map(|statement| join(&statement.kind));
        self.0.extend(joins.filter(|(_, sources)| !sources.is_empty()));
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// Whether a variable that is joined from several may be joined into one again. Without that, strings grow only
    /// step by step, even on an implementation that never leaves a loop.
    pub fn may_double_a_string(&self) -> bool {
        let is_source = |name| self.0.iter().any(|(_, sources)| sources.contains(name));
        self.0.iter().any(|(name, sources)| sources.len() > 1 && is_source(name))
    }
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
