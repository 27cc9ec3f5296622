//! The syntax tree.

use crate::error::Place;
use crate::value::Value;
use crate::value::operator::Operator;
use crate::variables::Slot;

pub type Block<'a> = Vec<(Place, Statement<'a>)>;

/// `expression.anywhere`: a value, a condition, each bound and an exit code may all be any expression.
pub enum Statement<'a> {
    Var(Slot, Expression),
    If { branches: Vec<Branch<'a>>, otherwise: Block<'a> },
    For { variable: Slot, range: Range, body: Block<'a> },
    While(Branch<'a>),
    Break,
    Continue,
    Label(&'a str),
    Goto(&'a str),
    Exit(Expression),
    Command(Command<'a>),
}

/// A condition and the body that it guards.
pub struct Branch<'a> {
    pub place: Place,
    pub condition: Expression,
    pub body: Block<'a>,
}

/// The start and the end of a `for`.
pub type Range = Box<(Expression, Expression)>;

pub enum Command<'a> {
    Echo(Template),
    Print(Template),
    /// The variable, if the argument is a name.
    Input(Option<Slot>),
    Sleep(Template),
    Clear,
    Pwd,
    /// The path, unless the argument is empty.
    Cd(Option<Template>),
    Ls(Option<Template>),
    /// A name and an argument.
    Custom(&'a str, &'a str),
}

pub enum Expression {
    Literal(Value),
    Interpolation(Template),
    Status,
    Variable(Slot),
    /// The variables `$x` and `x`.
    DollarVariable(Slot, Slot),
    Not(Box<Expression>),
    /// `a * b + c` is `a`, then `* b`, then `+ c`. As a list, a long run of operators needs no deep recursion.
    Chain(Box<Expression>, Box<[Link]>),
}

pub struct Link {
    pub infix: Infix,
    /// Where the operator stands in its line.
    pub offset: usize,
    pub right: Expression,
}

#[derive(Clone, Copy)]
pub enum Infix {
    And,
    Or,
    /// One that always evaluates both sides.
    Eager(Operator),
}

/// A string or an expanded argument: text, with places where values go.
pub type Template = Box<[Piece]>;

pub enum Piece {
    Text(String),
    Status,
    Variable(Slot),
    /// A `$name` that may mean more than one thing: its long name, and its short name if it has one.
    LongOrShort(Slot, Option<Slot>),
    BadBraces,
}
