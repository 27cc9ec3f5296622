//! A scratch suite, run on the actor.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, thread};

use crate::support::{Ran, Scratch};

pub const PATIENCE: Duration = Duration::from_secs(60);

#[track_caller]
pub fn wait_until(what: &str, mut has_happened: impl FnMut() -> bool) {
    let start = Instant::now();
    while !has_happened() {
        assert!(start.elapsed() < PATIENCE, "waited in vain until {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

pub fn suite() -> Scratch {
    Scratch::new().format(2).file("tmp/.keep", "")
}

pub fn actor() -> PathBuf {
    env::current_exe().unwrap()
}

/// The command for `--impl` or `--worker`.
pub fn playing(role: &str) -> String {
    format!("\"{}\" --play {role}", actor().display())
}

impl Scratch {
    /// With its scratch folders in `tmp`, and its report in `r.json`.
    pub fn command_for(&self, flag: &str, implementation: &str, arguments: &str) -> Command {
        let mut command = self.command(&format!("--suite . --json r.json {arguments}"));
        command.args([flag, implementation]).envs(["TMPDIR", "TMP"].map(|name| (name, self.path("tmp"))));
        command
    }

    pub fn on(&self, implementation: &str, arguments: &str) -> Ran {
        Ran::of(&mut self.command_for("--impl", implementation, arguments))
    }

    pub fn on_actor(&self, arguments: &str) -> Ran {
        self.on(&playing("process"), arguments)
    }

    pub fn on_worker(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command_for("--worker", &playing("worker"), &format!("--jobs 1 {arguments}")))
    }

    /// The line that starts a grandchild, which holds a lock for as long as it lives.
    pub fn fork(&self) -> String {
        format!("fork {}", self.path("lifeline").display())
    }

    #[track_caller]
    pub fn grandchild_starts(&self) {
        wait_until("the grandchild starts", || self.path("lifeline.held").exists());
    }

    #[track_caller]
    pub fn grandchild_ends(&self) {
        self.grandchild_starts();
        let lifeline = File::open(self.path("lifeline")).unwrap();
        wait_until("the grandchild ends", || lifeline.try_lock().is_ok());
    }

    #[track_caller]
    pub fn is_left_tidy(&self) {
        let names: Vec<_> = fs::read_dir(self.path("tmp")).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        assert_eq!(names, [".keep"]);
    }
}
