//! Writing one file, so that neither a failure nor another process costs what it held.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Seek, Write};
#[cfg(unix)]
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{self, Path, PathBuf};
use std::time::Duration;
use std::{env, thread};

use anyhow::{Context, Result};
use tempfile::NamedTempFile;

const MOST_LINKS: usize = 40;
const PAUSE: Duration = Duration::from_millis(10);

/// A file that may be written.
#[derive(Clone)]
pub struct Output {
    pub path: PathBuf,
}

/// Where a file is or would be made, with every link followed.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        match (path.read_link(), path.parent(), path.file_name()) {
            (Ok(target), Some(folder), _) => path = folder.join(target),
            (_, Some(folder), Some(name)) => return Ok(dunce::canonicalize(folder)?.join(name)),
            _ => break,
        }
    }
    Err(io::Error::other("it does not lead to a file"))
}

/// Opens a file to be written in place, once any other job has done with it. Not every file system has locks,
/// and on Windows one would bar us from reading the file.
fn open_in_turn(path: &Path) -> io::Result<File> {
    let file = File::options().write(true).create(true).truncate(false).open(path)?;
    let _ = cfg!(unix).then(|| patiently(|| Ok(file.try_lock()?)));
    Ok(file)
}

/// Cuts the file last, so that the room of its old contents is still its own if they must go back.
fn overwrite(mut file: &File, contents: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(contents)?;
    file.set_len(contents.len() as u64)
}

/// A file in `folder`, safely on disk, with the owner and mode of `model` if that exists.
fn temporary_like(model: &Path, folder: &Path, contents: &[u8]) -> io::Result<NamedTempFile> {
    let file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Ok(model) = fs::metadata(model) {
        // Only root may give the owner, as in a container with the user's folder mounted. A teammate may give the group.
        #[cfg(unix)]
        let _ = [Some(model.uid()), None].map(|owner| fchown(file.as_file(), owner, Some(model.gid())));
        file.as_file().set_permissions(model.permissions())?;
    }
    filled(file, contents)
}

/// For the user's eyes alone, as it may have been the original's folder that kept others out.
fn private_temporary(contents: &[u8]) -> io::Result<NamedTempFile> {
    filled(NamedTempFile::new()?, contents)
}

fn filled(mut file: NamedTempFile, contents: &[u8]) -> io::Result<NamedTempFile> {
    file.write_all(contents)?;
    file.as_file().sync_all()?;
    Ok(file)
}

/// Gives a copy the first `NAME.~N~` that is free.
fn numbered(mut copy: NamedTempFile, name: &Path) -> io::Result<PathBuf> {
    let mut number = 0_u64;
    loop {
        number += 1;
        let path = name.with_added_extension(format!("~{number}~"));
        match copy.persist_noclobber(&path) {
            Err(taken) if taken.error.kind() == ErrorKind::AlreadyExists => copy = taken.file,
            persisted => return Ok(persisted.map(|_| path)?),
        }
    }
}

#[cfg(unix)]
fn lock(folder: &Path) -> io::Result<File> {
    let folder = File::open(folder)?;
    patiently(|| Ok(folder.try_lock()?)).map(|()| folder)
}

/// Windows cannot lock a folder, but has files that only one process can open, and that go when it closes them.
#[cfg(windows)]
fn lock(folder: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;

    const DELETE_ON_CLOSE: u32 = 0x0400_0000;
    let mut options = File::options();
    options.append(true).create(true).share_mode(0).custom_flags(DELETE_ON_CLOSE);
    patiently(|| options.open(folder.join(".dash-conform.lock")))
}

/// Waits up to ten seconds for another process, such as another shard. Windows refuses much while one has a file open.
fn patiently<T>(attempt: impl Fn() -> io::Result<T>) -> io::Result<T> {
    for _ in 0..1000 {
        match attempt() {
            Err(error) if cfg!(windows) || error.kind() == ErrorKind::WouldBlock => thread::sleep(PAUSE),
            result => return result,
        }
    }
    attempt()
}

impl Output {
    /// Whether it is a pipe, a device or the like.
    pub fn is_special(&self) -> bool {
        self.path.exists() && !self.path.is_file()
    }

    /// Whether a write adds to it, and replaces nothing.
    fn is_stream(&self) -> bool {
        self.is_special() || self.path.starts_with("/dev/fd") || self.path.starts_with("/proc/self/fd")
    }

    /// In place, so that a pipe, a device or a mounted file will do. A descriptor is emptied by its opener, if at all.
    /// If the disk fills, the file is put back as it was.
    pub fn write(&self, contents: &str) -> Result<()> {
        self.write_after(contents, || Ok(()))
    }

    /// Calls `prepare` when it is this job's turn, unless the file is a stream.
    pub fn write_after(&self, contents: &str, prepare: impl FnOnce() -> Result<()>) -> Result<()> {
        if self.is_stream() {
            let stream = File::options().append(true).open(&self.path);
            return self.naming(stream.and_then(|mut stream| stream.write_all(contents.as_bytes())));
        }
        let is_new = !self.path.exists();
        let file = self.naming(open_in_turn(&self.path))?;
        prepare()?;
        let written = self.put(&file, contents);
        if written.is_err() && is_new && file.metadata().is_ok_and(|file| file.len() == 0) {
            let _ = resolve(&self.path).and_then(fs::remove_file);
        }
        written
    }

    fn put(&self, file: &File, contents: &str) -> Result<()> {
        let old = fs::read(&self.path);
        let undo = |_: &io::Error| _ = old.and_then(|old| overwrite(file, &old));
        self.naming(overwrite(file, contents.as_bytes()).inspect_err(undo))
    }

    /// Copies what the file holds to `NAME.~N~`, unless that is nothing or `is_outdated`. Gives the copy's path.
    pub fn keep_unless(&self, is_outdated: impl Fn(&[u8]) -> bool) -> Result<Option<PathBuf>> {
        let keep = || -> io::Result<Option<PathBuf>> {
            let old = if self.path.is_file() { fs::read(&self.path)? } else { Vec::new() };
            if old.is_empty() || is_outdated(&old) {
                return Ok(None);
            }
            let target = resolve(&self.path)?;
            let in_temp = env::temp_dir().join(target.file_name().unwrap_or_default());
            let beside = temporary_like(&target, target.parent().unwrap_or(&target), &old);
            // A mounted file may be all that can be written in its folder.
            let elsewhere = |_| numbered(private_temporary(&old)?, &in_temp);
            beside.and_then(|copy| numbered(copy, &target)).or_else(elsewhere).map(Some)
        };
        keep().with_context(|| format!("cannot keep a copy of {:?}, so it is left as it was", self.path))
    }

    /// Gives whether it was written, which it is only if nothing is there.
    pub fn create(&self, contents: &str) -> Result<bool> {
        match File::create_new(&self.path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Ok(false),
            file => {
                let written = self.naming(file)?.write_all(contents.as_bytes());
                // A part would be taken for the whole, and be in the way of another try.
                self.naming(written.inspect_err(|_| _ = fs::remove_file(&self.path)).map(|()| true))
            }
        }
    }

    pub fn remove(&self) -> Result<()> {
        self.naming(fs::remove_file(&self.path))
    }

    /// Replaces the file with what `revised` gives, if anything. A reader sees the old contents or the new, never a
    /// part. Shards may finish together, so `revised` is called in turn with theirs, and should read the file afresh.
    pub fn revise(&self, revised: impl FnOnce() -> Result<Option<String>>) -> Result<()> {
        let target = self.naming(resolve(&self.path))?;
        let folder = target.parent().unwrap_or(&target);
        // Not every file system has locks, and whatever started this command may hold this one.
        let _turn = lock(folder);
        // A file that is mounted by itself is in another folder for each container. Windows cannot rename
        // over one that is open.
        let held = (cfg!(unix) && target.is_file()).then(|| open_in_turn(&target).ok()).flatten();
        let Some(contents) = revised()? else { return Ok(()) };
        let file = temporary_like(&target, folder, contents.as_bytes());
        match file.and_then(|file| patiently(|| fs::rename(file.path(), &target))) {
            // The file is mounted by itself, as in a container.
            Err(error) if matches!(error.kind(), ErrorKind::ResourceBusy | ErrorKind::ReadOnlyFilesystem) => {
                held.map_or_else(|| self.write(&contents), |file| self.put(&file, &contents))
            }
            renamed => {
                renamed.with_context(|| format!("cannot write {:?} by way of a new file in {folder:?}", self.path))
            }
        }
    }

    fn naming<T>(&self, result: io::Result<T>) -> Result<T> {
        result.with_context(|| format!("cannot write {:?}", self.path))
    }
}
