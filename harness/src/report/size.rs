//! Keeping a report within a size, and saying what that cut.

use crate::text::count;

const CHARACTERS_IN_A_LINE: usize = 400;

/// The start of a long line.
pub fn clip(line: &str) -> String {
    match line.char_indices().nth(CHARACTERS_IN_A_LINE) {
        Some((end, _)) => format!("{}... ({} bytes in all)", &line[..end], line.len()),
        None => line.to_owned(),
    }
}

pub fn first_lines(lines: impl Iterator<Item = String>, total: usize, most: usize) -> Vec<String> {
    lines.take(most).chain((total > most).then(|| format!("... ({total} lines in all)"))).collect()
}

/// Bytes that are still free.
pub struct Room(pub usize);

impl Room {
    /// Whether that many were free.
    pub fn take(&mut self, bytes: usize) -> bool {
        self.0.checked_sub(bytes).map(|left| self.0 = left).is_some()
    }
}

/// The pieces that fit in `room` bytes with a blank line after each, and a sentence about the others.
pub fn fit(pieces: impl Iterator<Item = String>, room: usize, noun: &str) -> (Vec<String>, Option<String>) {
    let (mut room, mut cut) = (Room(room), 0);
    let kept = pieces.filter(|piece| {
        let fits = room.take(piece.len() + 2);
        cut += usize::from(!fits);
        fits
    });
    (kept.collect(), left_out(cut, noun))
}

pub fn left_out(number: usize, noun: &str) -> Option<String> {
    (number > 0).then(|| format!("Left out to keep this report small: {}. See the JSON report.", count(number, noun)))
}
