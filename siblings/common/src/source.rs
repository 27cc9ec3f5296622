//! From a file to text.

use std::fs::File;
use std::io::{self, Read};
use std::iter;
use std::path::Path;

use crate::{Error, limits};

/// Reads a file, or standard input for `-`. It stops one byte past the limit, which `decode` then reports.
pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    reader.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The text with no byte-order mark, and LF for each CRLF or CR.
pub fn decode(bytes: Vec<u8>) -> Result<String, Error> {
    if bytes.len() <= limits::SOURCE_BYTES && is_unmarked_utf16(&bytes) {
        return Err(Error::new(1, "The text has NUL bytes, as UTF-16 with no byte-order mark does; save it as UTF-8"));
    }
    let text = dash_ref::decode(&bytes).map_err(|error| Error::new(error.line(), error.message()))?;
    Ok(text.strip_prefix('\u{feff}').unwrap_or(&text).replace("\r\n", "\n").replace('\r', "\n"))
}

/// ASCII in UTF-16 is valid UTF-8, and a string may hold a NUL, so what tells is a NUL where no script has one.
fn is_unmarked_utf16(bytes: &[u8]) -> bool {
    match bytes {
        [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [0, 0, 0xfe, 0xff, ..] => false,
        [0, ..] | [_, 0] | [_, 0, .., 0] => true,
        _ => bytes.contains(&0) && str::from_utf8(bytes).is_err(),
    }
}

/// The statements that `next` parses, once a copy of it has read them all without an error.
///
/// Parsing twice keeps one statement in memory at a time, where the whole tree could be a hundred times the text.
pub fn parse_first<T>(
    mut next: impl FnMut() -> Result<Option<T>, Error> + Clone,
) -> Result<impl Iterator<Item = Result<T, Error>>, Error> {
    let mut trial = next.clone();
    while trial()?.is_some() {}
    Ok(iter::from_fn(move || next().transpose()))
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn marks_and_line_endings_change_nothing() {
        assert_eq!(decode("\u{feff}a\r\nb\r\rc\n\u{feff}".into()).unwrap(), "a\nb\n\nc\n\u{feff}");
        assert_eq!(decode(b"\xff\xfea\0\r\0\n\0".into()).unwrap(), "a\n");
    }

    #[test]
    fn a_legacy_code_page_is_reported_with_its_line() {
        let report = decode(b"a\r\ncaf\xe9".into()).unwrap_err().to_string();
        assert!(report.starts_with("Error on line 2: The text is not UTF-8"), "{report}");
    }

    #[test]
    fn utf16_with_no_mark_is_named() {
        for text in ["a", "echo a", "echo é\r\n", "'€'", "€ é"] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let report = decode(text.encode_utf16().flat_map(order).collect()).unwrap_err().to_string();
                assert!(report.contains("UTF-16 with no byte-order mark"), "{text}: {report}");
            }
        }
    }

    #[test]
    fn a_string_may_hold_a_nul() {
        assert_eq!(decode("'\0\0'\n".into()).unwrap(), "'\0\0'\n");
    }

    /// If `dash_ref::decode` took more than `read` does, a long script would be cut short in silence.
    #[test]
    fn what_reading_cuts_short_is_refused() {
        let report = decode(vec![b' '; limits::SOURCE_BYTES + 1]).unwrap_err().to_string();
        assert_eq!(report, format!("Error on line 1: The file is over the limit of {} bytes", limits::SOURCE_BYTES));
    }
}
