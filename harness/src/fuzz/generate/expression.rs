//! Expressions that are likely to have a value of a given type.

use super::{Generator, words};
use crate::fuzz::tree::{Expression, level_of};

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Number,
    String,
    Boolean,
    Null,
}

impl Generator<'_> {
    pub fn any_type(&mut self) -> Type {
        use Type::*;
        self.pick(&[Number, Number, Number, Number, String, String, String, Boolean, Boolean, Boolean, Null])
    }

    pub fn expression(&mut self, of: Type, depth: u32) -> Expression {
        if depth == 0 || self.chance(10) {
            return self.operand(of);
        }
        let expression = match of {
            Type::Number => self.arithmetic(depth - 1),
            Type::String => self.joining(depth - 1),
            Type::Boolean if self.chance(55) => self.comparison(depth - 1),
            Type::Boolean => self.logic(depth - 1),
            Type::Null => self.operand(of),
        };
        if self.chance(5) { Expression::Group(Box::new(expression)) } else { expression }
    }

    pub fn condition(&mut self, depth: u32) -> Expression {
        if self.clarified_chance(35) { self.anything(depth.min(1)) } else { self.expression(Type::Boolean, depth) }
    }

    fn anything(&mut self, most_depth: u32) -> Expression {
        let (of, depth) = (self.any_type(), self.rng.u32(..=most_depth));
        self.expression(of, depth)
    }

    /// For a place where a number is needed (`value.numeric-string`).
    fn numeric(&mut self, most_depth: u32) -> Expression {
        if self.clarified_chance(12) {
            return Expression::string(self.pick(&words::NUMERIC_STRINGS));
        }
        let depth = self.rng.u32(..=most_depth);
        self.expression(Type::Number, depth)
    }

    fn arithmetic(&mut self, depth: u32) -> Expression {
        let operator = self.pick(&["+", "-", "*", "/", "%"]);
        let (left, right) = match operator {
            "+" => (self.expression(Type::Number, depth), self.operand(Type::Number)),
            // Core rules define these for few operands, which chance alone would seldom give.
            "/" | "%" if self.scope.is_core => {
                let divisor = self.rng.u32(1..6);
                let rest = if operator == "%" { self.rng.u32(..divisor) } else { 0 };
                (Expression::number(divisor * self.rng.u32(..9) + rest), Expression::number(divisor))
            }
            _ => (self.numeric(depth), self.numeric(depth)),
        };
        if operator == "+" && self.chance(50) {
            self.binary(right, operator, left)
        } else {
            self.binary(left, operator, right)
        }
    }

    fn joining(&mut self, depth: u32) -> Expression {
        let string = self.expression(Type::String, depth);
        let other = if self.clarified_chance(60) { self.anything(depth) } else { self.operand(Type::String) };
        if self.chance(50) { self.binary(string, "+", other) } else { self.binary(other, "+", string) }
    }

    fn comparison(&mut self, depth: u32) -> Expression {
        let operator = self.pick(&["==", "==", "!=", "<", "<=", ">", ">="]);
        let is_equality = matches!(operator, "==" | "!=");
        let (left, right) = if is_equality && self.clarified_chance(50) {
            let group = self.rng.u32(..3);
            (self.lookalike(group), self.lookalike(group))
        } else if is_equality {
            let of = self.any_type();
            (self.expression(of, depth), self.expression(of, depth))
        } else if self.clarified_chance(35) {
            (self.comparable_string(), self.comparable_string())
        } else {
            (self.numeric(depth), self.numeric(depth))
        };
        let right = if self.chance(20) { left.clone() } else { right };
        self.binary(left, operator, right)
    }

    /// One of a group of values that some host language takes for equal, or for false.
    fn lookalike(&mut self, group: u32) -> Expression {
        let (constants, numbers, strings): (&[_], &[_], &[_]) = match group {
            0 => (&["true"], &["1", "1.0"], &["1", "1.0", "true"]),
            1 => (&["false", "null"], &["0", "-0"], &["", "0", " "]),
            _ => (&["false", "null"], &["0"], &["false", "null", ""]),
        };
        match self.rng.u32(..3) {
            0 => Expression::Constant(self.pick(constants)),
            1 => Expression::number(self.pick(numbers)),
            _ => Expression::string(self.pick(strings)),
        }
    }

    /// Strings that are ordered otherwise as numbers, by a locale or in UTF-16.
    fn comparable_string(&mut self) -> Expression {
        match self.rng.u32(..4) {
            0 => self.operand(Type::String),
            1 => Expression::string(self.pick(&words::NUMERIC_STRINGS)),
            _ => Expression::string(self.pick(&["", "a", "B", "a ", "é", "z", "～", "～", "😀", "😀"])),
        }
    }

    fn logic(&mut self, depth: u32) -> Expression {
        let left = self.condition(depth);
        if self.chance(25) {
            let not = |operand| Expression::Not(Box::new(operand));
            return if self.clarified_chance(25) { not(not(left)) } else { not(left) };
        }
        let operator = self.pick(&["&&", "||"]);
        if self.clarified_chance(8) {
            // `operator.short-circuit`
            let decisive = Expression::Constant(if operator == "&&" { "false" } else { "true" });
            return decisive.with(operator, Expression::Variable(self.choose(&words::UNDEFINED)));
        }
        let right = self.condition(depth);
        self.binary(left, operator, right)
    }

    fn binary(&self, left: Expression, operator: &'static str, right: Expression) -> Expression {
        // `expression.left-grouping`
        let needs_group = self.scope.is_core && left.level() == level_of(operator);
        if needs_group { Expression::Group(Box::new(left)) } else { left }.with(operator, right)
    }

    pub fn operand(&mut self, of: Type) -> Expression {
        if let Some(name) = self.variable(|other| other == of).filter(|_| self.chance(35)) {
            return if self.clarified_chance(15) { Expression::Dollar(name) } else { Expression::Variable(name) };
        }
        if of == Type::String && self.clarified_chance(15) {
            return Expression::string(self.pick(&["", "0", "false", " "]));
        }
        match of {
            Type::Number if self.clarified_chance(4) => Expression::Status,
            Type::Number => Expression::Number(self.number()),
            Type::String => Expression::String(self.string()),
            Type::Boolean => Expression::Constant(self.pick(&["true", "false"])),
            Type::Null => Expression::Constant("null"),
        }
    }

    pub fn variable(&mut self, is_wanted: impl Fn(Type) -> bool) -> Option<&'static str> {
        let names: Vec<_> = self.variables.iter().filter(|(_, of)| is_wanted(*of)).map(|(name, _)| *name).collect();
        (!names.is_empty()).then(|| self.pick(&names))
    }

    fn number(&mut self) -> String {
        match self.rng.u32(..100) {
            0..15 => self.choose(&words::FRACTIONS).to_owned(),
            15..25 => self.choose(&words::EDGES).to_owned(),
            25..33 if !self.scope.is_core => self.scaled_number(),
            25..48 => self.rng.i32(-9..0).to_string(),
            _ => self.rng.u32(..12).to_string(),
        }
    }

    /// Any digits at any scale, now and then near the ends of a double's range.
    fn scaled_number(&mut self) -> String {
        let digits: String = self.several(1, 18, |generator| generator.rng.digit(10)).into_iter().collect();
        let zeros = "0".repeat(if self.chance(4) { self.rng.u32(280..324) } else { self.rng.u32(..24) } as usize);
        let sign = self.pick(&["", "", "-"]);
        if self.chance(50) { format!("{sign}0.{zeros}{digits}") } else { format!("{sign}{digits}{zeros}") }
    }
}
