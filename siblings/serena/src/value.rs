//! Values, and the operators on them.

use sibling_common::{Error, limits};

/// `value.types`
#[derive(Clone)]
pub enum Value {
    Void,
    Bool(bool),
    Int(i32),
    /// Bytes, so that a program's output is passed on as it came. UTF-8 sorts by code point.
    String(Vec<u8>),
}

impl Value {
    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Void => "Void",
            Self::Bool(_) => "Bool",
            Self::Int(_) => "Int",
            Self::String(_) => "String",
        }
    }

    /// `value.text`, `value.other-text`
    pub fn into_text(self, line: usize) -> Result<Vec<u8>, Error> {
        match self {
            Self::Void => Err(Error::new(line, "Void has no text")),
            Self::Bool(truth) => Ok(truth.to_string().into()),
            Self::Int(integer) => Ok(integer.to_string().into()),
            Self::String(text) => Ok(text),
        }
    }
}

/// Adds to a text, within the limit on a value's size.
pub fn append(text: &mut Vec<u8>, more: &[u8], line: usize) -> Result<(), Error> {
    limits::check_value_size(text.len() + more.len(), line)?;
    text.extend_from_slice(more);
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
}

impl Prefix {
    pub const ALL: [Self; 3] = [Self::Plus, Self::Minus, Self::Not];

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "!",
        }
    }

    pub fn apply(self, operand: Value, line: usize) -> Result<Value, Error> {
        match (self, operand) {
            (Self::Plus, Value::Int(integer)) => Ok(Value::Int(integer)),
            (Self::Minus, Value::Int(integer)) => Ok(Value::Int(integer.wrapping_neg())),
            (Self::Not, Value::Bool(truth)) => Ok(Value::Bool(!truth)),
            (_, other) => Err(mismatch(self.symbol(), other.type_name(), line)),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Infix {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Infix {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }

    /// `operator.short-circuit`: whether the left operand is already the result.
    ///
    /// One that no right operand could suit fails here, before that has any side effects: `error.halt`.
    pub fn is_settled_by(self, left: &Value, line: usize) -> Result<bool, Error> {
        use Infix::*;
        match (self, left) {
            (Or, Value::Bool(truth)) => Ok(*truth),
            (And, Value::Bool(truth)) => Ok(!truth),
            (Or | And, _) | (_, Value::Void) => Err(mismatch(self.symbol(), left.type_name(), line)),
            (Equal | NotEqual, _) | (_, Value::Int(_)) => Ok(false),
            (Less | LessOrEqual | Greater | GreaterOrEqual | Add, Value::String(_)) => Ok(false),
            _ => Err(mismatch(self.symbol(), left.type_name(), line)),
        }
    }

    pub fn apply(self, left: Value, right: Value, line: usize) -> Result<Value, Error> {
        use Infix::*;
        use Value::{Bool, Int};
        Ok(match (self, left, right) {
            // `operator.logic`
            (Or, Bool(left), Bool(right)) => Bool(left || right),
            (And, Bool(left), Bool(right)) => Bool(left && right),
            // `operator.arithmetic`, `operator.overflow`, `operator.division`
            (Add, Int(left), Int(right)) => Int(left.wrapping_add(right)),
            (Subtract, Int(left), Int(right)) => Int(left.wrapping_sub(right)),
            (Multiply, Int(left), Int(right)) => Int(left.wrapping_mul(right)),
            (Divide | Remainder, Int(_), Int(0)) => return Err(Error::new(line, "Division by zero")),
            (Divide, Int(left), Int(right)) => Int(left.wrapping_div(right)),
            (Remainder, Int(left), Int(right)) => Int(left.wrapping_rem(right)),
            // `operator.join`
            (Add, Value::String(mut left), Value::String(right)) => {
                append(&mut left, &right, line)?;
                Value::String(left)
            }
            (_, left, right) => Bool(self.compare(&left, &right).ok_or_else(|| {
                mismatch(self.symbol(), &format!("{} and {}", left.type_name(), right.type_name()), line)
            })?),
        })
    }

    /// `operator.comparison`, `operator.order`
    fn compare(self, left: &Value, right: &Value) -> Option<bool> {
        let ordering = match (self, left, right) {
            (_, Value::Int(left), Value::Int(right)) => left.cmp(right),
            (_, Value::String(left), Value::String(right)) => left.cmp(right),
            (Self::Equal | Self::NotEqual, Value::Bool(left), Value::Bool(right)) => left.cmp(right),
            _ => return None,
        };
        match self {
            Self::Equal => Some(ordering.is_eq()),
            Self::NotEqual => Some(ordering.is_ne()),
            Self::Less => Some(ordering.is_lt()),
            Self::LessOrEqual => Some(ordering.is_le()),
            Self::Greater => Some(ordering.is_gt()),
            Self::GreaterOrEqual => Some(ordering.is_ge()),
            _ => None,
        }
    }
}

/// `operator.types`, `value.void`
fn mismatch(symbol: &str, types: &str, line: usize) -> Error {
    Error::new(line, format!("'{symbol}' cannot be applied to {types}"))
}
