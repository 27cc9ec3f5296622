//! The four types, and what can be done with them.

pub mod number;
mod operator;
mod text;

pub use operator::{Arithmetic, Comparison};
pub use text::{Text, append};

use crate::error::{Cause, Fault, excerpt};

/// `value.types`. The derived equality is `operator.equality` and `operator.strict-equality`.
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    /// Always finite (`number.double`, `number.overflow`).
    Number(f64),
    String(Text),
    Boolean(bool),
    Null,
}

impl Value {
    /// `value.truthiness`
    pub fn is_truthy(&self) -> bool {
        match self {
            Self::Number(number) => *number != 0.0,
            Self::String(text) => !text.read().is_empty(),
            Self::Boolean(truth) => *truth,
            Self::Null => false,
        }
    }

    /// The value where a number is needed.
    #[inline]
    pub fn to_number(&self) -> Result<f64, Fault> {
        match self {
            Self::Number(number) => Ok(*number),
            other => other.convert_to_number(),
        }
    }

    /// `value.numeric-string`, `value.not-a-number`
    #[cold]
    fn convert_to_number(&self) -> Result<f64, Fault> {
        let number = if let Self::String(text) = self { number::from_string(&text.read()) } else { None };
        number.ok_or_else(|| Cause::NotANumber(self.describe()).into())
    }

    /// Lends the value's text (`value.text`), which spares a number an allocation.
    pub fn with_text<T>(&self, use_text: impl FnOnce(&str) -> T) -> T {
        match self {
            Self::Number(number) => number::with_text(*number, use_text),
            Self::String(text) => use_text(&text.read()),
            Self::Boolean(true) => use_text("true"),
            Self::Boolean(false) => use_text("false"),
            Self::Null => use_text("null"),
        }
    }

    /// The value as a message shows it.
    pub fn describe(&self) -> String {
        let text = self.with_text(excerpt);
        if let Self::String(_) = self { format!("the string {text:?}") } else { text }
    }
}
