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
    character != ' ' && (character.is_whitespace() || character.width() == Some(0) || is_obeyed(character))
}

/// Controls, line separators, what reorders text, and what XML forbids.
fn is_obeyed(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// For names and commands, which must survive being pasted: as `visible`, but only for what would be obeyed.
/// What `shell_word` gives is left as it is.
pub fn inert(text: impl AsRef<str>) -> String {
    let mut shown = String::new();
    for character in text.as_ref().chars() {
        match is_obeyed(character) {
            true => shown += &visible(character.encode_utf8(&mut [0; 4])),
            false => shown.push(character),
        }
    }
    shown
}

/// As `inert`, for each line.
pub fn inert_lines(text: &str) -> String {
    text.split_terminator('\n').map(inert).collect::<Vec<_>>().join("\n")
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

/// A word that this system's shells read back unchanged.
pub fn shell_word(word: &str) -> String {
    if cfg!(windows) { windows_word(word) } else { posix_word(word) }
}

/// What a terminal would obey is spelled out for `printf`, as not every `sh` has `$'...'`.
fn posix_word(word: &str) -> String {
    if let Some(quoted) = shlex::try_quote(word).ok().filter(|_| !word.contains(is_obeyed)) {
        return quoted.into();
    }
    // A substitution drops its final line feeds, so only those need the newer form.
    let body = word.trim_end_matches('\n');
    let spell = |character: char| match is_obeyed(character) || matches!(character, '\\' | '\'' | '!') {
        true => character.to_string().bytes().map(|byte| format!("\\0{byte:03o}")).collect(),
        false => character.to_string(),
    };
    let spelled: String = body.chars().map(spell).collect();
    format!("\"$(printf %b '{spelled}')\"{}", r"$'\n'".repeat(word.len() - body.len()))
}

/// Double quotes are all that cmd and PowerShell share. Nothing hides `%NAME%` from one and `$NAME` from the other.
fn windows_word(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || r"-_./\:".contains(c)) {
        return word.to_owned();
    }
    // A program halves the backslashes that stand before a quote.
    let guard = |part: &str| format!("\"{part}{}\"", &part[part.trim_end_matches('\\').len()..]);
    word.split('"').map(guard).collect()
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
    fn only_what_is_obeyed_is_made_inert() {
        assert_eq!(inert("दुनिया 👩\u{200d}💻\u{a0} "), "दुनिया 👩\u{200d}💻\u{a0} ");
        assert_eq!(inert("a\x1b\t\u{9b}\u{202e}"), "a<ESC><TAB><U+009B><U+202E>");
    }

    #[test]
    #[cfg(unix)]
    fn a_shell_reads_a_shown_word_back() {
        let words = ["", "दुनिया 👩\u{200d}💻  ", "it's $(a) *", "-a\x1b1\t\r\u{202e}'\\n%s!\"$x", "a\nb"];
        for (shell, word) in words.map(|word| ("sh", word)).into_iter().chain([("bash", "a\n\n")]) {
            let line = inert(format!("printf '[%s]' {}", shell_word(word)));
            let read = std::process::Command::new(shell).args(["-c", &line]).output().unwrap().stdout;
            assert_eq!(String::from_utf8(read).unwrap(), format!("[{word}]"), "{line}");
        }
    }

    #[test]
    fn on_windows_words_get_double_quotes() {
        let words = [r"C:\a\b.exe", "", "py it's.py", "a&b", r"my dir\", r#"py "a b\" c"#];
        let quoted = [r"C:\a\b.exe", r#""""#, r#""py it's.py""#, r#""a&b""#, r#""my dir\\""#, r#""py ""a b\\"" c""#];
        assert_eq!(words.map(windows_word), quoted);
    }

    #[test]
    fn showing_twice_changes_nothing() {
        let once = visible(b"\x07 \xfe \t ");
        assert_eq!(visible(&once), once);
    }
}
