//! The one writer of users' files. It knows what the command reads, so that no output replaces an input.

mod file;

use std::collections::HashMap;
use std::fs;
use std::path::{self, Component, Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use file_id::{FileId, get_file_id};

use crate::results::merge;
use crate::running::Implementation;
use crate::suite::{Suite, dash, manifest};
pub use file::Output;
use file::resolve;

/// The same for every spelling of a path, and for every link to its file.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    Existing(FileId),
    Future(PathBuf),
}

/// What each file is to this command.
pub struct Outputs(HashMap<Identity, &'static str>);

impl Default for Outputs {
    /// Knows only the files that this process's streams go to.
    fn default() -> Self {
        let mut outputs = Self(HashMap::new());
        outputs.protect(Some(Path::new("/dev/stdout")).filter(|file| file.is_file()), "this command's stdout");
        let is_log = |file: &&str| fs::metadata(file).is_ok_and(|log| log.is_file() && log.len() > 0);
        outputs.protect(Some("/dev/stderr").filter(is_log), "this command's stderr");
        outputs
    }
}

impl Outputs {
    /// For a command that reads this suite, from `folder` unless it is built in.
    pub fn of(suite: &Suite, folder: Option<&Path>) -> Self {
        let mut outputs = Self::default();
        if let Some(folder) = folder {
            outputs.protect(suite.files.paths().map(|path| folder.join(path)), "a file of the suite");
        }
        outputs
    }

    pub fn protect(&mut self, inputs: impl IntoIterator<Item = impl AsRef<Path>>, role: &'static str) {
        for id in inputs.into_iter().filter_map(|path| get_file_id(path).ok()) {
            self.0.entry(Identity::Existing(id)).or_insert(role);
        }
    }

    pub fn protect_implementation(&mut self, implementation: &Implementation) {
        self.protect(implementation.files(), "a part of the implementation's command");
    }

    /// Protects those of the paths that hold a JSON report.
    pub fn protect_reports<'p>(&mut self, paths: impl IntoIterator<Item = &'p PathBuf>) {
        self.protect(paths.into_iter().filter(|path| path.is_file() && merge::is_a_report(path)), "a JSON report");
    }

    /// Also refuses any program and the files of any suite, which follow a flag whose own file's name is forgotten.
    pub fn claim_outside_suites(&mut self, path: &Path, role: &'static str) -> Result<Output> {
        if is_in_a_suite(path) {
            self.protect([path], "a file of a suite");
        } else if names(path).iter().any(|name| name.extension() == Some(dash::EXTENSION.as_ref())) {
            self.protect([path], "a program");
        }
        self.claim(path, role)
    }

    /// Makes the file's folder, and refuses an input or a file that is claimed already. Call it before the work.
    pub fn claim(&mut self, path: &Path, role: &'static str) -> Result<Output> {
        let context = || format!("cannot write {path:?}");
        // First, as a `..` in the path may lead through it.
        path.parent().map_or(Ok(()), fs::create_dir_all).with_context(context)?;
        ensure!(!path.is_dir(), "cannot write {role} to {path:?}: it is a folder");
        let is_read_only = path.metadata().is_ok_and(|file| file.is_file() && file.permissions().readonly());
        let identity = match get_file_id(path) {
            Ok(id) => Identity::Existing(id),
            Err(_) => Identity::Future(resolve(path).with_context(context)?),
        };
        match self.0.insert(identity, role) {
            Some(other) if other == role => {
                bail!(
                    "{path:?} is named twice or is a link to another output, and two outputs cannot both update one file"
                )
            }
            Some(other) => {
                bail!("{path:?} is {other}, so it cannot be written as {role}; is a file's name missing or mistyped?")
            }
            None if is_read_only => bail!("cannot write {role} to {path:?}: it is read-only"),
            None => Ok(Output { path: path.to_owned() }),
        }
    }
}

/// Whether the path is in the `spec/` or `conformance/` of any suite.
pub fn is_in_a_suite(path: &Path) -> bool {
    let is_part_of_suite = |folder: &Path| {
        (folder.ends_with("spec") || folder.ends_with("conformance")) && folder.with_file_name(manifest::PATH).is_file()
    };
    names(path).iter().flat_map(|name| name.ancestors()).any(is_part_of_suite)
}

/// A suite may be made of links, so a path counts as it is typed too.
fn names(path: &Path) -> [PathBuf; 2] {
    let typed = path::absolute(path).ok().filter(|typed| !typed.components().any(|it| it == Component::ParentDir));
    let whole = path::absolute(path).unwrap_or_default();
    let real = |part: &Path| Some(dunce::canonicalize(part).ok()?.join(whole.strip_prefix(part).ok()?));
    [whole.ancestors().find_map(real).unwrap_or_default(), typed.unwrap_or_default()]
}
