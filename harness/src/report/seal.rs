//! A checksum at the end of a report. Only a file that still matches its own can be replaced without loss.

use bstr::ByteSlice;
use sha2::{Digest, Sha256};

const DIGITS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Seal {
    Json,
    Junit,
    Html,
    Markdown,
    Findings,
}

impl Seal {
    pub fn apply(self, text: &str) -> String {
        let body = match self {
            Self::Json => text.trim_end().trim_end_matches('}').trim_end(),
            _ => text.trim_end(),
        };
        body.to_owned() + &self.ending(body.as_bytes())
    }

    /// Whether a file is a report of this kind, as it was written.
    pub fn is_intact(self, file: &[u8]) -> bool {
        // It may have been committed, and checked out with other line endings.
        let file = file.replace("\r\n", "\n");
        let (body, ending) = file.split_at(file.len().saturating_sub(self.ending(b"").len()));
        ending == self.ending(body).as_bytes()
    }

    fn ending(self, body: &[u8]) -> String {
        // Two JSON reports that differ only in their times still do.
        let lines = body.lines().filter(|line| !is_a_time(line));
        let hash = Sha256::new().chain_update(format!("{self:?}")).chain_update(bstr::join("\n", lines));
        let checksum = &format!("{:x}", hash.finalize())[..DIGITS];
        match self {
            Self::Json => format!(",\n  \"checksum\": \"{checksum}\"\n}}\n"),
            Self::Junit | Self::Html => format!("\n<!-- checksum {checksum} -->\n"),
            // The definition of a link shows nothing, even where HTML is not allowed.
            Self::Markdown | Self::Findings => format!("\n\n[//]: # (checksum {checksum})\n"),
        }
    }
}

fn is_a_time(line: &[u8]) -> bool {
    let number = line.trim_ascii_start().strip_prefix(b"\"seconds\": ");
    number.is_some_and(|number| number.find_not_byteset("0123456789.e-,").is_none())
}
