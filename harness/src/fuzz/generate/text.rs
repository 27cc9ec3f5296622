//! Strings and arguments.

use super::expression::Type;
use super::{Generator, words};
use crate::fuzz::tree::{Piece, Text, is_name_character};

impl Generator<'_> {
    pub fn string(&mut self) -> Text {
        let quote = self.pick(&["\"", "\"", "'"]);
        let mut pieces =
            self.several(0, 3, |generator| generator.pieces(quote)).into_iter().flatten().collect::<Vec<_>>();
        // An unescaped quote would end the string.
        pieces.retain(|piece| !matches!(piece, Piece::Plain(text) if text.contains(quote)));
        if self.scope.is_core && quote == "'" {
            pieces.retain(|piece| matches!(piece, Piece::Plain(_))); // `string.same-quotes`
        }
        Text { quote, pieces }
    }

    pub fn argument(&mut self) -> Vec<Text> {
        let (least, most) = if self.scope.is_core { (1, 1) } else { (0, 4) };
        self.several(
            least,
            most,
            |generator| if generator.chance(45) { generator.string() } else { generator.unquoted() },
        )
    }

    fn unquoted(&mut self) -> Text {
        if self.scope.is_core && self.chance(40) {
            return Text { quote: "", pieces: self.insertion().into_iter().take(1).collect() };
        }
        Text { quote: "", pieces: self.several(1, 4, |generator| generator.pieces("")).into_iter().flatten().collect() }
    }

    fn pieces(&mut self, quote: &str) -> Vec<Piece> {
        let is_bare_core = self.scope.is_core && quote.is_empty();
        let piece = match self.rng.u32(..100) {
            0..25 if !is_bare_core => return self.insertion(),
            25..40 if !is_bare_core => Piece::Escape(self.pick(&words::ESCAPES)),
            40..55 if !is_bare_core => Piece::plain(self.choose(&words::TRAPS)),
            55..60 if !self.scope.is_core => Piece::plain(self.pick(&words::ODD_BLANKS)),
            55..72 => Piece::plain(self.choose(&words::MARKS)),
            _ => Piece::plain(self.choose(&words::WORDS)),
        };
        vec![piece]
    }

    fn insertion(&mut self) -> Vec<Piece> {
        let is_core = self.scope.is_core;
        let name = self.variable(|of| !is_core || matches!(of, Type::Number | Type::String));
        let Some(name) = (if self.clarified_chance(10) { Some("?") } else { name }) else { return Vec::new() };
        // These have no long name (`string.long-name`).
        if self.chance(35) || name.contains('$') || name.ends_with(['-', '&', '#']) {
            return vec![Piece::Braced(name)];
        }
        let next = if self.clarified_chance(30) { self.pick(&words::SUFFIXES) } else { self.choose(&words::MARKS) };
        let insertion = if is_core { Piece::insert(name) } else { Piece::Bare(name) };
        let would_join = next == "_" || (is_core && next.starts_with(is_name_character));
        vec![insertion, Piece::plain(if would_join { "." } else { next })]
    }
}
