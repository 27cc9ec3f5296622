//! The clock, the environment and the files: the real ones, and a host's own.

/// Included so that what it does with Windows paths is tested on every platform.
#[allow(dead_code)]
#[path = "../../src/run/system.rs"]
mod real;

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

use dash_ref::{Host, Interpreter, System};
use pretty_assertions::assert_eq;
use tempfile::TempDir;

use crate::run;

/// Two directories, `/` and `/home`, and a clock that only counts.
struct InMemory<'a> {
    slept: &'a mut Duration,
}

impl System for InMemory<'_> {
    fn sleep(&mut self, time: Duration) {
        *self.slept += time;
    }

    fn home(&self) -> Option<PathBuf> {
        Some("/home".into())
    }

    fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let follow = |here, step| match (here, step) {
            (_, "." | "") => Ok(here),
            (_, "..") => Ok("/"),
            ("/", "home") => Ok("/home"),
            _ => Err(io::Error::other("no such folder")),
        };
        path.to_str().unwrap().split(['/', '\\']).try_fold("/", follow).map(PathBuf::from)
    }

    fn list(&self, directory: &Path) -> io::Result<Vec<String>> {
        Ok(if directory == "/" { vec!["notes".into(), ".hidden".into(), "home".into()] } else { Vec::new() })
    }
}

#[test]
fn a_host_can_have_a_system_of_its_own() {
    let (mut output, mut warnings, mut slept) = (Vec::new(), Vec::new(), Duration::ZERO);
    let mut host = Host::new().output(&mut output).warnings(&mut warnings).system(InMemory { slept: &mut slept });
    Interpreter::new().run("pwd\nls\ncd\npwd\nls\ncd /tmp\ncd ..\npwd\nsleep 3600025", &mut host).unwrap();
    drop(host);
    assert_eq!(String::from_utf8(output).unwrap(), "/\nhome\nnotes\n/home\n/\n");
    assert_eq!(String::from_utf8(warnings).unwrap(), "cd: \"/tmp\": no such folder\n");
    assert_eq!(slept, Duration::from_millis(3_600_025));
}

#[test]
fn only_the_real_system_touches_the_clock_the_environment_or_files() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut unread, mut touching) = (vec![source.clone()], Vec::new());
    while let Some(path) = unread.pop() {
        if path.is_dir() && !path.ends_with("cli") {
            unread.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("main.rs") {
            let text = fs::read_to_string(&path).unwrap();
            let signs = ["Instant", "SystemTime", "thread::", "env::", "fs::", "canonicalize", "metadata", "is_dir"];
            touching.extend(signs.iter().any(|sign| text.contains(sign)).then_some(path));
        }
    }
    assert_eq!(touching, [source.join("run/system.rs")]);
}

#[test]
fn every_step_of_a_real_path_must_be_a_directory() {
    let folder = TempDir::new().unwrap();
    fs::create_dir(folder.path().join("inner")).unwrap();
    fs::write(folder.path().join("file"), "").unwrap();
    let tries =
        ["inner/..", "missing/..", "file/..", "file", "missing/../inner"].map(|path| format!("cd {path}\nprint $?"));
    let source = format!("cd {}\n{}\npwd", folder.path().display(), tries.join("\n"));
    let output = run(&mut Interpreter::new(), &source).0;
    let (statuses, directory) = output.trim_end().split_at(tries.len());
    assert_eq!(statuses, "01111");
    assert_eq!(fs::canonicalize(directory).unwrap(), folder.path().canonicalize().unwrap());
    assert!(!directory.starts_with(r"\\?\"), "{directory}");
}

#[test]
fn windows_paths_get_their_usual_spelling() {
    for (resolved, usual) in [(r"\\?\C:\a", r"C:\a"), (r"\\?\UNC\server\a", r"\\server\a"), (r"/\\?\a", r"/\\?\a")] {
        assert_eq!(real::usual_spelling(resolved.into()).to_str(), Some(usual));
    }
}
