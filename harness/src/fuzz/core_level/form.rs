//! Whether a program is written as the original writes them, in the lines that never run too.

use crate::fuzz::tree::{Expression, Kind, Layout, Piece, Program, Statement, Text, is_name_character, is_short_name};

pub fn is_core(program: &Program) -> bool {
    let statements = program.statements();
    // `block.ignored-lines`
    let is_outside_blocks =
        |statement: &&Statement| statement.layout.above.is_some() && !statement.kind.is_continuation();
    let ignored_lines = statements.iter().filter(|statement| statement.layout.above.is_some()).count();
    // `goto.within`, `goto.unknown`
    let has_outermost_label = |statement: &&Statement| match statement.kind {
        Kind::Goto(label) | Kind::Label(label) => program.body.iter().any(|outer| outer.kind == Kind::Label(label)),
        _ => true,
    };
    // `command.input-text`
    let is_word = |line: &&str| {
        line.strip_suffix('\n')
            .is_some_and(|word| !word.is_empty() && word.chars().all(|letter| letter.is_ascii_alphabetic()))
    };
    program.source.is_empty()
        && program.size == 0
        && program.margin.is_empty()
        && program.input.iter().all(is_word)
        && program.body.iter().filter(is_outside_blocks).count() == ignored_lines
        && statements.iter().all(has_outermost_label)
        && statements.into_iter().all(statement)
}

fn statement(Statement { kind, layout, .. }: &Statement) -> bool {
    let is_core_kind = match kind {
        Kind::End | Kind::Misaligned | Kind::Slip(_) | Kind::Many => false,
        Kind::Print(_, parts) => parts.len() == 1, // `argument.quoted-part`, `command.echo-empty`
        Kind::Input(_) | Kind::Command(..) => layout.tail.is_empty(), // `argument.comment`
        _ => true,
    };
    is_core_kind
        && (layout.gap, layout.step) == (Layout::PLAIN.gap, Layout::PLAIN.step)
        && kind.expressions().into_iter().all(expression)
        && kind.texts().into_iter().all(text)
}

fn expression(expression: &Expression) -> bool {
    match expression {
        Expression::Dollar(_) => false,
        Expression::Not(operand) => !matches!(**operand, Expression::Not(_)), // `operator.not-repeats`
        Expression::Binary(_, "&&" | "||", _) => true,
        Expression::Binary(left, ..) => left.level() != expression.level(), // `expression.left-grouping`
        _ => true,
    }
}

fn text(text: &Text) -> bool {
    if text.quote.is_empty() {
        return unquoted(text);
    }
    let next = |index: usize| text.pieces.get(index + 1).map(Piece::to_string).unwrap_or_default();
    text.pieces.iter().enumerate().all(|(index, piece)| match piece {
        Piece::Plain(plain) => !plain.contains(['$', '\\']) && plain.is_ascii(),
        _ if text.quote == "'" => false, // `string.same-quotes`
        Piece::Escape(_) => true,
        // `string.long-name`
        Piece::Bare(name) => is_short_name(name) && !next(index).starts_with(is_name_character),
        Piece::Braced(name) => *name != "?", // `status.interpolation`
    })
}

/// A lone variable, or plain words (`argument.mixed`).
fn unquoted(text: &Text) -> bool {
    match text.pieces[..] {
        [Piece::Bare(name)] => is_short_name(name),
        _ => {
            let written = text.to_string();
            // `argument.spacing`, `argument.trim`
            written.is_ascii()
                && !written.contains(['$', '\\', '"', '\'', '#'])
                && !written.split(' ').any(str::is_empty)
        }
    }
}
