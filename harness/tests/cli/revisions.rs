//! `check --since`: finding and reading the earlier suite.

use std::process::Command;
use std::{env, fs};
#[cfg(unix)]
use std::{os::unix::fs::symlink, path::Path};

use crate::gate::{echo, sound};
use crate::since::LONE_RULE;
use crate::support::{Ran, Scratch};

impl Scratch {
    /// Runs git here, free of the user's settings and of any hook that runs these tests.
    #[track_caller]
    pub fn git(&self, arguments: &str) -> String {
        let mut git = Command::new("git");
        git.env_clear().env("PATH", env::var_os("PATH").unwrap()).env("GIT_CONFIG_NOSYSTEM", "1");
        // Programs on Windows need it.
        git.envs(env::var_os("SYSTEMROOT").map(|folder| ("SYSTEMROOT", folder)));
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.com"]).current_dir(self.root());
        Ran::of(git.args(shlex::split(arguments).unwrap())).exits(0).stdout
    }

    pub fn committed(self) -> Self {
        for arguments in ["init --initial-branch main", "add --all", "commit --allow-empty --message Change"] {
            self.git(arguments);
        }
        self
    }

    fn with_suite_in(self, folder: &str) -> Self {
        let suite = sound();
        fs::rename(suite.root(), self.path(folder)).unwrap();
        self
    }

    #[cfg(unix)]
    fn linked(self, name: &str, target: impl AsRef<Path>) -> Self {
        symlink(target, self.path(name)).unwrap();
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
    let suite = Scratch::empty().committed().with_suite_in("new");
    let ran = suite.conform("check --suite new --since HEAD").finds(&[]);
    ran.says("when the suite did not exist").says("rule added    toy.plain").says("case added    toy/fancy");
}

#[cfg(unix)]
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
fn a_suite_that_has_moved_is_compared_with_its_old_self() {
    let moved = || {
        let suite = Scratch::empty().with_suite_in("old").committed();
        suite.git("mv old new");
        suite
    };
    let check = |suite: &Scratch| suite.conform("check --suite new --since HEAD");
    check(&moved()).finds(&[]).says("when the suite was in old/").says("No rule or case has changed.");
    let suite = moved().edit("new/spec/toy.md", "plain rule", "new rule");
    check(&suite).finds(&[&format!("new/{LONE_RULE}")]);
    check(&suite.edit("new/conformance/suite.toml", "Toy", "Renamed")).finds(&[&format!("new/{LONE_RULE}")]);
    check(&sound().committed().with_rule_changed().moved_into("new")).finds(&[&format!("new/{LONE_RULE}")]);
}

#[test]
fn a_copy_of_a_suite_is_a_new_one() {
    let suite = sound().committed().with_suite_in("new").edit("new/spec/toy.md", "plain rule", "new rule");
    suite.conform("check --suite new --since HEAD").finds(&[]).says("when the suite did not exist");
}

#[track_caller]
fn sees_a_changed_rule_and_no_more(suite: Scratch) -> Scratch {
    suite.since_head().finds(&[]).says("No rule or case has changed.");
    let suite = suite.with_rule_changed();
    suite.since_head().finds(&[LONE_RULE]);
    suite
}

#[cfg(unix)]
#[test]
fn a_folder_may_be_a_link() {
    let real = || sound().moved_into("real").linked("conformance", "real/conformance");
    sees_a_changed_rule_and_no_more(real().linked("via", "real/").linked("spec", "./via/../via/spec").committed());
    sees_a_changed_rule_and_no_more(real().committed().linked("spec", "real/spec"));
    let suite = real();
    let absolute = suite.path("real/spec");
    sees_a_changed_rule_and_no_more(suite.linked("spec", absolute).committed());
}

#[cfg(unix)]
#[test]
fn links_that_led_nowhere_or_in_a_circle_can_be_mended() {
    let links = [("spec/gone", "nowhere"), ("spec/self", "self"), ("spec/here", ".")];
    let suite = links.iter().fold(sound(), |suite, (name, target)| suite.linked(name, target)).committed();
    sees_a_changed_rule_and_no_more(links.iter().fold(suite, |suite, (name, _)| suite.without(name)));
}

#[cfg(unix)]
#[test]
fn a_link_out_of_the_repository_is_refused_rather_than_taken_as_new() {
    let (suite, elsewhere) = (sound(), sound());
    fs::remove_dir_all(suite.path("spec")).unwrap();
    let suite = suite.committed().linked("spec", elsewhere.path("spec"));
    suite.since_head().exits(2).says("spec is not in the repository");
    suite.committed().since_head().exits(2).says("spec leads out of the repository");
}

#[test]
fn the_spec_may_be_a_submodule() {
    let suite = sound();
    let origin = Scratch::empty().file("toy.md", suite.read("spec/toy.md")).committed();
    fs::remove_dir_all(suite.path("spec")).unwrap();
    let suite = suite.committed();
    suite.git(&format!("-c protocol.file.allow=always submodule add '{}' spec", origin.root().display()));
    let suite = sees_a_changed_rule_and_no_more(suite.committed());

    suite.git("-C spec commit --all --message Change");
    let suite = suite.committed();
    suite.conform("check --since HEAD~1").finds(&[LONE_RULE]);

    let page = suite.read("spec/toy.md");
    suite.git("rm spec");
    let suite = suite.file("spec/toy.md", page);
    suite.conform("check --since HEAD~1").finds(&[LONE_RULE]);
    fs::remove_dir_all(suite.path(".git/modules")).unwrap();
    suite.since_head().exits(2).says("the submodule spec lacks the commit");
}

#[test]
fn the_environment_may_say_where_the_repository_is() {
    let (suite, elsewhere) = (sound().committed().with_rule_changed(), Scratch::empty().committed());
    let check = || suite.command("check --since HEAD");
    Ran::of(check().env("GIT_DIR", ".git")).finds(&[LONE_RULE]);
    let mut below = check();
    below.current_dir(suite.path("spec")).env("GIT_DIR", suite.path(".git"));
    Ran::of(&mut below).finds(&[&format!("../{LONE_RULE}")]);
    let mut other = elsewhere.command("check --since HEAD --suite");
    Ran::of(other.arg(suite.root()).env("GIT_DIR", elsewhere.path(".git"))).exits(1).says(LONE_RULE);

    let apart = elsewhere.path("apart.git");
    fs::rename(suite.path(".git"), &apart).unwrap();
    Ran::of(check().env("GIT_DIR", &apart)).finds(&[LONE_RULE]);
    Ran::of(below.env("GIT_DIR", &apart).env("GIT_WORK_TREE", "..")).finds(&[&format!("../{LONE_RULE}")]);
}

#[test]
fn a_revision_may_be_named_by_its_message() {
    sound().committed().with_rule_changed().conform("check --since :/Change").finds(&[LONE_RULE]);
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
fn a_shallow_clone_is_warned_only_of_what_it_can_tell() {
    let origin = sound().committed().committed();
    origin.git("branch base");
    let origin = origin.committed().with_rule_changed().committed();
    let clone = Scratch::empty();
    clone.git(&format!("clone --depth 1 --no-single-branch 'file://{}' .", origin.root().display()));
    clone.conform("check --since origin/base").finds(&[LONE_RULE]).never_says("HEAD lacks");
    clone.git("fetch --deepen 2");
    clone.git("switch base");
    clone.conform("check --since main").says("HEAD lacks");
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
