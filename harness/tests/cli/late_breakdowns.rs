//! Workers that go wrong outside the case that is to blame.

use crate::false_greens::ANSWERING;
use crate::support::Scratch;

#[test]
fn neither_a_baseline_nor_a_rerun_takes_in_a_breakdown_that_another_case_caused() {
    let run = "--suite . --worker 'sh worker.sh' --jobs 1";
    for breakdown in ["kill -SEGV $$", "echo stray", "yes >&2", "echo exit > worker.sh; kill -SEGV $$"] {
        for retries in 0..if breakdown.contains("exit") { 1 } else { 2 } {
            let late = format!("after_answer() {{ case $request in *POISON*) read -r next; {breakdown};; esac; }}");
            let suite =
                Scratch::new().case("toy/a", "POISON", "").case("toy/b", "", "exit: 1").file("known", "toy/b\n");
            let suite = suite.file("worker.sh", format!("{late}\n{ANSWERING}"));
            suite
                .conform(&format!("{run} --baseline known --retries {retries}"))
                .exits(1)
                .says("of an earlier program");
        }
    }
    let late = "after_answer() { case $request in *POISON*) read -r next; kill -SEGV $$;; esac; }";
    let suite = Scratch::new().case("toy/a", "POISON", "").case("toy/b", "", "");
    let suite = suite.file("worker.sh", format!("{late}\n{ANSWERING}"));
    suite.conform(&format!("{run} --json r.json")).exits(1);
    suite.conform(&format!("{run} --failed r.json")).exits(2).says("come from how the worker ran");
}

#[test]
fn a_worker_that_dies_on_the_runners_own_request_is_red() {
    let dies_next = "after_answer() { case $request in *POISON*) read -r next; kill -SEGV $$;; esac; }";
    let suite = Scratch::new().format(2).case("toy/a", "POISON", "home: unset\nstderr-like: \"[..]\"");
    let suite = suite.file("worker.sh", format!("stderr=why; {dies_next}\n{ANSWERING}"));
    suite.conform("--suite . --worker 'sh worker.sh' --jobs 1").exits(1).says("broke down between cases");
}

#[test]
fn a_worker_that_misbehaves_after_its_answer_is_red() {
    let worker = r#"echo '{"dash-conform": 1, "without": null}'
        while read -r request; do
            id=${request#*\"id\":}
            printf '{"id": %s, "stdout": "", "stderr": "", "exit": 0}\n%s' "${id%%,*}" "$(echo "$request" | grep -o JUNK)"
            case $request in *CRASH*) kill -SEGV $$;; esac
        done"#;
    for (program, complaint) in [("CRASH", "died after an answer: killed by signal 11"), ("JUNK", "after the answer")] {
        let suite = Scratch::new().case("toy/a", program, "").file("worker.sh", worker);
        suite.conform("--suite . --worker 'sh worker.sh' --json r.json --junit r.xml").exits(1).says(complaint);
        suite.conform("merge r.json").exits(1).says(if program == "CRASH" {
            "0 failed; THE RUN FAILS"
        } else {
            "1 failed"
        });
        assert!(suite.read("r.xml").contains(complaint));
    }
}

#[test]
fn a_workers_wrong_first_answer_counts() {
    let worker = r#"echo '{"dash-conform": 1}'
        while read -r request; do
            id=${request#*\"id\":}
            printf '{"id": %s, "stdout": "%s", "stderr": "", "exit": 0}\n' "${id%%,*}" "$greeting"
            greeting='hi\n'
        done"#;
    let suite = Scratch::new().with_simplest().file("worker.sh", worker);
    suite.conform("--suite . --worker 'sh worker.sh' --jobs 1").exits(1).says("Even the simplest program fails");
}

#[test]
fn a_worker_that_breaks_down_long_after_its_last_case_is_red() {
    for (late, status) in [("exit 1", 1), ("sleep 60", 1), ("echo stray", 1), ("exit 0", 1), (":", 0)] {
        let late = format!("after_answer() {{ case $request in *POISON*) sleep 0.3; {late};; esac; }}\n{ANSWERING}");
        let suite = Scratch::new().case("toy/a", "POISON", "").file("worker.sh", &late);
        suite.conform("--suite . --worker 'sh worker.sh' --timeout 2").exits(status).says("1 passed");
        let excused = if late.contains("exit 0;") { 0 } else { status };
        suite.conform("--suite . --worker 'sh worker.sh' --timeout 2 --retries 1").exits(excused);
    }
}

#[test]
fn a_worker_that_its_last_case_spoils_is_red_unless_retries_excuse_that() {
    let spoilt = "after_answer() { case $request in *POISON*) stderr=wrong;; esac; }";
    let suite = Scratch::new().with_simplest().case("toy/simplest", "", "stderr: \"\"").case("toy/a", "POISON", "");
    suite.write("worker.sh", format!("{spoilt}\n{ANSWERING}"));
    let run = "--suite . --worker 'sh worker.sh' toy/a";
    suite.conform(run).exits(1).says("1 passed").says("a worker failed the simplest: stderr differs");
    suite.conform(&format!("{run} --retries 1")).exits(0).says("that is excused");
    let crashing = ANSWERING.replace(r#""exit": 0}"#, r#""exit": '${status:-0}'}"#);
    suite.write("worker.sh", format!("{}\n{crashing}", spoilt.replace("stderr=wrong", "status=139")));
    suite.conform(&format!("{run} --retries 1")).exits(1).says("SIGSEGV");
}

#[test]
fn a_known_failure_that_crashes_on_a_retry_does_not_hide_a_borrowed_hang() {
    let hang = "after_answer() { case $request in *POISON*) sleep 60;; esac; }";
    let crashing =
        ANSWERING.replace(r#""exit": 0}"#, r#""exit": '$(echo "$request" | grep -q KNOWN && echo 134 || echo 0)'}"#);
    let suite = Scratch::new().case("toy/a", "POISON", "").case("toy/b", "KNOWN", "").file("known", "toy/b\n");
    suite.write("worker.sh", format!("{hang}\n{crashing}"));
    let run = "--suite . --worker 'sh worker.sh' --jobs 1 --timeout 2 --baseline known --retries 1";
    suite.conform(&format!("{run} toy/b")).exits(0).says("but by a crash");
    suite.conform(run).exits(1).says("of an earlier program");
}

#[test]
fn retries_excuse_a_worker_that_retires_on_the_runners_own_request() {
    let retires = "after_answer() { case $request in *TIRED*) read -r next; exit 0;; esac; }";
    let suite = Scratch::new().format(2).case("toy/a", "TIRED", "home: unset\nstderr: \"\"");
    suite.write("worker.sh", format!("stderr=banner; {retires}\n{ANSWERING}"));
    suite.conform("--suite . --worker 'sh worker.sh' --jobs 1").exits(1).says("broke down between cases");
    suite.conform("--suite . --worker 'sh worker.sh' --jobs 1 --retries 1").exits(0).says("that is excused");
}

#[test]
fn a_status_that_a_worker_ends_with_is_mentioned() {
    for status in [0, 99] {
        let suite = Scratch::new().case("toy/a", "", "").file("worker.sh", format!("{ANSWERING}; exit {status}"));
        let ran = suite.conform("--suite . --worker 'sh worker.sh'").exits(0);
        assert_eq!(ran.stdout.contains("a worker ended with exit status"), status != 0);
    }
}

#[test]
fn a_worker_that_prints_as_it_crashes_has_crashed() {
    let trace = "echo 'Traceback (most recent call last):' >&2; exit 1";
    for (end, status) in [("kill -ABRT $$", "crash"), (trace, "crash"), (":", "fail")] {
        let last_words = format!("case $request in *BUG*) echo '# fatal'; sleep 0.1; {end};; esac; id=$");
        let suite = Scratch::new().case("toy/a", "BUG", "").file("worker.sh", ANSWERING.replace("id=$", &last_words));
        suite.conform("--suite . --worker 'sh worker.sh' --json r.json").exits(1);
        assert_eq!(suite.statuses("r.json"), [format!("toy/a {status}")]);
    }
}

#[test]
fn the_log_of_a_worker_that_dies_outside_a_case_is_shown() {
    let death = "echo corrupt heap >&2; kill -SEGV $$";
    let on_the_last = format!("case $request in *POISON*) p=1;; *) [ $p ] && {{ {death}; }};; esac; id=$");
    for worker in [format!("{ANSWERING}; {death}"), ANSWERING.replace("id=$", &on_the_last)] {
        let suite = Scratch::new().case("toy/a", "POISON", "").file("worker.sh", worker);
        suite.conform("--suite . --worker 'sh worker.sh'").exits(1).says("1 passed").says("corrupt heap");
    }
}
