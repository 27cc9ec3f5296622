//! What a shrunk program uses. All that is left in it matters, so programs that use the same are likely one fault.

use std::collections::BTreeSet;

use super::oracle::Trial;
use super::tree::{Expression, Kind, Layout, Piece, Statement, Text, is_short_name};

pub type Traits = BTreeSet<String>;

/// `var`, `echo`, plain names and small whole numbers are in almost every program, so they are no traits.
pub fn of(trial: &Trial) -> Traits {
    let program = &trial.program;
    let mut traits: Traits = program.statements().into_iter().flat_map(of_statement).collect();
    traits.extend(program.source.iter().map(ToString::to_string));
    traits.extend((!program.margin.is_empty()).then(|| "margin".into()));
    traits.extend(trial.fate.is_error().then(|| format!("{:?}", trial.fate)));
    traits
}

fn of_statement(Statement { kind, layout, .. }: &Statement) -> Vec<String> {
    let keyword = match kind {
        Kind::Var(..) | Kind::Print("echo", _) => None,
        Kind::If(_) => Some("if"),
        Kind::ElseIf(_) => Some("else if"),
        Kind::Else => Some("else"),
        Kind::While(_) => Some("while"),
        Kind::For(..) => Some("for"),
        Kind::End => Some("end"),
        Kind::Break => Some("break"),
        Kind::Continue => Some("continue"),
        Kind::Label(_) => Some("label"),
        Kind::Goto(_) => Some("goto"),
        Kind::Exit(_) => Some("exit"),
        Kind::Input(_) => Some("input"),
        Kind::Print(text, _) | Kind::Command(text, _) | Kind::Malformed(text) => Some(*text),
        Kind::Misaligned => Some("misaligned"),
    };
    let plain = Layout::PLAIN;
    let others = [
        (layout.above != plain.above, "ignored line"),
        (layout.gap != plain.gap, "spacing"),
        (layout.tail != plain.tail, "tail"),
        (layout.step != plain.step, "indentation"),
        (!kind.target().into_iter().chain(kind.reads()).all(is_short_name), "odd name"),
    ];
    let others = others.into_iter().filter_map(|(is_there, name)| is_there.then_some(name));
    let operands = kind.expressions().into_iter().filter_map(of_expression);
    let words = keyword.into_iter().chain(others).chain(operands).map(String::from);
    words.chain(kind.texts().into_iter().flat_map(of_text)).collect()
}

fn of_expression(expression: &Expression) -> Option<&'static str> {
    match expression {
        Expression::Number(literal) if literal.len() > 5 => Some("long number"),
        Expression::Number(literal) if literal.contains('.') => Some("fraction"),
        Expression::Number(literal) if literal.starts_with('-') => Some("negative"),
        Expression::Number(_) | Expression::Variable(_) => None,
        Expression::Constant("null") => Some("null"),
        Expression::Constant(_) => Some("boolean"),
        Expression::String(_) => Some("string"),
        Expression::Status => Some("$?"),
        Expression::Dollar(_) => Some("$name"),
        Expression::Not(_) => Some("!"),
        Expression::Group(_) => Some("()"),
        Expression::Binary(_, text, _) | Expression::Malformed(text) => Some(text),
    }
}

fn of_text(text: &Text) -> Vec<String> {
    let of_character = |character: char| match character {
        _ if character.is_ascii_alphanumeric() => None,
        ' ' | '\t' => Some("blank".into()),
        _ if character.is_ascii() => Some(format!("text with {character}")),
        _ => Some("non-ASCII".into()),
    };
    let of_piece = |piece: &Piece| match piece {
        Piece::Plain(plain) => plain.chars().filter_map(of_character).collect(),
        Piece::Escape(_) => vec![piece.to_string()],
        Piece::Bare("?") => vec!["$?".into()],
        Piece::Bare(_) => Vec::new(),
        Piece::Braced(_) => vec!["${}".into()],
    };
    let quoting = (text.quote != "\"").then(|| format!("quoted with {:?}", text.quote));
    text.pieces.iter().flat_map(of_piece).chain(quoting).collect()
}
