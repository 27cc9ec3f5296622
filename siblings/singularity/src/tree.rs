//! The syntax tree. Runs of operators are lists, so only brackets make it deep.

use crate::value::{Operator, Value};

pub struct Statement<'a> {
    pub line: usize,
    pub action: Action<'a>,
}

pub enum Action<'a> {
    Assign { name: &'a str, value: Expression<'a> },
    Command { name: Expression<'a>, arguments: Vec<Expression<'a>>, is_in_background: bool },
    If { condition: Expression<'a>, then: Vec<Statement<'a>>, otherwise: Vec<Statement<'a>> },
    While { condition: Expression<'a>, body: Vec<Statement<'a>> },
}

pub enum Expression<'a> {
    Literal(Value),
    /// A name, an argument's number, `#` or `?`.
    Reference(&'a str),
    /// The text and references between double quotes.
    Interpolation(Vec<Expression<'a>>),
    Prefixed(Vec<Prefix>, Box<Expression<'a>>),
    /// Operators of one level, which apply from the left.
    Chain(Box<Expression<'a>>, Vec<(Operator, Expression<'a>)>),
}

impl Expression<'_> {
    pub fn text(text: &str) -> Self {
        Self::Literal(Value::String(text.to_owned()))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Prefix {
    Not,
    Minus,
}
