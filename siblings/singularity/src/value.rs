//! Values, their coercions, and the infix operators.

use std::cmp::Ordering;

use sibling_common::{Error, limits, quote};

#[derive(Clone)]
pub enum Value {
    Integer(i32),
    Boolean(bool),
    String(String),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Or,
    And,
    Equal,
    Less,
    LessOrEqual,
    GreaterOrEqual,
    Greater,
    Add,
    Subtract,
    Join,
    Multiply,
    Divide,
    Remainder,
}

impl Value {
    /// `value.to-integer`
    pub fn to_integer(&self, line: usize) -> Result<i32, Error> {
        match self {
            Self::Integer(integer) => Ok(*integer),
            Self::Boolean(boolean) => Ok(i32::from(*boolean)),
            Self::String(text) => {
                let trimmed = text.trim_matches(|character| matches!(character, '\t'..='\r' | ' '));
                trimmed.parse().map_err(|_| Error::new(line, format!("{} is not a 32-bit integer", quote(text))))
            }
        }
    }

    /// `value.to-boolean`
    pub fn to_boolean(&self, line: usize) -> Result<bool, Error> {
        match self {
            Self::Integer(integer) => Ok(*integer != 0),
            Self::Boolean(boolean) => Ok(*boolean),
            Self::String(text) if text.eq_ignore_ascii_case("true") => Ok(true),
            Self::String(text) if text.eq_ignore_ascii_case("false") => Ok(false),
            Self::String(text) => Err(Error::new(line, format!("{} is neither true nor false", quote(text)))),
        }
    }

    /// `value.to-string`, `value.boolean-text`
    pub fn into_string(self) -> String {
        match self {
            Self::Integer(integer) => integer.to_string(),
            Self::Boolean(true) => "True".to_owned(),
            Self::Boolean(false) => "False".to_owned(),
            Self::String(text) => text,
        }
    }

    /// `operator.comparison`, `operator.order`
    fn compare(self, right: Self, line: usize) -> Result<Ordering, Error> {
        Ok(match self {
            Self::Integer(left) => left.cmp(&right.to_integer(line)?),
            Self::Boolean(left) => left.cmp(&right.to_boolean(line)?),
            Self::String(left) => left.cmp(&right.into_string()),
        })
    }

    /// `operator.join`
    pub fn join(self, right: Self, line: usize) -> Result<Self, Error> {
        let (left, right) = (self.into_string(), right.into_string());
        limits::check_value_size(left.len() + right.len(), line)?;
        Ok(Self::String(left + &right))
    }

    /// `operator.division`
    fn to_divisor(&self, line: usize) -> Result<i32, Error> {
        match self.to_integer(line)? {
            0 => Err(Error::new(line, "Division by zero")),
            divisor => Ok(divisor),
        }
    }
}

impl Operator {
    /// `operator.short-circuit`: the result, if the left operand alone gives it.
    pub fn settle(self, left: &Value, line: usize) -> Result<Option<bool>, Error> {
        Ok(match self {
            Self::Or if left.to_boolean(line)? => Some(true),
            Self::And if !left.to_boolean(line)? => Some(false),
            _ => None,
        })
    }

    pub fn apply(self, left: Value, right: Value, line: usize) -> Result<Value, Error> {
        use Value::{Boolean, Integer};
        Ok(match self {
            // `operator.logic`
            Self::Or => Boolean(left.to_boolean(line)? || right.to_boolean(line)?),
            Self::And => Boolean(left.to_boolean(line)? && right.to_boolean(line)?),
            Self::Equal => Boolean(left.compare(right, line)?.is_eq()),
            Self::Less => Boolean(left.compare(right, line)?.is_lt()),
            Self::LessOrEqual => Boolean(left.compare(right, line)?.is_le()),
            Self::GreaterOrEqual => Boolean(left.compare(right, line)?.is_ge()),
            Self::Greater => Boolean(left.compare(right, line)?.is_gt()),
            Self::Join => left.join(right, line)?,
            // `operator.arithmetic`, `value.range`
            Self::Add => Integer(left.to_integer(line)?.wrapping_add(right.to_integer(line)?)),
            Self::Subtract => Integer(left.to_integer(line)?.wrapping_sub(right.to_integer(line)?)),
            Self::Multiply => Integer(left.to_integer(line)?.wrapping_mul(right.to_integer(line)?)),
            Self::Divide => Integer(left.to_integer(line)?.wrapping_div(right.to_divisor(line)?)),
            Self::Remainder => Integer(left.to_integer(line)?.wrapping_rem(right.to_divisor(line)?)),
        })
    }
}
