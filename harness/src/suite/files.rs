//! A suite's files, from a folder or from the binary itself.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use super::problem::Problem;
use crate::text;

const BUILT_IN: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/suite.rs"));

/// Contents by path. A path starts with `spec/` or `conformance/`, and always uses `/`.
pub struct Files(pub BTreeMap<String, Cow<'static, [u8]>>);

impl Files {
    pub fn load(folder: Option<&Path>) -> Result<Self> {
        let Some(folder) = folder else {
            return Ok(Self(BUILT_IN.iter().map(|&(path, bytes)| (path.to_owned(), bytes.into())).collect()));
        };
        let mut files = BTreeMap::new();
        for part in ["spec", "conformance"] {
            let base = folder.join(part);
            ensure!(base.is_dir(), "{} is not a suite: it has no {part}/ folder", folder.display());
            let entries = WalkDir::new(&base).follow_links(true).into_iter();
            // Hidden files belong to editors and version control.
            for entry in entries.filter_entry(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
                let entry = entry.context("cannot read the suite")?;
                if entry.file_type().is_file() {
                    let path = entry.path();
                    let steps: Option<Vec<&str>> =
                        path.strip_prefix(folder)?.iter().map(|step| step.to_str()).collect();
                    let name = steps.with_context(|| format!("the name of {path:?} is not UTF-8"))?.join("/");
                    files.insert(name, fs::read(path).with_context(|| format!("cannot read {path:?}"))?.into());
                }
            }
        }
        Ok(Self(files))
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    pub fn spec_pages(&self) -> impl Iterator<Item = &str> {
        self.paths().filter(|path| path.starts_with("spec/") && path.ends_with(".md"))
    }

    pub fn text(&self, path: &str) -> Result<String, Problem> {
        let bytes = self.0.get(path).ok_or_else(|| Problem::new(path, 1, "the file is missing", "create it"))?;
        text::decode(bytes).map_err(|error| Problem::new(path, error.line(), "unreadable text", error.message()))
    }

    /// If the path lies in the cases of some suite on disk: that suite's folder, and a file at or under the path that
    /// is not the same here.
    pub fn stranger_at(&self, path: &Path) -> Option<(PathBuf, String)> {
        let path = path::absolute(path).ok().filter(|path| path.exists())?;
        let is_cases = |folder: &&Path| folder.ends_with("conformance") && folder.join("suite.toml").is_file();
        let folder = path.ancestors().find(is_cases)?.parent()?;
        let theirs = Self::load(Some(folder)).ok()?;
        let differs =
            |name: &&str| folder.join(name).starts_with(&path) && theirs.text(name).ok() != self.text(name).ok();
        theirs.paths().find(differs).map(|name| (folder.to_owned(), name.to_owned()))
    }

    pub fn digest<'a>(&self, paths: impl Iterator<Item = &'a str>) -> String {
        let mut hash = Sha256::new();
        for path in paths {
            let text = self.text(path).unwrap_or_default();
            hash.update(format!("{path}\0{}\0{text}", text.len()));
        }
        format!("sha256:{:x}", hash.finalize())
    }
}
