//! Numbers to and from text.

use crate::source::WHITESPACE;

/// 2^53. Every whole number of smaller magnitude is exact.
pub const EXACT_BELOW: f64 = 9_007_199_254_740_992.0;

/// The number literal that `text` starts with.
/// `number.literal`: an optional `-`, one or more digits, and optionally a `.` with one or more digits.
/// `number.no-other-forms`: nothing else is one: no `.5`, `5.` or `+5`, no exponent, no other base and no separator.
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

/// `value.numeric-string`: a numeric string is one finite number literal, with optional whitespace around it.
pub fn from_string(text: &str) -> Option<f64> {
    let text = text.trim_matches(WHITESPACE);
    text.parse().ok().filter(|number: &f64| is_literal(text) && number.is_finite())
}

/// The number as an integer, if it is whole and exact.
pub fn as_whole(number: f64) -> Option<i64> {
    let whole = number as i64;
    (whole as f64 == number && number.abs() < EXACT_BELOW).then_some(whole)
}

pub fn with_text<T>(number: f64, use_text: impl FnOnce(&str) -> T) -> T {
    match as_whole(number) {
        // `number.text`: decimal digits, after a `-` if it is negative, and with no fraction if it is whole.
        // `number.negative-zero`: as an integer it is plain 0. It equals 0 too, so nothing can tell the two apart.
        Some(whole) => use_text(itoa::Buffer::new().format(whole)),
        None => use_text(&shortest_text(number)),
    }
}

/// `number.shortest`: the fewest digits that read back as the same number; of several the closest, and of two equally
/// close the even one.
/// `number.no-exponent`: however large or small the number, zeros fill the way to the point, as `to_string` has it.
fn shortest_text(number: f64) -> String {
    let shortest = number.to_string();
    let Some((_, fraction)) = shortest.split_once('.') else { return shortest };
    // `to_string` rounds a tie up. Asking for as many places rounds it to even.
    let closest = format!("{number:.*}", fraction.len());
    if closest.parse() == Ok(number) { closest } else { shortest }
}
