//! Lines that are one token away from right. The oracle keeps those that have a syntax error.

use super::{Generator, words};
use crate::fuzz::tree::{Expression, Kind, Statement};

const SIMPLE_LINES: [&str; 9] = [
    "var a = 1",
    "var a = 1 + 2",
    "var a = ( 1 < 2 ) && ! false",
    "var a = \"owl\" == null",
    "label a",
    "goto a",
    "exit 0",
    "break",
    "continue",
];
const HEADERS: [&str; 6] = ["if 1 == 1", "while false", "for i in 1 to 2", "for i in 1 to 2", "else", "else if true"];
const STRAY_TOKENS: [&str; 22] = [
    "(", ")", "()", "=", "!", "-", "+", "&&", ",", ";", ":", ".", "{", "}", "\\", "\"", "1", "a", "if", "end", "then",
    "$?",
];
/// What other languages write for a token.
const FOREIGN_TOKENS: [(&str, &[&str]); 9] = [
    ("=", &["==", ":=", "+=", ":"]),
    ("==", &["=", "===", "!==", "<>", "is"]),
    ("<", &["=<", "<<", "< =", "lt"]),
    ("+", &["++", "**", "..", "^"]),
    ("&&", &["&", "and", "|", "& &"]),
    ("!", &["not", "-"]),
    ("in", &["=", "of", "from", ":"]),
    ("to", &["..", ",", "until", "TO"]),
    ("a", &["a.b", "a, b", "'a'", "a:"]),
];

impl Generator<'_> {
    pub fn slip(&mut self) -> Vec<Statement> {
        let is_header = self.chance(45);
        let line = if is_header { self.pick(&HEADERS) } else { self.pick(&SIMPLE_LINES) };
        let mut slip = Statement::from(Kind::Slip(self.spoiled(line.split(' ').collect(), is_header)));
        slip.body.extend(is_header.then(|| self.marker()));
        // Its place must not be an error too.
        let never = || Expression::Constant("false");
        match line.split(' ').next() {
            Some("else") => vec![Kind::If(never()).over(vec![self.marker()]), slip],
            Some("break" | "continue") => vec![Kind::While(never()).over(vec![slip])],
            _ => vec![slip],
        }
    }

    /// The first token stays, so that no other word becomes a command, and a header's body is no second error.
    fn spoiled(&mut self, mut tokens: Vec<&'static str>, is_header: bool) -> Vec<&'static str> {
        let at = self.rng.u32(1..=tokens.len() as u32) as usize;
        let foreign = |(at, token): (usize, &&str)| Some((at, FOREIGN_TOKENS.iter().find(|(own, _)| own == token)?.1));
        let foreign: Vec<_> = tokens.iter().enumerate().filter_map(foreign).collect();
        match self.rng.u32(..10) {
            0..3 if !foreign.is_empty() => {
                let (at, others) = self.pick(&foreign);
                tokens[at] = self.pick(others);
            }
            3 | 4 => {
                tokens.truncate(at);
                tokens.extend(self.chance(60).then_some("#note"));
            }
            5 if at < tokens.len() => _ = tokens.remove(at),
            6 | 7 => {
                let at = self.pick(&[usize::from(is_header), at, tokens.len()]);
                tokens.insert(at, self.pick(&words::ODD_BLANKS));
            }
            _ if self.chance(25) => tokens.insert(at, tokens[at - 1]),
            _ => tokens.insert(at, self.pick(&STRAY_TOKENS)),
        }
        tokens
    }
}
