//! `new`.

use std::fs::File;

use pretty_assertions::assert_eq;

use crate::gate::sound;
use crate::since::DECLARATIONS;
use crate::support::{Ran, Scratch};

const DRAFT: &str = "conformance/more/hello.dash";

fn with_program() -> Scratch {
    sound().file("program", "echo hello\n")
}

#[test]
fn a_draft_fails_until_its_author_states_the_expectation() {
    let suite = with_program();
    let ran = suite.conform("new more/hello program --rule toy.plain --uses toy.fancy --description 'It greets.'");
    ran.exits(0).says("The text of the plain rule.").says(&format!("Drafted {DRAFT}."));
    assert_eq!(
        suite.read(DRAFT),
        "echo hello\n#--- It greets.\n# rule: toy.plain\n# uses: toy.fancy\n# stdout: TODO\n"
    );
    suite.check().finds(&[&format!("{DRAFT}:5: `stdout` cannot be `TODO`")]);
    suite.conform("--suite . more/hello").exits(2);

    let suite = suite.edit(DRAFT, " TODO", "\n# | hello");
    suite.check().finds(&[]);
    suite.conform("--suite . more/hello").exits(0);
}

#[test]
fn a_description_left_out_must_be_written_too() {
    let suite = with_program();
    suite.conform("new more/hello program --rule toy.plain").exits(0).says("Say what it shows");
    suite.edit(DRAFT, "TODO", "\"hello\\n\"").check().finds(&[&format!("{DRAFT}:2: the description is empty")]);
}

#[test]
fn a_program_from_standard_input_is_made_plain() {
    let suite = sound().file("program", "\u{feff}echo a\r\necho b");
    let mut command = suite.command(&format!("new {DRAFT} - --rule toy.plain --rule toy.fancy"));
    command.current_dir(suite.path("spec")).stdin(File::open(suite.path("program")).unwrap());
    Ran::of(&mut command).exits(0).says("add `# source:`");
    assert_eq!(suite.read(DRAFT), "echo a\necho b\n#--- \n# rule: toy.plain toy.fancy\n# stdout: TODO\n");
}

#[test]
fn a_case_is_never_overwritten() {
    let suite = with_program();
    let before = suite.read("conformance/toy/plain.dash");
    suite.conform("new toy/plain program --rule toy.plain").exits(2).says("exists");
    assert_eq!(suite.read("conformance/toy/plain.dash"), before);
}

#[test]
fn bad_input_is_refused_and_nothing_is_written() {
    let suite = with_program().file("bytes", b"a\n\xff").file(DECLARATIONS, "retired.'toy/old' = 'Gone.'");
    let rows = [
        ("../outside program", "is not a case's name"),
        ("toy/.hidden program", "is not a case's name"),
        ("toy/x.dash program", "is not a case's name"),
        ("'toy/a*' program", "is not a case's name"),
        ("bare program", "is not a case's name"),
        ("new/x program", "`new` is a subcommand"),
        ("toy/old program", "is retired"),
        ("toy/x missing", "cannot read \"missing\""),
        ("toy/x bytes", "bytes:2:"),
        ("toy/x program --rule toy.fanyc", "the nearest match is 'toy.fancy'"),
        ("toy/x program --uses toy.fanyc", "the nearest match is 'toy.fancy'"),
        ("toy/x program --description 'a\n# exit: 1'", "one line"),
    ];
    for (arguments, message) in rows {
        suite.conform(&format!("new {arguments} --rule toy.plain")).exits(2).says(message);
    }
    suite.check().finds(&[]).says("2 cases");
    Scratch::empty().conform("new toy/x - --rule toy.plain").exits(2).says("give --suite");
}
