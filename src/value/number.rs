//! Numbers to and from text.

use crate::source::WHITESPACE;

/// 2^53. Every whole number of smaller magnitude is exact.
pub const EXACT_BELOW: f64 = 9_007_199_254_740_992.0;

/// The number literal that `text` starts with (`number.literal`, `number.no-other-forms`).
pub fn leading_literal(text: &str) -> Option<&str> {
    fn after_digits(text: &str) -> Option<&str> {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
        (rest.len() < text.len()).then_some(rest)
    }
    let after_whole = after_digits(text.strip_prefix('-').unwrap_or(text))?;
    let rest = after_whole.strip_prefix('.').and_then(after_digits).unwrap_or(after_whole);
    Some(&text[..text.len() - rest.len()])
}

pub fn is_literal(text: &str) -> bool {
    leading_literal(text) == Some(text)
}

/// `value.numeric-string`
pub fn from_string(text: &str) -> Option<f64> {
    let text = text.trim_matches(WHITESPACE);
    text.parse().ok().filter(|number: &f64| is_literal(text) && number.is_finite())
}

/// The number as an integer, if it is whole and exact.
#[inline]
pub fn as_whole(number: f64) -> Option<i64> {
    let whole = number as i64;
    (whole as f64 == number && number.abs() < EXACT_BELOW).then_some(whole)
}

pub fn with_text<T>(number: f64, use_text: impl FnOnce(&str) -> T) -> T {
    match as_whole(number) {
        Some(whole) => use_text(itoa::Buffer::new().format(whole)), // `number.text`, `number.negative-zero`
        None => use_text(&shortest_text(number)),
    }
}

/// `number.shortest`. The standard library's digits will not do: it rounds a tie up, not to even.
fn shortest_text(number: f64) -> String {
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let mut buffer = ryu::Buffer::new();
    let text = buffer.format_finite(number.abs());
    let Some((mantissa, exponent)) = text.split_once('e') else {
        return format!("{sign}{}", text.trim_end_matches(".0"));
    };
    // `number.no-exponent`. Ryu writes one only when the point lies outside the digits.
    let digits = mantissa.replace('.', "");
    let places: usize = exponent.trim_start_matches('-').parse().expect("an exponent is a whole number");
    if exponent.starts_with('-') {
        format!("{sign}0.{}{digits}", "0".repeat(places - 1))
    } else {
        format!("{sign}{digits:0<width$}", width = places + 1)
    }
}
