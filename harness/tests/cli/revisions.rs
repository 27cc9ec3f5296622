//! `check --since`: finding and reading the earlier suite.

use std::os::unix::fs::symlink;
use std::process::Command;
use std::{env, fs};

use crate::gate::{echo, sound};
use crate::support::{Ran, Scratch};

impl Scratch {
    /// Runs git here, free of the user's settings and of any hook that runs these tests.
    #[track_caller]
    pub fn git(&self, arguments: &str) -> String {
        let mut git = Command::new("git");
        git.env_clear().env("PATH", env::var_os("PATH").unwrap()).env("GIT_CONFIG_NOSYSTEM", "1");
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.com"]).current_dir(self.root());
        Ran::of(git.args(shlex::split(arguments).unwrap())).exits(0).stdout
    }

    pub fn committed(self) -> Self {
        for arguments in ["init --initial-branch main", "add --all", "commit --allow-empty --message Change"] {
            self.git(arguments);
        }
        self
    }

    fn moved_into(self, folder: &str) -> Self {
        fs::create_dir_all(self.path(folder)).unwrap();
        for part in ["spec", "conformance"] {
            fs::rename(self.path(part), self.path(folder).join(part)).unwrap();
        }
        self
    }
}

#[test]
fn committed_changes_count_as_well() {
    let suite = sound().committed();
    suite.git("tag --annotate --message Release v1");
    let suite = suite.with_rule_changed().committed();
    suite.since_head().finds(&[]);
    suite.conform("check --since v1").finds(&["spec/toy.md:3:"]).never_says("HEAD lacks");
}

#[test]
fn the_suite_may_be_a_subfolder_even_in_a_git_hook() {
    let suite = sound().moved_into("a b/toy").committed().edit("a b/toy/spec/toy.md", "plain rule", "new rule");
    let mut command = suite.command("check --suite 'a b/toy' --since HEAD");
    Ran::of(&mut command).finds(&["a b/toy/spec/toy.md:3: rule `toy.plain` changed"]);
    Ran::of(command.env("GIT_DIR", suite.path(".git"))).finds(&["a b/toy/spec/toy.md:3: rule `toy.plain` changed"]);
}

#[test]
fn all_of_a_new_suite_is_added() {
    let suite = sound().committed().moved_into("new");
    let ran = suite.conform("check --suite new --since HEAD").finds(&[]);
    ran.says("when the suite did not exist").says("rule added    toy.plain").says("case added    toy/fancy");
}

#[test]
fn odd_names_hidden_files_and_links_are_read_as_in_the_working_tree() {
    let suite = sound()
        .file("conformance/toy/é \"x\".dash", echo("odd", "toy.plain"))
        .file("conformance/.old/hidden.dash", echo("hidden", "toy.plain"))
        .file("elsewhere.dash", echo("linked", "toy.plain"));
    symlink("../../elsewhere.dash", suite.path("conformance/toy/linked.dash")).unwrap();
    let suite = suite.committed();
    suite.since_head().finds(&[]).says("No rule or case has changed.");
    suite.edit("elsewhere.dash", "| linked", "| other").since_head().finds(&["conformance/toy/linked.dash:5:"]);
}

#[test]
fn a_linked_folder_is_refused_rather_than_taken_as_new() {
    let suite = sound().moved_into("real");
    for part in ["spec", "conformance"] {
        symlink(format!("real/{part}"), suite.path(part)).unwrap();
    }
    suite.committed().since_head().exits(2).says("conformance is neither a file nor a link to one");
}

#[test]
fn a_revision_is_text_and_never_an_option() {
    let suite = sound().committed();
    for name in ["nowhere", "--output=written", "--all", "^HEAD", "HEAD..HEAD", "HEAD:spec", "$(touch written)", ""] {
        Ran::of(suite.command("check").arg(format!("--since={name}")))
            .exits(2)
            .says(&format!("unknown revision '{name}'"));
    }
    assert!(!suite.path("written").exists());
}

#[test]
fn a_shallow_clone_is_named_as_the_cause() {
    let origin = sound().committed().committed();
    let clone = Scratch::empty();
    clone.git(&format!("clone --depth 1 'file://{}' .", origin.root().display()));
    clone.conform("check --since HEAD~1").exits(2).says("shallow clone").says("git fetch --unshallow");
    clone.since_head().finds(&[]);
}

#[test]
fn a_branch_that_has_moved_on_gets_a_warning() {
    let suite = sound().committed().file("conformance/toy/later.dash", echo("later", "toy.plain")).committed();
    suite.git("switch --create topic HEAD~1");
    suite.conform("check --since main").exits(1).says("'main' has commits that HEAD lacks");
}

#[test]
fn without_git_or_a_working_tree_there_is_nothing_to_compare() {
    let suite = sound();
    let mut command = suite.command("check --since HEAD");
    command.env("GIT_CEILING_DIRECTORIES", suite.root().parent().unwrap());
    Ran::of(&mut command).exits(2).says("a repository that holds the suite");
    Ran::of(command.env("PATH", suite.root())).exits(2).says("cannot run git");
    Scratch::empty().since_head().exits(2).says("--since needs a working tree");
}
