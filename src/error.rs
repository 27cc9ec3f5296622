//! Everything that halts a program, worded in one place.

use std::{fmt, io};

/// A line, counted from 1, and a byte offset in it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub line: usize,
    pub offset: usize,
}

pub(crate) const START: Place = Place { line: 1, offset: 0 };

/// An error that halted a program. It displays as the first line of the report: `Error on line N: MESSAGE`.
#[derive(Debug)]
pub struct Error {
    pub(crate) place: Place,
    pub(crate) cause: Cause,
}

/// The broad cause of an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not a Dash program, so none of it ran.
    Syntax,
    /// A statement broke a rule of the language as it ran.
    Runtime,
    /// The program is too large or too deep, or used too much memory or too many steps.
    Limit,
    /// The host's interrupt flag was raised.
    Interrupted,
    /// A stream or a custom command gave an I/O error.
    Io,
}

impl Error {
    /// The line being read or run, counted from 1.
    pub fn line(&self) -> usize {
        self.place.line
    }

    /// What went wrong, without the line.
    pub fn message(&self) -> String {
        self.cause.kind_and_message().1
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.cause.kind_and_message().0
    }
}

impl fmt::Display for Error {
    // `error.report`: this is the first line of the report on standard error. More lines may follow it.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error on line {}: {}", self.line(), self.message())
    }
}

impl std::error::Error for Error {}

/// An error that has no place yet. It is boxed so that the results passed around while running stay small.
pub(crate) type Fault = Box<Cause>;

#[derive(Debug)]
pub(crate) enum Cause {
    Encoding(&'static str),
    Expected { wanted: &'static str, found: String },
    UnclosedString,
    BadBracesInString,
    HugeLiteral,
    EmptyBody,
    UnexpectedIndent,
    UnmatchedDedent,
    StrayElse,
    StrayEnd,
    OutsideLoop(&'static str),
    DuplicateLabel { name: String, line: usize },

    UnknownCommand(String),
    UndefinedVariable(String),
    UnknownLabel(String),
    JumpIntoFor(String),
    BadBracesInArgument,
    NotANumber(String),
    CannotAdd(String, String),
    ZeroDivisor,
    Overflow,
    HugeBound,
    BadExitCode(String),

    OverLimit { subject: &'static str, most: usize, unit: &'static str },
    OutOfMemory,
    OutOfSteps,
    Interrupted,
    Output(io::Error),
    Input(io::Error),
    CustomCommand(String, io::Error),
}

impl Cause {
    pub fn at(self, place: Place) -> Error {
        Error { place, cause: self }
    }

    fn kind_and_message(&self) -> (ErrorKind, String) {
        use Cause::*;
        use ErrorKind::{Io, Limit, Runtime, Syntax};
        match self {
            Encoding(problem) => (Syntax, format!("The text is {problem}; save the file as UTF-8")),
            Expected { wanted, found } => (Syntax, format!("Expected {wanted}, found {found}")),
            UnclosedString => (Syntax, "The string is not closed on its line".into()),
            BadBracesInString => (Syntax, "Expected a name and '}' after '${'".into()),
            HugeLiteral => (Syntax, "The number is too large".into()),
            EmptyBody => (Syntax, "Expected an indented body after this line".into()),
            UnexpectedIndent => (Syntax, "This line is indented, but the one before it opens no block".into()),
            UnmatchedDedent => (Syntax, "This line's indentation matches no open block".into()),
            StrayElse => (Syntax, "'else' has no open 'if' at its indentation".into()),
            StrayEnd => (Syntax, "'end' has no 'if', 'for' or 'while' to close at its indentation".into()),
            OutsideLoop(keyword) => (Syntax, format!("'{keyword}' is outside any loop")),
            DuplicateLabel { name, line } => (Syntax, format!("Label '{name}' is already on line {line}")),

            // `error.unknown-command`, `error.undefined-variable`: the specification fixes these two messages.
            UnknownCommand(name) => (Runtime, format!("Unknown command '{name}'")),
            UndefinedVariable(name) => (Runtime, format!("Undefined variable '{name}'")),
            UnknownLabel(name) => (Runtime, format!("Unknown label '{name}'")),
            JumpIntoFor(name) => (Runtime, format!("Label '{name}' is inside a 'for' loop that this line is not in")),
            BadBracesInArgument => (Runtime, "Expected a name and '}' after '${'".into()),
            NotANumber(value) => (Runtime, format!("Expected a number, found {value}")),
            CannotAdd(left, right) => (Runtime, format!("Cannot add {left} and {right}")),
            ZeroDivisor => (Runtime, "Division by zero".into()),
            Overflow => (Runtime, "The result is too large for a number".into()),
            HugeBound => (Runtime, "A bound of 'for' must be smaller than 2^53 in magnitude".into()),
            BadExitCode(code) => (Runtime, format!("Expected a whole exit status from 0 to 255, found {code}")),

            OverLimit { subject, most, unit } => (Limit, format!("{subject} is over the limit of {most} {unit}")),
            OutOfMemory => (Limit, "Out of memory".into()),
            OutOfSteps => (Limit, "The step limit is used up".into()),
            Interrupted => (ErrorKind::Interrupted, "Interrupted".into()),
            Output(error) => (Io, format!("Cannot write output: {error}")),
            Input(error) => (Io, format!("Cannot read input: {error}")),
            CustomCommand(name, error) => (Io, format!("Command '{name}' broke off: {error}")),
        }
    }
}

/// The start of a user's text, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text.to_owned(),
    }
}
