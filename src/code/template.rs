//! Strings and expanded arguments: text with places where variables go.

use super::slots::{Slot, Slots};
use crate::error::{Cause, Fault};
use crate::syntax::argument::Part;
use crate::syntax::name::{is_name, is_name_character, leading};
use crate::value::{Text, Value, append};

pub struct Template(Box<[Piece]>);

enum Piece {
    Text(String),
    Variable(Slot),
    /// A `$name` whose meaning depends on whether its long name is defined when it is evaluated.
    Either {
        long: Slot,
        short: Option<Slot>,
    },
    BadBraces,
}

impl Template {
    pub fn of_string(inside: &str, slots: &mut Slots) -> Self {
        Self::of_parts([Part::Quoted(inside)], slots)
    }

    /// `argument.not-evaluated`
    pub fn of_parts<'a>(parts: impl IntoIterator<Item = Part<'a>>, slots: &mut Slots) -> Self {
        let mut reader = Reader { pieces: Vec::new(), slots };
        for part in parts {
            match part {
                Part::Quoted(inside) => reader.read(inside, quoted_escape), // `argument.string`
                Part::Unquoted(text) => reader.read(text, unquoted_escape), // `argument.interpolation`
                Part::Whitespace(text) => reader.push_text(text),           // `argument.spacing`
            }
        }
        Self(reader.pieces.into())
    }

    pub fn has_bad_braces(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece, Piece::BadBraces))
    }

    /// Replaces the contents of `output` with the expansion.
    pub fn expand(&self, slots: &Slots, output: &mut String) -> Result<(), Fault> {
        expand(&self.0, slots, output)
    }

    pub fn evaluate(&self, slots: &Slots) -> Result<Text, Fault> {
        let mut expansion = String::new();
        // `"${s}x"` is a join, and so as cheap to repeat as `s + "x"`.
        if let [Piece::Variable(first), rest @ ..] = &*self.0
            && let Some(Value::String(head)) = slots.get(*first)
        {
            expand(rest, slots, &mut expansion)?;
            return head.join(&expansion);
        }
        self.expand(slots, &mut expansion)?;
        Ok(expansion.into())
    }
}

/// `string.interpolation`, `string.no-rescan`
fn expand(pieces: &[Piece], slots: &Slots, output: &mut String) -> Result<(), Fault> {
    let insert = |output: &mut String, slot| slots.read(slot)?.with_text(|text| append(output, text));
    output.clear();
    for piece in pieces {
        match *piece {
            Piece::Text(ref text) => append(output, text)?,
            Piece::Variable(slot) => insert(output, slot)?,
            Piece::Either { long, .. } if slots.get(long).is_some() => insert(output, long)?, // `string.long-name`
            // `string.short-name`
            Piece::Either { long, short: Some(short) } => {
                insert(output, short)?;
                append(output, &slots.name(long)[slots.name(short).len()..])?;
            }
            // `string.literal-dollar`
            Piece::Either { long, short: None } => {
                append(output, "$")?;
                append(output, slots.name(long))?;
            }
            Piece::BadBraces => return Err(Cause::BadBracesInArgument.into()), // `argument.bad-braces`
        }
    }
    Ok(())
}

/// What a backslash and this character stand for (`string.escapes`, `string.escaped-dollar`).
fn quoted_escape(character: char) -> Option<&'static str> {
    match character {
        'n' => Some("\n"),
        't' => Some("\t"),
        'r' => Some("\r"),
        '\\' => Some("\\"),
        '"' => Some("\""),
        '\'' => Some("'"),
        '$' => Some("$"),
        _ => None, // `string.unknown-escape`
    }
}

/// `argument.backslash`
fn unquoted_escape(character: char) -> Option<&'static str> {
    (character == '$').then_some("$")
}

struct Reader<'s> {
    pieces: Vec<Piece>,
    slots: &'s mut Slots,
}

impl Reader<'_> {
    fn read(&mut self, mut text: &str, escape: fn(char) -> Option<&'static str>) {
        while let Some(special) = text.find(['\\', '$']) {
            self.push_text(&text[..special]);
            let after = &text[special + 1..];
            text = if text[special..].starts_with('$') {
                self.insertion(after)
            } else if let Some(meaning) = after.chars().next().and_then(escape) {
                self.push_text(meaning);
                &after[1..]
            } else {
                self.push_text("\\");
                after
            };
        }
        self.push_text(text);
    }

    /// Reads what follows a `$`, and gives the text after it.
    fn insertion<'t>(&mut self, text: &'t str) -> &'t str {
        if let Some(rest) = text.strip_prefix('?').or_else(|| text.strip_prefix("{?}")) {
            self.pieces.push(Piece::Variable(Slot::STATUS)); // `status.interpolation`
            return rest;
        }
        // `string.braces`
        if let Some(inside) = text.strip_prefix('{') {
            let name = leading(inside, is_name_character);
            let Some(rest) = inside[name.len()..].strip_prefix('}').filter(|_| is_name(name)) else {
                self.pieces.push(Piece::BadBraces);
                return "";
            };
            self.pieces.push(Piece::Variable(self.slots.variable(name)));
            return rest;
        }
        let long = leading(text, |c| is_name_character(c) && c != '$').trim_end_matches(['-', '&', '#']);
        let short = Some(leading(long, |c| c.is_ascii_alphanumeric() || c == '_'))
            .filter(|short| short.starts_with(|c: char| !c.is_ascii_digit()));
        if long.is_empty() {
            self.push_text("$");
        } else if short == Some(long) {
            self.pieces.push(Piece::Variable(self.slots.variable(long)));
        } else {
            let short = short.map(|name| self.slots.variable(name));
            self.pieces.push(Piece::Either { long: self.slots.variable(long), short });
        }
        &text[long.len()..]
    }

    fn push_text(&mut self, text: &str) {
        match self.pieces.last_mut() {
            Some(Piece::Text(last)) => last.push_str(text),
            _ if text.is_empty() => {}
            _ => self.pieces.push(Piece::Text(text.to_owned())),
        }
    }
}
