//! Running `sh-minus-ref` in a folder of its own.

use std::fs;
use std::path::Path;
use std::process::Command;

use pretty_assertions::assert_eq;
use tempfile::TempDir;

pub struct Run {
    pub command: Command,
    folder: TempDir,
}

pub fn with_words(words: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sh-minus-ref"));
    command.args(words).current_dir(&folder);
    Run { command, folder }
}

pub fn script(text: impl AsRef<[u8]>) -> Run {
    with_words(&["script.shm"]).file("script.shm", text)
}

impl Run {
    pub fn file(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.folder().join(name), content).unwrap();
        self
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    #[track_caller]
    pub fn prints(&mut self, expected: &str) {
        assert_eq!(self.finish(), (Some(0), expected.to_owned(), String::new()));
    }

    /// Nothing is printed, and standard error starts with `report`.
    #[track_caller]
    pub fn fails(&mut self, status: i32, report: &str) {
        let (actual_status, stdout, stderr) = self.finish();
        assert!(stderr.starts_with(report), "{stderr}");
        assert_eq!((actual_status, stdout), (Some(status), String::new()));
    }

    pub fn finish(&mut self) -> (Option<i32>, String, String) {
        let output = self.command.output().unwrap();
        (output.status.code(), String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
    }
}
