//! Large text, kept short by marks.
//!
//! In a program or its input, `«text»` stands for the text as many times as the program's size says. Between the marks
//! `№` counts from 1, and elsewhere it is the size. So a large program is as easy to edit as a small one.

use std::fmt::Write;

pub const OPEN: &str = "«";
pub const CLOSE: &str = "»";
pub const COUNTER: &str = "№";

pub fn has_mark(text: &str) -> bool {
    !text.is_ascii() && [OPEN, CLOSE, COUNTER].iter().any(|mark| text.contains(mark))
}

/// Gives `None` if an edit has unbalanced the marks or nested them.
pub fn expand(text: &str, size: u32) -> Option<String> {
    replace(text, size, |unit, expanded| {
        let pieces: Vec<&str> = unit.split(COUNTER).collect();
        if let [piece] = pieces[..] {
            return expanded.push_str(&piece.repeat(size as usize));
        }
        for turn in 1..=size {
            *expanded += pieces[0];
            pieces[1..].iter().for_each(|piece| _ = write!(expanded, "{turn}{piece}"));
        }
    })
}

/// Has `write` add something in place of each repetition.
pub fn replace(text: &str, size: u32, mut write: impl FnMut(&str, &mut String)) -> Option<String> {
    if !has_mark(text) {
        return Some(text.to_owned());
    }
    let outside = |text: &str| (!text.contains(CLOSE)).then(|| text.replace(COUNTER, &size.to_string()));
    let mut stretches = text.split(OPEN);
    let mut replaced = outside(stretches.next()?)?;
    for stretch in stretches {
        let (unit, after) = stretch.split_once(CLOSE).filter(|(unit, _)| !unit.is_empty())?;
        write(unit, &mut replaced);
        replaced += &outside(after)?;
    }
    Some(replaced)
}
