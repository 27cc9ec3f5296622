//! `stdout-like` patterns: `[..]` is any text within a line, and `[CWD]` the working directory.

use bstr::ByteSlice;

pub fn matches(pattern: &str, actual: &[u8], directory: &str) -> bool {
    let mut lines = actual.split_str("\n");
    pattern.split('\n').all(|pattern| lines.next().is_some_and(|line| line_matches(pattern, line, directory)))
        && lines.next().is_none()
}

/// The pattern with each line that matches replaced by the actual one, so that a diff shows only real differences.
pub fn fill_in(pattern: &str, actual: &[u8], directory: &str) -> Vec<u8> {
    let mut lines = actual.split_str("\n");
    let fill = |pattern: &str| match lines.next() {
        Some(line) if !line.is_empty() && line_matches(pattern, line, directory) => line.to_vec(),
        _ => pattern.replace("[CWD]", directory).into_bytes(),
    };
    bstr::join("\n", pattern.split('\n').map(fill))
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
    use super::matches;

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
        assert!(matches("[CWD]/a", b"/x[..]/a", "/x[..]"));
        assert!(!matches("[CWD]/a", b"/xyz/a", "/x[..]"));
    }
}
