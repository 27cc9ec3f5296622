//! Strings: where they end, and the escapes and insertions inside them and in arguments.

use super::name::{is_name, is_name_character, leading};
use super::tree::Piece;
use crate::variables::Variables;

/// `string.same-quotes`: either quote makes a string, with the same escapes and the same interpolation.
pub const QUOTES: [char; 2] = ['"', '\''];

/// `STRING`: the literal that `text` starts with, quotes included, if it is closed.
/// `string.literal`: it runs to the next unescaped quote of its own kind, past any `#` or quote of the other kind.
pub fn leading_string(text: &str) -> Option<&str> {
    let mut characters = text.char_indices();
    let (_, quote) = characters.next().filter(|(_, first)| QUOTES.contains(first))?;
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (offset, character) if character == quote => return Some(&text[..=offset]),
            _ => {}
        }
    }
}

/// Each escape, and the character that it stands for.
type Escapes = &'static [(&'static str, char)];

/// `string.escapes`: there are these seven. `string.escaped-dollar`: the `$` that the last gives is only a character.
const IN_QUOTES: Escapes =
    &[(r"\n", '\n'), (r"\t", '\t'), (r"\r", '\r'), (r"\\", '\\'), (r#"\""#, '"'), (r"\'", '\''), (r"\$", '$')];

/// `argument.backslash`: outside quotes this is the only escape, and any other backslash is an ordinary character.
pub const UNQUOTED: Escapes = &[(r"\$", '$')];

/// Collects the pieces of one template.
pub struct Reader<'v> {
    pub pieces: Vec<Piece>,
    pub variables: &'v mut Variables,
}

impl Reader<'_> {
    /// `in_quotes = { "\" CHAR | insertion | CHAR }`, between the quotes of `literal`
    pub fn quoted(&mut self, literal: &str) {
        self.read(&literal[1..literal.len() - 1], IN_QUOTES);
    }

    /// `{ escape | insertion | CHAR }`. The text is read once, from left to right.
    pub fn read(&mut self, mut text: &str, escapes: Escapes) {
        while let Some(first) = text.chars().next() {
            if let Some(&(escape, meaning)) = escapes.iter().find(|(escape, _)| text.starts_with(escape)) {
                self.push(meaning);
                text = &text[escape.len()..];
            } else if let Some((piece, rest)) = text.strip_prefix('$').and_then(|after| self.insertion(after)) {
                self.pieces.push(piece);
                text = rest;
            } else {
                // `string.unknown-escape`: any other backslash stands for itself, like every other character.
                self.push(first);
                text = &text[first.len_utf8()..];
            }
        }
    }

    /// `insertion = "$?" | "${" ( "?" | NAME ) "}" | "$" long_name`, from after its `$`. Gives what follows it too.
    fn insertion<'t>(&mut self, text: &'t str) -> Option<(Piece, &'t str)> {
        // `status.interpolation`: both `$?` and `${?}` insert the status.
        if let Some(rest) = text.strip_prefix('?').or_else(|| text.strip_prefix("{?}")) {
            return Some((Piece::Status, rest));
        }
        if let Some(inside) = text.strip_prefix('{') {
            let name = leading(inside, is_name_character);
            return Some(match inside[name.len()..].strip_prefix('}') {
                // `string.braces`: the variable is the one named by exactly what stands between the braces.
                Some(rest) if is_name(name) => (Piece::Variable(self.variables.slot(name)), rest),
                // `string.bad-braces`: after `${`, nothing will do but a name or `?`, and then `}`.
                _ => (Piece::BadBraces, ""),
            });
        }
        // `string.long-name`: letters, digits and `_ - & #`, less any `- & #` at the end. It is tried first.
        let long = leading(text, |c| is_name_character(c) && c != '$').trim_end_matches(['-', '&', '#']);
        // `string.short-name`: the long name's leading letters, digits and `_`, if it starts with a letter or `_`.
        let short = leading(long, |c| c.is_ascii_alphanumeric() || c == '_');
        let has_short = short.starts_with(|c: char| !c.is_ascii_digit());
        let piece = if long.is_empty() {
            return None; // `string.literal-dollar`: with no long name after it, the `$` is an ordinary character.
        } else if has_short && short == long {
            Piece::Variable(self.variables.slot(long))
        } else {
            let short = has_short.then(|| self.variables.slot(short));
            Piece::LongOrShort(self.variables.slot(long), short)
        };
        Some((piece, &text[long.len()..]))
    }

    fn push(&mut self, character: char) {
        match self.pieces.last_mut() {
            Some(Piece::Text(text)) => text.push(character),
            _ => self.pieces.push(Piece::Text(character.into())),
        }
    }
}
