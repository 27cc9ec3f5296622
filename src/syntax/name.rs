//! Words and names.

use crate::value::number;

pub const KEYWORDS: [&str; 10] = ["var", "if", "else", "for", "while", "label", "goto", "exit", "break", "continue"];
pub const BUILT_INS: [&str; 8] = ["echo", "print", "input", "sleep", "clear", "pwd", "cd", "ls"];

/// `name.characters`: a name may use these in any order, and so may start with a digit.
pub fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || matches!(character, '_' | '-' | '$' | '&' | '#')
}

/// The characters at the start of `text` that pass the test.
pub fn leading(text: &str, test: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|character| !test(character)).unwrap_or(text.len())]
}

/// The word that `text` starts with, or nothing.
/// `comment.token-start`: a `#` where a token would begin starts a comment, while a `#` inside a word is part of it.
pub fn leading_word(text: &str) -> &str {
    if text.starts_with('#') { "" } else { leading(text, is_name_character) }
}

pub fn is_name(text: &str) -> bool {
    // `name.exceptions`: a name is one word, which does not start with `#` and is not a number, `-` or `&&`.
    let is_exception = leading_word(text) != text || number::is_literal(text) || matches!(text, "" | "-" | "&&");
    // `name.reserved`: keywords and the three literal words are not names. Commands are not reserved.
    let is_reserved = KEYWORDS.contains(&text) || matches!(text, "true" | "false" | "null");
    !is_exception && !is_reserved
}
