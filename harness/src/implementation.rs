//! The command that runs an implementation.

use std::env;
use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail};

use crate::suite::manifest::Manifest;

/// As a first argument, makes this binary behave as `dash-ref`, so that it needs no second one installed.
pub const AS_REFERENCE: &str = "--as-dash-ref";

pub struct Implementation {
    /// What reports call it: the command as the user gave it, or the reference's name.
    pub command: String,
    /// Whether it is the suite's own, which runs without `--impl`.
    pub is_default: bool,
    program: PathBuf,
    arguments: Vec<OsString>,
}

impl Implementation {
    /// Resolves a command once, while the working directory is still the user's.
    pub fn parse(command: &str) -> Result<Self> {
        let words = if Path::new(command).is_file() {
            vec![command.to_owned()]
        } else {
            shlex::split(command).with_context(|| format!("the command `{command}` has an unclosed quote or escape"))?
        };
        Self::of_words(command, words.into_iter().map(OsString::from))
    }

    pub fn of_words(command: &str, words: impl IntoIterator<Item = OsString>) -> Result<Self> {
        let mut words = words.into_iter();
        let first = words.next().context("the implementation's command is empty")?;
        let program = match which::which(anchor(first.clone())) {
            Ok(program) => path::absolute(program)?,
            Err(_) if Path::new(&first).is_file() => {
                bail!("cannot start {first:?}: it is not executable; use chmod +x, or put its interpreter before it")
            }
            Err(_) if Path::new(&first).is_dir() => bail!("cannot start {first:?}: it is a folder"),
            Err(_) if first.to_string_lossy().contains('=') => {
                bail!("cannot start {first:?}: no shell reads the command; to set a variable, put `env` before it")
            }
            Err(_) if first.to_string_lossy().contains('/') => bail!("cannot start {first:?}: there is no such file"),
            Err(_) => bail!("cannot start {first:?}: there is no such program on PATH"),
        };
        Ok(Self { command: command.to_owned(), is_default: false, program, arguments: words.map(anchor).collect() })
    }

    /// The suite's own implementation: the one that it names, or else the built-in Dash.
    pub fn reference(manifest: &Manifest) -> Result<Self> {
        let this = env::current_exe().context("cannot find this program's own file")?;
        let (command, program, arguments) = match &manifest.reference {
            Some(name) => {
                let program = which::which(this.with_file_name(name)).or_else(|_| which::which(name)).ok();
                let missing = || {
                    format!(
                        "the suite's reference, `{name}`, is neither beside dash-conform nor on PATH; build it, or give --impl"
                    )
                };
                (name.as_str(), path::absolute(program.with_context(missing)?)?, Vec::new())
            }
            None if manifest.extension == "dash" => ("dash-ref", this, vec![AS_REFERENCE.into()]),
            None => bail!("the suite names no `reference` in its suite.toml, so give --impl"),
        };
        Ok(Self { command: command.to_owned(), is_default: true, program, arguments })
    }

    /// Whether this is the POSIX shell that Debian calls `dash`, and not merely running a wrapper script.
    pub fn is_debian_dash(&self) -> bool {
        let real = self.program.canonicalize().unwrap_or_default();
        self.arguments.is_empty() && ["/bin/dash", "/usr/bin/dash"].iter().any(|shell| real == Path::new(shell))
    }

    pub fn command_for(&self, program_file: &str, case_arguments: &[String]) -> Command {
        let mut command = Command::new(&self.program);
        let mut has_placeholder = false;
        for argument in &self.arguments {
            match argument.to_str().filter(|text| text.contains("{}")) {
                Some(text) => {
                    has_placeholder = true;
                    command.arg(text.replace("{}", program_file))
                }
                None => command.arg(argument),
            };
        }
        command.args((!has_placeholder).then_some(program_file)).args(case_arguments);
        command
    }
}

/// Makes a word absolute if it names a file. A folder counts only when it is written as a path: the `run` of
/// `go run .` is no path, even beside a folder of that name.
fn anchor(word: OsString) -> OsString {
    let path = Path::new(&word);
    let is_written_as_path = word == "." || word == ".." || word.as_encoded_bytes().contains(&b'/');
    if path.is_relative() && (path.is_file() || (path.is_dir() && is_written_as_path)) {
        return path::absolute(path).map_or(word, PathBuf::into_os_string);
    }
    word
}
