//! What a shrunk program uses. All that is left in it matters, so programs that use the same are likely one fault.

use std::collections::BTreeSet;

use super::generate::words::{ODD_BLANKS, is_odd_blank};
use super::oracle::Trial;
use super::repetition::{OPEN, has_mark};
use super::tree::{Expression, Kind, Layout, Piece, Statement, Text, is_short_name};

pub type Traits = BTreeSet<String>;

/// `var`, `echo`, plain names and small whole numbers are in almost every program, so they are no traits.
pub fn of(trial: &Trial) -> Traits {
    let program = &trial.program;
    let mut traits: Traits = program.statements().into_iter().flat_map(of_statement).collect();
    traits.extend(program.source.iter().map(ToString::to_string));
    if program.size > 1 {
        traits.extend(program.statements().into_iter().flat_map(repeated));
        traits.extend(program.input.iter().any(|line| has_mark(line)).then(|| "much input".into()));
    }
    traits.extend((!program.margin.is_empty()).then(|| "margin".into()));
    traits.extend(trial.fate.is_error().then(|| format!("{:?}", trial.fate)));
    traits
}

/// What the program's size makes much of.
fn repeated(Statement { kind, body, layout }: &Statement) -> Vec<String> {
    let is_long = |text: &str| text.contains(OPEN);
    let word = match kind {
        Kind::Label(word) | Kind::Goto(word) | Kind::Command(word, _) => Some(*word),
        _ => kind.target(),
    };
    let has = |test: fn(&Expression) -> bool| kind.expressions().into_iter().any(test);
    let is_loop = !body.is_empty() && has(|part| matches!(part, Expression::Number(literal) if has_mark(literal)));
    let all = [
        (*kind == Kind::Many, "many statements"),
        (is_loop && !matches!(kind, Kind::ElseIf(_)), "many turns"),
        (word.into_iter().chain(kind.reads()).any(is_long), "long name"),
        (has(|part| matches!(part, Expression::Long(_))), "long expression"),
        (
            kind.texts()
                .iter()
                .flat_map(|text| &text.pieces)
                .any(|piece| matches!(piece, Piece::Plain(text) if is_long(text))),
            "long text",
        ),
        (layout.above.is_some_and(|above| above.contains('\n')), "many lines"),
        ([layout.above.unwrap_or(""), layout.gap, layout.tail, layout.step].into_iter().any(is_long), "long layout"),
    ];
    all.into_iter().filter(|(is_there, _)| *is_there).map(|(_, name)| name.into()).collect()
}

fn of_statement(Statement { kind, layout, .. }: &Statement) -> Vec<String> {
    let keyword = match kind {
        Kind::Var(..) | Kind::Print("echo", _) | Kind::Many | Kind::Slip(_) => None,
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
    let tokens = if let Kind::Slip(tokens) = kind { &tokens[..] } else { &[] };
    let words = keyword.into_iter().chain(others).chain(operands).chain(tokens.iter().copied());
    let words = words.map(|word| if ODD_BLANKS.contains(&word) { "odd blank" } else { word }.to_owned());
    words.chain(kind.texts().into_iter().flat_map(of_text)).collect()
}

fn of_expression(expression: &Expression) -> Option<&'static str> {
    match expression {
        Expression::Number(literal) if literal.len() > 5 => Some("long number"),
        Expression::Number(literal) if literal.contains('.') => Some("fraction"),
        Expression::Number(literal) if literal.starts_with('-') => Some("negative"),
        Expression::Number(_) | Expression::Variable(_) | Expression::Long(_) => None,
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
        _ if character.is_ascii_alphanumeric() || has_mark(&character.to_string()) => None,
        _ if is_odd_blank(character) => Some("odd blank".into()),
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
