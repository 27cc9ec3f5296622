//! How much GitHub shows of what one step of a job reports.

use crate::text::count;

pub const MOST_ANNOTATIONS: usize = 10;

// A step's summary may have 1 MiB, and five suites fit in that.
pub const BYTES_OF_PROBLEMS: usize = 48 << 10;
pub const BYTES_OF_CHANGES: usize = 128 << 10;

const LONGEST_LINE: usize = 1000;

pub fn clipped(line: &str) -> String {
    line.char_indices().nth(LONGEST_LINE).map_or_else(|| line.to_owned(), |(end, _)| format!("{}…", &line[..end]))
}

/// As many of the first items as fit.
pub fn fitting(items: impl Iterator<Item = String>, bytes: usize) -> Vec<String> {
    let mut used = 0;
    let fits = |item: &String| {
        used += item.len();
        used <= bytes
    };
    items.take_while(fits).collect()
}

/// Points to what there was no room for.
pub fn rest(number: usize, noun: &str) -> Option<String> {
    (number > 0).then(|| format!("{} did not fit here. The log of dash-conform check lists all.", count(number, noun)))
}
