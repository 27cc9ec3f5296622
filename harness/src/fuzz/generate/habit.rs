//! Passages that catch an implementation taking a short cut: remembering what it should look up again, comparing part
//! of a name, or letting its host convert a value.

use super::{Generator, words};
use crate::fuzz::tree::{Expression, Kind, Piece, Statement};

impl Generator<'_> {
    /// One place in a loop, whose meaning changes after the first turn.
    pub fn changing_meaning(&mut self) -> Vec<Statement> {
        let result = |value| vec![Kind::Var("r", value).into(), Kind::echo(vec![Piece::Bare("r")]).into()];
        let inserted = |pieces| vec![Kind::echo(pieces).into()];
        let (mut body, changed) = match self.rng.u32(..5) {
            0 => (result(Expression::Dollar("u")), "$u"), // `variable.dollar-prefix`
            1 => (inserted(vec![Piece::Bare("u"), Piece::plain("-b")]), "u-b"), // `string.long-name`
            2 => (inserted(vec![Piece::plain("$3rd")]), "3rd"), // `string.literal-dollar`
            3 => (inserted(vec![Piece::Braced("u")]), "u"),
            _ => {
                let other = if self.chance(50) { Expression::number(1) } else { Expression::string("10") };
                (result(Expression::Variable("u").with(self.pick(&["+", "==", "<"]), other)), "u")
            }
        };
        let later = match self.rng.u32(..3) {
            0 => Expression::Constant(self.pick(&["null", "null", "false"])),
            1 => Expression::number(self.rng.u32(..2)),
            _ => Expression::string(self.pick(&["", "9", "10"])),
        };
        body.push(Kind::Var(changed, later).into());
        let twice = Kind::For(words::COUNTERS[self.depth], Expression::number(1), Expression::number(2)).over(body);
        vec![Kind::Var("u", Expression::number(self.rng.u32(2..10))).into(), twice]
    }

    pub fn twins(&mut self) -> Vec<Statement> {
        let twins = self.pick(&words::TWINS);
        let set = twins.into_iter().zip(1..).map(|(name, value)| Kind::Var(name, Expression::number(value)));
        set.chain([Kind::echo(twins.map(Piece::insert).into())]).map(Statement::from).collect()
    }

    /// Shows that a variable holds a string, and not what the string looks like.
    pub fn type_test(&mut self, name: &'static str) -> Vec<Statement> {
        let joined = Expression::Variable(name).with("+", Expression::number(1));
        let test = if self.chance(70) { joined } else { Expression::Not(Box::new(Expression::Variable(name))) };
        vec![Kind::Var("r", test).into(), Kind::echo(vec![Piece::Bare("r")]).into()]
    }
}
