//! The clock, the environment and the files. Nothing else in the library touches them.

use std::path::{Path, PathBuf};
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

    /// `directory.pwd-resolved`: the result starts at the root and has `.`, `..` and links resolved, each in its turn,
    /// so `link/..` is the parent of the link's target.
    /// `directory.bad-path`: every step must be a usable directory. Given all of `missing/..`, Windows would not look.
    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        path.components().try_fold(PathBuf::new(), |directory, step| {
            // Looking up `.` in it proves that it may be entered.
            let inside = directory.join(step).join(".");
            if !inside.metadata()?.is_dir() {
                return Err(io::ErrorKind::NotADirectory.into());
            }
            inside.canonicalize().map(usual_spelling)
        })
    }

    fn list(&self, directory: &Path) -> io::Result<Vec<String>> {
        fs::read_dir(directory)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
    }
}

/// Windows resolves `C:\a` to `\\?\C:\a`, and `\\server\a` to `\\?\UNC\server\a`.
pub fn usual_spelling(path: PathBuf) -> PathBuf {
    match path.to_str().and_then(|text| text.strip_prefix(r"\\?\")) {
        Some(rest) if let Some(share) = rest.strip_prefix(r"UNC\") => format!(r"\\{share}").into(),
        Some(rest) => rest.into(),
        None => path,
    }
}
