//! Wrong implementations that a careless runner would pass.

use std::process::Command;

use pretty_assertions::assert_eq;

use crate::support::{CONFORM, Ran, Scratch};

/// A worker for which every program prints nothing. It runs `after_answer`, if there is such a function.
pub const ANSWERING: &str = r#"echo '{"dash-conform": 1}'
    while read -r request; do
        id=${request#*\"id\":}
        printf '{"id": %s, "stdout": "", "stderr": "%s", "exit": 0}\n' "${id%%,*}" "$stderr"
        type after_answer >/dev/null 2>&1 && after_answer
    done"#;

/// The built-in suite, on a shell script in which `dash` runs the reference.
pub fn wrapped(script: &str, arguments: &str) -> Ran {
    let script = format!("dash() {{ '{CONFORM}' --as-dash-ref \"$@\"; }}\n{script}");
    Scratch::empty().file("impl.sh", script).conform(&format!("--impl 'sh impl.sh' {arguments}"))
}

#[test]
fn custom_commands_are_absent_only_if_treated_as_made_up_names() {
    let absent = "echo \"run $$\" >&2; DASH_CONFORMANCE=0 dash \"$1\"";
    let with_a_hint =
        format!("{absent}; status=$?; grep -q spectest \"$1\" && echo 'did you mean test?' >&2; exit $status");
    wrapped(&with_a_hint, "command/custom").exits(0).says("1 skipped");
    wrapped(absent, "command/custom").exits(0).says("1 skipped");
    let under_a_heading = format!("echo \"In $(cat \"$1\"):\" >&2; {absent}");
    wrapped(&under_a_heading, "command/custom").exits(0).says("1 skipped").says("nothing was checked");
    for heading in ["1 | $(cat \"$1\")", "Cannot run $(cut -d' ' -f1 \"$1\")"] {
        let script =
            format!("echo \"{heading}\" >&2; grep -q spectest \"$1\" && {{ echo TypeError >&2; exit 1; }}; {absent}");
        wrapped(&script, "command/custom").exits(1).never_says("skipped");
    }
    for fault in ["echo Traceback >&2; exit 1", "exit 1", "exit 0", "exit 139"] {
        for name in ["spectest-", "spectest-status"] {
            let script = format!("grep -q {name} \"$1\" && {{ {fault}; }}; {absent}");
            wrapped(&script, "command/custom").exits(1).never_says("skipped");
        }
    }
}

#[test]
fn a_crash_on_a_probe_is_mentioned() {
    let once = "grep -q spectest \"$1\" && mkdir \"$0.seen\" 2>&- && kill -SEGV $$; dash \"$1\"";
    wrapped(once, "command/custom").says("crashed on a program that is no case");
    let flood = once.replace("kill -SEGV $$", "yes");
    wrapped(&flood, "command/custom").says("broke down on a program that is no case");
}

#[test]
fn another_language_is_sent_no_dash() {
    let suite = Scratch::new()
        .file("conformance/suite.toml", "format = 1\nname = \"Sh\"\nversion = \"1\"\nextension = \"sh\"\n")
        .file("conformance/toy/a.sh", "true\n#--- It runs.\n# rule: toy.plain\n# needs: custom-commands\n")
        .file("impl.sh", "cat \"$1\" >> \"$0.log\"");
    suite.conform("--suite . --impl 'sh impl.sh'").exits(0).says("1 passed");
    assert_eq!(suite.read("impl.sh.log"), "true\n");
}

#[test]
fn a_run_whose_simplest_case_fails_is_never_green() {
    let here = Scratch::empty().file("all", "*\n");
    for selection in ["command/custom", "--baseline all for", "--without fs directory/pwd", "for --skip for/inclusive"]
    {
        here.conform(&format!("--impl false {selection} --json r.json")).exits(1).says("Even the simplest program");
        here.conform("merge r.json").exits(1);
    }
}

#[test]
fn a_crash_behind_a_wrapper_is_no_rejection() {
    let suite = Scratch::new()
        .case("toy/abort", "kill -ABRT $$", "exit: nonzero")
        .case("toy/asked-for", "exit 139", "exit: 139")
        .case("toy/high", "exit 255", "exit: nonzero")
        .case("toy/negated", "exit 245", "exit: nonzero")
        .case("toy/out-of-time", "exit 124", "exit: nonzero")
        .case("toy/segfault", "echo 'Error on line 1: no' >&2; kill -SEGV $$", "error: line 1")
        .case("toy/terminated", "kill -TERM $$", "exit: nonzero")
        .case("toy/user", "kill -USR1 $$", "exit: nonzero")
        .file("wrapper.sh", "sh \"$1\"; exit $?");
    suite.conform("--suite . --impl 'sh wrapper.sh' --json r.json").exits(1).says("stands for a crash (SIGSEGV)");
    assert_eq!(
        suite.statuses("r.json"),
        [
            "toy/abort crash",
            "toy/asked-for pass",
            "toy/high pass",
            "toy/negated crash",
            "toy/out-of-time crash",
            "toy/segfault crash",
            "toy/terminated crash",
            "toy/user crash"
        ]
    );
}

#[test]
fn shards_of_a_pinned_and_an_unpinned_run_do_not_merge() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "");
    suite.on_sh("--shard 1/2 --json 1.json").exits(0);
    suite.on_sh("--shard 2/2 --json 2.json --suite-version 1").exits(0);
    suite.conform("merge 1.json 2.json").exits(2).says("different selections");
}

#[test]
fn a_crash_that_a_retry_excuses_is_named() {
    let suite = Scratch::new();
    let program = format!("mkdir '{}' 2>&- && kill -SEGV $$; true", suite.path("once").display());
    suite.case("toy/a", &program, "").on_sh("--retries 1").exits(0).says("Flaky by a crash").never_says("Known");
}

#[test]
fn a_replay_is_green_only_if_every_file_ran_on_a_sound_implementation() {
    let case = |keys: &str| format!("#--- Nothing.\n# rule: comment.line\n{keys}");
    let here = Scratch::empty().file("plain.dash", case("")).file("fs.dash", case("# file: f\n"));
    here.conform("fuzz --replay plain.dash fs.dash").exits(0);
    here.conform("fuzz --impl true --replay plain.dash").exits(1).says("Even the simplest case fails");
    let elsewhere = format!("fuzz --cwd . --impl \"'{CONFORM}' --as-dash-ref\" --replay plain.dash fs.dash");
    here.conform(&elsewhere).exits(2).says("needs its own folder");

    let worker = format!("after_answer() {{ case $request in *CRASH*) kill -ABRT $$;; esac; }}\n{ANSWERING}");
    let manifest = "format = 1\nname = \"Dash\"\nversion = \"1\"\nextension = \"dash\"\n";
    let suite =
        Scratch::new().file("conformance/suite.toml", manifest).case("toy/a", "CRASH", "").file("worker.sh", worker);
    suite.conform("fuzz --suite . --worker 'sh worker.sh' --replay conformance/toy/a.dash").exits(1).says("died after");
}

#[test]
fn a_known_failure_that_crashes_or_hangs_is_named() {
    let suite =
        Scratch::new().case("toy/a", "kill -SEGV $$", "").case("toy/b", "sleep 600", "").case("toy/c", "false", "");
    let ran = suite.case("toy/d", "yes", "").file("known", "toy/*\n").on_sh("--baseline known --timeout 2").exits(0);
    ran.says("without end: toy/d.").says("by a crash: toy/a.").says("by a timeout: toy/b.").never_says("toy/c");
}

#[test]
fn a_run_that_cannot_go_on_replaces_an_earlier_green_report() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "start: missing").format(2);
    let suite = suite.file("r.xml", "green").file("known", "toy/a\n");
    suite
        .on_sh("--jobs 1 --junit r.xml")
        .exits(2)
        .says("could not go on at toy/b")
        .says("1 passed, 0 failed; THE RUN FAILS");
    assert!(suite.read("r.xml").contains("<error"));
    suite.on_sh("--jobs 1 --baseline known --update-baseline").says("stopped early, so known is left as it was");
    suite.on_sh("--shard 1/2 --json 1.json").exits(0);
    suite.conform("merge 1.json --json all.json").exits(2);
    suite.on_sh("--failed all.json").exits(2).says("is partial");
}

#[test]
fn a_skip_that_was_not_asked_for_can_be_forbidden() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "needs: fs");
    suite.on_sh("--cwd .").exits(0).says("1 skipped");
    suite.on_sh("--cwd . --fail-on-skip --json r.json").exits(2).says("toy/b was skipped");
    suite.conform("merge r.json").exits(2);
    for rest in ["", "--cwd . --skip toy/b", "--cwd . --without fs"] {
        suite.on_sh(&format!("--fail-on-skip {rest}")).exits(0);
    }
}

#[test]
fn a_wrappers_status_for_any_signal_is_a_crash() {
    let suite = (129..160)
        .chain(241..244)
        .fold(Scratch::new(), |suite, n| suite.case(&format!("toy/{n}"), &format!("exit {n}"), "exit: nonzero"));
    suite.on_sh("").exits(1).says("0 passed, 34 failed");
}

#[test]
fn a_pass_in_a_locale_that_is_not_installed_is_said_to_prove_little() {
    let suite = Scratch::new().format(2).case("toy/a", "", "env: LC_ALL=xx_XX").case("toy/b", "", "env: LC_ALL=C");
    suite.write("source", "#!/bin/sh\n[ \"$LC_ALL\" = C ] || echo 'cannot set it' >&2\n");
    Ran::of(Command::new("install").args(["source", "locale"]).current_dir(suite.root())).exits(0);
    let ran = Ran::of(suite.command("--suite . --impl /bin/sh").env("PATH", suite.root()));
    ran.exits(0).says("toy/a proves little here").never_says("toy/b proves");
}

#[test]
fn what_a_wrappers_filter_has_yet_to_pass_on_is_not_lost() {
    let program = "(sleep 0.02; echo late >&2) &";
    // A busy machine may take longer than the runner waits.
    Scratch::new().case("toy/a", program, "stderr:\n| late").on_sh("--retries 50").exits(0);
}

#[test]
fn only_a_command_that_fails_may_print_a_report_that_is_not_the_errors() {
    let stray = "grep -q 'for\\|sleep' \"$1\" && echo 'Error on line 99: no' >&2; dash \"$1\"";
    wrapped(stray, "error/line-in-nested-body").exits(1).says("another report comes before the right one");
    wrapped(stray, "for/inclusive").exits(1).says("but the program has none");
    wrapped(stray, "error/report-after-failure").exits(0);
    wrapped("dash \"$1\" || { s=$?; echo 'Error on line 1: no' >&2; exit $s; }", "exit/code").exits(1);
    wrapped("dash \"$1\" || { echo 'Error on line 99: also' >&2; exit 1; }", "error/syntax").exits(0);
}

#[test]
fn a_crash_on_a_retry_is_named_although_the_next_try_passes() {
    let crash = "kill -SEGV $$";
    for [one, two] in [["exit 1", crash], ["sleep 60", crash], [crash, "exit 1"]] {
        let suite = Scratch::new();
        let [first, second] = ["1", "2"].map(|name| format!("mkdir '{}' 2>&-", suite.path(name).display()));
        let suite = suite.case("toy/a", &format!("{first} && {{ {one}; exit; }}; {second} && {two}; true"), "");
        suite.on_sh("--retries 2 --timeout 2").exits(0).says("Flaky by a crash");
    }
}

#[test]
fn a_merge_names_a_known_failure_that_crashed_in_any_of_its_reports() {
    let suite = Scratch::new().case("toy/a", "[ \"$CRASH\" ] && kill -SEGV $$", "").file("known", "toy/a");
    suite.on_sh("--baseline known --json plain.json").exits(0);
    Ran::of(suite.command("--suite . --impl sh --baseline known --json crash.json").env("CRASH", "1")).exits(0);
    for order in ["plain.json crash.json", "crash.json plain.json"] {
        suite.conform(&format!("merge {order}")).exits(0).says("Known to fail, but by a crash");
    }
}

#[test]
fn the_first_start_gets_no_more_retries_than_any_case() {
    let twice = "for n in 1 2; do mkdir \"$0.$n\" 2>&- && kill -SEGV $$; done; dash \"$1\"";
    wrapped(twice, "exit/code --retries 1").exits(1);
    wrapped(twice, "exit/code --retries 2").exits(0).says("Its status was `crash`");
}

#[test]
fn a_crash_that_retries_or_a_baseline_would_excuse_can_be_forbidden() {
    for (fault, status) in [("kill -SEGV $$", 2), ("exit 1", 0)] {
        let suite = Scratch::new().case("toy/known", fault, "").file("known", "toy/known\n");
        let once = format!("mkdir '{}' 2>&- && {fault}; true", suite.path("tried").display());
        let suite = suite.case("toy/flaky", &once, "");
        suite.on_sh("--fail-on-crash --retries 1 toy/flaky").exits(status);
        suite.on_sh("--fail-on-crash --baseline known toy/known --json r.json").exits(status);
        suite.conform("merge r.json").exits(status);
    }
}
