//! A suite's files as they were at a git revision.

use std::collections::BTreeMap;
use std::io::{BufRead, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, bail, ensure};
use bstr::ByteSlice;

use crate::suite::files::Files;

const SYMBOLIC_LINK: &[u8] = b"120000";

pub struct Revision<'a> {
    /// The suite's, which may be anywhere in its repository.
    folder: &'a Path,
    name: &'a str,
    commit: String,
}

impl<'a> Revision<'a> {
    pub fn find(folder: &'a Path, name: &'a str) -> Result<Self> {
        let shallow = git(folder, &["rev-parse", "--is-shallow-repository"], Stdio::null())
            .context("--since needs git, and a repository that holds the suite")?;
        let wanted = format!("{name}^{{commit}}");
        let found = git(folder, &["rev-parse", "--verify", "--quiet", "--end-of-options", &wanted], Stdio::null());
        match found.as_deref().map(<[u8]>::trim_ascii) {
            Ok(commit) if commit.iter().all(u8::is_ascii_hexdigit) => {
                Ok(Self { folder, name, commit: commit.to_str()?.to_owned() })
            }
            _ if shallow.starts_with(b"true") => bail!(
                "'{name}' is not in this shallow clone; run `git fetch --unshallow`, or give actions/checkout \
                 `fetch-depth: 0`"
            ),
            _ => bail!("unknown revision '{name}'; give --since a commit, branch or tag, and fetch it if it is remote"),
        }
    }

    /// Such as `main (9eaf684c2)`.
    pub fn label(&self) -> String {
        let short = self.commit.get(..9).unwrap_or(&self.commit);
        if self.commit.starts_with(self.name) { short.to_owned() } else { format!("{} ({short})", self.name) }
    }

    pub fn is_ancestor_of_head(&self) -> bool {
        git(self.folder, &["merge-base", "--is-ancestor", &self.commit, "HEAD"], Stdio::null()).is_ok()
    }

    /// There are none if the suite did not exist yet.
    pub fn files(&self) -> Result<Files> {
        let listing = git(self.folder, &["ls-tree", "-rz", &self.commit, "spec", "conformance"], Stdio::null())?;
        // A file rather than a pipe, so that git's answers cannot block while we are still asking.
        let mut requests = tempfile::tempfile().context("cannot make a temporary file")?;
        let mut paths = Vec::new();
        for entry in listing.split_str("\0").filter(|entry| !entry.is_empty()) {
            let (details, path) = entry.split_once_str("\t").context("cannot read git's list of files")?;
            let path = path.to_str_lossy();
            if path.split('/').any(|step| step.starts_with('.')) {
                continue;
            }
            match details.fields_with(|character| character == ' ').collect::<Vec<_>>()[..] {
                [SYMBOLIC_LINK, ..] => writeln!(requests, "{}:./{path}", self.commit)?,
                [_, _, object] => writeln!(requests, "{}", object.as_bstr())?,
                _ => bail!("cannot read git's list of files"),
            }
            paths.push(path);
        }
        requests.rewind()?;

        let answers = git(self.folder, &["cat-file", "--batch", "--follow-symlinks"], requests.into())?;
        let (mut answers, mut files) = (answers.as_slice(), BTreeMap::new());
        for path in paths {
            let contents = next_file(&mut answers).with_context(|| {
                format!("{path} is neither a file nor a link to one in the repository, so it cannot be compared")
            })?;
            files.insert(path.into_owned(), contents.to_vec().into());
        }
        Ok(Files(files))
    }
}

/// Takes `OBJECT blob SIZE`, a line feed, the contents and another line feed.
fn next_file<'a>(answers: &mut &'a [u8]) -> Option<&'a [u8]> {
    let mut header = String::new();
    answers.read_line(&mut header).ok()?;
    let size = header.trim_end().split_once(" blob ")?.1.parse().ok()?;
    let (contents, rest) = answers.split_at_checked(size)?;
    *answers = rest.strip_prefix(b"\n")?;
    Some(contents)
}

fn git(folder: &Path, arguments: &[&str], input: Stdio) -> Result<Vec<u8>> {
    let mut command = Command::new("git");
    // Git sets these for a hook, and would then take the suite's folder for the root of the repository.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE");
    let output = command.current_dir(folder).args(arguments).stdin(input).output();
    let output = output.map_err(|error| anyhow!("cannot run git: {error}"))?;
    ensure!(output.status.success(), "{}", output.stderr.trim_ascii().as_bstr());
    Ok(output.stdout)
}
