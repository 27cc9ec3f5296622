//! A builder that makes a test read as a sentence.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use pretty_assertions::assert_eq;
use tempfile::TempDir;

pub const DASH_REF: &str = env!("CARGO_BIN_EXE_dash-ref");

/// A folder with `program.dash` in it.
pub struct Test(TempDir);

pub fn program(source: impl AsRef<[u8]>) -> Test {
    Test(TempDir::new().unwrap()).file("program.dash", source)
}

impl Test {
    pub fn file(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// A shell command in the folder, in which `dash_ref` is the binary under test.
    #[cfg(unix)]
    pub fn command(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.arg("-c").arg(format!("dash_ref() {{ \"$DASH_REF\" \"$@\"; }}; {script}"));
        command.env("DASH_REF", DASH_REF).env_remove("DASH_CONFORMANCE").current_dir(self.0.path());
        command
    }

    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        Ran::of(&mut self.command(script))
    }

    /// With these words as its arguments, and the file `in`, if there is one, as its input.
    pub fn run_with(&self, words: &str) -> Ran {
        let mut command = Command::new(DASH_REF);
        command.args(words.split_whitespace()).env_remove("DASH_CONFORMANCE").current_dir(self.0.path());
        if let Ok(input) = File::open(self.path("in")) {
            command.stdin(input);
        }
        Ran::of(&mut command)
    }

    pub fn run(&self) -> Ran {
        self.run_with("program.dash")
    }
}

pub struct Ran {
    status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "stderr: {}", self.stderr);
        self
    }

    #[track_caller]
    pub fn prints(self, stdout: &str) -> Self {
        assert_eq!(self.stdout, stdout, "stderr: {}", self.stderr);
        self
    }

    /// Stderr is exactly this.
    #[track_caller]
    pub fn reports(self, stderr: &str) -> Self {
        assert_eq!(self.stderr, stderr);
        self
    }

    /// Stderr holds this.
    #[track_caller]
    pub fn mentions(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "{text:?} is not in {:?}", self.stderr);
        self
    }
}
