//! A case: a program, its surroundings and what it must do.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;
use strum::{Display, EnumString, VariantNames};

use super::rule::Level;

#[derive(Debug, Clone)]
pub struct Case {
    pub name: String,
    /// From the suite's folder.
    pub path: String,
    pub description: String,
    pub rules: Vec<String>,
    pub uses: Vec<String>,
    pub level: Level,
    pub setup: Setup,
    pub expectation: Expectation,
    pub lines: Lines,
    pub brief: Brief,
}

/// A case as reports show it: as it is written, however large it is when run.
#[derive(Debug, Clone, Default)]
pub struct Brief {
    pub program: String,
    /// What else the program is given, in the words of a case file.
    pub given: Vec<String>,
}

impl Case {
    /// The ids in `rule` and `uses`.
    pub fn cited(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().chain(&self.uses).map(String::as_str)
    }
}

/// Where things stand in the case's file.
#[derive(Debug, Clone, Copy, Default)]
pub struct Lines {
    pub marker: usize,
    pub rule: usize,
    pub uses: usize,
}

/// Everything that an implementation is given.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Setup {
    /// With LF endings; see `program_file`.
    pub program: String,
    pub source: Vec<SourceForm>,
    pub args: Vec<String>,
    pub stdin: String,
    pub files: Vec<String>,
    pub dirs: Vec<String>,
    pub needs: Vec<Need>,
    /// In place of `stdin`. Standard input then stays open.
    pub conversation: Vec<Turn>,
    pub links: Vec<Link>,
    /// Without it, a case that needs `home` has the working directory as its home.
    pub home: Option<Home>,
    /// Where in its folder the program starts, if not at the top.
    pub start: Option<String>,
    pub env: BTreeMap<String, String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Turn {
    /// Wait until stdout has this, after what was last awaited.
    Await(String),
    Send(String),
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct Link {
    pub path: String,
    /// From the link's own folder.
    pub target: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Home {
    Unset,
    Empty,
    /// From the working directory.
    Path(String),
}

impl Setup {
    /// The locale that it sets, if any.
    pub fn locale(&self) -> Option<&str> {
        let is_locale = |name: &str| name.starts_with("LC_") || name == "LANG";
        self.env.iter().find(|(name, _)| is_locale(name)).map(|(_, value)| &**value)
    }

    pub fn of_program(program: impl Into<String>) -> Self {
        Self { program: program.into(), ..Self::default() }
    }

    /// Of all that is laid out in the working directory.
    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.dirs.iter().chain(&self.files).chain(self.links.iter().map(|link| &link.path)).map(String::as_str)
    }

    /// The program as it is written for the implementation.
    pub fn program_file(&self) -> String {
        let has = |form| self.source.contains(&form);
        let mut text = self.program.as_str();
        if has(SourceForm::NoFinalNewline) {
            text = text.strip_suffix('\n').unwrap_or(text);
        }
        let ending = if has(SourceForm::Crlf) {
            "\r\n"
        } else if has(SourceForm::Cr) {
            "\r"
        } else {
            "\n"
        };
        format!("{}{}", if has(SourceForm::Bom) { "\u{feff}" } else { "" }, text.replace('\n', ending))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum SourceForm {
    Crlf,
    Cr,
    Bom,
    NoFinalNewline,
}

/// What a case asks of the host.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Display, EnumString, VariantNames, Serialize)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
pub enum Need {
    Stdin,
    Fs,
    Home,
    Time,
    Terminal,
    CustomCommands,
    ExternalCommands,
    Conversation,
    Links,
    OtherHome,
    Environment,
    Large,
    PosixPaths,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expectation {
    pub stdout: Output,
    pub stderr: Option<Output>,
    pub exit: Exit,
    pub error: Option<ErrorReport>,
    /// Whether no command fails, so that nothing but an error can print what looks like a report.
    pub is_any_report_an_error: bool,
    pub min_milliseconds: u64,
}

impl Expectation {
    /// That a program prints this and succeeds.
    pub fn of_output(stdout: Output) -> Self {
        Self {
            stdout,
            stderr: None,
            exit: Exit::Code(0),
            error: None,
            is_any_report_an_error: false,
            min_milliseconds: 0,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Output {
    Exact(String),
    /// With `[..]` and `[CWD]`.
    Like(String),
    Contains(Vec<String>),
    /// A regular expression.
    Matches(String),
}

impl Output {
    pub fn has_words_on_each_line(&self) -> bool {
        match self {
            Self::Like(pattern) => pattern.lines().all(|line| line.replace("[..]", "").contains(char::is_alphanumeric)),
            other => !matches!(other, Self::Matches(_)),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Exact(text) | Self::Like(text) | Self::Matches(text) => text.len(),
            Self::Contains(texts) => texts.iter().map(String::len).sum(),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Exit {
    Nonzero,
    #[serde(untagged)]
    Code(u8),
}

impl Exit {
    pub fn is_exactly(self, status: i32) -> bool {
        matches!(self, Self::Code(code) if i32::from(code) == status)
    }
}

impl fmt::Display for Exit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nonzero => write!(f, "nonzero"),
            Self::Code(code) => write!(f, "{code}"),
        }
    }
}

/// A line that stderr must have.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct ErrorReport {
    pub line: usize,
    pub message: Option<String>,
}
