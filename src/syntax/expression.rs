//! Expressions, with one function for each level of `expression.precedence`.

use super::scanner::Scanner;
use super::tree::{Expression, Link, Operator};
use crate::error::{Cause, Error};
use crate::limits;
use crate::value::{Arithmetic, Comparison, number};

type Parsed<'a> = Result<Expression<'a>, Error>;

/// `expression.anywhere`, `expression.syntax`
pub fn expression<'a>(scanner: &mut Scanner<'a>) -> Parsed<'a> {
    Parser { scanner, depth: 0, operands: 0 }.expression()
}

struct Parser<'s, 'a> {
    scanner: &'s mut Scanner<'a>,
    depth: usize,
    operands: usize,
}

impl<'a> Parser<'_, 'a> {
    /// `expression = and { "||" and }`
    fn expression(&mut self) -> Parsed<'a> {
        self.list("||", Self::and, Expression::Or)
    }

    /// `and = equality { "&&" equality }`
    fn and(&mut self) -> Parsed<'a> {
        self.list("&&", Self::equality, Expression::And)
    }

    /// `equality = order { ( "==" | "!=" ) order }`
    fn equality(&mut self) -> Parsed<'a> {
        use Comparison::*;
        self.chain(&[("==", Equal), ("!=", NotEqual)], Operator::Comparison, Self::order)
    }

    /// `order = sum { ( "<=" | ">=" | "<" | ">" ) sum }`
    fn order(&mut self) -> Parsed<'a> {
        use Comparison::*;
        let operators = [("<=", LessOrEqual), (">=", GreaterOrEqual), ("<", Less), (">", Greater)];
        self.chain(&operators, Operator::Comparison, Self::sum)
    }

    /// `sum = product { ( "+" | "-" ) product }`
    fn sum(&mut self) -> Parsed<'a> {
        use Arithmetic::*;
        self.chain(&[("+", Add), ("-", Subtract)], Operator::Arithmetic, Self::product)
    }

    /// `product = not { ( "*" | "/" | "%" ) not }`
    fn product(&mut self) -> Parsed<'a> {
        use Arithmetic::*;
        self.chain(&[("*", Multiply), ("/", Divide), ("%", Remainder)], Operator::Arithmetic, Self::not)
    }

    /// `not = { "!" } operand`
    fn not(&mut self) -> Parsed<'a> {
        let mut count = 0;
        while self.scanner.symbol("!") {
            // `operator.not-repeats`. Three mean the same as one, which keeps the tree shallow.
            count = if count == 1 { 2 } else { 1 };
        }
        Ok((0..count).fold(self.operand()?, |inner, _| Expression::Not(Box::new(inner))))
    }

    /// `operand = "(" expression ")" | STRING | "$?" | NUMBER | "true" | "false" | "null" | NAME`
    fn operand(&mut self) -> Parsed<'a> {
        let place = self.scanner.place();
        self.operands += 1;
        if self.operands > limits::OPERANDS {
            return Err(Cause::Limit { subject: "The expression", most: limits::OPERANDS, unit: "operands" }.at(place));
        }
        Ok(if self.scanner.symbol("(") {
            self.parenthesised()?
        } else if let Some(inside) = self.scanner.string()? {
            Expression::String(inside, place.offset)
        } else if self.scanner.symbol("$?") {
            Expression::Status
        } else if let Some(literal) = self.scanner.number() {
            // `number.overflow`
            Expression::Number(number::from_string(literal).ok_or_else(|| Cause::HugeLiteral.at(place))?)
        } else if self.scanner.keyword("true") {
            Expression::Boolean(true)
        } else if self.scanner.keyword("false") {
            Expression::Boolean(false)
        } else if self.scanner.keyword("null") {
            Expression::Null
        } else {
            Expression::Name(self.scanner.name("a value")?) // A lone `-` is none: `number.no-unary-minus`.
        })
    }

    /// `expression.parentheses`
    fn parenthesised(&mut self) -> Parsed<'a> {
        if self.depth == limits::NESTING {
            let limit = Cause::Limit { subject: "Nesting", most: limits::NESTING, unit: "parentheses" };
            return Err(limit.at(self.scanner.place()));
        }
        self.depth += 1;
        let inner = self.expression()?;
        self.depth -= 1;
        self.scanner.expect_symbol(")", "')'")?;
        Ok(inner)
    }

    fn list(
        &mut self,
        symbol: &str,
        next_level: fn(&mut Self) -> Parsed<'a>,
        node: fn(Box<[Expression<'a>]>) -> Expression<'a>,
    ) -> Parsed<'a> {
        let first = next_level(self)?;
        if !self.scanner.symbol(symbol) {
            return Ok(first);
        }
        let mut operands = vec![first, next_level(self)?];
        while self.scanner.symbol(symbol) {
            operands.push(next_level(self)?);
        }
        Ok(node(operands.into()))
    }

    fn chain<T: Copy>(
        &mut self,
        operators: &[(&str, T)],
        family: fn(T) -> Operator,
        next_level: fn(&mut Self) -> Parsed<'a>,
    ) -> Parsed<'a> {
        let first = next_level(self)?;
        let mut links = Vec::new();
        loop {
            let offset = self.scanner.place().offset;
            let Some(&(_, operator)) = operators.iter().find(|(symbol, _)| self.scanner.symbol(symbol)) else { break };
            links.push(Link { offset, operator: family(operator), operand: next_level(self)? });
        }
        Ok(if links.is_empty() { first } else { Expression::Chain(Box::new(first), links.into()) })
    }
}
