//! Asking git about a repository.

use std::env;
use std::io::{BufRead, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, ensure};
use bstr::ByteSlice;

#[derive(Clone)]
pub struct Repository {
    pub git_dir: PathBuf,
    /// Of the working tree, with links resolved.
    pub root: PathBuf,
}

impl Repository {
    /// The one that holds a folder, whose path has its links resolved.
    pub fn holding(folder: &Path) -> Result<Self> {
        let around = Self::around(folder);
        let named = Self::named_by_environment().filter(|named| folder.starts_with(&named.root));
        match (around, named) {
            // A hook has `GIT_DIR` alone, so git takes whichever folder it is run in for the root.
            (Ok(around), Some(named)) if around.git_dir == named.git_dir && env::var_os("GIT_WORK_TREE").is_none() => {
                Ok(around)
            }
            (Ok(around), Some(named)) if around.root != named.root && around.root.starts_with(&named.root) => {
                Ok(around)
            }
            (around, named) => named.map_or(around, Ok),
        }
    }

    /// The nearest one upwards, whatever the environment says.
    pub fn around(folder: &Path) -> Result<Self> {
        let ask = |option| path_from(git_in(folder).args(["rev-parse", option]));
        Ok(Self { git_dir: ask("--absolute-git-dir")?, root: ask("--show-toplevel")? })
    }

    fn named_by_environment() -> Option<Self> {
        env::var_os("GIT_DIR").or(env::var_os("GIT_WORK_TREE"))?;
        let ask = |option| path_from(Command::new("git").args(["rev-parse", option])).ok();
        let root = ask("--show-toplevel").or_else(|| dunce::canonicalize(".").ok())?;
        Some(Self { git_dir: ask("--absolute-git-dir")?, root })
    }

    /// What git prints, without the last line feed.
    pub fn ask(&self, arguments: &[&str]) -> Result<String> {
        let answer = run(self.git().args(arguments).stdin(Stdio::null()))?;
        Ok(answer.strip_suffix(b"\n").unwrap_or(&answer).to_str_lossy().into_owned())
    }

    /// The contents of these files, each given by its object's id.
    pub fn contents<'a>(&self, objects: impl Iterator<Item = &'a str>) -> Result<Vec<Vec<u8>>> {
        let objects: Vec<&str> = objects.collect();
        // A file rather than a pipe, so that git's answers cannot block while we are still asking.
        let mut requests = tempfile::tempfile().context("cannot make a temporary file")?;
        requests.write_all(objects.iter().flat_map(|object| [object, "\n"]).collect::<String>().as_bytes())?;
        requests.rewind()?;
        let answers = run(self.git().args(["cat-file", "--batch"]).stdin(requests))?;
        let mut answers = answers.as_slice();
        objects.iter().map(|id| next_file(&mut answers).with_context(|| format!("git lacks the object {id}"))).collect()
    }

    fn git(&self) -> Command {
        let mut git = git_in(&self.root);
        git.env("GIT_DIR", &self.git_dir).env("GIT_WORK_TREE", ".").env("GIT_LITERAL_PATHSPECS", "1");
        git
    }
}

/// Takes `OBJECT blob SIZE`, a line feed, the contents and another line feed.
fn next_file(answers: &mut &[u8]) -> Option<Vec<u8>> {
    let mut header = String::new();
    answers.read_line(&mut header).ok()?;
    let size = header.trim_end().split_once(" blob ")?.1.parse().ok()?;
    let (contents, rest) = answers.split_at_checked(size)?;
    *answers = rest.strip_prefix(b"\n")?;
    Some(contents.to_vec())
}

fn git_in(folder: &Path) -> Command {
    let mut git = Command::new("git");
    git.current_dir(folder).env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    git
}

fn path_from(git: &mut Command) -> Result<PathBuf> {
    let answer = run(git.stdin(Stdio::null()))?;
    Ok(dunce::canonicalize(answer.strip_suffix(b"\n").unwrap_or(&answer).to_path()?)?)
}

fn run(git: &mut Command) -> Result<Vec<u8>> {
    let output = git.output().map_err(|error| anyhow!("cannot run git: {error}"))?;
    ensure!(output.status.success(), "{}", output.stderr.trim_ascii().as_bstr());
    Ok(output.stdout)
}
