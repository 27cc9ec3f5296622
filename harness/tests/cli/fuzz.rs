//! `fuzz`, on implementations that are the reference with a fault wrapped around it.

use std::fs;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use pretty_assertions::assert_eq;

use crate::gate::REPOSITORY;
use crate::support::{CONFORM, Ran, Scratch};

const FUZZ: &str = "fuzz --impl 'sh faulty.sh' --seed 1";
/// Takes the escape `\t` for `\n`.
const WRONG_TAB: &str = r#"sed 's/\\t/\\n/g' "$1" > edited; reference edited"#;
/// Is right in its first run, which is of the simplest case, and then prints the same every time.
const ONLY_THE_SIMPLEST: &str = r#"case $1 in */0.dash) reference "$1";; *) echo hello;; esac"#;

/// `faulty.sh` runs the script, in which `reference` is the reference and `$here` is the scratch folder.
fn with_fault(script: &str) -> Scratch {
    let scratch = Scratch::empty();
    let prelude = format!("here='{}'\nreference() {{ '{CONFORM}' --as-dash-ref \"$@\"; }}", scratch.root().display());
    scratch.file("faulty.sh", format!("{prelude}\n{script}\n"))
}

const WORKER: &str = "--worker 'python3 -S mine.py --worker'";
const WRONG_REMAINDER: (&str, &str) = ("math.fmod,", "lambda a, b: a % b,");

/// `mine.py` is the Python example with these texts replaced.
fn with_worker(edits: &[(&str, &str)]) -> Scratch {
    let example = fs::read_to_string(format!("{REPOSITORY}/examples/dash.py")).unwrap();
    let edit = |text: String, (right, wrong): &(&str, &str)| {
        assert_eq!(text.matches(right).count(), 1, "{right}");
        text.replace(right, wrong)
    };
    Scratch::empty().file("mine.py", edits.iter().fold(example, edit))
}

/// Interrupts a search once its implementation has made the file `stuck`.
fn interrupted(scratch: &Scratch, arguments: &str) -> Ran {
    let mut command = scratch.command(&format!("{arguments} --jobs 1 --timeout 60"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while !scratch.path("stuck").exists() && child.try_wait().unwrap().is_none() {
        thread::sleep(Duration::from_millis(10));
    }
    Ran::of(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())])).exits(0);
    Ran::from(child.wait_with_output().unwrap()).exits(130).says("the search was interrupted")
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
        .says("likely   string.escapes: There are seven escapes\n")
        .says(", 1 finding\n");
    let [name] = &findings(&scratch, "fuzz-findings")[..] else { panic!("{}", ran.stdout) };
    let case = scratch.read(name);
    let description = "TODO: say what this shows. Likely rules: string.escapes command.echo";
    assert_eq!(case, format!("echo \"\\t\"\n#--- {description}\n# rule: TODO\n# stdout: \"\\t\\n\"\n"));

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
fn nothing_is_tried_if_the_simplest_case_fails() {
    let scratch = with_fault("exit 3");
    scratch.conform(FUZZ).exits(1).says("expected exit status 0, got 3").says("Even the simplest case fails");
    assert!(!scratch.path("fuzz-findings").exists());
}

#[test]
fn an_edited_finding_is_never_overwritten() {
    let (scratch, fuzz) = (with_fault(ONLY_THE_SIMPLEST), format!("{FUZZ} --runs 1"));
    scratch.conform(&fuzz).exits(1);
    scratch.conform(&fuzz).exits(1);
    let [name] = &findings(&scratch, "fuzz-findings")[..] else { panic!("the same finding is written once") };
    let case = scratch.read(name);

    scratch.write(name, "edited");
    scratch.conform(&fuzz).exits(1);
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
    let ran = with_fault(ONLY_THE_SIMPLEST).conform(&format!("{FUZZ} --runs 100000")).exits(1);
    ran.says("Stopped after shrinking 8 disagreements").says("50 of 100000 programs run").says(", 1 finding\n");
}

#[test]
fn an_interrupted_search_reports_and_writes_what_it_found() {
    let stuck_at_ninth_run = r#"echo >> "$here/runs"; [ $(wc -l < "$here/runs") -gt 8 ] && touch "$here/stuck""#;
    let scratch = with_fault(&format!("{stuck_at_ninth_run} && exec sleep 60; {ONLY_THE_SIMPLEST}"));
    interrupted(&scratch, &format!("{FUZZ} --without custom-commands"))
        .says("not fully shrunk")
        .says("5 of 1000 programs run");
    scratch.conform(&format!("fuzz --replay {}", findings(&scratch, "fuzz-findings").join(" "))).exits(0);
}

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn a_worker_gets_the_findings_of_a_process() {
    let scratch = with_worker(&[WRONG_REMAINDER]);
    let ran = scratch.conform(&format!("fuzz {WORKER} --seed 1 --runs 12")).exits(1).never_says("LEAK");
    let ran = ran.says("likely   operator.remainder-sign");
    follow(&scratch, &ran, "Run the findings:").exits(1).never_says("PASS");
    let names = findings(&scratch, "fuzz-findings").join(" ");
    scratch.conform(&format!("fuzz --impl 'python3 -S mine.py' --replay {names}")).exits(1).never_says("PASS");
}

/// Every fourth program of one worker ends with the wrong status.
const LEAK: (&str, &str) = ("        status = machine.run_program(request[\"program\"])", LEAKY_RUN);
const LEAKY_RUN: &str = "        status = machine.run_program(request['program']) + (request['id'] % 4 == 0)";

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn leaked_state_is_called_that_and_gives_no_case() {
    let scratch = with_worker(&[LEAK]);
    let ran = scratch.conform(&format!("fuzz {WORKER} --seed 1 --runs 8 --jobs 1 --without custom-commands")).exits(1);
    ran.says("LEAK 2 programs failed in a worker that had run others").says("0 findings, 2 leaks");
    assert!(!scratch.path("fuzz-findings").exists());
}

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn a_leak_does_not_mislead_the_shrinking_of_a_real_fault() {
    let scratch = with_worker(&[LEAK, ("return \"null\"", "return \"\"")]);
    let ran = scratch.conform(&format!("fuzz {WORKER} --seed 1 --runs 1 --without custom-commands")).exits(1);
    let ran = ran.says("| var a = null").never_says("not fully shrunk");
    follow(&scratch, &ran, "Run the findings:").exits(1).never_says("PASS");
}

/// The Python example, which gets every program but the first wrong, and runs this code when it starts again.
fn with_second_start(code: &str) -> Scratch {
    let greeting = "    send({\"dash-conform\": 1})";
    let start = format!("    if os.path.exists('started'): {code}\n    open('started', 'w')\n{greeting}");
    with_worker(&[(greeting, &start), ("\"exit\": status", "\"exit\": 9 * (request['id'] > 1)")])
}

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn an_interrupt_before_a_disagreement_is_confirmed_still_writes_it() {
    let scratch = with_second_start("open('stuck', 'w'); time.sleep(60)");
    interrupted(&scratch, &format!("fuzz {WORKER} --without custom-commands")).says("nor confirmed in a fresh worker");
    assert_eq!(findings(&scratch, "fuzz-findings").len(), 1);
}

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn a_worker_that_will_not_start_again_loses_nothing_that_was_found() {
    let scratch = with_second_start("sys.exit(5)");
    scratch.conform(&format!("fuzz {WORKER} --jobs 1 --without custom-commands")).exits(2).says("never greeted");
    assert_eq!(findings(&scratch, "fuzz-findings").len(), 1);
}

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn a_large_finding_is_shown_and_written_briefly() {
    let scratch = with_worker(&[("self.stdin.readline()", "self.stdin.readline(250)")]);
    let fuzz = format!("fuzz {WORKER} --seed 1 --runs 160");
    let ran = scratch.conform(&fuzz).exits(1).says("likely   limit.input").says("repeat: many 25");
    assert!(ran.stdout.len() < 3000, "{}", ran.stdout);
    assert!(findings(&scratch, "fuzz-findings").iter().all(|name| scratch.read(name).len() < 400));
    follow(&scratch, &ran, "Run the findings:").exits(1).never_says("PASS");
    scratch.conform(&format!("{fuzz} --without large")).exits(0);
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

#[test]
fn a_replay_makes_the_remarks_of_a_run() {
    let launcher = format!("echo 'Picked up' >&2; exec '{}' --as-dash-ref \"$1\"", crate::support::CONFORM);
    let here = Scratch::empty().file("launch.sh", launcher).file("a.dash", "#--- Nothing.\n# rule: comment.line\n");
    here.conform("fuzz --impl 'sh launch.sh' --replay a.dash").exits(0).says("Not held against any case");
}
