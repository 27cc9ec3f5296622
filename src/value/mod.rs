//! The four types, and what can be done with them.

pub mod number;
pub mod operator;
pub mod text;

use crate::error::{Cause, Fault, excerpt};
use text::Text;

/// `value.types`: a value is one of these four, and a variable can hold any of them.
#[derive(Debug, Clone, PartialEq)]
#[repr(u64)] // With a tag as wide as its fields, a value is copied in whole words, which is much faster.
pub enum Value {
    /// `number.double`: the one number type is IEEE 754 binary64, and literals and results round to the nearest.
    Number(f64),
    String(Text),
    Boolean(bool),
    Null,
}

impl Value {
    /// `value.truthiness`: `0`, `""`, `false` and `null` are falsy, and every other value is truthy.
    pub fn is_truthy(&self) -> bool {
        match self {
            Self::Number(number) => *number != 0.0,
            Self::String(text) => !text.read().is_empty(),
            Self::Boolean(truth) => *truth,
            Self::Null => false,
        }
    }

    /// The value where a number is needed: in `- * / %`, a mixed ordering, a `for` bound and `exit`.
    pub fn to_number(&self) -> Result<f64, Fault> {
        if let Self::Number(number) = self { Ok(*number) } else { self.convert_to_number() }
    }

    #[cold]
    fn convert_to_number(&self) -> Result<f64, Fault> {
        match self {
            // `value.numeric-string`: where a number is needed, a string that holds one counts as that number.
            Self::String(text) if let Some(number) = number::from_string(&text.read()) => Ok(number),
            // `value.not-a-number`: there, any other string, a boolean or `null` is an error.
            _ => Err(Cause::NotANumber(self.describe()).into()),
        }
    }

    /// `value.text`: the text that interpolation and joining use. It is lent, which spares an allocation.
    pub fn with_text<T>(&self, use_text: impl FnOnce(&str) -> T) -> T {
        match self {
            Self::Number(number) => number::with_text(*number, use_text),
            Self::String(text) => use_text(&text.read()),
            Self::Boolean(truth) => use_text(if *truth { "true" } else { "false" }),
            Self::Null => use_text("null"),
        }
    }

    /// The value as a message shows it.
    pub fn describe(&self) -> String {
        let text = self.with_text(excerpt);
        if let Self::String(_) = self { format!("the string {text:?}") } else { text }
    }
}
