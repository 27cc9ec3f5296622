//! Parsing expressions.

use super::scanner::Scanner;
use super::string::{QUOTES, Reader, leading_string};
use super::tree::Infix::{self, And, Eager, Or};
use super::tree::{Expression, Link, Piece};
use crate::error::{Cause, Error};
use crate::limits;
use crate::value::Value::{self, Boolean, Null};
use crate::value::number;
use crate::value::operator::Operator::*;
use crate::value::text::Text;
use crate::variables::Variables;

/// `expression.precedence`: a later row binds more tightly, a row's operators bind equally, and `!` beats them all.
const LEVELS: [&[(&str, Infix)]; 6] = [
    &[("||", Or)],
    &[("&&", And)],
    &[("==", Eager(Equal)), ("!=", Eager(NotEqual))],
    &[("<=", Eager(LessOrEqual)), (">=", Eager(GreaterOrEqual)), ("<", Eager(Less)), (">", Eager(Greater))],
    &[("+", Eager(Add)), ("-", Eager(Subtract))],
    &[("*", Eager(Multiply)), ("/", Eager(Divide)), ("%", Eager(Remainder))],
];

const CONSTANTS: [(&str, Value); 3] = [("true", Boolean(true)), ("false", Boolean(false)), ("null", Null)];

/// Parses an expression, and adds its arithmetic and comparisons to the count of `operations`.
/// `expression.syntax`: operands and Dash's own operators alternate, and parentheses match; all else is a syntax error.
pub fn parse(scanner: &mut Scanner, variables: &mut Variables, operations: &mut usize) -> Result<Expression, Error> {
    Parser { scanner, variables, operations, operands: 0, depth: 0 }.expression(0)
}

struct Parser<'p, 'a> {
    scanner: &'p mut Scanner<'a>,
    variables: &'p mut Variables,
    operations: &'p mut usize,
    operands: usize,
    depth: usize,
}

impl Parser<'_, '_> {
    /// The productions from `expression` to `product` in one, with the operators of level `loosest` and tighter.
    fn expression(&mut self, loosest: usize) -> Result<Expression, Error> {
        let first = self.not()?;
        let mut links = Vec::new();
        while let (offset, Some((level, infix))) = (self.scanner.place().offset, self.operator(loosest)) {
            *self.operations += usize::from(matches!(infix, Eager(_)));
            // `expression.left-grouping`: the right side takes only tighter operators, so `a - b - c` is `(a - b) - c`.
            links.push(Link { infix, offset, right: self.expression(level + 1)? });
        }
        Ok(if links.is_empty() { first } else { Expression::Chain(Box::new(first), links.into()) })
    }

    /// `name.operator-position`: after an operand, `-` and `&&` are operators whatever follows, as in `x -1`.
    fn operator(&mut self, loosest: usize) -> Option<(usize, Infix)> {
        (loosest..LEVELS.len()).find_map(|level| {
            let &(_, infix) = LEVELS[level].iter().find(|(symbol, _)| self.scanner.take(symbol))?;
            Some((level, infix))
        })
    }

    /// `not = { "!" } operand`, where an operand is in parentheses or is plain.
    fn not(&mut self) -> Result<Expression, Error> {
        let mut count = 0;
        // `operator.not-repeats`: `!!x` is `!(!x)`, and so on. Three are as one, which keeps the tree shallow.
        while self.scanner.take("!") {
            count = if count == 1 { 2 } else { 1 };
        }
        self.operands += 1;
        limits::OPERANDS.check_at(self.operands, self.scanner.place())?;
        let operand = if self.scanner.take("(") { self.parenthesised() } else { self.plain_operand() }?;
        Ok((0..count).fold(operand, |inner, _| Expression::Not(Box::new(inner))))
    }

    /// `STRING | "$?" | NUMBER | "true" | "false" | "null" | NAME`
    fn plain_operand(&mut self) -> Result<Expression, Error> {
        let place = self.scanner.place();
        Ok(if self.scanner.rest.starts_with(QUOTES) {
            self.string()?
        } else if self.scanner.take("$?") {
            Expression::Status // `name.number-ends`: `$?` is complete, whatever follows it.
        } else if let Some(literal) = self.scanner.number() {
            // `number.overflow`: a literal that rounds to infinity is a syntax error.
            let number = number::from_string(literal).ok_or_else(|| Cause::HugeLiteral.at(place))?;
            Expression::Literal(Value::Number(number))
        } else if let Some((_, value)) = CONSTANTS.into_iter().find(|(word, _)| self.scanner.take_word(word)) {
            Expression::Literal(value)
        } else {
            self.variable()?
        })
    }

    /// `expression.parentheses`: a whole expression in parentheses is one operand.
    fn parenthesised(&mut self) -> Result<Expression, Error> {
        self.depth += 1;
        limits::PARENTHESES.check_at(self.depth, self.scanner.place())?;
        let inner = self.expression(0)?;
        self.depth -= 1;
        if self.scanner.take(")") { Ok(inner) } else { Err(self.scanner.expected("')'")) }
    }

    fn string(&mut self) -> Result<Expression, Error> {
        let place = self.scanner.place();
        // `string.unterminated`: in an expression, a quote that is not closed on its line is a syntax error.
        let literal = leading_string(self.scanner.rest).ok_or_else(|| Cause::UnclosedString.at(place))?;
        self.scanner.take(literal);
        let mut reader = Reader { pieces: Vec::new(), variables: self.variables };
        reader.quoted(literal);
        match &reader.pieces[..] {
            // `string.bad-braces`: in an expression they are a syntax error. Reading stops at them.
            [.., Piece::BadBraces] => Err(Cause::BadBracesInString.at(place)),
            [Piece::Text(text)] => Ok(Expression::Literal(Value::String(Text::literal(text)))),
            _ => Ok(Expression::Interpolation(reader.pieces.into())),
        }
    }

    /// `number.no-unary-minus`: no operand starts with an operator. `-x` is a name, and the `-` of `-(3)` is an error.
    fn variable(&mut self) -> Result<Expression, Error> {
        let name = self.scanner.name("a value")?;
        let variable = self.variables.slot(name);
        Ok(match name.strip_prefix('$') {
            Some(rest) if !rest.is_empty() => Expression::DollarVariable(variable, self.variables.slot(rest)),
            _ => Expression::Variable(variable),
        })
    }
}
