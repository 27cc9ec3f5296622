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

chapter       core  clarified        all
toy            0/1          -        0/1    0%
total          0/1          -        0/1    0%

Fix first: the rules behind most failures (`dash-conform explain RULE` shows one)
  toy.plain (core): Plain things work
      fails 1 of 1 case, such as toy/a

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
    let ran = suite.on_sh("").exits(1).says("and 190 more failures: --all-failures");
    assert_eq!(ran.stdout.matches("FAIL toy/").count(), 10);
    assert_eq!(suite.on_sh("--all-failures").stdout.matches("FAIL toy/").count(), 200);
}

#[test]
fn the_rule_that_others_lean_on_leads_and_a_rare_fault_is_still_named() {
    let rules = ["root", "rare", "v0", "v1", "v2", "v3", "w0", "w1", "w2", "w3", "w4", "w5", "w6"];
    let spec: String = rules.iter().map(|rule| format!("# It works `x.{rule}` (core)\n")).collect();
    let suite = Scratch::new().file("spec/x.md", spec).case("toy/good", "", "");
    let failing = |name: &str, rule: &str, uses: &str| {
        suite.write(
            &format!("conformance/x/{name}.dash"),
            format!("false\n#--- Fails.\n# rule: x.{rule}\n# uses: {uses}\n"),
        );
    };
    for rule in rules {
        failing(rule, rule, if rule.starts_with('v') { "x.root" } else { "toy.plain" });
        if rule.starts_with('w') {
            failing(&format!("{rule}-again"), rule, "toy.fancy");
        }
    }
    let report = suite.on_sh("").exits(1).stdout;
    let advice = report.split_once("shows one)\n").unwrap().1;
    assert!(advice.starts_with("  x.root (core): It works\n      fails 5 of 5 cases, such as x/root\n"), "{advice}");
    assert!(advice.contains("reasons of their own\n  x.rare x.w6\n") && !advice.contains("x.v"), "{advice}");
}

#[test]
fn core_rules_come_first_however_few_their_failures() {
    let fancy =
        |suite: Scratch, n| suite.file(&format!("conformance/toy/{n}.dash"), "false\n#--- Fancy.\n# rule: toy.fancy\n");
    let report = (0..5).fold(Scratch::new().case("toy/z", "false", ""), fancy).on_sh("").stdout;
    assert!(report.contains("such as toy/z\n  toy.fancy (clarified)"), "{report}");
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
