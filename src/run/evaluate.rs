//! What an expression means.

use super::interpolate;
use crate::error::{Fault, Place};
use crate::syntax::tree::{Expression, Infix, Link};
use crate::value::Value::{self, Boolean, Number};
use crate::variables::Variables;

pub struct Evaluator<'v> {
    pub variables: &'v mut Variables,
    /// Where an error would be reported: the running statement, or the operator in it that was applied last.
    pub place: Place,
}

impl Evaluator<'_> {
    // Most operands are literals or variables, which cost less than a call. Unoptimised, inlining only wastes stack.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn evaluate(&mut self, expression: &Expression) -> Result<Value, Fault> {
        Ok(match expression {
            Expression::Literal(value) => value.clone(),
            // `variable.read`: a name gives a copy of the value that its variable holds at this moment.
            Expression::Variable(variable) => self.variables.read(*variable)?.clone(),
            // `variable.dollar-prefix`: `$x` reads the variable `$x` if that is defined, and otherwise `x`.
            Expression::DollarVariable(exact, rest) => {
                self.variables.read(if self.variables.is_defined(*exact) { *exact } else { *rest })?.clone()
            }
            // `status.last`: `$?` is the number that the most recent command returned.
            Expression::Status => Number(self.variables.status.into()),
            Expression::Interpolation(template) => Value::String(interpolate::string(template, self.variables)?),
            Expression::Not(operand) => self.not(operand)?,
            Expression::Chain(first, links) => self.chain(first, links)?,
        })
    }

    /// `operator.not`: true for a falsy operand, and false for a truthy one.
    fn not(&mut self, operand: &Expression) -> Result<Value, Fault> {
        Ok(Boolean(!self.evaluate(operand)?.is_truthy()))
    }

    /// `expression.order`: the left side is evaluated, then the right, and only then is the operator applied.
    fn chain(&mut self, first: &Expression, links: &[Link]) -> Result<Value, Fault> {
        let mut left = self.evaluate(first)?;
        for Link { infix, offset, right } in links {
            left = match infix {
                // `operator.logic-result`: these give a boolean, by the truthiness of their sides, and never a side.
                // `operator.short-circuit`: the right side is not evaluated when the left one decides.
                Infix::And => Boolean(left.is_truthy() && self.evaluate(right)?.is_truthy()), // `operator.and`
                Infix::Or => Boolean(left.is_truthy() || self.evaluate(right)?.is_truthy()),  // `operator.or`
                Infix::Eager(operator) => {
                    let right = self.evaluate(right)?;
                    self.place.offset = *offset;
                    operator.apply(&left, &right)?
                }
            };
        }
        Ok(left)
    }
}
