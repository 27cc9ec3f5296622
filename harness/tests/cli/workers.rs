//! `--worker`, tried with a shell script that does whatever a word in the program asks of it.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use crate::false_greens::ANSWERING;
use crate::support::Scratch;

const WORKER: &str = r#"
echo started >> starts
echo 'a launcher prints this'
echo "{\"dash-conform\": 1, \"later\": true${1:+, \"without\": [\"$1\", \"unheard-of\"]}}"
answer() { printf '{"id": %s, "stdout": "%s", "stderr": "", "exit": %s, "more": 1}\n' "$id" "$1" "${2:-0}"; }
while read -r request; do
    printf '%s\n' "$request" >> requests
    id=${request#*\"id\":}; id=${id%%,*}
    case $request in
        *ENDLESS*) tr '\0' x < /dev/zero;;
        *LARGE*) answer "$(head -c 2000000 /dev/zero | tr '\0' x)";;
        *CHATTY*) echo 'debug: here'; answer '';;
        *STALE*) id=0; answer '';;
        *WIDE*) answer '' 256;;
        *TWICE*) printf '%s\n%s\n' "$(answer '')" "$(answer late)";;
        *BUFFERED*) buffer=debug; answer '';;
        *POISON*) leak=left; answer '';;
        *) answer "$leak";;
    esac
done
printf %s "$buffer"
echo ended >> starts
"#;

fn suite() -> Scratch {
    Scratch::new().format(2).file("worker.sh", WORKER)
}

const RUN: &str = "--suite . --worker 'sh worker.sh' --jobs 1 --json r.json";

#[test]
fn one_worker_runs_every_case_in_the_users_folder_and_ends_with_its_input() {
    let suite = suite().case("toy/a", "a", "").case("toy/b", "b", "").case("toy/c", "c", "");
    suite.conform(RUN).exits(0).says("3 passed");
    assert_eq!(suite.read("starts"), "started\nended\n");
}

#[test]
fn a_request_holds_all_that_a_process_would_get() {
    let suite = suite().case("toy/a", "x", "source: bom cr\nstdin: \"in\"\nargs: [\"one\"]\nhome: unset");
    suite.conform(RUN).exits(0);
    let mut request: Value = serde_json::from_str(suite.read("requests").lines().nth(1).unwrap()).unwrap();
    assert!(request["directory"].take().as_str().unwrap().starts_with('/'));
    let expected = json!({"id": 2, "program": "\u{feff}x\r", "stdin": "in", "args": ["one"], "directory": null, "env": {"HOME": null},
        "limits": {"stdout": 1 << 20, "stderr": 16 << 20}});
    assert_eq!(request, expected);
}

#[test]
fn a_worker_that_misbehaves_fails_that_case_and_is_replaced() {
    let rows = [
        ("LARGE", "far too much on stdout"),
        ("CHATTY", "a log belongs on stderr"),
        ("STALE", "its `id` is 0"),
        ("WIDE", "answered wrongly"),
        ("ENDLESS", "far too much on stdout"),
    ];
    for (program, problem) in rows {
        let suite = suite().case("toy/a", program, "exit: nonzero").case("toy/b", "", "");
        suite.conform(&format!("{RUN} --timeout 60")).exits(1).says(problem);
        assert_eq!(suite.statuses("r.json"), ["toy/a fail", "toy/b pass"]);
    }
}

#[test]
fn a_stray_line_after_an_answer_is_not_held_against_the_next_case() {
    let suite = suite().case("toy/a", "TWICE", "").case("toy/b", "", "");
    suite.conform(RUN).exits(1).says("printed more");
    assert_eq!(suite.statuses("r.json")[1], "toy/b pass");
}

#[test]
fn a_stray_print_that_waits_for_the_end_fails_the_run_and_a_launchers_last_words_do_not() {
    for launcher in ["sh worker.sh", "sh worker.sh; echo; echo Done in $$ ms"] {
        let suite = suite().case("toy/a", "BUFFERED", "").case("toy/b", "", "").file("launcher.sh", launcher);
        suite.conform("--suite . --worker 'sh launcher.sh'").exits(1).says("as it ended");
        suite.conform("--suite . --worker 'sh launcher.sh' toy/b").exits(0);
    }
}

#[test]
fn a_start_through_a_link_is_spelt_so_in_pwd_wherever_the_command_starts() {
    let suite = suite().case("toy/a", "", "dir: real\nlink: alias -> real\nstart: alias\nstdout-contains: /alias");
    suite.conform("--suite . --cwd . --impl 'env -u {dir} -u {} printenv PWD'").exits(0).says("1 passed");
    suite.conform(RUN).exits(1);
    let request: Value = serde_json::from_str(suite.read("requests").lines().nth(1).unwrap()).unwrap();
    assert_eq!(request["env"], json!({"PWD": request["directory"]}));
}

#[test]
fn a_locale_is_not_given_to_a_worker_that_has_read_its_own() {
    let suite = suite().case("toy/a", "", "env: LC_ALL=C").case("toy/b", "", "env: OTHER=1");
    suite.conform(RUN).exits(0).says("needs environment, for a locale");
    assert_eq!(suite.statuses("r.json"), ["toy/a skip", "toy/b pass"]);
}

#[test]
fn a_failure_from_leaked_state_stays_a_failure_and_says_so() {
    let suite = suite().case("toy/a", "POISON", "").case("toy/b", "", "").case("toy/c", "c", "exit: 1");
    suite.conform(RUN).exits(1).says("A fresh worker passes 1 case that failed, such as toy/b.");
    assert_eq!(suite.statuses("r.json"), ["toy/a pass", "toy/b fail", "toy/c fail"]);
}

#[test]
fn a_worker_that_never_greets_cannot_be_checked() {
    let suite = suite().case("toy/a", "", "");
    suite.conform("--suite . --worker 'sh -c \"echo oops >&2\"'").exits(2).says("never greeted").says("oops");
    suite.conform("--suite . --worker 'cat /dev/zero'").exits(2).says("never greeted");
    suite.write("later.sh", "echo '{\"dash-conform\": 2}'; cat");
    suite.conform("--suite . --worker 'sh later.sh'").exits(2).says("speaks version 2");
    suite.write("odd.sh", "echo '{\"dash-conform\": \"1\"}'; cat");
    suite.conform("--suite . --worker 'sh odd.sh'").exits(2).says("cannot read the greeting");
}

#[test]
fn what_a_worker_cannot_carry_is_skipped_with_the_way_to_run_it() {
    let suite = suite().case("toy/a", "", "").case("toy/talk", "", "send: \"x\"").case("toy/fs", "", "needs: fs");
    let ran = suite.conform("--suite . --worker 'sh worker.sh fs'").exits(0).says("1 passed, 0 failed, 2 skipped");
    ran.says("run it with --impl").says("needs fs, which the worker's greeting leaves out");
}

#[test]
fn workers_and_processes_keep_their_order_for_names_and_baselines() {
    let suite = suite().case("toy/a", "false", "").file("known", "toy/a\n").file("none", "");
    let flags = "--name W --name P --baseline none --baseline known --json r.json";
    suite.conform(&format!("--suite . --worker 'sh worker.sh' --impl sh {flags}")).exits(0);
    let first = &suite.json("r.json")["implementations"][0];
    assert_eq!([&first["name"], &first["worker"]], [&json!("W"), &json!(true)]);
    suite.conform(&format!("--suite . --impl sh --worker 'sh worker.sh' {flags}")).exits(1);
}

#[test]
fn an_interrupt_after_the_last_case_leaves_the_report_partial() {
    let suite = Scratch::new().case("toy/a", "", "").file("late.sh", format!("{ANSWERING}\nkill -TERM $PPID; sleep 1"));
    suite.conform("--suite . --worker 'sh late.sh' --json r.json").exits(130);
    suite.conform("merge r.json").exits(2).says("1 passed").says("the run was interrupted");
}

#[test]
fn a_baseline_excuses_a_hang_only_if_a_fresh_worker_hangs_too() {
    let late = "after_answer() { case $request in *POISON*) sleep 60;; esac; }";
    let suite = Scratch::new().case("toy/a", "POISON", "").case("toy/b", "HANG", "exit: 1").file("known", "toy/b");
    let suite = suite.file("late.sh", format!("{late}\n{ANSWERING}"));
    let suite = suite.file("own.sh", ANSWERING.replace("id=$", "case $request in *HANG*) sleep 60;; esac; id=$"));
    let run = |worker| suite.conform(&format!("--suite . --worker 'sh {worker}' -j 1 --timeout 2 --baseline known"));
    run("late.sh").exits(1).says("perhaps of an earlier program");
    run("own.sh").exits(0).says("Known to fail, but by a timeout");
}

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn a_status_or_a_variable_that_outlives_its_program_fails_any_run() {
    let (example, run) = (include_str!("../../../examples/dash.py"), "status = machine.run_program(");
    for (kept, status) in [("status", 1), ("variables", 1), ("home", 0)] {
        let carry = format!("machine.{kept} = getattr(serve.__dict__.get('last', machine), '{kept}')");
        let here =
            Scratch::empty().file("w.py", example).edit("w.py", run, &format!("{carry}; serve.last = machine; {run}"));
        let here = here.edit("w.py", "self.complain(f\"Error on", "self.status = 1; self.complain(f\"Error on");
        let ran = here.conform("--worker 'python3 w.py --worker' command/echo-quoted").exits(status);
        assert_eq!(ran.says("1 passed").stdout.contains("A worker keeps state"), status == 1);
        let here =
            here.edit("w.py", "self.status = 1; self.complain", "self.complain").edit("w.py", "\"sleep\"", "\"nap\"");
        here.conform("--worker 'python3 w.py --worker' command/echo-quoted").exits(status);
    }
}

#[test]
#[ignore = "needs python3; .ci/run runs it"]
fn state_that_is_kept_only_after_an_exit_or_an_error_fails_any_run() {
    let (example, run) =
        (include_str!("../../../examples/dash.py"), "status = machine.run_program(request[\"program\"])");
    for (kept, ending) in [("status", 3), ("variables", 3), ("status", 1), ("variables", 1)] {
        let leaky = format!(
            "machine.{kept} = getattr(serve.__dict__.pop('last', machine), '{kept}'); {run}; \
             status == {ending} and setattr(serve, 'last', machine)"
        );
        let here = Scratch::empty().file("w.py", example).edit("w.py", run, &leaky);
        here.conform("--worker 'python3 w.py --worker' command/echo-quoted").exits(1).says("A worker keeps state");
    }
}
