//! The script `.ci/gate`.

use crate::gate::{REPOSITORY, sound};
use crate::support::{Ran, Scratch};

#[test]
fn the_ci_script_misses_a_suite_that_is_gone() {
    let script = std::fs::read(format!("{}/.ci/gate", REPOSITORY)).unwrap();
    let other = "other/conformance/suite.toml";
    let here = sound().file(".ci/gate", script).file(other, "\u{feff}name\t= 'Other'\r\n").committed().without(other);
    let gate = || {
        let with_no_cargo = "cargo() { return 1; }; . \"$0\" HEAD";
        Ran::of(std::process::Command::new("bash").args(["-c", with_no_cargo, ".ci/gate"]).current_dir(here.root()))
    };
    gate().exits(1).says("other/conformance/suite.toml vanished");
    here.write("conformance/suite.toml", "name = \"Other\"\n");
    here.write("moved/conformance/suite.toml", "# name = \"Other\"\n");
    gate().exits(1);
    here.write("moved/conformance/suite.toml", "name = \"Other\"\n");
    gate().exits(2).says("the build failed");
    std::fs::rename(here.path("moved"), here.path(".hidden")).unwrap();
    gate().exits(1);
    std::os::unix::fs::symlink("../.hidden/conformance", here.path("other/linked")).unwrap();
    std::fs::remove_dir(here.path("other/conformance")).unwrap();
    std::fs::rename(here.path("other/linked"), here.path("other/conformance")).unwrap();
    gate().exits(2).says("the build failed");
}

#[test]
fn it_does_so_in_a_folder_of_a_larger_repository() {
    let script = std::fs::read(format!("{REPOSITORY}/.ci/gate")).unwrap();
    let here = Scratch::empty().file("dash/.ci/gate", script).file("dash/conformance/suite.toml", "name = 'One'");
    let other = "dash/other/conformance/suite.toml";
    let here = here.file(other, "name = 'Other'").committed().without(other);
    let mut gate = std::process::Command::new("bash");
    gate.args(["-c", "cargo() { return 1; }; . \"$0\" HEAD", "dash/.ci/gate"]).current_dir(here.root());
    Ran::of(&mut gate).exits(1).says("other/conformance/suite.toml vanished");
}
