//! Directories in memory, for `pwd`, `cd` and `ls`.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::thread;
use std::time::Duration;

use dash_ref::System;

/// In one path, as on Linux. It ends a loop of links.
const MOST_LINKS: usize = 40;
/// POSIX promises these, so a case may count on them.
const STANDARD_DIRECTORIES: [&str; 2] = ["/dev", "/tmp"];

enum Entry {
    Directory,
    File,
    Link(PathBuf),
}

pub struct Folder {
    start: PathBuf,
    home: Option<PathBuf>,
    entries: BTreeMap<PathBuf, Entry>,
}

impl Folder {
    /// `top` is absolute, and `start` and the entries are inside it. The directories above an entry need not be listed.
    pub fn new(
        top: PathBuf,
        start: PathBuf,
        home: Option<PathBuf>,
        dirs: Vec<PathBuf>,
        files: Vec<PathBuf>,
        links: Vec<(PathBuf, PathBuf)>,
    ) -> Self {
        let always = STANDARD_DIRECTORIES.map(PathBuf::from).into_iter().chain([top.clone()]);
        let dirs = always.chain(dirs).map(|path| (path, Entry::Directory));
        let files = files.into_iter().map(|path| (path, Entry::File));
        let links = links.into_iter().map(|(path, target)| (path, Entry::Link(target)));
        let mut entries = BTreeMap::new();
        for (path, entry) in dirs.chain(files).chain(links) {
            let path = top.join(path);
            entries.extend(path.ancestors().skip(1).map(|above| (above.to_owned(), Entry::Directory)));
            entries.insert(path, entry);
        }
        Self { start: top.join(start), home, entries }
    }

    fn follow(&self, mut here: PathBuf, path: &Path, links: &mut usize) -> io::Result<PathBuf> {
        let missing = || io::Error::other("no such file or directory");
        for step in path.components() {
            match step {
                Component::CurDir => {}
                Component::ParentDir => _ = here.pop(),
                _ => match self.entries.get(&here.join(step)).ok_or_else(missing)? {
                    Entry::Directory => here.push(step),
                    Entry::File => return Err(ErrorKind::NotADirectory.into()),
                    Entry::Link(_) if *links == MOST_LINKS => return Err(io::Error::other("too many links")),
                    Entry::Link(target) => {
                        *links += 1;
                        here = self.follow(here, target, links)?;
                    }
                },
            }
        }
        Ok(here)
    }
}

impl System for Folder {
    fn sleep(&mut self, time: Duration) {
        thread::sleep(time);
    }

    fn home(&self) -> Option<PathBuf> {
        self.home.clone()
    }

    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        self.follow(PathBuf::new(), &self.start.join(path), &mut 0)
    }

    fn list(&self, directory: &Path) -> io::Result<Vec<String>> {
        let inside = self.entries.keys().filter(|path| path.parent() == Some(directory));
        Ok(inside.filter_map(|path| Some(path.file_name()?.to_string_lossy().into_owned())).collect())
    }
}
