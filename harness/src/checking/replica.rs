//! A copy of the user's folder. A command expects a folder of its own, and may write or delete anything there.

use std::collections::VecDeque;
use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};

use crate::running::Lent;

const MOST_ENTRIES: usize = 5000;
const MOST_BYTES: u64 = 64 << 20;

pub struct Replica {
    pub path: PathBuf,
    _holder: Lent,
}

impl Replica {
    /// Copies what is nearest the top, as far as it fits, less hidden entries and links to folders.
    pub fn of(folder: &Path) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let holder = Lent(builder.prefix("dash-conform-").tempdir()?.keep());
        let path = holder.0.join("copy");
        let is_wanted = |entry: &DirEntry| !entry.file_name().to_string_lossy().starts_with('.');
        let (mut pending, mut entries_left, mut bytes_left) =
            (VecDeque::from([(folder.to_owned(), path.clone())]), MOST_ENTRIES, MOST_BYTES);
        while let Some((from, to)) = pending.pop_front() {
            fs::create_dir(&to)?;
            for entry in fs::read_dir(from).into_iter().flatten().flatten().filter(is_wanted).take(entries_left) {
                entries_left -= 1;
                let (from, to) = (entry.path(), to.join(entry.file_name()));
                if entry.file_type()?.is_dir() && entry.file_name() != holder.0.file_name().unwrap_or_default() {
                    pending.push_back((from, to));
                } else if from.metadata().is_ok_and(|file| file.is_file() && file.len() <= bytes_left) {
                    bytes_left = bytes_left.saturating_sub(fs::copy(from, to).unwrap_or(0));
                }
            }
        }
        Ok(Self { path, _holder: holder })
    }
}
