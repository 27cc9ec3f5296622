//! Statements that end a program early. `turn` goes through the kinds of error, one after another.

use super::expression::Type;
use super::{Generator, words};
use crate::fuzz::tree::{Expression, Kind, Piece, Statement, Text};

impl Generator<'_> {
    pub fn exit(&mut self) -> Vec<Statement> {
        let status = match self.rng.u32(..5) {
            0 => None,
            1 => Some(self.expression(Type::Number, 1)),
            2 if !self.scope.is_core => Some(Expression::string(self.pick(&words::NUMERIC_STRINGS))),
            _ => Some(Expression::number(self.pick(&[0, 1, 2, 42, 128, 255]))),
        };
        let before = match self.rng.u32(..3) {
            0 => Some(Kind::Print("print", vec![self.string()])),
            1 => Some(Kind::Command("spectest-status", "7")),
            _ => None,
        };
        before.into_iter().chain([Kind::Exit(status)]).map(Statement::from).collect()
    }

    pub fn runtime_error(&mut self, turn: usize) -> Vec<Statement> {
        let number = |literal: &str| Expression::number(literal);
        let statement = match turn % if self.scope.is_core { 2 } else { 19 } {
            0 => Kind::Command(self.choose(&words::UNKNOWN_COMMANDS), self.pick(&["", "= 1", "$missing"])).into(),
            1 => return self.using(|generator| Expression::Variable(generator.choose(&words::UNDEFINED))),
            2 => self.printing(|generator| {
                let name = generator.choose(&words::UNDEFINED);
                if generator.chance(50) { Piece::Bare(name) } else { Piece::Braced(name) }
            }),
            3 => self.printing(|generator| Piece::plain(generator.pick(&words::BAD_BRACES))),
            4 => {
                return self.using(|generator| {
                    let zero = generator.pick(&["0", "-0", "0.0"]);
                    generator.operand(Type::Number).with(generator.pick(&["/", "%"]), number(zero))
                });
            }
            5 => return self.using(|generator| generator.misapplied(&["-", "*", "/", "%"])),
            6 => return self.using(|generator| generator.misapplied(&["<", "<=", ">", ">="])),
            7 => return self.using(|generator| generator.misapplied(&["+"])),
            8 => {
                return self.using(|_| {
                    let huge = || Expression::Number(format!("1{}", "0".repeat(160)));
                    huge().with("*", huge())
                });
            }
            // `expression.order`
            9 => {
                return self.using(|generator| {
                    let left =
                        if generator.chance(50) { generator.not_a_number() } else { Expression::Variable("missing") };
                    left.with(generator.pick(&["+", "-", "<", "=="]), Expression::Variable("absent"))
                });
            }
            10 => Kind::Exit(Some(number(self.pick(&["256", "256", "-1", "1.5"])))).into(),
            11 => {
                let value = self.not_a_number();
                if self.chance(50) { Kind::Exit(Some(value)).into() } else { self.counting(number("1"), value) }
            }
            12 if self.chance(50) => self.counting(number("9007199254740992"), number("1")),
            12 => self.counting(number("1"), number("-9007199254740992")),
            13 => Kind::Goto("nowhere").into(),
            14..18 => {
                return self.using(|generator| {
                    generator.nearly_a_number().with(generator.pick(&["*", "-", "<"]), number("1"))
                });
            }
            _ => {
                let mut around = self.counting(number("1"), number("2"));
                around.body.insert(0, Kind::Label("inside").into());
                let mut statements = vec![around];
                self.insert_between(&mut statements, vec![Kind::Goto("inside").into()]);
                return statements;
            }
        };
        vec![statement]
    }

    pub fn syntax_error(&mut self, turn: usize) -> Vec<Statement> {
        let statement = match turn % 11 {
            0 | 1 => Kind::Malformed(self.choose(&words::MALFORMED_HEADERS)).over(vec![self.marker()]),
            2 | 3 => {
                return self.using(|generator| Expression::Malformed(generator.choose(&words::MALFORMED_OPERANDS)));
            }
            4 if !self.scope.is_core => {
                return vec![Kind::Label("twin").into(), self.marker(), Kind::Malformed("label twin").into()];
            }
            5 if !self.scope.is_core => Kind::Misaligned.into(),
            6 if !self.scope.is_core => Kind::Malformed(self.pick(&words::ODD_BLANKS)).into(),
            _ => Kind::Malformed(self.choose(&words::MALFORMED_LINES)).into(),
        };
        vec![statement]
    }

    /// Evaluates an expression, in any of the places for one.
    fn using(&mut self, make: impl FnOnce(&mut Self) -> Expression) -> Vec<Statement> {
        let expression = make(self);
        let body = vec![self.marker()];
        match self.rng.u32(..8) {
            0 => vec![Kind::If(expression).over(body)],
            1 => vec![Kind::If(Expression::Constant("false")).over(body.clone()), Kind::ElseIf(expression).over(body)],
            2 => vec![Kind::While(expression).over(vec![Kind::Break.into()])],
            3 => vec![self.counting(expression, Expression::number(1))],
            _ => vec![Kind::Var(words::RESULTS[0], expression).into()],
        }
    }

    /// Prints some text and then a piece (`argument.expand-first`).
    fn printing(&mut self, make: impl FnOnce(&mut Self) -> Piece) -> Statement {
        let pieces = vec![Piece::plain("owl "), make(self)];
        Kind::Print(self.pick(&["echo", "print"]), vec![Text { quote: self.pick(&["", "\"", "'"]), pieces }]).into()
    }

    fn counting(&mut self, start: Expression, end: Expression) -> Statement {
        Kind::For(words::COUNTERS[0], start, end).over(vec![self.marker()])
    }

    fn misapplied(&mut self, operators: &[&'static str]) -> Expression {
        let (number, operator, other) = (self.operand(Type::Number), self.pick(operators), self.not_a_number());
        if self.chance(50) { number.with(operator, other) } else { other.with(operator, number) }
    }

    fn not_a_number(&mut self) -> Expression {
        if self.chance(40) {
            Expression::Constant(self.pick(&["true", "false", "null"]))
        } else {
            self.nearly_a_number()
        }
    }

    fn nearly_a_number(&mut self) -> Expression {
        let blank = if self.chance(30) { self.pick(&["\\n", "\\r"]) } else { self.pick(&words::ODD_BLANKS) };
        Expression::string(&match self.rng.u32(..20) {
            0..3 => format!("{blank}1"),
            3..6 => format!("1{blank}"),
            6 => "9".repeat(310),
            _ => self.pick(&words::NOT_NUMERIC_STRINGS).to_owned(),
        })
    }
}
