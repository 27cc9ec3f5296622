//! The syntax tree. Runs of operators and stages are lists, so only nesting makes it deep.
//!
//! Lists are boxed slices, which have no spare room: most hold one item.

use crate::value::{Infix, Prefix, Value};

pub enum Statement {
    Declare { variable: Box<Variable>, is_public: bool, is_mutable: bool, value: Expression },
    Assign { variable: Box<Variable>, value: Expression },
    Break(Option<Expression>),
    Continue,
    Expression(Expression),
}

pub struct Expression {
    /// Where it starts.
    pub line: usize,
    pub form: Form,
}

pub enum Form {
    Literal(Value),
    Variable(Variable),
    /// A word or a string: the texts of its parts, joined.
    Text(Box<[Expression]>),
    /// Kept in the tree because it makes a statement's pipeline captured.
    Parenthesised(Box<Expression>),
    Prefixed(Box<[Prefix]>, Box<Expression>),
    /// Operators of one level, which apply from the left.
    Chain(Box<Expression>, Box<[Link]>),
    If {
        condition: Box<Expression>,
        then: Box<[Statement]>,
        otherwise: Box<[Statement]>,
    },
    While {
        condition: Box<Expression>,
        body: Box<[Statement]>,
    },
    Pipeline(Pipeline),
}

impl Form {
    pub fn string(text: impl Into<Vec<u8>>) -> Self {
        Self::Literal(Value::String(text.into()))
    }

    pub fn at(self, line: usize) -> Expression {
        Expression { line, form: self }
    }
}

pub struct Link {
    pub line: usize,
    pub operator: Infix,
    pub operand: Expression,
}

/// A lone command is a pipeline too.
pub struct Pipeline {
    pub feed: Option<Box<Expression>>,
    pub commands: Box<[Command]>,
}

pub struct Command {
    pub name: Expression,
    pub has_backticks: bool,
    pub parameters: Box<[Expression]>,
}

#[derive(Clone, PartialEq)]
pub struct Variable {
    pub line: usize,
    pub selector: Option<Selector>,
    pub name: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Selector {
    Global,
    Script,
    Local,
}
