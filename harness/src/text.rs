//! Reading text as people save it, and showing text that may hold anything.

use std::fmt::Write;
use std::path::Path;

use anyhow::anyhow;
use unicode_width::UnicodeWidthChar;

/// Decodes a file. A byte-order mark, UTF-16 and the kind of line ending make no difference to the result.
pub fn decode(bytes: &[u8]) -> Result<String, dash_ref::Error> {
    let text = dash_ref::decode(bytes)?;
    Ok(text.strip_prefix('\u{feff}').unwrap_or(&text).replace("\r\n", "\n").replace('\r', "\n"))
}

/// As `decode`, with an error that names the file and the line.
pub fn decode_file(path: &Path, bytes: &[u8]) -> anyhow::Result<String> {
    decode(bytes).map_err(|error| anyhow!("{}:{}: {}", path.display(), error.line(), error.message()))
}

/// One line, with a name in place of everything that cannot be seen or that a terminal or parser would obey.
pub fn visible(bytes: impl AsRef<[u8]>) -> String {
    let mut shown = String::new();
    for chunk in bytes.as_ref().utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\t' => shown.push_str("<TAB>"),
                '\n' => shown.push_str("<LF>"),
                '\r' => shown.push_str("<CR>"),
                '\x1b' => shown.push_str("<ESC>"),
                _ if is_invisible(character) => _ = write!(shown, "<U+{:04X}>", u32::from(character)),
                _ => shown.push(character),
            }
        }
        for byte in chunk.invalid() {
            _ = write!(shown, "<0x{byte:02X}>");
        }
    }
    let trailing_spaces = shown.len() - shown.trim_end_matches(' ').len();
    shown.truncate(shown.len() - trailing_spaces);
    shown + &"·".repeat(trailing_spaces)
}

fn is_invisible(character: char) -> bool {
    character != ' '
        && (character.is_whitespace()
            || character.is_control()
            || character.width() == Some(0)
            || matches!(character, '\u{fffe}' | '\u{ffff}'))
}

/// As `visible`, for each line.
pub fn visible_lines(text: &str) -> String {
    text.split_terminator('\n').map(visible).collect::<Vec<_>>().join("\n")
}

/// The candidate that `wanted` is most likely a slip for.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted: String = wanted.to_lowercase().chars().take(200).collect();
    candidates.into_iter().min_by_key(|candidate| strsim::osa_distance(&wanted, candidate))
}

/// `1 case`, `2 cases`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A word that a POSIX shell reads back unchanged.
pub fn shell_word(word: &str) -> String {
    shlex::try_quote(word).map_or_else(|_| visible(word), Into::into)
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn invisible_things_get_names() {
        assert_eq!(visible(b"a\t\r\x1b\0\xff b  "), "a<TAB><CR><ESC><U+0000><0xFF> b··");
        assert_eq!(visible("é e\u{301}\u{a0}\u{202e}\u{ffff}語"), "é e<U+0301><U+00A0><U+202E><U+FFFF>語");
    }

    #[test]
    fn showing_twice_changes_nothing() {
        let once = visible(b"\x07 \xfe \t ");
        assert_eq!(visible(&once), once);
    }
}
