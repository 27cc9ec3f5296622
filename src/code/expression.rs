//! Lowering expressions. `in_use` is how many temporaries hold results that are still needed.

use super::builder::{Builder, Mark};
use super::instruction::{Instruction, Operands};
use super::slots::Slot;
use super::template::Template;
use crate::error::{Cause, Error};
use crate::source::Place;
use crate::syntax::tree::{Expression, Link, Operator};
use crate::value::{Arithmetic, Value};

impl Builder<'_> {
    /// Emits code that evaluates `expression`. Only its last step writes to `into` (`variable.reassign`).
    pub fn evaluate_into(&mut self, expression: &Expression, into: Slot, in_use: usize) -> Result<(), Error> {
        match expression {
            Expression::String(inside, offset) => {
                let template = Template::of_string(inside, self.slots);
                if template.has_bad_braces() {
                    // `string.bad-braces`
                    return Err(Cause::BadBracesInString.at(Place { offset: *offset, ..self.place }));
                }
                self.emit(Instruction::Interpolate { template, into });
            }
            // `variable.dollar-prefix`
            Expression::Name(name) if let Some(rest) = fallback(name) => {
                let (from, otherwise) = (self.slots.variable(name), self.slots.variable(rest));
                self.emit(Instruction::CopyEither { from, otherwise, into });
            }
            Expression::Chain(first, links) => {
                let (last, operands) = self.all_but_last_operator(first, links, in_use)?;
                self.apply(last, operands, into);
            }
            // `operator.logic-result`
            Expression::Not(_) | Expression::And(_) | Expression::Or(_) => {
                let (falsy, done) = (self.new_mark(), self.new_mark());
                self.jump_if(expression, false, falsy, in_use)?;
                self.evaluate_into(&Expression::Boolean(true), into, in_use)?;
                self.emit(Instruction::Jump(done));
                self.set_mark(falsy);
                self.evaluate_into(&Expression::Boolean(false), into, in_use)?;
                self.set_mark(done);
            }
            _ => {
                let from = self.evaluate(expression, in_use)?;
                self.emit(Instruction::Copy { from, into });
            }
        }
        Ok(())
    }

    /// Gives a slot that holds the value of `expression`, emitting code only if it has none of its own.
    pub fn evaluate(&mut self, expression: &Expression, in_use: usize) -> Result<Slot, Error> {
        Ok(match *expression {
            Expression::Number(number) => self.slots.unnamed(Value::Number(number)),
            Expression::Boolean(truth) => self.slots.unnamed(Value::Boolean(truth)),
            Expression::Null => self.slots.unnamed(Value::Null),
            Expression::Status => Slot::STATUS, // `status.last`
            Expression::String(inside, _) if is_plain(expression) => {
                self.slots.unnamed(Value::String(inside.to_owned().into()))
            }
            Expression::Name(name) if is_plain(expression) => self.slots.variable(name),
            _ => {
                let into = self.temporary(in_use);
                self.evaluate_into(expression, into, in_use)?;
                into
            }
        })
    }

    /// Emits code that jumps if the truthiness of `expression` is as given, and otherwise goes on.
    pub fn jump_if(&mut self, expression: &Expression, is: bool, to: Mark, in_use: usize) -> Result<(), Error> {
        match expression {
            Expression::Not(inner) => self.jump_if(inner, !is, to, in_use)?, // `operator.not`
            // `operator.and`, `operator.or`, `operator.short-circuit`
            Expression::And(operands) | Expression::Or(operands) => {
                let decisive = matches!(expression, Expression::Or(_));
                let go_on = self.new_mark();
                let (last, others) = operands.split_last().expect("a list has two operands or more");
                for operand in others {
                    self.jump_if(operand, decisive, if decisive == is { to } else { go_on }, in_use)?;
                }
                self.jump_if(last, is, to, in_use)?;
                self.set_mark(go_on);
            }
            Expression::Chain(first, links)
                if let [.., Link { operator: Operator::Comparison(operator), .. }] = **links =>
            {
                let (_, operands) = self.all_but_last_operator(first, links, in_use)?;
                self.emit(Instruction::JumpIfComparison(if is { operator } else { operator.opposite() }, operands, to));
            }
            _ => {
                let condition = self.evaluate(expression, in_use)?;
                self.emit(Instruction::JumpIf { condition, is, to });
            }
        }
        Ok(())
    }

    /// Gives a chain's last operator and its two operands (`expression.order`, `expression.left-grouping`).
    fn all_but_last_operator(
        &mut self,
        first: &Expression,
        links: &[Link],
        in_use: usize,
    ) -> Result<(Operator, Operands), Error> {
        let (last, others) = links.split_last().expect("a chain has a link");
        let so_far = self.temporary(in_use);
        let mut left = self.evaluate(first, in_use)?;
        if matches!(first, Expression::Name(_)) && !is_plain(&links[0].operand) {
            // An undefined variable on the left must be found before any error on the right.
            self.emit(Instruction::Require(left));
        }
        for link in others {
            let right = self.right_operand(link, in_use)?;
            self.apply(link.operator, Operands { left, right }, so_far);
            left = so_far;
        }
        Ok((last.operator, Operands { left, right: self.right_operand(last, in_use)? }))
    }

    fn right_operand(&mut self, link: &Link, in_use: usize) -> Result<Slot, Error> {
        let right = self.evaluate(&link.operand, in_use + 1)?;
        self.place.offset = link.offset;
        Ok(right)
    }

    fn apply(&mut self, operator: Operator, operands: Operands, into: Slot) {
        self.emit(match operator {
            Operator::Arithmetic(Arithmetic::Add) => Instruction::Add(operands, into),
            Operator::Arithmetic(Arithmetic::Subtract) => Instruction::Subtract(operands, into),
            Operator::Arithmetic(Arithmetic::Multiply) => Instruction::Multiply(operands, into),
            Operator::Arithmetic(Arithmetic::Divide) => Instruction::Divide(operands, into),
            Operator::Arithmetic(Arithmetic::Remainder) => Instruction::Remainder(operands, into),
            Operator::Comparison(operator) => Instruction::Compare(operator, operands, into),
        });
    }
}

/// Whether the value is simply in a slot, with no code to run first.
fn is_plain(expression: &Expression) -> bool {
    match expression {
        Expression::Number(_) | Expression::Boolean(_) | Expression::Null | Expression::Status => true,
        Expression::String(inside, _) => !inside.contains(['$', '\\']),
        Expression::Name(name) => fallback(name).is_none(),
        Expression::Not(_) | Expression::And(_) | Expression::Or(_) | Expression::Chain(..) => false,
    }
}

fn fallback(name: &str) -> Option<&str> {
    name.strip_prefix('$').filter(|rest| !rest.is_empty())
}
