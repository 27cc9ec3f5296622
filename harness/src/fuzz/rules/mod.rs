//! The rules that a shrunk program is likely to be about. All that is left in it matters, so each of its features
//! points to a rule.

mod signs;

use super::generate::words::is_odd_blank;
use super::oracle::{Fate, Trial};
use super::render::Source;
use super::traits::{self, Traits};
use super::tree::{Expression, Kind, Piece, Statement, Text, is_name_character};
use crate::suite::case::Output;
pub use signs::SIGNS;

const MOST_SUGGESTED: usize = 4;

pub fn likely(trial: &Trial, is_in_scope: impl Fn(&str) -> bool) -> Vec<&'static str> {
    let (text, statements) = (Source::of(&trial.program).text, trial.program.statements());
    let seen = Seen { trial, traits: traits::of(trial), text, statements };
    let signs = SIGNS.iter().filter(|(rule, is_shown)| is_in_scope(rule) && is_shown(&seen));
    signs.map(|(rule, _)| *rule).take(MOST_SUGGESTED).collect()
}

pub struct Seen<'t> {
    trial: &'t Trial,
    traits: Traits,
    /// With the marks of `repetition`.
    text: String,
    statements: Vec<&'t Statement>,
}

const ORDERINGS: &str = "< <= > >=";
const NEEDING_NUMBERS: &str = "- * / % < <= > >=";

impl Seen<'_> {
    fn has(&self, name: &str) -> bool {
        self.traits.contains(name)
    }

    /// Of traits whose names have no space.
    fn has_any(&self, names: &str) -> bool {
        names.split(' ').any(|name| self.has(name))
    }

    fn ends(&self, fate: Fate) -> bool {
        self.trial.fate == fate
    }

    fn fails(&self) -> bool {
        self.ends(Fate::OtherError)
    }

    fn stdout(&self) -> &str {
        if let Output::Exact(text) = &self.trial.expectation.stdout { text } else { "" }
    }

    fn stdin(&self) -> &str {
        if self.has("input") { &self.trial.setup.stdin } else { "" }
    }

    fn anywhere(&self, test: fn(char) -> bool) -> bool {
        self.text.contains(test) || self.stdin().contains(test)
    }

    fn has_odd_blank(&self) -> bool {
        self.anywhere(is_odd_blank)
    }

    /// Whether the line with the syntax error passes the test, less its indentation.
    fn refuses(&self, test: impl Fn(&str) -> bool) -> bool {
        let line = self.trial.expectation.error.as_ref().filter(|_| self.ends(Fate::SyntaxError));
        let line = line.and_then(|report| self.trial.setup.program.split('\n').nth(report.line - 1));
        line.is_some_and(|line| test(line.trim_start_matches([' ', '\t'])))
    }

    fn refuses_word(&self, words: &str) -> bool {
        let is_among = |first| words.split(' ').any(|word| word == first);
        self.refuses(|line| {
            line.split(|next| !is_name_character(next)).next().is_some_and(|first| is_among(first.to_owned()))
        })
    }

    fn kind(&self, test: impl Fn(&Kind) -> bool) -> bool {
        self.statements.iter().any(|statement| test(&statement.kind))
    }

    /// Whether a statement of the one kind holds one of the other, at any depth.
    fn holds(&self, outer: fn(&Kind) -> bool, inner: fn(&Kind) -> bool) -> bool {
        fn has(block: &[Statement], test: fn(&Kind) -> bool) -> bool {
            block.iter().any(|statement| test(&statement.kind) || has(&statement.body, test))
        }
        self.statements.iter().any(|statement| outer(&statement.kind) && has(&statement.body, inner))
    }

    fn repeats(&self, kind: fn(&Kind) -> bool) -> bool {
        self.has("many statements") && self.holds(|kind| *kind == Kind::Many, kind)
    }

    fn expression(&self, test: impl Fn(&Expression) -> bool) -> bool {
        self.kind(|kind| kind.expressions().into_iter().any(&test))
    }

    fn operands(&self, operators: &str, test: impl Fn(&Expression, &Expression) -> bool) -> bool {
        let is_among = |operator| operators.split(' ').any(|other| other == operator);
        self.expression(|part| {
            matches!(part, Expression::Binary(left, operator, right) if is_among(*operator) && test(left, right))
        })
    }

    /// Whether a value that must be a number passes the test (`value.numeric-string`).
    fn needs_number(&self, test: fn(&Expression) -> bool) -> bool {
        self.operands(NEEDING_NUMBERS, |left, right| test(left) || test(right))
            || self.kind(|kind| match kind {
                Kind::For(_, start, end) => test(start) || test(end),
                Kind::Exit(Some(status)) => test(status),
                _ => false,
            })
    }

    fn texts(&self, test: impl Fn(&Text) -> bool) -> bool {
        self.kind(|kind| kind.texts().into_iter().any(&test))
    }

    fn unquoted(&self, characters: &str) -> bool {
        self.texts(|text| text.quote.is_empty() && text.to_string().contains(|next| characters.contains(next)))
    }

    /// Whether `$name` is followed by more of a name, or is written as plain text.
    fn has_unclear_insertion(&self) -> bool {
        let is_unclear = |pair: &[Piece]| matches!(pair, [Piece::Bare(_), Piece::Plain(next)] if next.starts_with(is_name_character));
        let is_long = |piece: &Piece| matches!(piece, Piece::Bare(name) if name.contains(['-', '&', '#']));
        self.texts(|text| text.pieces.windows(2).any(is_unclear) || text.pieces.iter().any(is_long))
    }

    fn plain(&self, part: &str) -> bool {
        self.texts(|text| text.pieces.iter().any(|piece| matches!(piece, Piece::Plain(plain) if plain.contains(part))))
    }
}

fn is_string(value: &Expression) -> bool {
    matches!(value, Expression::String(_))
}

fn is_constant(value: &Expression) -> bool {
    matches!(value, Expression::Constant(_))
}

fn is_negative(value: &Expression) -> bool {
    matches!(value, Expression::Number(literal) if literal.starts_with('-'))
}

fn is_zero(value: &Expression) -> bool {
    matches!(value, Expression::Number(literal) if literal.parse() == Ok(0.0))
}

fn is_no_boolean(value: &Expression) -> bool {
    matches!(value, Expression::Number(_) | Expression::String(_) | Expression::Constant("null"))
}

fn is_loop(kind: &Kind) -> bool {
    matches!(kind, Kind::For(..) | Kind::While(_))
}

fn is_for(kind: &Kind) -> bool {
    matches!(kind, Kind::For(..))
}

fn is_label(kind: &Kind) -> bool {
    matches!(kind, Kind::Label(_))
}
