//! Passages that fill a table, a buffer or a counter, or that use a little up each time. What they print is
//! short or repeats itself, so that a case can state it.

use super::{Generator, words};
use crate::fuzz::tree::{Expression, Kind, Layout, Piece, Program, Statement, Text};

/// Just past the sizes that tables and buffers usually have, and within the floors of `spec/limit.md`.
const PAST_A_BYTE: u32 = 300;
const PAST_A_KIBIBYTE: u32 = 1100;
const MOST_IN_A_STATEMENT: u32 = 1900;
const MOST_IN_A_TABLE: u32 = 4200;
const PAST_16_BITS: u32 = 70_000;

const KINDS: usize = 16;
const SUM: &str = "tally";

impl Generator<'_> {
    /// Gives the program its size and any input that it needs. `turn` goes through the kinds, one after another.
    pub fn large_passage(&mut self, turn: usize, program: &mut Program) -> Vec<Statement> {
        let (most, passage) = match turn % KINDS {
            0 => (MOST_IN_A_TABLE, self.long_names()),
            1 => (MOST_IN_A_TABLE, self.long_labels()),
            2 => (MOST_IN_A_TABLE, self.many_variables()),
            3 => (MOST_IN_A_TABLE, self.many_labels()),
            4 => (MOST_IN_A_STATEMENT, self.many_branches()),
            5 => (MOST_IN_A_STATEMENT, self.long_expression()),
            6 => (MOST_IN_A_STATEMENT, self.many_insertions()),
            7 => (PAST_16_BITS, self.long_text()),
            8 => (PAST_16_BITS, self.long_layout()),
            9 => (PAST_16_BITS, self.many_lines()),
            10 => (PAST_16_BITS, self.long_input(program)),
            11 => (MOST_IN_A_TABLE, self.much_input(program)),
            12 => (MOST_IN_A_TABLE, self.much_output()),
            13 => (PAST_A_BYTE, self.many_exits()),
            _ => (PAST_A_KIBIBYTE, self.many_turns()),
        };
        // The greatest size finds most, but thousands of statements take long to read.
        let is_costly = passage.iter().any(|statement| statement.kind == Kind::Many);
        let is_greatest = self.chance(if is_costly { 20 } else { 60 });
        program.size = if is_greatest { most } else { self.pick(&[PAST_A_BYTE, PAST_A_KIBIBYTE]).min(most) };
        passage
    }

    fn long_names(&mut self) -> Vec<Statement> {
        let [one, other] = self.pick(&[["«w»1", "«w»2"], ["«w»", "«w»w"], ["a«w»", "b«w»"]]);
        let mut passage = vec![set(one, 1), set(other, 2), assign("r", Expression::Variable(one))];
        passage.push(Kind::echo(vec![Piece::Bare("r"), Piece::Braced(one), Piece::Bare(other)]).into());
        passage.extend(self.chance(50).then(|| match self.chance(50) {
            true => assign("r", Expression::Variable("«w»3")),
            false => Kind::Command("«w»3", "").into(),
        }));
        passage
    }

    fn long_labels(&mut self) -> Vec<Statement> {
        let jump = Kind::Goto(self.pick(&["«w»1", "«w»2"])).into();
        vec![jump, Kind::Label("«w»1").into(), self.marker(), Kind::Label("«w»2").into(), self.marker()]
    }

    fn many_variables(&mut self) -> Vec<Statement> {
        let define = Kind::Many.over(vec![set("v№", "№")]);
        // By `-`, as the oracle would take `+` for a string that may double.
        let sum = Kind::Many.over(vec![assign(SUM, Expression::Variable(SUM).with("-", Expression::Variable("v№")))]);
        let mut passage = vec![set(SUM, 0), define, show("v1"), show("v№")];
        passage.extend(self.chance(30).then(|| [sum, show(SUM)]).into_iter().flatten());
        passage
    }

    fn many_labels(&mut self) -> Vec<Statement> {
        let jump = Kind::Goto(self.pick(&["spot1", "spot№", "spot№"])).into();
        vec![set(SUM, 0), jump, Kind::Many.over(vec![Kind::Label("spot№").into(), count()]), show(SUM)]
    }

    fn many_branches(&mut self) -> Vec<Statement> {
        let is = |value| Expression::Variable("r").with("==", Expression::number(value));
        vec![
            set("r", self.pick(&["№", "№", "1", "-1"])),
            Kind::If(is("0")).over(vec![self.marker()]),
            Kind::Many.over(vec![Kind::ElseIf(is("№")).over(vec![Kind::echo(vec![Piece::plain("№")]).into()])]),
            Kind::Else.over(vec![self.marker()]),
        ]
    }

    fn long_expression(&mut self) -> Vec<Statement> {
        vec![assign("r", Expression::Long(self.pick(&words::LONG_EXPRESSIONS))), show("r")]
    }

    fn many_insertions(&mut self) -> Vec<Statement> {
        let pieces = vec![Piece::plain(self.pick(&["«$r»", "«${r}»", "«$r »", "«$?»", "«\\t»", "«\\$»", "«'a' »"]))];
        [vec![set("r", 7)], self.printed(pieces)].concat()
    }

    fn long_text(&mut self) -> Vec<Statement> {
        let text = |last| Expression::string(if last == 1 { "«w»1" } else { "«w»2" });
        match self.rng.u32(..4) {
            0 => vec![assign("r", text(1).with(self.pick(&["==", "<"]), text(2))), show("r")],
            1 => vec![assign("r", text(1)), Kind::echo(vec![Piece::Bare("r"); 3]).into()],
            _ => self.printed(vec![Piece::plain("«w»1")]),
        }
    }

    fn printed(&mut self, pieces: Vec<Piece>) -> Vec<Statement> {
        match self.pick(&["", "\"", "var"]) {
            "var" => vec![assign("s", Expression::String(Text { quote: "\"", pieces })), show("s")],
            quote => vec![Kind::Print("echo", vec![Text { quote, pieces }]).into()],
        }
    }

    fn long_layout(&mut self) -> Vec<Statement> {
        let layout = self.pick(&[
            Layout { above: Some("#«w»"), ..Layout::PLAIN },
            Layout { tail: " #«w»", ..Layout::PLAIN },
            Layout { tail: "« »", ..Layout::PLAIN },
            Layout { gap: "« »", ..Layout::PLAIN },
            Layout { step: "« »", ..Layout::PLAIN },
        ]);
        vec![Statement { layout, ..Kind::If(Expression::Constant("true")).over(vec![self.marker()]) }]
    }

    /// Only an error tells which line this is.
    fn many_lines(&mut self) -> Vec<Statement> {
        let layout = Layout { above: Some(self.pick(&["«\n»", "«\n»", "«#\n»"])), ..Layout::PLAIN };
        let error = match self.chance(50) {
            true => assign("r", Expression::Variable("missing")),
            false => Kind::Malformed("var a").into(),
        };
        vec![Statement { layout, ..error }]
    }

    fn long_input(&mut self, program: &mut Program) -> Vec<Statement> {
        program.input = vec![self.pick(&["«w»\n", "«w»\r\n"]), "owl\n"];
        vec![Kind::Input("r").into(), Kind::Input("s").into(), show("s"), show("r")]
    }

    fn much_input(&mut self, program: &mut Program) -> Vec<Statement> {
        program.input = vec![self.pick(&["«owl and moss, and more\n»", "«é😀\r\n»"])];
        let is_same = Expression::Variable("r").with("==", Expression::Variable("s"));
        let body = vec![Kind::Input("r").into(), Kind::If(is_same).over(vec![count()])];
        vec![set(SUM, 0), Kind::Input("s").into(), turns(body), show(SUM)]
    }

    /// More than a pipe holds.
    fn much_output(&mut self) -> Vec<Statement> {
        let text = Text { quote: "\"", pieces: vec![Piece::plain("owl and moss, é😀 and more")] };
        let mut passage = vec![turns(vec![Kind::Print(self.pick(&["echo", "print"]), vec![text]).into()])];
        passage.extend(self.chance(70).then(|| self.pick(&[None, Some(3)])).map(|status| match status {
            Some(status) => Kind::Exit(Some(Expression::number(status))).into(),
            None => assign("r", Expression::Variable("missing")),
        }));
        passage
    }

    /// The same way out of some bodies, written again and again.
    fn many_exits(&mut self) -> Vec<Statement> {
        let many = Kind::Many.over(self.left_bodies("out№"));
        let once = Kind::For("i", Expression::number(1), Expression::number(1)).over(vec![many.clone()]);
        vec![set(SUM, 0), if self.chance(50) { once } else { many }, show(SUM)]
    }

    /// The same way out of some bodies, taken again and again.
    fn many_turns(&mut self) -> Vec<Statement> {
        let body = [self.left_bodies("out"), self.left_bodies("away")].concat();
        let step = assign("i", Expression::Variable("i").with("+", Expression::number(1)));
        let has_turns = Expression::Variable("i").with("<", Expression::number("№"));
        let repeated = match self.rng.u32(..3) {
            0 => vec![turns(body)],
            1 => vec![set("i", 0), Kind::While(has_turns).over([vec![step], body].concat())],
            _ => {
                let again = Kind::If(has_turns).over(vec![Kind::Goto("top").into()]);
                [vec![set("i", 0), Kind::Label("top").into(), step], body, vec![again]].concat()
            }
        };
        [vec![set(SUM, 0)], repeated, vec![show(SUM)]].concat()
    }

    /// Enters a loop and perhaps another body, and leaves them somehow.
    fn left_bodies(&mut self, label: &'static str) -> Vec<Statement> {
        let exit = match self.rng.u32(..7) {
            0..3 => Kind::Goto(label),
            3 => Kind::Break,
            4 => Kind::Continue,
            5 => Kind::Print("print", vec![Text { quote: "\"", pieces: Vec::new() }]),
            _ => Kind::Var("r", Expression::Constant("false").with("&&", Expression::Variable("missing"))),
        };
        let target = matches!(exit, Kind::Goto(_)).then(|| Kind::Label(label).into());
        let mut body = vec![exit.into()];
        if self.chance(50) {
            body = vec![Kind::If(Expression::Constant("true")).over(body)];
        }
        let body = [vec![count()], body, vec![count()]].concat();
        let repeated = if self.chance(60) {
            vec![Kind::For("j", Expression::number(1), Expression::number(2)).over(body)]
        } else {
            vec![set("j", 1), Kind::While(Expression::Variable("j")).over([vec![set("j", 0)], body].concat())]
        };
        repeated.into_iter().chain(target).collect()
    }
}

fn assign(name: &'static str, value: Expression) -> Statement {
    Kind::Var(name, value).into()
}

fn set(name: &'static str, literal: impl ToString) -> Statement {
    assign(name, Expression::number(literal))
}

fn count() -> Statement {
    assign(SUM, Expression::Variable(SUM).with("+", Expression::number(1)))
}

fn show(name: &'static str) -> Statement {
    Kind::echo(vec![Piece::Bare(name)]).into()
}

fn turns(body: Vec<Statement>) -> Statement {
    Kind::For("i", Expression::number(1), Expression::number("№")).over(body)
}
