//! The binary operators that evaluate both operands. `!`, `&&` and `||` become jumps instead.

use super::number::as_whole;
use super::{Text, Value};
use crate::error::{Cause, Fault};

#[derive(Debug, Clone, Copy)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Arithmetic {
    /// For any pair but two numbers.
    #[inline(always)]
    pub fn on_others(self, left: &Value, right: &Value) -> Result<Value, Fault> {
        match self {
            Self::Add => join(left, right).map(Value::String),
            _ => self.on_numbers(left.to_number()?, right.to_number()?).map(Value::Number),
        }
    }

    #[inline(always)]
    pub fn on_numbers(self, left: f64, right: f64) -> Result<f64, Fault> {
        let result = match self {
            Self::Add => left + right,      // `operator.add`
            Self::Subtract => left - right, // `operator.subtract`
            Self::Multiply => left * right, // `operator.multiply`
            // `operator.zero-divisor`
            Self::Divide | Self::Remainder if right == 0.0 => return Err(Cause::ZeroDivisor.into()),
            Self::Divide => left / right, // `operator.divide`, `operator.true-division`
            // `operator.remainder`, `operator.remainder-sign`. Integers give the same result much faster.
            Self::Remainder => match (as_whole(left), as_whole(right)) {
                (Some(left), Some(right)) => (left % right) as f64,
                _ => left % right,
            },
        };
        // `number.overflow`
        if result.is_finite() { Ok(result) } else { Err(Cause::Overflow.into()) }
    }
}

/// `operator.concatenate`, `operator.concatenate-mixed`, `operator.add-types`
#[inline(always)]
fn join(left: &Value, right: &Value) -> Result<Text, Fault> {
    match (left, right) {
        (Value::String(head), _) => right.with_text(|tail| head.join(tail)),
        (_, Value::String(tail)) => Text::from(left.with_text(str::to_owned)).join(&tail.read()),
        _ => Err(Cause::CannotAdd(left.describe(), right.describe()).into()),
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// For any pair but two numbers.
    #[cold]
    #[inline(never)]
    pub fn on_others(self, left: &Value, right: &Value) -> Result<bool, Fault> {
        Ok(match (self, left, right) {
            (Self::Equal, ..) => left == right,
            (Self::NotEqual, ..) => left != right,
            // `operator.order-strings`: UTF-8 bytes sort as their code points do.
            (_, Value::String(left), Value::String(right)) => self.holds(&*left.read(), &*right.read()),
            _ => self.holds(&left.to_number()?, &right.to_number()?), // `operator.order-mixed`
        })
    }

    /// `operator.order`
    #[inline(always)]
    pub fn holds<T: PartialOrd + ?Sized>(self, left: &T, right: &T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::LessOrEqual => left <= right,
            Self::Greater => left > right,
            Self::GreaterOrEqual => left >= right,
        }
    }
}
