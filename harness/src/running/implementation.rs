//! The command that runs an implementation.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{self, Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};

use super::system::{self, FILE_ADVICE, VARIABLE_ADVICE};
use crate::suite::manifest::Manifest;

/// As a first argument, makes this binary behave as `dash-ref`, so that it needs no second one installed.
pub const AS_REFERENCE: &str = "--as-dash-ref";

const PROGRAM: &str = "{}";
const FOLDER: &str = "{dir}";
const OPERATORS: [&str; 5] = ["&&", "||", ";", "|", ">"];
const SEARCH_PATHS: [&str; 6] = ["PATH", "PYTHONPATH", "NODE_PATH", "CLASSPATH", "RUBYLIB", "LD_LIBRARY_PATH"];
/// Images and CI jobs set these for their logs' sake, and they would hide a missing flush. The last is `stdbuf`'s.
const UNBUFFERING: [&str; 3] = ["PYTHONUNBUFFERED", "NSUnbufferedIO", "_STDBUF_O"];

#[derive(Clone)]
pub struct Implementation {
    /// What reports call it: the command as the user gave it, or the reference's name.
    pub command: String,
    /// Whether it is the suite's own, which runs without `--impl`.
    pub is_default: bool,
    pub is_worker: bool,
    /// From `--cwd`.
    start_in: Option<PathBuf>,
    /// Where a word may have been taken for another file than the user meant.
    pub remarks: Vec<String>,
    program: PathBuf,
    arguments: Vec<OsString>,
}

impl Implementation {
    /// Resolves a command once, while the working directory is still the user's.
    pub fn parse(command: &str, start_in: Option<&Path>) -> Result<Self> {
        let words = if Path::new(command).is_file() {
            vec![command.to_owned()]
        } else {
            system::split(command)
                .with_context(|| format!("the command `{command}` has an unclosed quote or escape"))?
        };
        Self::of_words(command, words.into_iter().map(OsString::from), start_in)
    }

    pub fn of_words(command: &str, words: impl IntoIterator<Item = OsString>, start_in: Option<&Path>) -> Result<Self> {
        let resolve = |folder: &Path| {
            ensure!(folder.is_dir(), "--cwd {folder:?} is not a folder");
            Ok(dunce::canonicalize(folder)?)
        };
        let start_in = start_in.map(resolve).transpose()?;
        // A bare word that is right where the command starts stays as it is, as it may be no path: `npm run dash`.
        let is_right =
            |word: &OsString| !is_written_as_path(word) && start_in.as_ref().is_some_and(|it| it.join(word).exists());
        let anchor = |word| anchor(word, start_in.as_deref());
        let mut remarks = Vec::new();
        let mut note = |word: &OsString| {
            let is_missing = start_in.as_ref().is_some_and(|it| !it.join(word).exists());
            let remark = || format!("The --cwd folder has no {}, so yours is used.", word.display());
            let anchored = anchor(word.clone());
            remarks.extend((is_missing && anchored != *word).then(remark));
            remarks.extend(hidden_program(word, &anchored));
            let remark = || format!("No shell reads the command, so its `{}` is an argument.", word.display());
            remarks.extend(OPERATORS.iter().any(|operator| word == operator).then(remark));
        };
        let mut words = words.into_iter();
        let first = words.next().context("the implementation's command is empty")?;
        note(&first);
        let program = match which::which_in(
            anchor(first.clone()),
            env::var_os("PATH"),
            start_in.as_deref().unwrap_or(".".as_ref()),
        ) {
            Ok(program) => path::absolute(program)?,
            Err(_) if Path::new(&anchor(first.clone())).is_file() => {
                bail!("cannot start {first:?}: it is not executable; {FILE_ADVICE}")
            }
            Err(_) if Path::new(&first).is_dir() => bail!("cannot start {first:?}: it is a folder"),
            Err(_) if first.to_string_lossy().contains('=') => {
                bail!("cannot start {first:?}: no shell reads the command; to set a variable, {VARIABLE_ADVICE}")
            }
            Err(_) if first.to_string_lossy().contains(path::is_separator) => {
                bail!("cannot start {first:?}: there is no such file")
            }
            Err(_) => bail!("cannot start {first:?}: there is no such program on PATH"),
        };
        let (mut arguments, mut modules) = (Vec::<OsString>::new(), Vec::new());
        for word in words {
            // What a compiler is to write must not become the user's file of that name.
            let is_output = arguments
                .last()
                .and_then(|flag| flag.to_str())
                .is_some_and(|flag| flag == "-o" || (flag.starts_with("--out") && !flag.contains('=')));
            let is_module = arguments.last().is_some_and(|flag| flag == "-m") && start_in.is_none();
            if is_module && Path::new(&word).is_relative() {
                let name = word.to_string_lossy().replace('.', "/");
                modules.extend([name.clone(), name + ".py"].into_iter().find(|path| Path::new(path).exists()));
            }
            if is_output || is_right(&word) {
                arguments.push(word);
            } else {
                note(&word);
                arguments.push(anchor(word));
            }
        }
        if start_in.is_none() || start_in != dunce::canonicalize(".").ok() {
            remarks.extend(SEARCH_PATHS.into_iter().filter_map(|variable| relative_entry(variable, &arguments)));
        }
        remarks.extend(modules.iter().map(|path| {
            format!("The command starts in each case's folder, so `-m` may find an installed copy and not your {path}.")
        }));
        Ok(Self {
            command: command.to_owned(),
            is_default: false,
            is_worker: false,
            start_in,
            remarks,
            program,
            arguments,
        })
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
            None if manifest.is_dash() => ("dash-ref", this, vec![AS_REFERENCE.into()]),
            None => bail!("the suite names no `reference` in its suite.toml, so give --impl"),
        };
        Ok(Self {
            command: command.to_owned(),
            is_default: true,
            is_worker: false,
            start_in: None,
            remarks: Vec::new(),
            program,
            arguments,
        })
    }

    /// Whether this is the POSIX shell that Debian calls `dash`, and not merely running a wrapper script.
    pub fn is_debian_dash(&self) -> bool {
        let real = dunce::canonicalize(&self.program).unwrap_or_default();
        let is_no_script = |word: &OsString| word == PROGRAM || word.to_string_lossy().starts_with('-');
        self.arguments.iter().all(is_no_script)
            && ["/bin/dash", "/usr/bin/dash"].iter().any(|shell| real == Path::new(shell))
    }

    pub fn into_worker(self) -> Self {
        Self { is_worker: true, ..self }
    }

    pub fn started_in(&self, folder: &Path) -> Self {
        Self { start_in: Some(folder.to_owned()), ..self.clone() }
    }

    pub fn starts_in_cases_folder(&self) -> bool {
        self.start_in.is_none() && !self.is_worker
    }

    /// Whether a process starts in its case's folder, or is told of it.
    pub(super) fn learns_of_folder(&self) -> bool {
        self.start_in.is_none() || self.has(FOLDER)
    }

    fn has(&self, placeholder: &str) -> bool {
        self.arguments.iter().any(|argument| argument.to_str().is_some_and(|text| text.contains(placeholder)))
    }

    pub(super) fn command_for(&self, program_file: &str, folder: &str) -> Command {
        let fill_in = |text: &str| {
            let with_folder =
                |piece: &str| piece.replace(FOLDER, if self.start_in.is_some() { folder } else { FOLDER });
            text.split(PROGRAM).map(with_folder).collect::<Vec<_>>().join(program_file).into()
        };
        let mut command = self.command_in(Some(self.start_in.as_deref().unwrap_or(folder.as_ref())));
        command.args(self.arguments.iter().map(|argument| argument.to_str().map_or_else(|| argument.clone(), fill_in)));
        command.args((!self.has(PROGRAM)).then_some(program_file));
        for name in UNBUFFERING {
            command.env_remove(name);
        }
        command
    }

    pub(super) fn worker_command(&self) -> Command {
        let mut command = self.command_in(self.start_in.as_deref());
        command.args(&self.arguments);
        command
    }

    fn command_in(&self, folder: Option<&Path>) -> Command {
        let mut command = Command::new(&self.program);
        if let Some(folder) = folder {
            command.current_dir(folder).env("PWD", folder);
        }
        command.env("DASH_CONFORMANCE", "1");
        command
    }

    /// The paths that its words may name, which no output may replace.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        // An argument may be a script for a shell, an option with a value, or a list of paths.
        let is_gap = |character: char| character.is_whitespace() || "=:;,@&|<>()'\"".contains(character);
        let texts = self.arguments.iter().filter_map(|word| word.to_str());
        let parts = texts.flat_map(move |text| {
            text.split(is_gap)
                .chain(text.split_once('=').map(|(_, value)| value))
                .chain(text.get(2..).filter(|_| text.starts_with('-')))
        });
        let quoted = self.arguments.iter().filter_map(|word| system::split(word.to_str()?)).flatten();
        let words =
            self.arguments.iter().map(PathBuf::from).chain(parts.map(PathBuf::from)).chain(quoted.map(PathBuf::from));
        let at_home = |word: PathBuf| {
            word.strip_prefix("~").ok().zip(env::home_dir()).map(|(rest, home)| home.join(rest)).unwrap_or(word)
        };
        words
            .map(at_home)
            .map(|word| self.start_in.clone().unwrap_or_default().join(word))
            .chain([self.program.clone()])
    }
}

/// Makes a word absolute if it names a file, in the `--cwd` folder or else in the user's. A folder counts only when it
/// is written as a path: the `run` of `go run .` is no path, even beside a folder of that name.
fn anchor(word: OsString, start_in: Option<&Path>) -> OsString {
    let mut paths = start_in.into_iter().chain([Path::new("")]).map(|folder| folder.join(&word));
    let found = paths.find(|path| path.is_file() || (path.is_dir() && is_written_as_path(&word)));
    let found = found.filter(|_| Path::new(&word).is_relative()).and_then(|path| path::absolute(path).ok());
    found.map_or(word, PathBuf::into_os_string)
}

/// The command may set the variable itself, as in `env PYTHONPATH=src`.
fn relative_entry(variable: &str, arguments: &[OsString]) -> Option<String> {
    let set = arguments.iter().find_map(|word| word.to_str()?.strip_prefix(variable)?.strip_prefix('='));
    let value = set.map(OsString::from).or_else(|| env::var_os(variable))?;
    // An empty entry among others stands for the working directory.
    let spelt_out = |entry: PathBuf| if entry == Path::new("") && !value.is_empty() { ".".into() } else { entry };
    let entry = env::split_paths(&value).map(spelt_out).find(|entry| entry.is_relative() && entry.exists())?;
    Some(format!(
        "{variable} has {}, which leads elsewhere from where the command starts, so an installed copy may be run.",
        entry.display()
    ))
}

/// Says so if a word that was made absolute would otherwise have been another program, on `PATH`.
fn hidden_program(word: &OsStr, anchored: &OsStr) -> Option<String> {
    let other = (word != anchored && !is_written_as_path(word)).then(|| which::which_global(word).ok())??;
    (dunce::canonicalize(&other).ok() != dunce::canonicalize(anchored).ok())
        .then(|| format!("The command has {}, and not {} from PATH.", anchored.display(), other.display()))
}

fn is_written_as_path(word: &OsStr) -> bool {
    word == "." || word == ".." || word.to_string_lossy().contains(path::is_separator)
}
