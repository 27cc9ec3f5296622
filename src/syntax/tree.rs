//! The syntax tree. It borrows its text from the source.

use crate::source::Place;
use crate::value::{Arithmetic, Comparison};

pub type Block<'a> = Vec<(Place, Statement<'a>)>;

pub enum Statement<'a> {
    Var { name: &'a str, value: Expression<'a> },
    If { branches: Vec<Branch<'a>>, otherwise: Block<'a> },
    For { name: &'a str, start: Expression<'a>, end: Expression<'a>, body: Block<'a> },
    While(Branch<'a>),
    Break,
    Continue,
    Label(&'a str),
    Goto(&'a str),
    Exit(Option<Expression<'a>>),
    Command { name: &'a str, argument: &'a str },
}

/// A condition and the body that it guards.
pub struct Branch<'a> {
    pub place: Place,
    pub condition: Expression<'a>,
    pub body: Block<'a>,
}

/// Runs of operators are lists, so only parentheses make the tree deep.
pub enum Expression<'a> {
    Number(f64),
    Boolean(bool),
    Null,
    /// What stands between the quotes, and the offset of the opening one.
    String(&'a str, usize),
    Name(&'a str),
    Status,
    Not(Box<Expression<'a>>),
    And(Box<[Expression<'a>]>),
    Or(Box<[Expression<'a>]>),
    /// A first operand and at least one link, applied from the left (`expression.left-grouping`).
    Chain(Box<Expression<'a>>, Box<[Link<'a>]>),
}

pub struct Link<'a> {
    pub offset: usize,
    pub operator: Operator,
    pub operand: Expression<'a>,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
}
