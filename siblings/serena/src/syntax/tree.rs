//! The syntax tree. Runs of operators and stages are lists, so only nesting makes it deep.

use crate::value::{Infix, Prefix, Value};

pub enum Statement {
    Declare { variable: Variable, is_public: bool, is_mutable: bool, value: Expression },
    Assign { variable: Variable, value: Expression },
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
    Text(Vec<Expression>),
    /// Kept in the tree because it makes a statement's pipeline captured.
    Parenthesised(Box<Expression>),
    Prefixed(Vec<Prefix>, Box<Expression>),
    /// Operators of one level, which apply from the left.
    Chain(Box<Expression>, Vec<Link>),
    If {
        condition: Box<Expression>,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    While {
        condition: Box<Expression>,
        body: Vec<Statement>,
    },
    Pipeline(Pipeline),
}

impl Form {
    pub fn string(text: impl Into<String>) -> Self {
        Self::Literal(Value::String(text.into().into_bytes()))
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
    pub commands: Vec<Command>,
}

pub struct Command {
    pub name: Expression,
    pub has_backticks: bool,
    pub parameters: Vec<Expression>,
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
