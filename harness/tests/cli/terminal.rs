//! The report that an implementer reads.

use std::path::Path;
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::{CONFORM, Ran, Scratch};

#[test]
fn a_failure_shows_all_that_is_needed_to_mend_it() {
    let suite = Scratch::new().case(
        "toy/a",
        "echo same\necho 'got '; echo why >&2; exit 3",
        "stdin: \"in\"\nstdout:\n| same\n| wanted",
    );
    let expected = "\
Toy 1 on sh

FAIL toy/a (core)
  What it shows.
  rule     toy.plain (core): Plain things work
           The text of the plain rule.
  program  1 | echo same
           2 | echo 'got '; echo why >&2; exit 3
  given    stdin: \"in\"
  problem  expected exit status 0, got 3
           stdout differs
  stdout   (- expected, + actual)
             same
           - wanted
           + got·
  stderr   why
  status   exit status 3
  rerun    dash-conform --suite . --impl sh toy/a

chapter                core  clarified        all
toy                     0/1          -        0/1    0%
cases that pass         0/1          -        0/1    0%
rules that hold         0/1          -        0/1
rules not judged          0          1          1

Fix first: the rules behind most failures (`dash-conform explain RULE` shows one)
  toy.plain (core): Plain things work
      fails 1 of its 1 case; see toy/a

0 passed, 1 failed
";
    let ran = suite.on_sh("").exits(1);
    assert_eq!(ran.stdout.replace(&*shlex::try_quote(CONFORM).unwrap(), "dash-conform"), expected);
    assert!(ran.stderr.starts_with("To rerun just the failures: "), "{}", ran.stderr);
}

#[test]
fn the_rerun_command_reruns_just_that_case_whatever_its_name() {
    let suite = Scratch::new().case("toy/it's $(a) *", "false", "").case("toy/other", "false", "");
    suite.conform("--suite . --impl \"env 'A=b c' sh\" --timeout 30 --json r.json").exits(1);
    let rerun = suite.json("r.json")["implementations"][0]["cases"][0]["rerun"].as_str().unwrap().to_owned();
    Ran::of(Command::new("sh").args(["-c", &rerun]).current_dir(suite.root()))
        .exits(1)
        .says("0 passed, 1 failed")
        .says("--timeout 30");
}

#[test]
fn a_report_on_the_wrong_stream_is_called_that() {
    let suite = Scratch::new().case("toy/a", "echo 'Error on line 1: no'; exit 1", "error: line 1");
    suite.on_sh("").exits(1).says("the error's report is on stdout; it belongs on stderr");
}

#[test]
fn hundreds_of_failures_stay_readable() {
    let suite =
        (0..200).fold(Scratch::new().case("toy/good", "", ""), |suite, n| suite.case(&format!("toy/{n}"), "false", ""));
    let ran = suite.on_sh("").exits(1).says("and 199 more failures: --all-failures");
    assert_eq!(ran.stdout.matches("FAIL toy/").count(), 1);
    assert_eq!(suite.on_sh("--all-failures").stdout.matches("FAIL toy/").count(), 200);
}

#[test]
fn a_rerun_command_in_any_script_can_be_pasted_from_every_report() {
    for folder in ["दुनिया", "👩\u{200d}💻  ", "a\x1b[31m\tb"] {
        let suite = Scratch::new().case("toy/e\u{301}", "false", "").case("toy/other", "false", "");
        suite.write(&format!("{folder}/impl.sh"), "sh \"$1\"");
        let mut command = suite.command("--suite . --markdown r.md --junit r.xml toy/e\u{301} --impl");
        let terminal = Ran::of(command.arg(format!("sh '{folder}/impl.sh'"))).exits(1).never_says("\x1b").stdout;
        let xml = suite.read("r.xml");
        let xml = roxmltree::Document::parse(&xml).unwrap();
        let junit = xml.descendants().find(|node| node.has_tag_name("failure")).unwrap().text().unwrap();
        for report in [&terminal, &suite.read("r.md"), junit] {
            let rerun = report.lines().find_map(|line| line.strip_prefix("  rerun ")).unwrap();
            let ran = Ran::of(Command::new("sh").args(["-c", rerun]).current_dir(suite.root()));
            ran.exits(1).says("0 passed, 1 failed").says("expected exit status 0, got 1\n");
        }
    }
}

#[test]
fn a_program_is_shown_with_the_line_endings_and_mark_that_it_was_given() {
    let shown = |forms| Scratch::new().case("toy/a", "one\ntwo", &format!("source: {forms}")).on_sh("");
    shown("cr").says("1 | one<CR>\n").says("2 | two<CR>\n");
    shown("crlf bom no-final-newline").says("1 | <U+FEFF>one<CR><LF>\n").says("2 | two\n");
}

#[test]
fn an_implementation_that_cannot_run_anything_is_told_the_protocol() {
    let here = Scratch::empty().file("impl.sh", "echo 'usage: mine run FILE' >&2; exit 64");
    let ran = here.conform("--impl 'sh impl.sh' for").exits(1).says("Even the simplest program fails");
    ran.says("path of a program file as its last argument").says("usage: mine run FILE").says("exit status 64");
    Scratch::new().case("toy/a", "false", "").case("toy/b", "false", "").on_sh("").says("No case passes. The protocol");
}

#[test]
fn debians_dash_is_called_the_wrong_one() {
    if Path::new("/bin/dash").exists() {
        Scratch::empty().conform("--impl dash variable/declare").exits(1).says("This is the wrong Dash");
    }
    Scratch::empty().conform("--impl true variable/declare").exits(1).never_says("wrong Dash");
}

#[test]
fn colour_and_progress_appear_only_on_a_terminal() {
    let suite = Scratch::new().case("toy/a", "false", "");
    let on_terminal = |no_color: &str| {
        let mut command = Command::new(CONFORM);
        command.args(["--suite", ".", "--impl", "sh"]).current_dir(suite.root()).env_remove("CLICOLOR_FORCE");
        command.env("TERM", "xterm").env("NO_COLOR", no_color);
        rexpect::session::spawn_command(command, Some(60_000)).unwrap().exp_eof().unwrap()
    };
    let screen = on_terminal("");
    assert!(screen.contains("\x1b[31m") && screen.contains("] 1/1"), "{screen:?}");
    assert!(!on_terminal("1").contains("\x1b[31m"));
    suite.on_sh("").never_says("\x1b").never_says("] 1/1");
}

#[test]
fn the_built_in_suite_passes_on_the_built_in_reference_from_any_folder() {
    Scratch::empty().conform("for/inclusive command/custom").exits(0).says("2 passed, 0 failed\n");
}
