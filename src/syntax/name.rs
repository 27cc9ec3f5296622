//! Words and names.

use crate::value::number;

pub const KEYWORDS: [&str; 10] = ["var", "if", "else", "for", "while", "label", "goto", "exit", "break", "continue"];

/// `name.characters`
pub fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '-' | '$' | '&' | '#')
}

/// The characters at the start of `text` that pass the test.
pub fn leading(text: &str, test: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|character| !test(character)).unwrap_or(text.len())]
}

/// The word that `text` starts with, or nothing. A `#` there starts a comment instead (`comment.token-start`).
pub fn leading_word(text: &str) -> &str {
    if text.starts_with('#') { "" } else { leading(text, is_name_character) }
}

/// `name.exceptions`, `name.reserved`
pub fn is_name(text: &str) -> bool {
    leading_word(text) == text
        && !matches!(text, "" | "-" | "&&" | "true" | "false" | "null")
        && !KEYWORDS.contains(&text)
        && !number::is_literal(text)
}
