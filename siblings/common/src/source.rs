//! From a file to text.

use std::fs::File;
use std::io::{self, Read};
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
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    let text = dash_ref::decode(bytes).map_err(|error| Error::new(error.line(), error.message()))?;
    Ok(text.strip_prefix('\u{feff}').unwrap_or(&text).replace("\r\n", "\n").replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn marks_and_line_endings_change_nothing() {
        assert_eq!(decode("\u{feff}a\r\nb\r\rc\n\u{feff}".as_bytes()).unwrap(), "a\nb\n\nc\n\u{feff}");
        assert_eq!(decode(b"\xff\xfea\0\r\0\n\0").unwrap(), "a\n");
    }

    #[test]
    fn a_legacy_code_page_is_reported_with_its_line() {
        let report = decode(b"a\r\ncaf\xe9").unwrap_err().to_string();
        assert!(report.starts_with("Error on line 2: The text is not UTF-8"), "{report}");
    }

    /// If `dash_ref::decode` took more than `read` does, a long script would be cut short in silence.
    #[test]
    fn what_reading_cuts_short_is_refused() {
        let report = decode(&vec![b' '; limits::SOURCE_BYTES + 1]).unwrap_err().to_string();
        assert_eq!(report, format!("Error on line 1: The file is over the limit of {} bytes", limits::SOURCE_BYTES));
    }
}
