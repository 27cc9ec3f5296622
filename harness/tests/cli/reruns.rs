//! `--failed`: a rerun clears only what it has checked.

use crate::false_greens::ANSWERING;
use crate::support::Scratch;

#[test]
fn a_rerun_does_not_clear_a_failure_of_the_simplest_case_that_it_does_not_take() {
    let suite = Scratch::new().with_simplest().case("toy/a", "", "");
    suite.conform("--suite . --impl false toy/a --json r.json").exits(1);
    suite.on_sh("--failed r.json").exits(2).says("no failing case");
}

#[test]
fn a_skip_under_one_name_does_not_excuse_a_failure_under_another() {
    let suite = Scratch::new().case("toy/a", "false", "needs: time");
    suite.on_sh("--name A --json a.json").exits(1);
    suite.on_sh("--name B --without time --json b.json").exits(0);
    suite.conform("merge a.json b.json --json both.json").exits(1);
    suite.on_sh("--name A --without time --failed both.json").exits(2);
    suite.on_sh("--name B --without time --failed both.json").exits(2);
    suite.conform("--suite . --failed a.json").says("these results are those of dash-ref").says("failed on A in");
}

#[test]
fn a_rerun_of_some_failures_says_that_there_are_more() {
    let suite = Scratch::new().case("toy/a", "false", "").case("toy/b", "false", "");
    suite.on_sh("--json r.json").exits(1);
    suite.case("toy/a", "", "").on_sh("--failed r.json --skip toy/b").exits(0).says("leaves out 1 failure of");
}

#[test]
fn a_worker_may_skip_again_what_a_process_reruns() {
    let suite = Scratch::new().format(2).case("toy/a", "false", "send: \"x\"").file("worker.sh", ANSWERING);
    suite.on_sh("--worker 'sh worker.sh' --json r.json").exits(1);
    let suite = suite.case("toy/a", "", "send: \"x\"");
    suite.on_sh("--worker 'sh worker.sh' --failed r.json").exits(0);
    suite.conform("--suite . --worker 'sh worker.sh' --failed r.json").exits(2).says("was not run now");
}

#[test]
fn a_shard_that_reruns_its_own_failures_gets_them_all() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "false", "");
    suite.on_sh("--shard 2/2 --json 2.json").exits(1);
    suite.on_sh("--shard 2/2 --failed 2.json").exits(1).says("0 passed, 1 failed");
    suite.on_sh("toy/b --shard 1/2 --json 1.json").exits(1);
    suite.on_sh("--shard 1/2 --failed 1.json").exits(1).says("0 passed, 1 failed");
    suite.on_sh("--shard 2/2 --failed 1.json").exits(2).says("is the report of shard 1/2, not of shard 2/2");
}

#[test]
fn rerunning_the_failures_hides_no_other_fault() {
    let suite = Scratch::new().case("toy/a", "false", "").case("toy/b", "", "").file("known", "toy/b\n");
    suite.on_sh("toy/b --baseline known --json r.json").exits(1);
    suite.on_sh("--failed r.json").exits(2).says("no failing case");
    suite.on_sh("--baseline known --json stale.json").exits(1);
    suite.on_sh("--jobs 1 --fail-fast --json partial.json").exits(1);
    suite.on_sh("--json plain.json").exits(1);

    let suite = suite.case("toy/a", "", "needs: fs");
    suite.on_sh("--failed plain.json").exits(0);
    suite.on_sh("--failed plain.json --cwd .").exits(2).says("toy/a failed in \"plain.json\", and was not run now");
    suite.write("worker.sh", ANSWERING.replace("1}'", "1, \"without\": [\"fs\"]}'"));
    let both = "--worker 'sh worker.sh' --failed";
    suite.on_sh(&format!("{both} plain.json")).exits(2).says("was not run now");
    for (report, why) in [("stale.json", "no failing case"), ("partial.json", "is partial")] {
        suite.on_sh(&format!("--failed {report} --json again.json")).exits(2).says("1 passed, 0 failed").says(why);
        suite.conform("merge again.json").exits(2).says(why);
    }
}

#[test]
fn the_reruns_of_shards_can_be_merged_and_a_second_command_under_one_name_is_mentioned() {
    let suite = Scratch::new().case("toy/a", "false", "").case("toy/b", "false", "");
    for (shard, command) in [(1, "sh"), (2, "false")] {
        suite.on_sh(&format!("--shard {shard}/2 --json {shard}.json")).exits(1);
        let flags = format!("--name A --shard {shard}/2 --failed {shard}.json --json again-{shard}.json");
        suite.conform(&format!("--suite . --impl {command} {flags}")).exits(1);
    }
    suite.conform("merge again-1.json again-2.json").exits(1).says("results of `false` as well as `sh`");
    suite.on_sh("toy --shard 2/2 --json 2.json").exits(1);
    suite.on_sh("--name A --failed 2.json --json again-2.json").exits(1);
    suite.conform("merge again-1.json again-2.json").exits(2).says("different selections");
}

#[test]
fn a_rerun_on_a_changed_suite_says_so() {
    let suite = Scratch::new().case("toy/a", "false", "");
    suite.on_sh("--json r.json").exits(1);
    suite.on_sh("--failed r.json").exits(1).never_says("other cases");
    suite.case("toy/a", "true", "").on_sh("--failed r.json").exits(0).says("is a report on other cases");
}

#[test]
fn a_rerun_that_forgets_its_command_clears_nothing() {
    let suite = Scratch::new().case("toy/a", "echo hi", "stdout:\n| hi");
    suite.conform("--suite . --impl false --name mine --json r.json").exits(1);
    for name in ["", "--name mine"] {
        suite.conform(&format!("--suite . {name} --failed r.json")).exits(2).says("are those of `false`");
    }
    suite.on_sh("--failed r.json").exits(0);
    let suite = suite.case("toy/a", "echo ho", "stdout:\n| hi");
    suite.conform("--suite . --json r.json").exits(1);
    suite.case("toy/a", "", "").conform("--suite . --failed r.json").exits(0);
}

#[test]
fn another_command_under_the_same_name_is_mentioned() {
    let suite = Scratch::new().case("toy/a", "false", "");
    suite.on_sh("--name A --json a.json").exits(1);
    suite.conform("--suite . --impl true --name A --failed a.json").exits(0).says("this name stood for `sh`");
    suite.on_sh("--name A --failed a.json").exits(1).never_says("stood for");
}

#[test]
fn a_shards_rerun_that_repeats_one_filter_is_of_another_selection() {
    let suite = ["a/1", "a/2", "b/1", "b/2"].iter().fold(Scratch::new(), |suite, name| suite.case(name, "false", ""));
    for (shard, filter) in [(1, "a"), (2, "")] {
        suite.on_sh(&format!("--name m a b --shard {shard}/2 --json {shard}.json")).exits(1);
        let rerun = format!("--suite . --impl true --name m --failed {shard}.json {filter} --json r{shard}.json");
        suite.conform(&rerun).exits(0);
    }
    suite.conform("merge r1.json r2.json").exits(2).says("different selections");
}

#[test]
fn the_failures_of_another_shard_are_not_said_to_be_left_out() {
    let suite = Scratch::new().case("toy/a", "false", "").case("toy/b", "false", "");
    suite.on_sh("--json r.json").exits(1);
    suite.on_sh("--failed r.json --shard 1/2").exits(1).never_says("leaves out");
    suite.on_sh("--failed r.json --shard 1/2 toy/a").exits(1).says("leaves out 1 failure");
}
