//! A suite's files, from a folder or from the binary itself.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::path::{self, Path};

use anyhow::{Context, Result, anyhow, bail, ensure};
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
            files.extend(Self::under(folder, &base)?.0);
        }
        Ok(Self(files))
    }

    /// Those at or under `base`, named from `folder`.
    fn under(folder: &Path, base: &Path) -> Result<Self> {
        // Hidden files belong to editors and version control, and may be links to nothing.
        let is_hidden = |path: &Path| path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        let mut files = BTreeMap::new();
        for entry in WalkDir::new(base).follow_links(true).into_iter().filter_entry(|entry| !is_hidden(entry.path())) {
            let entry = match entry {
                Err(error) if error.path().is_some_and(is_hidden) => continue,
                entry => entry.map_err(|error| anyhow!("cannot read the suite: {error}"))?,
            };
            if entry.file_type().is_file() {
                let path = entry.path();
                let steps: Option<Vec<&str>> = path.strip_prefix(folder)?.iter().map(|step| step.to_str()).collect();
                let name = steps.with_context(|| format!("the name of {path:?} is not UTF-8"))?.join("/");
                files.insert(name, fs::read(path).with_context(|| format!("cannot read {path:?}"))?.into());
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

    /// Refuses a path into a `conformance` folder on disk, unless what it holds is the same here.
    pub fn ensure_holds(&self, typed: &Path) -> Result<()> {
        let is_typed = typed.iter().any(|step| step == "conformance");
        // A glob, or a name with no extension, may stand for anything in its folder.
        let existing = typed.ancestors().take(if is_typed { usize::MAX } else { 1 }).find(|path| path.exists());
        let Some(path) = existing.and_then(|path| path::absolute(path).ok()) else { return Ok(()) };
        let is_cases = |it: &&Path| it.ends_with("conformance") && (is_typed || it.join("suite.toml").is_file());
        let Some(folder) = path.ancestors().find(is_cases).and_then(Path::parent) else { return Ok(()) };
        let theirs = Self::under(folder, &path)?;
        let stranger = theirs.paths().find(|name| theirs.text(name).ok() != self.text(name).ok());
        stranger.map_or(Ok(()), |name| {
            bail!("{name} in {folder:?} is not in the suite in use, or differs there; give its own suite with --suite")
        })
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
