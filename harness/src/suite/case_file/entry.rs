//! The lines under a case's description, and the forms that their values take.

use std::str::FromStr;

use regex_lite::Regex;
use strum::VariantNames;

use super::{Fault, fault};
use crate::suite::case::{ErrorReport, Link};

const BLANKS: [char; 2] = [' ', '\t'];

/// A `# key: value` line and the `# |` lines under it.
pub struct Entry<'a> {
    pub line: usize,
    pub key: &'a str,
    pub value: &'a str,
    block: String,
}

pub fn entries<'a>(lines: &[&'a str], marker: usize, faults: &mut Vec<(usize, Fault)>) -> Vec<Entry<'a>> {
    let mut entries: Vec<Entry> = Vec::new();
    for (text, line) in lines.iter().zip(1..).skip(marker + 1) {
        // Editors add and strip trailing blanks, so they never count; a JSON string can hold them.
        let text = text.trim_end_matches(BLANKS);
        if let Some(content) = text.strip_prefix("# | ").or((text == "# |").then_some("")) {
            match entries.last_mut() {
                Some(entry) if entry.value.is_empty() => entry.block.extend([content, "\n"]),
                _ => faults.push((
                    line,
                    ("a misplaced `# |` line".into(), "put it under a bare key such as `# stdout:`".into()),
                )),
            }
        } else if let Some((key, value)) = text.strip_prefix("# ").and_then(|rest| rest.split_once(':')) {
            entries.push(Entry { line, key, value: value.trim_start_matches(BLANKS), block: String::new() });
        } else if !text.is_empty() {
            let remedy = "after `#--- `, write only `# key: value` and `# | text` lines";
            faults.push((line, (format!("cannot read `{text}`"), remedy.into())));
        }
    }
    entries
}

impl Entry<'_> {
    pub fn malformed<T>(&self, wanted: &str) -> Result<T, Fault> {
        match self.value {
            "" => fault(format!("`{}` has no value", self.key), format!("write {wanted}")),
            value => fault(format!("`{}` cannot be `{value}`", self.key), format!("write {wanted}")),
        }
    }

    pub fn words(&self) -> Result<Vec<String>, Fault> {
        if self.value.is_empty() {
            return self.malformed("one or more words on this line, separated by spaces");
        }
        Ok(self.value.split_ascii_whitespace().map(str::to_owned).collect())
    }

    pub fn choices<T: FromStr + VariantNames + Ord>(&self) -> Result<Vec<T>, Fault> {
        let known = || T::VARIANTS.join(" ");
        let choose = |word: &String| {
            T::from_str(word).or_else(|_| fault(format!("unknown word `{word}`"), format!("choose from: {}", known())))
        };
        let mut choices = self.words()?.iter().map(choose).collect::<Result<Vec<T>, _>>()?;
        choices.sort();
        choices.dedup();
        Ok(choices)
    }

    pub fn number<T: FromStr>(&self, wanted: &str) -> Result<T, Fault> {
        self.value.parse().or_else(|_| self.malformed(wanted))
    }

    pub fn arguments(&self) -> Result<Vec<String>, Fault> {
        match serde_json::from_str::<Vec<String>>(self.value) {
            Ok(arguments) if !arguments.iter().any(|argument| argument.contains('\0')) => Ok(arguments),
            _ => self.malformed(r#"a JSON array of strings without NUL, such as ["a", "b c"]"#),
        }
    }

    /// A block or a JSON string.
    pub fn text(&self) -> Result<String, Fault> {
        if self.value.is_empty() {
            return Ok(self.block.clone());
        }
        serde_json::from_str(self.value).or_else(|_| self.malformed("one JSON string here, or `# | ` lines below"))
    }

    /// As `text`, or plain text on the key's line. Never empty.
    pub fn phrase(&self) -> Result<String, Fault> {
        let phrase =
            if self.value.is_empty() || self.value.starts_with('"') { self.text()? } else { self.value.to_owned() };
        if phrase.is_empty() { self.malformed("some text") } else { Ok(phrase) }
    }

    pub fn regular_expression(&self) -> Result<String, Fault> {
        match Regex::new(self.value) {
            Ok(regex) if !(regex.is_match("") && regex.is_match("\0\n\u{1}")) => Ok(self.value.to_owned()),
            Ok(_) => self.malformed("a regular expression that does not match everything"),
            Err(error) => self.malformed(&format!("a regular expression ({error})")),
        }
    }

    /// The path in its plainest spelling.
    pub fn path(&self, path: &str) -> Result<String, Fault> {
        let steps: Vec<&str> = steps(path).collect();
        if self.value.is_empty() || !is_relative(path) || steps.is_empty() || steps.contains(&"..") {
            return self.malformed("a relative path that stays inside the working directory");
        }
        Ok(steps.join("/"))
    }

    pub fn link(&self, text: &str) -> Result<Link, Fault> {
        let wanted = "`PATH -> TARGET`, with a relative target that stays inside the working directory";
        let Some((path, target)) = text.split_once(" -> ") else { return self.malformed(wanted) };
        let path = self.path(path)?;
        let descend = |depth: usize, step| if step == ".." { depth.checked_sub(1) } else { Some(depth + 1) };
        if !is_relative(target) || steps(target).try_fold(path.matches('/').count(), descend).is_none() {
            return self.malformed(wanted);
        }
        Ok(Link { path, target: target.to_owned() })
    }

    pub fn variable(&self, text: &str) -> Result<(String, String), Fault> {
        match text.split_once('=') {
            Some((name, value)) if !matches!(name, "" | "HOME" | "PWD") && !text.contains('\0') => {
                Ok((name.into(), value.into()))
            }
            _ => self.malformed("`NAME=VALUE`, for a name other than HOME and PWD, which `home` and `start` set"),
        }
    }

    pub fn error_report(&self) -> Result<ErrorReport, Fault> {
        let (place, message) = match self.value.split_once(": ") {
            Some((place, message)) => (place, Some(message.to_owned())),
            None => (self.value, None),
        };
        match place.strip_prefix("line ").and_then(|number| number.parse().ok()) {
            Some(line @ 1..) => Ok(ErrorReport { line, message }),
            _ => self.malformed("`line N` or `line N: MESSAGE`"),
        }
    }
}

fn steps(path: &str) -> impl Iterator<Item = &str> {
    path.split('/').filter(|step| !matches!(*step, "" | "."))
}

fn is_relative(path: &str) -> bool {
    !path.is_empty() && !path.starts_with('/') && !path.contains('\0')
}
