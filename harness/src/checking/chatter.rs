//! What a launcher prints by itself, such as `Picked up JAVA_TOOL_OPTIONS`, with times and ids that differ on each run.

use bstr::ByteSlice;

/// The shapes of the lines that are on stderr even for the simplest case.
#[derive(Default)]
pub struct Banner(Vec<Vec<u8>>);

/// More is a trace of the program, and no banner.
const MOST_LINES: usize = 200;

impl Banner {
    pub fn of(stderr: &[u8]) -> Self {
        Self(stderr.lines_with_terminator().take(MOST_LINES).map(shape).collect())
    }

    /// Each line excuses one line, so what the program adds is still there, even if it looks the same.
    pub fn remove_from(&self, stderr: &mut Vec<u8>) {
        if self.0.is_empty() {
            return;
        }
        let mut unseen: Vec<&Vec<u8>> = self.0.iter().collect();
        let is_programs = |line: &&[u8]| {
            let shape = shape(line);
            unseen.iter().position(|known| **known == shape).map(|index| unseen.remove(index)).is_none()
        };
        *stderr = bstr::concat(stderr.lines_with_terminator().filter(is_programs));
    }
}

/// The text with `0` for each word that has a digit in it.
fn shape(text: &[u8]) -> Vec<u8> {
    let words = text.chunk_by(|one, next| one.is_ascii_alphanumeric() == next.is_ascii_alphanumeric());
    bstr::concat(words.map(|word| if word.iter().any(u8::is_ascii_digit) { b"0" } else { word }))
}

pub const NAME: &str = "<name>";

/// The shape of a reaction to a command, whatever its name. A lexer may report only the part before a hyphen.
pub fn shape_without(text: &[u8], name: &str) -> Vec<u8> {
    shape(&text.replace(name.split('-').next().unwrap_or(name), NAME))
}
