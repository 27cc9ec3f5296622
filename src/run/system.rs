//! The clock, the environment and the files. Nothing else in the library touches them.

use std::io::ErrorKind::NotADirectory;
use std::path::{Component, Path, PathBuf};
use std::time::Duration;
use std::{env, fs, io, thread};

/// What `sleep`, `pwd`, `cd` and `ls` ask of the world. A host has the real one unless it is given another.
pub trait System {
    /// Pauses for at least this long. A long `sleep` comes as many short pauses, so that it can be interrupted.
    fn sleep(&mut self, time: Duration);

    /// Where `cd` alone goes, if anywhere.
    fn home(&self) -> Option<PathBuf>;

    /// The absolute path, without `.`, `..` or links, of the directory that `path` leads to. A relative path starts
    /// where programs do.
    ///
    /// # Errors
    /// Some step of the path is not a directory that can be entered. The command fails, with this as its reason.
    fn resolve(&self, path: &Path) -> io::Result<PathBuf>;

    /// The names in a directory that [`resolve`](Self::resolve) gave, in any order.
    ///
    /// # Errors
    /// The directory cannot be read.
    fn list(&self, directory: &Path) -> io::Result<Vec<String>>;
}

pub struct RealSystem;

impl System for RealSystem {
    fn sleep(&mut self, time: Duration) {
        thread::sleep(time);
    }

    fn home(&self) -> Option<PathBuf> {
        env::var_os("HOME").map(PathBuf::from)
    }

    /// `directory.bad-path`: the path must lead step by step to a usable directory, so a file or `missing/..` fails.
    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let mut directory = PathBuf::new();
        // `directory.separator`: `/` parts the steps on every system. Several count as one, and a last one as none.
        for step in path.components() {
            // Left to itself, Windows would drop `missing/..` or `link/..` without a look.
            if step == Component::ParentDir {
                directory = enter(&directory)?;
            }
            directory.push(step);
        }
        enter(&directory)
    }

    fn list(&self, directory: &Path) -> io::Result<Vec<String>> {
        fs::read_dir(directory)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
    }
}

/// `directory.pwd-resolved`: a directory's path is absolute, has `.`, `..` and links resolved, and is spelt as its
/// system usually spells it.
fn enter(directory: &Path) -> io::Result<PathBuf> {
    // Looking up `.` in it proves that it may be entered.
    let inside = directory.join(".");
    if inside.metadata()?.is_dir() { inside.canonicalize().map(usual_spelling) } else { Err(NotADirectory.into()) }
}

/// Windows resolves `C:\a` to `\\?\C:\a`, and `\\server\a` to `\\?\UNC\server\a`.
pub fn usual_spelling(path: PathBuf) -> PathBuf {
    match path.to_str().and_then(|text| text.strip_prefix(r"\\?\")) {
        Some(rest) if let Some(share) = rest.strip_prefix(r"UNC\") => format!(r"\\{share}").into(),
        Some(rest) => rest.into(),
        None => path,
    }
}
