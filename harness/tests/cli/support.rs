//! A scratch suite, and `dash-conform` run on it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;
use serde_json::Value;
use tempfile::TempDir;

pub const CONFORM: &str = env!("CARGO_BIN_EXE_dash-conform");

const MANIFEST: &str = "format = 1\nname = \"Toy\"\nversion = \"1\"\nextension = \"dash\"\n";
const SPEC: &str = "\
# Toy

### Plain things work `toy.plain` (core)

The text of the plain rule.

### Fancy things work `toy.fancy` (clarified)

The text of the fancy rule.
";

/// A folder that is both a suite and the working directory. It starts with two rules and no cases.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self::empty().file("conformance/suite.toml", MANIFEST).file("spec/toy.md", SPEC)
    }

    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn format(self, format: u32) -> Self {
        self.file("conformance/suite.toml", MANIFEST.replace("format = 1", &format!("format = {format}")))
    }

    #[cfg(unix)]
    pub fn with_simplest(self) -> Self {
        let suite = self.file("conformance/suite.toml", format!("{MANIFEST}simplest = \"toy/simplest\"\n"));
        suite.case("toy/simplest", "echo hi", "stdout:\n| hi")
    }

    /// A named pipe in the folder. Reading it to its end waits for the death of every process that holds it open.
    #[cfg(unix)]
    pub fn lifeline(&self) -> String {
        Ran::of(Command::new("mkfifo").arg(self.path("lifeline"))).exits(0);
        self.path("lifeline").display().to_string()
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn file(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    /// Adds a case of `toy.plain`. Each line of `keys` gets its `# `.
    pub fn case(self, name: &str, program: &str, keys: &str) -> Self {
        let keys: String = keys.lines().map(|line| format!("# {line}\n")).collect();
        self.file(
            &format!("conformance/{name}.dash"),
            format!("{program}\n#--- What it shows.\n# rule: toy.plain\n{keys}"),
        )
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// `dash-conform` in this folder, with arguments split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(CONFORM);
        command.args(shlex::split(arguments).unwrap()).current_dir(self.root()).stdin(Stdio::null());
        command.env_remove("CLICOLOR_FORCE").env_remove("GITHUB_ACTIONS");
        command
    }

    pub fn conform(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    /// Runs this suite with `sh` as the implementation, so that a case's program can misbehave in any way.
    #[cfg(unix)]
    pub fn on_sh(&self, arguments: &str) -> Ran {
        self.conform(&format!("--suite . --impl sh {arguments}"))
    }

    /// No file can grow past a few kilobytes.
    #[cfg(unix)]
    pub fn with_little_room(&self, arguments: &str) -> Ran {
        let line = format!("ulimit -f 16; \"$0\" {arguments}");
        Ran::of(Command::new("sh").args(["-c", &line, CONFORM]).current_dir(self.root()))
    }

    /// Each case of a JSON report's first implementation, as `name status`.
    pub fn statuses(&self, report: &str) -> Vec<String> {
        let line = |case: &Value| format!("{} {}", case["name"].as_str().unwrap(), case["status"].as_str().unwrap());
        self.json(report)["implementations"][0]["cases"].as_array().unwrap().iter().map(line).collect()
    }
}

pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// On stdout or stderr.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.has(text), "{text:?} is missing\nstdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    pub fn never_says(self, text: &str) -> Self {
        assert!(!self.has(text), "{text:?} is there\nstdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    fn has(&self, text: &str) -> bool {
        self.stdout.contains(text) || self.stderr.contains(text)
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).expect("reports are always UTF-8");
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}
