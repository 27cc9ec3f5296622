//! The folder that a program runs in, and the file that holds it.

use std::collections::HashSet;
use std::io::{self, ErrorKind};
use std::path::{Component, MAIN_SEPARATOR_STR, Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;
use walkdir::WalkDir;

use super::{Skipped, system};
use crate::suite::case::{Home, Need, Setup};

/// Holds the places of one implementation.
pub struct Scratch {
    folder: Lent,
    extension: String,
    places: AtomicUsize,
}

impl Scratch {
    pub fn new(extension: &str) -> Result<Self> {
        let base = env::temp_dir();
        let folder = dunce::canonicalize(&base).and_then(|base| TempDir::with_prefix_in("dash-conform-", base));
        let folder = folder.with_context(|| format!("cannot make a folder in {base:?}"))?;
        Ok(Self { folder: Lent(folder.keep()), extension: extension.to_owned(), places: AtomicUsize::new(0) })
    }

    pub fn lay_out(&self, setup: &Setup) -> Result<Place> {
        let path = self.folder.0.join(self.places.fetch_add(1, Ordering::Relaxed).to_string());
        let directory =
            path.to_str().with_context(|| format!("{path:?} is not UTF-8; set TMPDIR to another folder"))?;
        let place = Place { directory: directory.to_owned(), program: format!("{directory}.{}", self.extension) };
        let context = || format!("cannot set up a case in {path:?}");
        // An earlier case may have removed the scratch folder itself.
        fs::create_dir_all(&path).with_context(context)?;
        match place.fill(setup) {
            Err(error) if is_beyond_the_system(&error) => {
                Err(Skipped(format!("this system cannot lay out its files: {error}")).into())
            }
            filled => filled.map(|()| place).with_context(context),
        }
    }
}

/// Unlike a full disk, these say that the case's own paths cannot exist here.
fn is_beyond_the_system(error: &io::Error) -> bool {
    use ErrorKind::{AlreadyExists, InvalidFilename, InvalidInput, IsADirectory, NotADirectory, Unsupported};
    matches!(error.kind(), AlreadyExists | InvalidFilename | InvalidInput | IsADirectory | NotADirectory | Unsupported)
}

/// Both are removed afterwards.
pub struct Place {
    pub directory: String,
    program: String,
}

impl Place {
    pub fn write_program(&self, setup: &Setup) -> Result<&str> {
        fs::write(&self.program, setup.program_file()).with_context(|| format!("cannot write {:?}", self.program))?;
        Ok(&self.program)
    }

    /// Where the program starts. Any link in the path is left unresolved, as a shell would leave it.
    pub fn start(&self, setup: &Setup) -> Result<String> {
        let Some(path) = &setup.start else { return Ok(self.directory.clone()) };
        ensure!(self.inside(path).is_dir(), "a case has `start: {path}`, but makes no such folder; add a `dir`");
        Ok(self.inside(path).display().to_string())
    }

    /// What the case changes. `None` unsets a variable.
    pub fn environment<'s>(&self, setup: &'s Setup) -> impl Iterator<Item = (&'s str, Option<String>)> + use<'s> {
        let home = match &setup.home {
            None => setup.needs.contains(&Need::Home).then(|| Some(self.directory.clone())),
            Some(Home::Unset) => Some(None),
            Some(Home::Empty) => Some(Some(String::new())),
            Some(Home::Path(path)) => Some(Some(self.inside(path).display().to_string())),
        };
        // A worker, or a command that starts elsewhere, would not learn this spelling otherwise.
        let start = setup.start.as_ref().map(|path| ("PWD", Some(self.inside(path).display().to_string())));
        let others = setup.env.iter().map(|(name, value)| (&**name, Some(value.clone())));
        others.chain(home.map(|value| ("HOME", value))).chain(start)
    }

    fn inside(&self, path: &str) -> PathBuf {
        Path::new(&self.directory).join(native(path))
    }

    fn fill(&self, setup: &Setup) -> io::Result<()> {
        if setup.paths().next().is_none() {
            return Ok(());
        }
        let altered = || io::Error::new(ErrorKind::InvalidFilename, "a name would not be kept as it is");
        // On Windows, a `\` or a drive in a name would lead elsewhere.
        let is_one_name = |step: &str| Path::new(step).components().eq([Component::Normal(step.as_ref())]);
        if !setup.paths().flat_map(|path| path.split('/')).all(is_one_name) {
            return Err(altered());
        }
        for path in setup.paths() {
            let path = self.inside(path);
            system::check_path(&path)?;
            path.parent().map_or(Ok(()), fs::create_dir_all)?;
        }
        setup.dirs.iter().try_for_each(|dir| fs::create_dir_all(self.inside(dir)))?;
        let files = setup.files.iter().map(|file| self.inside(file));
        files.filter(|file| !file.is_dir()).try_for_each(|file| fs::write(file, ""))?;
        setup.links.iter().try_for_each(|link| system::link(&native(&link.target), &self.inside(&link.path)))?;

        // A file system may fold case, normalise a name or trim it, and say nothing.
        let entries = WalkDir::new(&self.directory).into_iter().map(|entry| Ok(entry?.into_path()));
        let entries = entries.collect::<io::Result<HashSet<PathBuf>>>()?;
        if setup.paths().all(|path| entries.contains(&self.inside(path))) { Ok(()) } else { Err(altered()) }
    }
}

fn native(path: &str) -> PathBuf {
    path.replace('/', MAIN_SEPARATOR_STR).into()
}

impl Drop for Place {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.program);
        clear(self.directory.as_ref());
    }
}

/// A temporary folder that an implementation has had the use of.
pub struct Lent(pub PathBuf);

impl Drop for Lent {
    fn drop(&mut self) {
        clear(&self.0);
    }
}

/// What cannot be removed is no fault of the run.
fn clear(folder: &Path) {
    if fs::remove_dir(folder).is_err() && system::unlock(folder) {
        let _ = fs::remove_dir_all(folder);
    }
}
