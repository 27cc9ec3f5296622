//! `stdout-like` patterns: `[..]` is any text within a line, and `[CWD]` the working directory.

use std::path::MAIN_SEPARATOR_STR;

use bstr::ByteSlice;

/// Around the first line that does not match. It is more than a diff compares, and the cost grows with its square.
const LINES_ALIGNED: usize = 320;

pub fn matches(pattern: &str, actual: &[u8], directory: &str) -> bool {
    let pattern = with_separator(pattern, MAIN_SEPARATOR_STR);
    let mut lines = actual.split_str("\n");
    pattern.split('\n').all(|pattern| lines.next().is_some_and(|line| line_matches(pattern, line, directory)))
        && lines.next().is_none()
}

/// The pattern with each line that matches replaced by the actual one, so that a diff shows only real differences.
pub fn fill_in(pattern: &str, actual: &[u8], directory: &str) -> Vec<u8> {
    let pattern = with_separator(pattern, MAIN_SEPARATOR_STR);
    let patterns: Vec<&str> = pattern.split_terminator('\n').collect();
    let lines = actual.lines_with_terminator().map(|line| line.strip_suffix(b"\n").unwrap_or(line));
    let lines: Vec<&[u8]> = lines.take(patterns.len() + LINES_ALIGNED).collect();
    let mut filled: Vec<Vec<u8>> = patterns.iter().map(|line| line.replace("[CWD]", directory).into_bytes()).collect();
    for (row, column) in
        align(patterns.len(), lines.len(), |row, column| line_matches(patterns[row], lines[column], directory))
    {
        filled[row] = lines[column].to_vec();
    }
    filled.extend(pattern.ends_with('\n').then(Vec::new));
    bstr::join("\n", filled)
}

/// A path that starts `[CWD]/` is written with `/` for every system. Names may hold anything, so it ends with its line.
fn with_separator(pattern: &str, separator: &str) -> String {
    let respell = |line: &str| {
        let (before, path) = line.split_at(line.find("[CWD]/").unwrap_or(line.len()));
        before.to_owned() + &path.replace('/', separator)
    };
    pattern.split_inclusive('\n').map(respell).collect()
}

/// Pairs as many rows as it can with columns that they fit, keeping the order of both. Given a choice it takes the
/// later column, as a launcher's banner comes first.
fn align(rows: usize, columns: usize, fits: impl Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    let in_step = (0..rows.min(columns)).take_while(|index| fits(*index, *index)).count();
    let start = in_step.saturating_sub(LINES_ALIGNED / 4);
    let (rows, columns) = ((rows - start).min(LINES_ALIGNED), (columns - start).min(LINES_ALIGNED));
    // The most pairs that can be made from each row and column on.
    let mut most = vec![vec![0; columns + 1]; rows + 1];
    for row in (0..rows).rev() {
        for column in (0..columns).rev() {
            let paired = most[row + 1][column + 1] + usize::from(fits(start + row, start + column));
            most[row][column] = paired.max(most[row + 1][column]).max(most[row][column + 1]);
        }
    }
    let mut pairs: Vec<(usize, usize)> = (0..start).map(|index| (index, index)).collect();
    let (mut row, mut column) = (0, 0);
    while most[row][column] > 0 {
        if most[row][column + 1] == most[row][column] && columns - column > rows - row {
            column += 1;
        } else if fits(start + row, start + column) {
            pairs.push((start + row, start + column));
            (row, column) = (row + 1, column + 1);
        } else if most[row + 1][column] == most[row][column] {
            row += 1;
        } else {
            column += 1;
        }
    }
    pairs
}

fn line_matches(pattern: &str, line: &[u8], directory: &str) -> bool {
    // Splitting first keeps a `[..]` in the directory's own name literal.
    let pieces: Vec<String> = pattern.split("[..]").map(|piece| piece.replace("[CWD]", directory)).collect();
    let [first, middle @ .., last] = &pieces[..] else { return pieces.concat().as_bytes() == line };
    let inside = line.strip_prefix(first.as_bytes()).and_then(|rest| rest.strip_suffix(last.as_bytes()));
    inside
        .and_then(|inside| middle.iter().try_fold(inside, |rest, piece| Some(&rest[rest.find(piece)? + piece.len()..])))
        .is_some()
}

#[cfg(test)]
mod tests {
    use super::super::diff::Diff;
    use super::{fill_in, matches, with_separator};

    fn diff(pattern: &str, actual: &str) -> Vec<String> {
        Diff::new("stderr", &fill_in(pattern, actual.as_bytes(), "/d"), actual.as_bytes()).lines
    }

    #[test]
    fn an_extra_or_missing_line_is_the_only_difference() {
        assert_eq!(diff("a[..]\nb[..]\n", "banner\na1\nb2\n"), ["+ banner", "  a1", "  b2"]);
        assert_eq!(diff("[..]\n", "banner\nwhy\n"), ["+ banner", "  why"]);
        assert_eq!(diff("[CWD] a[..]\nb[..]\n/d a[..]\n", "b1\n/d a2\n"), ["- /d a[..]", "  b1", "  /d a2"]);
        assert_eq!(diff("[..]\n", ""), ["- [..]"]);
        assert_eq!(diff("a[..]\n", "a1"), ["- a1", "+ a1", "\\ no line feed at the end"]);
    }

    #[test]
    fn a_long_output_stays_in_step_after_an_extra_line() {
        let numbered =
            |range: std::ops::Range<i32>, end: &str| range.map(|n| format!("{n}:{end}\n")).collect::<String>();
        let actual = numbered(0..500, "x") + "extra\n" + &numbered(500..1000, "x");
        let lines = diff(&numbered(0..1000, "[..]"), &actual);
        assert_eq!(lines.iter().filter(|line| line.starts_with(['+', '-'])).collect::<Vec<_>>(), ["+ extra"]);
    }

    #[test]
    fn a_wildcard_stays_within_its_line() {
        assert!(matches("a[..]c\n", b"a \xff c\n", ""));
        assert!(matches("[..]b[..]b[..]\n", b"bb\n", ""));
        assert!(!matches("a[..]c\n", b"a\nc\n", ""));
        assert!(!matches("ab[..]bc\n", b"abc\n", ""));
        assert!(!matches("[..]\n", b"", ""));
        assert!(!matches("[..]\n", b"a\n\n", ""));
    }

    #[test]
    fn the_directory_is_literal() {
        assert!(matches("[CWD] a", b"/x[..] a", "/x[..]"));
        assert!(!matches("[CWD] a", b"/xyz a", "/x[..]"));
    }

    #[test]
    fn only_the_path_after_the_directory_takes_the_systems_separator() {
        let pattern = "1/2 [CWD]/a b/[..]/c\n1/2\n[CWD] and/or\n[CWD]/d";
        assert_eq!(with_separator(pattern, "\\"), "1/2 [CWD]\\a b\\[..]\\c\n1/2\n[CWD] and/or\n[CWD]\\d");
    }
}
