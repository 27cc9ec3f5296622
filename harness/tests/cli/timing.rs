//! `min-time`: what is not sleep does not count as it.

use pretty_assertions::assert_eq;

use crate::support::Scratch;

#[test]
fn start_up_does_not_count_towards_a_minimum_time() {
    let suite = Scratch::new().case("toy/idle", ":", "min-time: 1000").case("toy/sleeps", "sleep 1", "min-time: 1000");
    suite.write("slow.sh", "sleep 1.1; exec sh \"$1\"");
    suite.conform("--suite . --impl 'sh slow.sh' --json r.json --retries 0").exits(1).says("of start-up");
    assert_eq!(suite.statuses("r.json"), ["toy/idle fail", "toy/sleeps pass"]);
}

#[test]
fn waiting_for_another_job_does_not_count_towards_a_minimum_time() {
    let suite = (0..4).fold(Scratch::new(), |suite, n| suite.case(&format!("toy/{n}"), ":", "min-time: 800"));
    suite.write("locked.sh", "until mkdir \"$0.lock\" 2>&-; do sleep 0.05; done; sleep 0.5; rmdir \"$0.lock\"");
    suite.conform("--suite . --impl 'sh locked.sh' --jobs 4").exits(1).says("0 passed, 4 failed");
}

#[test]
fn compiling_a_program_does_not_count_towards_its_minimum_time() {
    let suite = Scratch::new().with_simplest().case("toy/idle", ": idle", "min-time: 1000");
    suite.write("cached.sh", "grep -q idle \"$1\" && mkdir \"$0.cache\" 2>&- && sleep 1.5; exec sh \"$1\"");
    suite.conform("--suite . --impl 'sh cached.sh'").exits(1).says("expected to last at least");
}

#[test]
fn each_run_of_a_timed_case_must_be_right() {
    for and_or in ["&&", "||"] {
        let suite = Scratch::new();
        let program = format!("sleep 0.2; mkdir '{}' 2>&- {and_or} echo wrong; true", suite.path("once").display());
        suite.case("toy/a", &program, "min-time: 100").on_sh("").exits(1).says("stdout differs");
    }
}

#[test]
fn a_crash_while_the_start_is_timed_counts() {
    let suite = Scratch::new().with_simplest().case("toy/a", "sleep 0.2", "min-time: 200");
    let launcher =
        r#"grep -q echo "$1" && if mkdir "$0.first" 2>&-; then sleep 2; else kill -SEGV $$; fi; exec sh "$1""#;
    suite.write("launch.sh", launcher);
    for retries in 0..2 {
        let ran = suite.conform(&format!("--suite . --impl 'sh launch.sh' toy/a --retries {retries}"));
        ran.exits(1).says("passed at first, and later not: killed by");
        std::fs::remove_dir(suite.path("launch.sh.first")).unwrap();
    }
}

#[test]
fn a_quick_first_start_does_not_let_slow_ones_pass_for_sleep() {
    let suite = Scratch::new().with_simplest().case("toy/idle", ":", "min-time: 500");
    suite.write("later.sh", "mkdir \"$0.first\" 2>&- || sleep 0.6; exec sh \"$1\"");
    suite.conform("--suite . --impl 'sh later.sh' toy/idle").exits(1).says("of start-up");
}

#[test]
fn starts_too_uneven_to_time_by_are_mentioned() {
    let suite = Scratch::new().with_simplest().case("toy/a", "sleep 0.3", "min-time: 100");
    suite.write(
        "uneven.sh",
        "grep -q echo \"$1\" && ! mkdir \"$0.1\" 2>&- && mkdir \"$0.2\" 2>&- && sleep 2; exec sh \"$1\"",
    );
    suite.conform("--suite . --impl 'sh uneven.sh' toy/a").exits(0).says("the timed cases prove little");
    // Even if the timed run is slower than any start.
    let suite = suite.case("toy/a", "sleep 1", "min-time: 100");
    suite.write("mild.sh", suite.read("uneven.sh").replace("sleep 2", "sleep 0.5"));
    suite.conform("--suite . --impl 'sh mild.sh' toy/a").exits(0).says("the timed cases prove little");
}

#[test]
fn what_a_worker_loads_on_first_use_does_not_pass_for_sleep() {
    let lazy = r#"echo '{"dash-conform": 1}'
        while read -r request; do
            id=${request#*\"id\":}
            case $request in *idle*) [ "$loaded" ] || sleep 1.2; loaded=yes;; *busy*) sleep 0.01;; esac
            echo "{\"id\": ${id%%,*}, \"stdout\": \"\", \"stderr\": \"\", \"exit\": 0}"
        done"#;
    let suite = (0..200).fold(Scratch::new(), |suite, n| suite.case(&format!("toy/{n}"), "busy", ""));
    let suite = suite.case("toy/idle", "idle", "min-time: 1000").file("lazy.sh", lazy);
    suite.conform("--suite . --worker 'sh lazy.sh' --jobs 2").exits(1).says("expected to last at least");
}

#[test]
fn a_pause_that_the_program_does_not_wait_for_is_none() {
    let keys = "min-time: 2000\nstdout:\n| awake";
    let suite = Scratch::new().case("toy/late", "trap 'sleep 2' 0\necho awake", keys);
    let suite = suite.case("toy/right", "echo awake\nsleep 2", keys);
    suite.on_sh("--json r.json").exits(1).says("before its last line");
    assert_eq!(suite.statuses("r.json"), ["toy/late fail", "toy/right pass"]);
}

#[test]
fn nor_does_a_slow_start_stand_in_for_it() {
    let keys = "min-time: 600\nstdout:\n| awake";
    let suite = Scratch::new().with_simplest().case("toy/late", "trap 'sleep 0.6' 0\necho awake", keys);
    let suite = suite.case("toy/right", "sleep 0.6\necho awake", keys).file("slow.sh", "sleep 0.7; exec sh \"$1\"");
    suite.conform("--suite . --impl 'sh slow.sh' --json r.json").exits(1);
    assert_eq!(suite.statuses("r.json"), ["toy/late fail", "toy/right pass", "toy/simplest pass"]);
}

#[test]
fn what_a_process_loads_for_its_first_pause_does_not_pass_for_one() {
    let suite = Scratch::new().with_simplest().case("toy/a", "sleep 0.5", "min-time: 500");
    suite.write("lazy.sh", "grep -q sleep \"$1\" && sleep 0.6; sleep() { :; }; . \"$1\"");
    suite.conform("--suite . --impl 'sh lazy.sh' toy/a").exits(1).says("of start-up");
}

#[test]
fn a_wrong_answer_while_the_start_is_timed_counts() {
    let suite = Scratch::new().with_simplest().case("toy/a", "sleep 0.2", "min-time: 200");
    suite.write("once.sh", r#"grep -qx 'sleep 0' "$1" && mkdir "$0.first" 2>&- && exit; exec sh "$1""#);
    suite.conform("--suite . --impl 'sh once.sh' toy/a").exits(1).says("passed at first, and later not: stdout");
    std::fs::remove_dir(suite.path("once.sh.first")).unwrap();
    suite.conform("--suite . --impl 'sh once.sh' toy/a --retries 1").exits(0).says("Flaky");
}

#[test]
fn a_pause_of_no_length_that_never_works_can_be_a_known_failure() {
    let suite = Scratch::new().with_simplest().case("toy/a", "sleep 0.2", "min-time: 200");
    let suite = suite.case("toy/zero", "sleep 0", "").file("known.txt", "toy/zero\n");
    suite.write("zero.sh", r#"grep -qx 'sleep 0' "$1" && exit 1; exec sh "$1""#);
    suite.conform("--suite . --impl 'sh zero.sh' --baseline known.txt").exits(0).says("timed without it");
}

#[test]
fn being_crowded_just_after_the_start_does_not_pass_for_sleep() {
    let suite = Scratch::new().with_simplest();
    let others = suite.path("others").display().to_string();
    let other = format!(": >'{others}'; sleep 0.01; : >'{others}'");
    let suite = (0..150).fold(suite, |suite, n| suite.case(&format!("toy/{n}"), &other, ""));
    let crowded = format!("sleep 0.02; rm -f '{others}'; sleep 0.03; [ ! -e '{others}' ] || sleep 0.5");
    suite.case("toy/idle", &crowded, "min-time: 500").on_sh("--jobs 2").exits(1).says("expected to last at least");
}
