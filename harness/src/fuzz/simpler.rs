//! The programs that are one edit simpler than a given one, boldest first. The oracle drops those that make no sense.

use super::oracle::text_of;
use super::rename::renamings;
use super::repetition::has_mark;
use super::tree::{Expression, Kind, Layout, OPERATORS, Piece, Program, Statement, Text, level_of};

pub fn programs(program: &Program) -> Vec<Program> {
    let editor = Editor { program };
    let with_body = |body| Program { body, ..program.clone() };
    let mut programs = vec![Program { body: program.body.clone(), size: program.size, ..Program::default() }];
    programs.extend(edits(&program.body, &|_| vec![Vec::new()]).into_iter().map(with_body));
    programs.extend(edits(&program.body, &unwrapped).into_iter().map(with_body));
    programs.extend(without_pairs(&program.body).into_iter().map(with_body));
    programs.extend(edits(&program.body, &|statement| editor.statements(statement)).into_iter().map(with_body));
    programs.extend(without_one(&program.input).map(|input| Program { input, ..program.clone() }));
    programs.extend(without_one(&program.source).map(|source| Program { source, ..program.clone() }));
    programs.push(Program { margin: "", ..program.clone() });
    programs.extend(renamings(program).into_iter().map(with_body));
    programs.retain(|simpler| simpler != program);
    programs
}

/// The block with one statement, at any depth, replaced in each of the ways given.
fn edits(block: &[Statement], replacements: &dyn Fn(&Statement) -> Vec<Vec<Statement>>) -> Vec<Vec<Statement>> {
    each_replaced(block, |statement| {
        let inner = edits(&statement.body, replacements).into_iter();
        replacements(statement)
            .into_iter()
            .chain(inner.map(|body| vec![Statement { body, ..statement.clone() }]))
            .collect()
    })
}

/// The block without two neighbours, at any depth. Often neither can go alone, as with a header and its `end`.
fn without_pairs(block: &[Statement]) -> Vec<Vec<Statement>> {
    let pairs = |block: &[Statement]| -> Vec<_> {
        (1..block.len()).map(|second| [&block[..second - 1], &block[second + 1..]].concat()).collect()
    };
    let inner = |statement: &Statement| {
        pairs(&statement.body).into_iter().map(|body| vec![Statement { body, ..statement.clone() }]).collect()
    };
    [pairs(block), edits(block, &inner)].concat()
}

fn without_one<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..items.len()).map(|index| [&items[..index], &items[index + 1..]].concat())
}

/// A header's body without it, or else its expression.
fn unwrapped(statement: &Statement) -> Vec<Vec<Statement>> {
    let body = &statement.body;
    let assign = |name, value: &Expression| Statement::from(Kind::Var(name, value.clone()));
    let shown = |value| vec![assign("a", value), Kind::echo(vec![Piece::Bare("a")]).into()];
    match &statement.kind {
        Kind::If(value) | Kind::ElseIf(value) | Kind::While(value) => vec![body.clone(), shown(value)],
        Kind::For(name, start, end) => {
            let turn = |value| [vec![assign(name, value)], body.clone()].concat();
            vec![body.clone(), turn(start), turn(end)]
        }
        Kind::Exit(Some(value)) => vec![shown(value)],
        _ if body.is_empty() => Vec::new(),
        _ => vec![body.clone()],
    }
}

struct Editor<'p> {
    program: &'p Program,
}

impl Editor<'_> {
    fn statements(&self, statement: &Statement) -> Vec<Vec<Statement>> {
        let (layout, plain) = (statement.layout, Layout::PLAIN);
        let layouts = [
            plain,
            Layout { above: plain.above, ..layout },
            Layout { gap: plain.gap, ..layout },
            Layout { tail: plain.tail, ..layout },
            Layout { step: plain.step, ..layout },
        ];
        let relaid = layouts
            .into_iter()
            .filter(|other| *other != layout)
            .map(|layout| Statement { layout, ..statement.clone() });
        let edited = self.kinds(&statement.kind).into_iter().map(|kind| Statement { kind, ..statement.clone() });
        let has_plain_body = statement.body.iter().all(|inner| inner.kind == marker() && inner.body.is_empty());
        let emptied = (!has_plain_body).then(|| Statement { body: vec![marker().into()], ..statement.clone() });
        emptied.into_iter().chain(relaid).chain(edited).map(|statement| vec![statement]).collect()
    }

    fn kinds(&self, kind: &Kind) -> Vec<Kind> {
        let each = |value, rebuild: &dyn Fn(Expression) -> Kind| -> Vec<Kind> {
            self.expressions(value).into_iter().map(rebuild).collect()
        };
        match kind {
            Kind::Var(name, value) => each(value, &|value| Kind::Var(name, value)),
            Kind::If(value) => each(value, &Kind::If),
            Kind::ElseIf(value) => [vec![Kind::If(value.clone()), Kind::Else], each(value, &Kind::ElseIf)].concat(),
            Kind::Else => vec![Kind::If(Expression::Constant("true"))],
            Kind::While(value) => [vec![Kind::If(value.clone())], each(value, &Kind::While)].concat(),
            Kind::For(name, start, end) => [
                vec![Kind::For(name, Expression::number(0), Expression::number(1))],
                each(start, &|start| Kind::For(name, start, end.clone())),
                each(end, &|end| Kind::For(name, start.clone(), end)),
            ]
            .concat(),
            Kind::Exit(Some(value)) => [vec![Kind::Exit(None)], each(value, &|value| Kind::Exit(Some(value)))].concat(),
            Kind::Print(command, parts) => {
                let arguments = without_one(parts)
                    .filter(|parts| !parts.is_empty())
                    .chain(each_replaced(parts, |part| self.texts(part).into_iter().map(|part| vec![part]).collect()));
                let plainer = [marker(), Kind::Print("echo", parts.clone())];
                plainer.into_iter().chain(arguments.map(|parts| Kind::Print(command, parts))).collect()
            }
            Kind::Input(name) => {
                let lines = self.program.input.iter().filter_map(|line| plain_string(line.strip_suffix('\n')?));
                lines.chain([Expression::Constant("null")]).map(|value| Kind::Var(name, value)).collect()
            }
            Kind::Command(..) => vec![Kind::Command("frobnicate", "")],
            Kind::Malformed(_) | Kind::Misaligned => vec![Kind::Malformed("var a")],
            Kind::Slip(tokens) => {
                // The first token stays, so that no other word becomes a command.
                let without = |length| {
                    (1..=tokens.len().saturating_sub(length))
                        .map(move |at| [&tokens[..at], &tokens[at + length..]].concat())
                };
                [Kind::Malformed("var a")]
                    .into_iter()
                    .chain([2, 1].into_iter().flat_map(without).map(Kind::Slip))
                    .collect()
            }
            _ => Vec::new(),
        }
    }

    fn expressions(&self, expression: &Expression) -> Vec<Expression> {
        let boxed = |inner| self.expressions(inner).into_iter().map(Box::new);
        let mut simpler: Vec<Expression> = expression.parts().into_iter().skip(1).take(1).cloned().collect();
        match expression {
            Expression::Number(literal) => simpler.extend(numbers(literal).into_iter().map(Expression::Number)),
            Expression::Constant(_) | Expression::Status | Expression::Long(_) => {
                simpler.extend([Expression::number(0), Expression::number(1)])
            }
            Expression::String(text) => {
                simpler.push(Expression::number(1));
                simpler.extend(self.texts(text).into_iter().map(Expression::String));
            }
            Expression::Variable(name) => simpler.extend(self.values_of(name)),
            Expression::Dollar(name) => simpler.push(Expression::Variable(name)),
            Expression::Not(inner) => {
                simpler.extend(values(expression).into_iter().chain(boxed(inner).map(Expression::Not)))
            }
            Expression::Group(inner) => simpler.extend(boxed(inner).map(Expression::Group)),
            Expression::Binary(left, operator, right) => {
                simpler.push((**right).clone());
                simpler.extend(values(expression));
                simpler.extend(boxed(left).map(|left| Expression::Binary(left, operator, right.clone())));
                simpler.extend(boxed(right).map(|right| Expression::Binary(left.clone(), operator, right)));
                // Findings that differ only in a related operator should come out the same.
                let related = OPERATORS[level_of(operator)][0];
                let plainer = ["+", related].into_iter().take_while(|other| other != operator);
                simpler.extend(plainer.map(|operator| Expression::Binary(left.clone(), operator, right.clone())));
            }
            Expression::Malformed(_) => {}
        }
        simpler
    }

    /// Literals that a variable may hold.
    fn values_of(&self, name: &str) -> Vec<Expression> {
        let assigned = self.program.statements().into_iter().flat_map(|statement| match &statement.kind {
            Kind::Var(target, value) if *target == name => values(value),
            Kind::For(target, start, end) if *target == name => [values(start), values(end)].concat(),
            _ => Vec::new(),
        });
        assigned.chain([Expression::number(1)]).collect()
    }

    fn texts(&self, text: &Text) -> Vec<Text> {
        let all = without_one(&text.pieces).chain(each_replaced(&text.pieces, |piece| self.pieces(piece)));
        let requoted = (text.quote != "\"").then(|| Text { quote: "\"", ..text.clone() });
        all.map(|pieces| Text { pieces, quote: text.quote }).chain(requoted).collect()
    }

    fn pieces(&self, piece: &Piece) -> Vec<Vec<Piece>> {
        let written_out = |value| match value {
            Expression::String(text) => Some(text.pieces),
            value => Some(vec![Piece::Plain(text_of(&value)?)]),
        };
        let inlined = piece.variable().into_iter().flat_map(|name| self.values_of(name)).filter_map(written_out);
        match piece {
            Piece::Plain(plain) if plain == "a" => Vec::new(),
            Piece::Plain(plain) => {
                let characters: Vec<char> = plain.chars().collect();
                let shorter =
                    without_one(&characters).filter(|rest| (1..8).contains(&rest.len())).map(String::from_iter);
                ["a".to_owned()].into_iter().chain(shorter).map(|plain| vec![Piece::Plain(plain)]).collect()
            }
            Piece::Braced(name) => inlined.chain([vec![Piece::Bare(name)]]).collect(),
            _ => inlined.collect(),
        }
    }
}

fn marker() -> Kind {
    Kind::echo(vec![Piece::plain("a")])
}

/// The list with one item replaced in each of the ways given. Later items come first.
fn each_replaced<T: Clone>(items: &[T], replacements: impl Fn(&T) -> Vec<Vec<T>>) -> Vec<Vec<T>> {
    let edits_at = |index: usize| {
        let splice = move |replacement: Vec<T>| [&items[..index], &replacement, &items[index + 1..]].concat();
        replacements(&items[index]).into_iter().map(splice)
    };
    (0..items.len()).rev().flat_map(edits_at).collect()
}

/// The literals that print as an expression does.
fn values(expression: &Expression) -> Vec<Expression> {
    if matches!(expression, Expression::String(text) if text.insertions().next().is_none()) {
        return vec![expression.clone()];
    }
    let Some(text) = text_of(expression) else { return Vec::new() };
    let constant = ["true", "false", "null"].into_iter().find(|word| *word == text).map(Expression::Constant);
    let number = text
        .parse::<f64>()
        .is_ok_and(|number| number.is_finite() && number.to_string() == text)
        .then(|| Expression::number(&text));
    let has_string = expression.parts().iter().any(|part| matches!(part, Expression::String(_)));
    constant.into_iter().chain(number).chain(plain_string(&text).filter(|_| has_string)).collect()
}

/// A string for a text that needs no escape.
fn plain_string(text: &str) -> Option<Expression> {
    let is_plain = |character: char| !character.is_control() && !"\\\"$".contains(character);
    text.chars().all(is_plain).then(|| Expression::string(text))
}

fn numbers(literal: &str) -> Vec<String> {
    let plain = ["0", "1", "2", "-1", "0.5"];
    let mut numbers: Vec<String> = plain.into_iter().take_while(|other| *other != literal).map(String::from).collect();
    if !plain.contains(&literal) && !has_mark(literal) {
        let unsigned = literal.strip_prefix('-').filter(|rest| rest.parse::<f64>().is_ok());
        let whole = literal.split_once('.').map(|(whole, _)| whole).filter(|whole| *whole != "-0");
        let shorter = [literal.len() / 2, literal.len() - 1].map(|length| &literal[..length]);
        let shorter = shorter.into_iter().filter(|digits| {
            digits.ends_with(|last: char| matches!(last, '1'..='9')) || (digits.len() > 8 && digits.ends_with('0'))
        });
        numbers.extend(unsigned.into_iter().chain(whole).chain(shorter).map(String::from));
    }
    numbers
}
