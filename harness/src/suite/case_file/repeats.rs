//! `repeat`: large text, stated in a line.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::entry::Entry;
use super::{Fault, fault};

const COUNTER: &str = "<<n>>";
/// Repeats that add more than this make a case need `large`.
const MOST_SMALL_BYTES: usize = 1000;
/// Of all that one case's repeats make, so that no file can exhaust time or memory.
const MOST_BYTES: usize = 64 << 20;

#[derive(Default)]
pub struct Repeats {
    by_name: BTreeMap<String, Repeat>,
    bytes_defined: usize,
    bytes_inserted: usize,
}

struct Repeat {
    text: String,
    line: usize,
    is_used: bool,
}

impl Repeats {
    pub fn define(&mut self, entry: &Entry) -> Result<(), Fault> {
        let Some((name, (first, last), text)) = parts(entry.value) else {
            return entry
                .malformed(r#"a lower-case name, COUNT or FIRST..LAST, and a JSON string: rows 300 "a<<n>>\n""#);
        };
        if name == "n" || self.by_name.contains_key(name) {
            return fault(format!("`<<{name}>>` already has a meaning"), "choose another name");
        }
        let text = self.expand(&text)?;
        let pieces: Vec<&str> = text.split(COUNTER).collect();
        let turns = first.abs_diff(last) as usize + 1;
        // No counter is more than twice as long as its mark, so this bounds the text before it is made.
        self.bytes_defined = self.bytes_defined.saturating_add(turns.saturating_mul(text.len()));
        check_size(self.bytes_defined)?;

        let mut all = String::new();
        if let [piece] = pieces[..] {
            all = piece.repeat(turns);
        } else {
            for turn in 0..=first.abs_diff(last) {
                let counter = if first <= last { first + turn } else { first - turn };
                all += pieces[0];
                pieces[1..].iter().for_each(|piece| _ = write!(all, "{counter}{piece}"));
            }
        }
        self.by_name.insert(name.to_owned(), Repeat { text: all, line: entry.line, is_used: false });
        Ok(())
    }

    /// Puts each repetition in the place of its `<<name>>`.
    pub fn expand(&mut self, mut text: &str) -> Result<String, Fault> {
        let mut expanded = String::new();
        while let Some((before, after)) = text.split_once(">>") {
            text = after;
            match before.rsplit_once("<<").and_then(|(start, name)| Some((start, self.by_name.get_mut(name)?))) {
                Some((start, repeat)) => {
                    repeat.is_used = true;
                    self.bytes_inserted += repeat.text.len();
                    check_size(self.bytes_inserted)?;
                    expanded.extend([start, &repeat.text]);
                    if repeat.text.ends_with('\n') {
                        text = text.strip_prefix('\n').unwrap_or(text);
                    }
                }
                None => expanded.extend([before, ">>"]),
            }
        }
        Ok(expanded + text)
    }

    /// One item, or one for each line that repetitions make of it.
    pub fn expand_list(&mut self, text: &str) -> Result<Vec<String>, Fault> {
        let expanded = self.expand(text)?;
        Ok(if expanded == text { vec![expanded] } else { expanded.split_terminator('\n').map(Into::into).collect() })
    }

    pub fn is_large(&self) -> bool {
        self.bytes_inserted > MOST_SMALL_BYTES
    }

    /// With their lines. A misspelt `<<name>>` would otherwise stay as it is, and the case test nothing.
    pub fn unused(&self) -> impl Iterator<Item = (usize, Fault)> {
        self.by_name.iter().filter(|(_, repeat)| !repeat.is_used).map(|(name, repeat)| {
            (repeat.line, (format!("nothing uses `<<{name}>>`"), "write it in the program or in a value".to_owned()))
        })
    }
}

fn parts(value: &str) -> Option<(&str, (u32, u32), String)> {
    let (name, rest) = value.split_once(' ')?;
    let (count, text) = rest.trim_start().split_once(' ')?;
    let range = match count.split_once("..") {
        Some((first, last)) => (first.parse().ok()?, last.parse().ok()?),
        None => (1, count.parse().ok().filter(|count| *count > 0)?),
    };
    let text: String = serde_json::from_str(text).ok()?;
    let is_name = name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'));
    (is_name && !text.is_empty()).then_some((name, range, text))
}

fn check_size(bytes: usize) -> Result<(), Fault> {
    if bytes > MOST_BYTES {
        return fault(format!("the case's repeats make more than {} MiB", MOST_BYTES >> 20), "repeat less");
    }
    Ok(())
}
