//! A suite's files as they were at a git revision.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};

use super::git::Repository;
use super::snapshot::{Snapshot, join};
use crate::suite::Suite;
use crate::suite::files::Files;
use crate::suite::manifest::{self, Manifest};

const PARTS: [&str; 2] = ["spec", "conformance"];

pub struct Revision<'a> {
    repository: Repository,
    is_shallow: bool,
    /// The suite's, which may be anywhere in its repository.
    folder: PathBuf,
    name: &'a str,
    commit: String,
}

impl<'a> Revision<'a> {
    pub fn find(folder: &Path, name: &'a str) -> Result<Self> {
        let folder = dunce::canonicalize(folder).with_context(|| format!("cannot find {folder:?}"))?;
        let repository = Repository::holding(&folder)
            .context("--since needs git 2.24 or later, and a repository that holds the suite")?;
        let is_shallow = repository.ask(&["rev-parse", "--is-shallow-repository"])? == "true";
        let object = |name: &str| {
            let found = (!name.starts_with('-')).then(|| repository.ask(&["rev-parse", "--verify", "--quiet", name]));
            found?.ok().filter(|object| object.bytes().all(|byte| byte.is_ascii_hexdigit()))
        };
        // In two steps, as `:/text` would take the suffix for more of its text.
        match object(name).and_then(|found| object(&format!("{found}^{{commit}}"))) {
            Some(commit) => Ok(Self { repository, is_shallow, folder, name, commit }),
            None if is_shallow => bail!(
                "'{name}' is not in this shallow clone; run `git fetch --unshallow`, or give actions/checkout \
                 `fetch-depth: 0`"
            ),
            None => {
                bail!("unknown revision '{name}'; give --since a commit, branch or tag, and fetch it if it is remote")
            }
        }
    }

    /// Such as `main (9eaf684c2)`.
    pub fn label(&self) -> String {
        let short = self.commit.get(..9).unwrap_or(&self.commit);
        if self.commit.starts_with(self.name) { short.to_owned() } else { format!("{} ({short})", self.name) }
    }

    /// It is taken to be one if a shallow clone cuts off the history that would tell.
    pub fn is_ancestor_of_head(&self) -> bool {
        let ask = |arguments: &[&str]| self.repository.ask(arguments);
        let cuts = || ask(&["rev-list", "--max-parents=0", "HEAD", "--not", &self.commit, "--"]).unwrap_or_default();
        ask(&["merge-base", "--is-ancestor", &self.commit, "HEAD"]).is_ok() || (self.is_shallow && !cuts().is_empty())
    }

    /// The files, and the folder that they were in if the suite has moved. There are none if it did not exist yet.
    pub fn files(&self, suite: &Suite) -> Result<(Files, Option<String>)> {
        let mut snapshot = Snapshot::of(&self.repository, &self.commit)?;
        let here = snapshot.path_of(&self.folder).context("the suite is outside the repository's working tree")?;
        let mut files = read(&mut snapshot, &here)?;
        if !files.0.contains_key(manifest::PATH)
            && let Some((files, folder)) = self.before_move(&mut snapshot, suite)
        {
            return Ok((files, Some(if folder.is_empty() { ".".to_owned() } else { folder })));
        }
        // A part may be a link that git does not track, and must not then pass for new.
        for part in PARTS {
            if !files.paths().any(|path| path.starts_with(part)) {
                let real = dunce::canonicalize(self.folder.join(part))?;
                let is_foreign = !files.0.is_empty() && real.join(".git").exists();
                let path = snapshot.path_of(&real).filter(|_| !is_foreign);
                let path = path
                    .with_context(|| format!("{part} is not in the repository, so git does not know what it held"))?;
                files.0.extend(snapshot.read(&path, part)?.0);
            }
        }
        Ok((files, None))
    }

    /// Of the suites that are no longer where they were, or only as a link, the one with this one's name, or else with
    /// most of its files.
    fn before_move(&self, snapshot: &mut Snapshot, suite: &Suite) -> Option<(Files, String)> {
        let folder_of = |path: &str| {
            // `conformance` itself is listed if it is a link or a submodule.
            let folder = path.strip_suffix(manifest::PATH).or(path.strip_suffix("conformance"))?;
            folder.strip_suffix('/').or(folder.is_empty().then_some("")).map(str::to_owned)
        };
        let folders: Vec<String> = snapshot.paths().filter_map(folder_of).collect();
        let candidates = folders.into_iter().filter_map(|folder| {
            let files = read(snapshot, &folder).ok()?;
            let name = Manifest::read(&files).ok()?.name;
            let is_namesake = name == suite.manifest.name;
            let shared = files.paths().filter(|path| suite.files.0.contains_key(*path)).count();
            let there = self.repository.root.join(&folder);
            let real = |folder: &Path| dunce::canonicalize(folder.join("conformance")).ok();
            let is_gone = real(&there) == real(&self.folder) || name_on_disk(&there) != Some(name);
            (is_gone && (is_namesake || shared * 2 > files.0.len())).then_some(((is_namesake, shared), (files, folder)))
        });
        candidates.max_by_key(|(likeness, _)| *likeness).map(|(_, found)| found)
    }

    /// Whether any commit up to HEAD had a case or a rule of this name.
    pub fn history_has(&self, suite: &Suite, name: &str) -> bool {
        let log = |part: &str, filter: &str, path: &str| {
            let folder = dunce::canonicalize(self.folder.join(part)).ok()?;
            let repository = Repository::holding(&folder).ok()?;
            let path = folder.strip_prefix(&repository.root).ok()?.join(path);
            let arguments = ["log", "-1", "--format=%H", "--full-history", filter, "HEAD", "--", path.to_str()?];
            repository.ask(&arguments).ok().filter(|commit| !commit.is_empty())
        };
        let as_case = || log("conformance", "--diff-filter=AD", &format!("{name}.{}", suite.manifest.extension));
        // Git would take `./a/b` for `a/b`.
        let is_plain = name.split('/').all(|step| !matches!(step, "" | "." | ".."));
        is_plain && as_case().or_else(|| log("spec", &format!("-S`{name}` (c"), ".")).is_some()
    }
}

fn read(snapshot: &mut Snapshot, folder: &str) -> Result<Files> {
    let mut files = BTreeMap::new();
    for part in PARTS {
        files.extend(snapshot.read(&join(folder, part), part)?.0);
    }
    Ok(Files(files))
}

fn name_on_disk(folder: &Path) -> Option<String> {
    let text = fs::read(folder.join(manifest::PATH)).ok()?;
    Some(Manifest::read(&Files([(manifest::PATH.to_owned(), text.into())].into())).ok()?.name)
}
