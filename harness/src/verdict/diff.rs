//! Differences between outputs, made visible and cut to a size that can be read.

use bstr::ByteSlice;
use serde::{Deserialize, Serialize};
use similar::{Algorithm, ChangeTag, DiffTag, capture_diff_slices, group_diff_ops};

use crate::text::visible;

const CONTEXT: usize = 3;
/// Only this many lines are compared, from the first that differs: a diff's cost grows with their square.
const LINES_COMPARED: usize = 200;
const LINES_SHOWN: usize = 30;
const LINES_IN_EXCERPT: usize = 8;
const BYTES_SHOWN: usize = 400;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Diff {
    pub stream: String,
    /// Each starts with `-` (expected), `+` (actual), a space (both) or `\` (a remark).
    pub lines: Vec<String>,
}

impl Diff {
    pub fn new<'a>(stream: &str, expected: &'a [u8], actual: &'a [u8]) -> Self {
        let pairs = || expected.lines_with_terminator().zip(actual.lines_with_terminator());
        let same = pairs().take_while(|(left, right)| left == right).count();
        let skipped = same.saturating_sub(CONTEXT);
        let window =
            |bytes: &'a [u8]| bytes.lines_with_terminator().skip(skipped).take(LINES_COMPARED).collect::<Vec<_>>();
        let (old, new) = (window(expected), window(actual));
        let mut is_cut = old.len().max(new.len()) == LINES_COMPARED;
        let mut operations = capture_diff_slices(Algorithm::Myers, &old, &new);
        // An extra line pushes another out of the window, and that is no difference.
        if is_cut && operations.iter().rev().skip(1).any(|operation| operation.tag() != DiffTag::Equal) {
            operations.pop_if(|operation| operation.tag() != DiffTag::Equal);
        }

        let mut lines = Vec::new();
        for (index, group) in group_diff_ops(operations, CONTEXT).iter().enumerate() {
            if index > 0 || skipped > 0 {
                lines.push(format!("\\ from line {}", skipped + group[0].old_range().start + 1));
            }
            for operation in group {
                // Each side of a long replacement gets its share of the room.
                let mut shown = [0, 0];
                for change in operation.iter_changes(&old, &new) {
                    let side = usize::from(change.tag() == ChangeTag::Insert);
                    shown[side] += 1;
                    if shown[side] > LINES_SHOWN / 3 {
                        is_cut = true;
                        continue;
                    }
                    let (line, ended) =
                        change.value().strip_suffix(b"\n").map_or((change.value(), false), |line| (line, true));
                    // Long lines are cut so that their first difference from the other side stays in view.
                    let others = if side == 0 { &new[operation.new_range()] } else { &old[operation.old_range()] };
                    let alike = |other: &&[u8]| line.iter().zip(*other).take_while(|(a, b)| a == b).count();
                    let column = others.iter().filter(|_| change.tag() != ChangeTag::Equal).map(alike).max();
                    lines.push(format!("{} {}", change.tag(), around(line, column.unwrap_or(0))));
                    lines.extend((!ended).then(|| "\\ no line feed at the end".to_owned()));
                }
            }
        }
        if is_cut || lines.len() > LINES_SHOWN {
            lines.truncate(LINES_SHOWN);
            lines.push(format!("\\ cut short: expected {} bytes, got {}", expected.len(), actual.len()));
        }
        Self { stream: stream.to_owned(), lines }
    }
}

/// The first lines of a stream.
pub fn excerpt(bytes: &[u8]) -> Vec<String> {
    let mut lines = bytes.lines_with_terminator().map(|line| around(line.strip_suffix(b"\n").unwrap_or(line), 0));
    let mut shown: Vec<String> = lines.by_ref().take(LINES_IN_EXCERPT).collect();
    shown.extend(lines.next().map(|_| format!("... ({} bytes in all)", bytes.len())));
    shown
}

/// The line, or if it is long the part around a byte of it.
fn around(line: &[u8], column: usize) -> String {
    let character_start = |offset: usize| {
        let is_start = |index: &usize| line.get(*index).is_none_or(|byte| byte & 0xc0 != 0x80);
        (offset.saturating_sub(3)..=offset).rev().find(is_start).unwrap_or(offset)
    };
    let start = if line.len() > BYTES_SHOWN { column.min(line.len()).saturating_sub(BYTES_SHOWN / 2) } else { 0 };
    let (start, end) = (character_start(start), character_start(line.len().min(start + BYTES_SHOWN)));
    let dots = |is_cut| if is_cut { "..." } else { "" };
    format!("{}{}{}", dots(start > 0), visible(&line[start..end]), dots(end < line.len()))
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    fn diff(expected: &str, actual: &str) -> Vec<String> {
        Diff::new("stdout", expected.as_bytes(), actual.as_bytes()).lines
    }

    #[test]
    fn line_endings_show() {
        assert_eq!(diff("a\nb\n", "a\r\nb"), ["- a", "- b", "+ a<CR>", "+ b", "\\ no line feed at the end"]);
    }

    #[test]
    fn a_late_difference_is_found() {
        let same = "x\n".repeat(1000);
        assert_eq!(
            diff(&format!("{same}a\n"), &format!("{same}b\n")),
            ["\\ from line 998", "  x", "  x", "  x", "- a", "+ b"]
        );
    }

    #[test]
    fn a_long_line_is_cut_around_its_difference() {
        let same = "é".repeat(5000);
        let lines = diff(&format!("{same}A{same}\n"), &format!("{same}B{same}\n"));
        assert!(lines[0].contains("éAé") && lines[1].contains("éBé"), "{lines:?}");
        assert!(lines.iter().all(|line| line.len() < 500 && !line.contains("0x")), "{lines:?}");
    }

    #[test]
    fn an_extra_line_does_not_hide_where_a_long_one_differs() {
        let same = "x".repeat(5000);
        let lines = diff(&format!("{same}A\n"), &format!("banner\n{same}B\n"));
        assert!(lines[0].ends_with("xA") && lines[1] == "+ banner" && lines[2].ends_with("xB"), "{lines:?}");
    }

    #[test]
    fn both_sides_of_a_long_replacement_show() {
        let lines = diff(&"a\n".repeat(500), &"b\n".repeat(500));
        assert!(lines.contains(&"- a".to_owned()) && lines.contains(&"+ b".to_owned()));
        assert_eq!(lines.last().unwrap(), "\\ cut short: expected 1000 bytes, got 1000");
    }
}
