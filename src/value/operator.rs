//! The operators that take two values. `!`, `&&` and `||` are in `run/evaluate.rs`.

use std::cmp::Ordering;

use super::Value::{self, Boolean, Number, String};
use super::text::Text;
use crate::error::{Cause, Fault};

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Operator {
    pub fn apply(self, left: &Value, right: &Value) -> Result<Value, Fault> {
        match self {
            Self::Add => add(left, right),
            // `operator.subtract`: the difference of two numbers.
            Self::Subtract => finite(left.to_number()? - right.to_number()?),
            // `operator.multiply`: their product.
            Self::Multiply => finite(left.to_number()? * right.to_number()?),
            // `operator.divide`, `operator.true-division`: the quotient keeps its fraction, so `7 / 2` is 3.5.
            Self::Divide => finite(left.to_number()? / divisor(right)?),
            // `operator.remainder`: what is left of the first after taking out the second as often as it fits.
            // `operator.remainder-sign`: it has the sign of the left side, and neither need be whole: C's `fmod`.
            Self::Remainder => finite(left.to_number()? % divisor(right)?),
            // `operator.equality`: values of one type are equal if they are the same, strings by their characters.
            // `operator.strict-equality`: nothing is converted, so values of different types are unequal.
            Self::Equal => Ok(Boolean(left == right)),
            Self::NotEqual => Ok(Boolean(left != right)),
            // `operator.order`: each of the four gives a boolean, by the order of the two sides.
            Self::Less => Ok(Boolean(order(left, right)?.is_lt())),
            Self::LessOrEqual => Ok(Boolean(order(left, right)?.is_le())),
            Self::Greater => Ok(Boolean(order(left, right)?.is_gt())),
            Self::GreaterOrEqual => Ok(Boolean(order(left, right)?.is_ge())),
        }
    }
}

fn add(left: &Value, right: &Value) -> Result<Value, Fault> {
    match (left, right) {
        (Number(left), Number(right)) => finite(left + right), // `operator.add`
        // `operator.concatenate`: two strings are joined, the left one first.
        // `operator.concatenate-mixed`: a string on either side, even a numeric one, joins the texts of both.
        (String(_), _) | (_, String(_)) => join(left, right).map(String),
        // `operator.add-types`: any other pair is an error.
        _ => Err(Cause::CannotAdd(left.describe(), right.describe()).into()),
    }
}

fn join(left: &Value, right: &Value) -> Result<Text, Fault> {
    let head = if let String(text) = left { text } else { &left.with_text(str::to_owned).into() };
    right.with_text(|tail| head.join(tail))
}

/// `number.overflow`: a result that rounds to infinity is an error, so every number is finite.
fn finite(result: f64) -> Result<Value, Fault> {
    if result.is_finite() { Ok(Number(result)) } else { Err(Cause::Overflow.into()) }
}

/// `operator.zero-divisor`: the right side of `/` or `%` must not be zero, whatever the left side.
fn divisor(right: &Value) -> Result<f64, Fault> {
    let divisor = right.to_number()?;
    if divisor == 0.0 { Err(Cause::ZeroDivisor.into()) } else { Ok(divisor) }
}

fn order(left: &Value, right: &Value) -> Result<Ordering, Fault> {
    Ok(match (left, right) {
        // `operator.order-strings`: two strings, even numeric ones, go by code point, which is how UTF-8 bytes sort.
        (String(left), String(right)) => left.read().cmp(&right.read()),
        // `operator.order-mixed`: any other pair is needed as two numbers.
        _ => left.to_number()?.partial_cmp(&right.to_number()?).expect("numbers are finite"),
    })
}
