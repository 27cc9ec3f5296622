//! What a launcher prints by itself, such as `Picked up JAVA_TOOL_OPTIONS`, with times and ids that differ on each run.

use bstr::ByteSlice;

use crate::running::Outcome;
use crate::suite::case::{Expectation, Output};
use crate::text::count;
use crate::verdict::diff::excerpt;
use crate::verdict::{REPORT_START, judge};

/// The lines that are on stderr even for the simplest case.
pub struct Banner(Vec<Vec<u8>>);

/// More is a trace of the program, and no banner.
const MOST_LINES: usize = 200;

impl Banner {
    /// From a run of the simplest case, if that passes and says nothing of stderr.
    pub fn of(expected: &Expectation, outcome: &Outcome) -> Self {
        let is_telling = expected.stderr.is_none() && expected.error.is_none() && judge(expected, outcome).is_none();
        let stderr = if is_telling { &outcome.stderr[..] } else { b"" };
        // An error's report is the implementation's own, and never a launcher's.
        let lines = stderr.lines_with_terminator().filter(|line| !line.starts_with(REPORT_START.as_bytes()));
        Self(lines.take(MOST_LINES).map(<[u8]>::to_vec).collect())
    }

    pub fn remark(&self) -> Option<String> {
        let (first, lines) = (excerpt(self.0.first()?).concat(), count(self.0.len(), "line"));
        Some(format!(
            "Not held against any case: {lines} on stderr that even the simplest case prints, starting \"{first}\"."
        ))
    }

    /// Each line excuses one line, so what the program adds is still there, even if it looks the same. Gives
    /// whether there is a banner.
    pub fn remove_from(&self, stderr: &mut Vec<u8>) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let mut unseen: Vec<Vec<u8>> = self.0.iter().map(|line| shape(line)).collect();
        let is_programs = |line: &&[u8]| {
            let shape = shape(line);
            unseen.iter().position(|known| is_alike(known, &shape)).map(|index| unseen.remove(index)).is_none()
        };
        *stderr = bstr::concat(stderr.lines_with_terminator().filter(is_programs));
        true
    }
}

/// One word of several may differ, as a container's random name does.
fn is_alike(one: &[u8], other: &[u8]) -> bool {
    let [ours, theirs] = [one, other].map(|line| line.fields_with(char::is_whitespace).collect::<Vec<_>>());
    let differing = ours.iter().zip(&theirs).filter(|(ours, theirs)| ours != theirs).count();
    one == other || (ours.len() == theirs.len() && ours.len() > 1 && differing == 1)
}

/// What can still be expected of a start that also tells of its build, on either stream.
pub fn amid_noise(expected: &Expectation) -> Expectation {
    let texts = match &expected.stdout {
        Output::Exact(text) => vec![text.clone()],
        Output::Contains(texts) => texts.clone(),
        Output::Like(_) | Output::Matches(_) => Vec::new(),
    };
    Expectation { stdout: Output::Contains(texts), stderr: None, ..expected.clone() }
}

/// The text with `0` for each word that has a digit in it.
pub fn shape(text: &[u8]) -> Vec<u8> {
    let words = text.chunk_by(|one, next| one.is_ascii_alphanumeric() == next.is_ascii_alphanumeric());
    bstr::concat(words.map(|word| if word.iter().any(u8::is_ascii_digit) { b"0" } else { word }))
}
