//! Something wrong in a suite's files.

use std::path::{MAIN_SEPARATOR, Path};

use crate::text::visible;

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Problem {
    /// From the suite's folder.
    pub path: String,
    pub line: usize,
    pub message: String,
    /// How to mend it.
    pub remedy: String,
}

impl Problem {
    pub fn new(path: &str, line: usize, message: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { path: path.to_owned(), line, message: message.into(), remedy: remedy.into() }
    }

    /// The file's path from the working directory, given the suite's folder. GitHub wants `/` on every system.
    pub fn file(&self, folder: Option<&Path>) -> String {
        let path = folder.unwrap_or(Path::new("")).join(&self.path);
        path.strip_prefix(".").unwrap_or(&path).display().to_string().replace(MAIN_SEPARATOR, "/")
    }

    pub fn describe(&self, folder: Option<&Path>) -> String {
        let [file, message, remedy] = [&self.file(folder), &self.message, &self.remedy].map(visible);
        format!("{file}:{}: {message}\n    fix: {remedy}", self.line)
    }
}
