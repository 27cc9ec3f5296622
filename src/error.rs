//! Everything that halts a program, worded in one place.

use std::{fmt, io};

use crate::source::Place;

/// An error that halted a program. It displays as the first line of the report: `Error on line N: MESSAGE`.
#[derive(Debug)]
pub struct Error {
    pub(crate) place: Place,
    pub(crate) fault: Fault,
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
        self.fault.to_string()
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        use Cause::*;
        match self.fault.cause() {
            Encoding(_)
            | Expected { .. }
            | UnclosedString
            | BadBracesInString
            | HugeLiteral
            | EmptyBody
            | UnexpectedIndent
            | UnmatchedDedent
            | StrayElse
            | StrayEnd
            | OutsideLoop(_)
            | DuplicateLabel { .. } => ErrorKind::Syntax,
            UnknownCommand(_) | UndefinedVariable(_) | UnknownLabel(_) | JumpIntoFor(_) | BadBracesInArgument
            | NotANumber(_) | CannotAdd(..) | ZeroDivisor | Overflow | HugeBound | BadExitCode(_) => ErrorKind::Runtime,
            Limit { .. } | OutOfMemory | OutOfSteps => ErrorKind::Limit,
            Interrupted => ErrorKind::Interrupted,
            Output(_) | Input(_) | CustomCommand(..) => ErrorKind::Io,
        }
    }
}

impl fmt::Display for Error {
    // `error.report`
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error on line {}: {}", self.place.line, self.fault)
    }
}

impl std::error::Error for Error {}

/// An error that has no place yet. It is boxed so that the results passed around while running stay small.
#[derive(Debug)]
pub(crate) struct Fault(Box<Cause>);

impl Fault {
    pub fn cause(&self) -> &Cause {
        &self.0
    }

    pub fn at(self, place: Place) -> Error {
        Error { place, fault: self }
    }
}

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self(Box::new(cause))
    }
}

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
    DuplicateLabel { label: String, first_line: usize },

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

    Limit { subject: &'static str, most: usize, unit: &'static str },
    OutOfMemory,
    OutOfSteps,
    Interrupted,
    Output(io::Error),
    Input(io::Error),
    CustomCommand(String, io::Error),
}

impl Cause {
    pub fn at(self, place: Place) -> Error {
        Fault::from(self).at(place)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Cause::*;
        match self.cause() {
            Encoding(problem) => write!(f, "The text is {problem}; save the file as UTF-8"),
            Expected { wanted, found } => write!(f, "Expected {wanted}, found {found}"),
            UnclosedString => write!(f, "The string is not closed on its line"),
            BadBracesInString | BadBracesInArgument => write!(f, "Expected a name and '}}' after '${{'"),
            HugeLiteral => write!(f, "The number is too large"),
            EmptyBody => write!(f, "Expected an indented body after this line"),
            UnexpectedIndent => write!(f, "This line is indented, but the one before it opens no block"),
            UnmatchedDedent => write!(f, "This line's indentation matches no open block"),
            StrayElse => write!(f, "'else' has no open 'if' at its indentation"),
            StrayEnd => write!(f, "'end' has no 'if', 'for' or 'while' to close at its indentation"),
            OutsideLoop(keyword) => write!(f, "'{keyword}' is outside any loop"),
            DuplicateLabel { label, first_line } => write!(f, "Label '{label}' is already on line {first_line}"),

            UnknownCommand(name) => write!(f, "Unknown command '{name}'"), // `error.unknown-command`
            UndefinedVariable(name) => write!(f, "Undefined variable '{name}'"), // `error.undefined-variable`
            UnknownLabel(label) => write!(f, "Unknown label '{label}'"),
            JumpIntoFor(label) => write!(f, "Label '{label}' is inside a 'for' loop that this line is not in"),
            NotANumber(value) => write!(f, "Expected a number, found {value}"),
            CannotAdd(left, right) => write!(f, "Cannot add {left} and {right}"),
            ZeroDivisor => write!(f, "Division by zero"),
            Overflow => write!(f, "The result is too large for a number"),
            HugeBound => write!(f, "A bound of 'for' must be smaller than 2^53 in magnitude"),
            BadExitCode(value) => write!(f, "Expected a whole exit status from 0 to 255, found {value}"),

            Limit { subject, most, unit } => write!(f, "{subject} is over the limit of {most} {unit}"),
            OutOfMemory => write!(f, "Out of memory"),
            OutOfSteps => write!(f, "The step limit is used up"),
            Interrupted => write!(f, "Interrupted"),
            Output(error) => write!(f, "Cannot write output: {error}"),
            Input(error) => write!(f, "Cannot read input: {error}"),
            CustomCommand(name, error) => write!(f, "Command '{name}' broke off: {error}"),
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
