//! A commit's files as a checkout would show them: through links, and into submodules.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, bail};
use bstr::ByteSlice;

use super::git::Repository;
use crate::suite::files::Files;

/// Linux gives up after as many.
const MOST_LINKS: usize = 40;

/// Paths are from the repository's root, with `/` between their steps.
pub struct Snapshot {
    /// The main one, and then each submodule that has been entered.
    repositories: Vec<Repository>,
    entries: BTreeMap<String, Entry>,
}

#[derive(Clone)]
enum Entry {
    File { repository: usize, object: String },
    Link { target: String },
    Submodule { parent: usize, path_in_parent: String, commit: String },
}

impl Snapshot {
    pub fn of(repository: &Repository, commit: &str) -> Result<Self> {
        let mut snapshot = Self { repositories: Vec::new(), entries: BTreeMap::new() };
        snapshot.add(repository.clone(), commit, "")?;
        Ok(snapshot)
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.entries.keys().map(String::as_str)
    }

    /// The path of something on disk, if it is in the working tree.
    pub fn path_of(&self, real: &Path) -> Option<String> {
        let steps = real.strip_prefix(&self.repositories[0].root).ok()?.iter().map(|step| step.to_string_lossy());
        Some(steps.collect::<Vec<_>>().join("/"))
    }

    /// What is at `path` or below it, less hidden files, named as if `path` were `name`.
    pub fn read(&mut self, path: &str, name: &str) -> Result<Files> {
        let mut found = Vec::new();
        self.walk(path, name, &mut Vec::new(), &mut found)?;
        let mut files = BTreeMap::new();
        for (index, repository) in self.repositories.iter().enumerate() {
            let own = found.iter().filter(|(_, repository, _)| *repository == index);
            let contents = repository.contents(own.clone().map(|(_, _, object)| object.as_str()))?;
            files.extend(own.zip(contents).map(|((name, ..), contents)| (name.clone(), contents.into())));
        }
        Ok(Files(files))
    }

    fn add(&mut self, repository: Repository, commit: &str, folder: &str) -> Result<()> {
        let index = self.repositories.len();
        let listing = repository.ask(&["ls-tree", "-rz", "--full-tree", commit])?;
        let mut links = Vec::new();
        for line in listing.split_terminator('\0') {
            let (details, path) = line.split_once('\t').context("cannot read git's list of files")?;
            let object = details.rsplit(' ').next().unwrap_or_default().to_owned();
            let entry = match details.split(' ').next() {
                Some("120000") => {
                    links.push((join(folder, path), object));
                    continue;
                }
                Some("160000") => Entry::Submodule { parent: index, path_in_parent: path.to_owned(), commit: object },
                _ => Entry::File { repository: index, object },
            };
            self.entries.insert(join(folder, path), entry);
        }
        let targets = repository.contents(links.iter().map(|(_, object)| object.as_str()))?;
        for ((path, _), target) in links.into_iter().zip(targets) {
            self.entries.insert(path, Entry::Link { target: target.to_str_lossy().into_owned() });
        }
        self.repositories.push(repository);
        Ok(())
    }

    /// Finds each file's name, repository and object. `above` holds the folders that are being walked.
    fn walk(
        &mut self,
        path: &str,
        name: &str,
        above: &mut Vec<String>,
        found: &mut Vec<(String, usize, String)>,
    ) -> Result<()> {
        let Some(path) = self.resolve(path)?.filter(|path| !above.contains(path)) else { return Ok(()) };
        if let Some(Entry::File { repository, object }) = self.entries.get(&path) {
            found.push((name.to_owned(), *repository, object.clone()));
            return Ok(());
        }
        let prefix = join(&path, "");
        let inside = self.entries.range(prefix.clone()..).map_while(|(path, _)| path.strip_prefix(&prefix));
        let shown = inside.filter(|rest| !rest.split('/').any(|step| step.starts_with('.')));
        above.push(path);
        for rest in shown.map(str::to_owned).collect::<Vec<_>>() {
            self.walk(&format!("{prefix}{rest}"), &join(name, &rest), above, found)?;
        }
        above.pop();
        Ok(())
    }

    /// The path with no link in it, or `None` if its links go round in a circle.
    fn resolve(&mut self, path: &str) -> Result<Option<String>> {
        let steps_of = |path: &str| path.rsplit('/').map(str::to_owned).collect::<Vec<_>>();
        let outside = || format!("{path} leads out of the repository, so git does not know what it held");
        let (mut ahead, mut behind, mut links) = (steps_of(path), Vec::new(), 0);
        while let Some(step) = ahead.pop() {
            match step.as_str() {
                "" | "." => continue,
                ".." => _ = behind.pop().with_context(outside)?,
                _ => behind.push(step),
            }
            let here = behind.join("/");
            match self.entries.get(&here).cloned() {
                Some(Entry::Link { .. }) if links == MOST_LINKS => return Ok(None),
                Some(Entry::Link { mut target }) => {
                    links += 1;
                    behind.pop();
                    if Path::new(&target).has_root() {
                        let real = dunce::canonicalize(&target).unwrap_or_else(|_| target.into());
                        target = self.path_of(&real).with_context(outside)?;
                        behind.clear();
                    }
                    ahead.extend(steps_of(&target));
                }
                Some(Entry::Submodule { parent, path_in_parent, commit }) => {
                    self.entries.remove(&here);
                    self.add(submodule(&self.repositories[parent], &path_in_parent, &commit)?, &commit, &here)?;
                }
                _ => {}
            }
        }
        Ok(Some(behind.join("/")))
    }
}

/// Where a submodule's commit is: in its checkout or, if that has been moved or removed, where git keeps its clone.
fn submodule(parent: &Repository, path: &str, commit: &str) -> Result<Repository> {
    let kept = Repository { git_dir: parent.git_dir.join("modules").join(path), root: parent.root.clone() };
    let mut places = Repository::around(&parent.root.join(path)).into_iter().chain([kept]);
    match places.find(|place| place.ask(&["cat-file", "-e", commit]).is_ok()) {
        Some(place) => Ok(place),
        None => bail!("the submodule {path} lacks the commit {commit}, which it was at then; fetch that in it"),
    }
}

pub fn join(folder: &str, rest: &str) -> String {
    if folder.is_empty() { rest.to_owned() } else { format!("{folder}/{rest}") }
}
