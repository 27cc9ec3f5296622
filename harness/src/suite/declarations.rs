//! `conformance/changes.toml`: the changes that the gate would otherwise refuse, each with its reason.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;
use toml::Spanned;

use super::files::Files;
use super::problem::Problem;
use super::rule::LineEnds;

pub const PATH: &str = "conformance/changes.toml";

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// A rule reads differently and asks the same.
    Editorial,
    /// A case expected something that its rules do not say.
    Corrected,
    /// A rule id or case name is given up for good.
    Retired,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Editorial => "editorial",
            Self::Corrected => "corrected",
            Self::Retired => "retired",
        })
    }
}

pub struct Declaration {
    pub kind: Kind,
    /// A rule id or a case name.
    pub name: String,
    /// On one line, however it was wrapped.
    pub reason: String,
    pub line: usize,
}

impl Declaration {
    /// Of the reason, in capitals and without punctuation.
    pub fn words(&self) -> Vec<String> {
        let words = self.reason.split(|character: char| !character.is_alphanumeric());
        words.filter(|word| !word.is_empty()).map(str::to_uppercase).collect()
    }

    pub fn problem(&self, message: impl Into<String>, remedy: impl Into<String>) -> Problem {
        Problem::new(PATH, self.line, message, remedy)
    }
}

/// In the order of their kinds and names. A suite need not have the file.
pub fn read(files: &Files) -> Result<Vec<Declaration>, Problem> {
    if !files.0.contains_key(PATH) {
        return Ok(Vec::new());
    }
    let text = files.text(PATH)?;
    let lines = LineEnds::of(&text);
    let tables: BTreeMap<Kind, BTreeMap<String, Spanned<String>>> = toml::from_str(&text).map_err(|error| {
        let line = lines.line_at(error.span().map_or(0, |span| span.start));
        let remedy =
            r#"under [editorial], [corrected] or [retired], give each name once, in quotes: "NAME" = "REASON""#;
        Problem::new(PATH, line, format!("cannot read the declarations: {}", error.message()), remedy)
    })?;
    let mut declarations = Vec::new();
    for (kind, table) in tables {
        declarations.extend(table.into_iter().map(|(name, reason)| Declaration {
            kind,
            name,
            reason: reason.get_ref().split_whitespace().collect::<Vec<_>>().join(" "),
            line: lines.line_at(reason.span().start),
        }));
    }
    Ok(declarations)
}
