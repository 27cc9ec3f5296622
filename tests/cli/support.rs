//! A builder that makes a test read as a sentence.

use std::fs;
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
    pub fn command(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.arg("-c").arg(format!("dash_ref() {{ \"$DASH_REF\" \"$@\"; }}; {script}"));
        command.env("DASH_REF", DASH_REF).env_remove("DASH_CONFORMANCE").current_dir(self.0.path());
        command
    }

    pub fn shell(&self, script: &str) -> Ran {
        let output = self.command(script).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    pub fn run(&self) -> Ran {
        self.shell("dash_ref program.dash")
    }
}

pub struct Ran {
    status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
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
