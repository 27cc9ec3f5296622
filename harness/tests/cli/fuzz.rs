//! `fuzz`, on implementations that are the reference with a fault wrapped around it.

use std::fs;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use pretty_assertions::assert_eq;

use crate::support::{CONFORM, Ran, Scratch};

const FUZZ: &str = "fuzz --impl 'sh faulty.sh' --seed 1";
/// Takes the escape `\t` for `\n`.
const WRONG_TAB: &str = r#"sed 's/\\t/\\n/g' "$1" > edited; reference edited"#;

/// `faulty.sh` runs the script, in which `reference` is the reference and `$here` is the scratch folder.
fn with_fault(script: &str) -> Scratch {
    let scratch = Scratch::empty();
    let prelude = format!("here='{}'\nreference() {{ '{CONFORM}' --as-dash-ref \"$@\"; }}", scratch.root().display());
    scratch.file("faulty.sh", format!("{prelude}\n{script}\n"))
}

/// The files that a search wrote, by name.
fn findings(scratch: &Scratch, folder: &str) -> Vec<String> {
    let name = |entry: std::io::Result<fs::DirEntry>| format!("{folder}/{}", entry.unwrap().file_name().display());
    let mut names: Vec<String> = fs::read_dir(scratch.path(folder)).unwrap().map(name).collect();
    names.sort();
    names
}

/// Runs the command that the report gives after these words.
fn follow(scratch: &Scratch, ran: &Ran, words: &str) -> Ran {
    let command = ran.stdout.lines().find_map(|line| line.strip_prefix(words)).unwrap();
    Ran::of(Command::new("sh").args(["-c", command]).current_dir(scratch.root()))
}

#[test]
fn a_right_implementation_gets_no_finding() {
    let scratch = with_fault("reference \"$1\"");
    for level in ["all", "core"] {
        let ran = scratch.conform(&format!("{FUZZ} --runs 20 --level {level}"));
        ran.exits(0).says("20 of 20 programs run, 0 disagreements, 0 findings").never_says("custom commands");
    }
    assert!(!scratch.path("fuzz-findings").exists());
}

#[test]
fn what_the_specification_leaves_open_is_not_compared() {
    let reworded = r#"sed -E '/Unknown command|Undefined variable/!s/^(Error on line [0-9]+:).*/\1 no/' report >&2"#;
    let script = format!(
        "unset DASH_CONFORMANCE; reference \"$1\" 2> report; status=$?; {reworded}; echo more >&2; exit $status"
    );
    with_fault(&script).conform(&format!("{FUZZ} --runs 20")).exits(0).says("no program uses custom commands");
}

#[test]
fn core_takes_any_status_for_an_error() {
    let scratch = with_fault(
        "reference \"$1\" 2> report; status=$?; cat report >&2; grep -q ^Error report && exit 70; exit $status",
    );
    scratch.conform(&format!("{FUZZ} --runs 5 --level core")).exits(0);
    scratch.conform(&format!("{FUZZ} --runs 5")).exits(1).says("expected exit status 1, got 70");
}

#[test]
fn a_fault_becomes_one_small_case_that_fails_on_it_and_passes_on_the_reference() {
    let scratch = with_fault(WRONG_TAB);
    let ran = scratch
        .conform(&format!("{FUZZ} --runs 8 --level core --without custom-commands"))
        .exits(1)
        .says(", 1 finding\n");
    let [name] = &findings(&scratch, "fuzz-findings")[..] else { panic!("{}", ran.stdout) };
    let case = scratch.read(name);
    assert_eq!(case, "echo \"\\t\"\n#--- TODO: say what this shows.\n# rule: TODO\n# stdout: \"\\t\\n\"\n");

    follow(&scratch, &ran, "Run the findings:").exits(1).says(&format!("FAIL {name}")).says("stdout differs");
    scratch.conform(&format!("fuzz --replay {name}")).exits(0).says(&format!("PASS {name}"));

    let suite = Scratch::new().file("conformance/tab.dash", &case);
    suite.conform("--suite .").exits(2).says("unknown rule `TODO`");
    suite.file("conformance/tab.dash", case.replace("rule: TODO", "rule: toy.plain")).conform("--suite .").exits(0);
}

#[test]
fn two_faults_give_two_findings() {
    let scratch = with_fault(r#"sed 's/ % / + /g; s/ - / + /g' "$1" > edited; reference edited"#);
    let ran = scratch.conform(&format!("{FUZZ} --runs 10 --level core --without custom-commands")).exits(1);
    ran.says("var a = 0 - 1").says("var a = 0 % 1").says(", 2 findings\n");
}

#[test]
fn the_printed_command_repeats_a_search_whatever_the_jobs() {
    let scratch = with_fault(WRONG_TAB);
    let first =
        scratch.conform("fuzz --impl 'sh faulty.sh' --runs 4 --without stdin,time --out 'my findings' --jobs 5");
    let again = follow(&scratch, &first, "Repeat the search:");
    assert_eq!((first.status, first.stdout), (again.status, again.stdout));

    let on = |jobs| scratch.conform(&format!("{FUZZ} --runs 6 --jobs {jobs}")).exits(1).stdout;
    assert_eq!(on(1), on(4));
}

#[test]
fn an_edited_finding_is_never_overwritten() {
    let scratch = with_fault("exit 3");
    scratch.conform(FUZZ).exits(1).says("Even the simplest program fails").says("1 of 1000 programs run");
    scratch.conform(FUZZ).exits(1);
    let [name] = &findings(&scratch, "fuzz-findings")[..] else { panic!("the same finding is written once") };
    let case = scratch.read(name);

    scratch.write(name, "edited");
    scratch.conform(FUZZ).exits(1);
    let texts: Vec<String> = findings(&scratch, "fuzz-findings").iter().map(|name| scratch.read(name)).collect();
    assert_eq!(texts, [&case, "edited"]);
}

#[test]
fn the_first_program_that_does_not_end_ends_the_search() {
    for (misdeed, problem) in [("exec sleep 60", "timed out after 2 s"), ("exec yes", "far too much on stdout")] {
        let scratch = with_fault(&format!("grep -q var \"$1\" && {misdeed}; reference \"$1\""));
        let ran = scratch.conform(&format!("{FUZZ} --timeout 2")).exits(1).says(problem);
        ran.says("1 of 1000 programs run, 1 disagreement, 1 finding").never_says(" 3 | ");
    }
}

#[test]
fn an_implementation_that_fails_nearly_everything_is_not_tried_for_long() {
    let ran = with_fault("echo hello").conform(&format!("{FUZZ} --runs 100000")).exits(1);
    ran.says("Stopped after shrinking 8 disagreements").says("50 of 100000 programs run").says(", 1 finding\n");
}

#[test]
fn an_interrupted_search_reports_and_writes_what_it_found() {
    let stuck_at_seventh_run = r#"echo >> "$here/runs"; [ $(wc -l < "$here/runs") -gt 6 ] && touch "$here/stuck""#;
    let scratch = with_fault(&format!("{stuck_at_seventh_run} && exec sleep 60; echo hello"));
    let mut command = scratch.command(&format!("{FUZZ} --jobs 1 --timeout 60"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while !scratch.path("stuck").exists() && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(10));
    }
    Ran::of(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())])).exits(0);
    let ran = Ran::from(child.wait_with_output().unwrap()).exits(130);
    ran.says("the search was interrupted").says("not fully shrunk").says("2 of 1000 programs run");
    scratch.conform(&format!("fuzz --replay {}", findings(&scratch, "fuzz-findings").join(" "))).exits(0);
}

#[test]
fn what_cannot_be_checked_is_refused() {
    let scratch = Scratch::new().case("one", "echo", "stdout:\n|").file("taken", "").file("plain.dash", "echo\n");
    for (arguments, reason) in [
        ("fuzz", "--impl <COMMAND>"),
        ("fuzz --impl ./absent", "there is no such file"),
        ("fuzz --impl true --runs 0", "--runs"),
        ("fuzz --impl true --suite .", "only Dash programs"),
        ("fuzz --impl true --out taken/inner", "\"taken\" is not a folder"),
        ("fuzz --replay absent.dash", "cannot read \"absent.dash\""),
        ("fuzz --replay plain.dash", "plain.dash:1"),
        ("fuzz --replay plain.dash --seed 1", "cannot be used with"),
    ] {
        scratch.conform(arguments).exits(2).says(reason);
    }
}
