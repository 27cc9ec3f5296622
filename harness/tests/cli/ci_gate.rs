//! The script `.ci/gate`.

use crate::gate::{REPOSITORY, sound};
use crate::support::Ran;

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
