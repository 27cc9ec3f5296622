//! Plain names in place of odd ones.

use super::tree::{Expression, Kind, Piece, Program, Statement, Text};

const PLAIN_NAMES: [&str; 3] = ["a", "b", "c"];

/// The program with one variable or label given a plain name, wherever it occurs.
pub fn renamings(program: &Program) -> Vec<Vec<Statement>> {
    let names_in = |statement: &Statement| match statement.kind {
        Kind::Label(label) | Kind::Goto(label) => vec![label],
        ref kind => kind.target().into_iter().chain(kind.reads()).collect(),
    };
    let mut names: Vec<_> = program.statements().into_iter().flat_map(names_in).collect();
    names.sort();
    names.dedup();
    let Some(new) = PLAIN_NAMES.into_iter().find(|plain| !names.contains(plain)) else { return Vec::new() };
    let rename = |old| {
        let mut body = program.body.clone();
        Renaming { old, new }.block(&mut body);
        body
    };
    names.into_iter().filter(|name| !PLAIN_NAMES.contains(name) || *name > new).map(rename).collect()
}

struct Renaming {
    old: &'static str,
    new: &'static str,
}

impl Renaming {
    fn block(&self, block: &mut [Statement]) {
        for Statement { kind, body, .. } in block {
            if let Kind::Var(name, _) | Kind::For(name, ..) | Kind::Input(name) | Kind::Label(name) | Kind::Goto(name) =
                kind
            {
                self.name(name);
            }
            match kind {
                Kind::Var(_, value)
                | Kind::If(value)
                | Kind::ElseIf(value)
                | Kind::While(value)
                | Kind::Exit(Some(value)) => self.expression(value),
                Kind::For(_, start, end) => [start, end].into_iter().for_each(|bound| self.expression(bound)),
                Kind::Print(_, parts) => parts.iter_mut().for_each(|part| self.text(part)),
                _ => {}
            }
            self.block(body);
        }
    }

    fn expression(&self, expression: &mut Expression) {
        match expression {
            Expression::Variable(name) | Expression::Dollar(name) => self.name(name),
            Expression::String(text) => self.text(text),
            Expression::Not(inner) | Expression::Group(inner) => self.expression(inner),
            Expression::Binary(left, _, right) => [left, right].into_iter().for_each(|side| self.expression(side)),
            _ => {}
        }
    }

    fn text(&self, text: &mut Text) {
        for piece in &mut text.pieces {
            if let Piece::Bare(name) | Piece::Braced(name) = piece {
                self.name(name);
            }
        }
    }

    fn name(&self, name: &mut &'static str) {
        if *name == self.old {
            *name = self.new;
        }
    }
}
