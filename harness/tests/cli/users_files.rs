//! Nothing of the user's is lost, and nothing of ours is left behind.

use std::fs;
use std::os::unix::fs::symlink;
use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;

use crate::support::{Ran, Scratch};

#[test]
fn no_output_replaces_an_input_under_any_of_its_names() {
    let suite = Scratch::new().case("toy/a", "", "").file("known", "# mine\n").file("impl.sh", "sh \"$1\"\n");
    suite.write("my impl.sh", "sh \"$1\"\n");
    suite.on_sh("--json 1.json").exits(0);
    symlink("spec/toy.md", suite.path("link.md")).unwrap();
    symlink("fresh", suite.path("dangling")).unwrap();
    fs::hard_link(suite.path("known"), suite.path("hard")).unwrap();
    let inputs = ["spec/toy.md", "conformance/toy/a.dash", "conformance/suite.toml", "known", "impl.sh", "1.json"];
    let before = inputs.map(|input| suite.read(input));
    for arguments in [
        "check --markdown spec/toy.md",
        "check --markdown link.md",
        "check --markdown new/../spec/toy.md",
        "check --impl 'sh impl.sh' --markdown impl.sh",
        "merge 1.json --html ./1.json",
        "--suite . --html 1.json",
        "check --markdown 1.json",
        "--suite . --impl 'sh -c \"sh ~/impl.sh $0\"' --json impl.sh",
        "--suite . --impl 'true @impl.sh' --json impl.sh",
        "--suite . --impl 'true -cimpl.sh' --json impl.sh",
        r#"--suite . --cwd . --impl 'sh -c "sh \"my impl.sh\" $0"' --json 'my impl.sh'"#,
        "--suite . --json conformance/toy/a.dash",
        "--suite . --baseline conformance/toy/a.dash --update-baseline",
        "--suite . --impl 'sh impl.sh' --junit impl.sh",
        "--suite . --cwd . --impl 'sh -c \"sh ./impl.sh $0\"' --json impl.sh",
        "--suite . --impl 'sh impl.sh' --baseline impl.sh --update-baseline",
        "--suite . --baseline known --markdown hard",
        "--suite . --failed 1.json --json 1.json",
        "--suite . --baseline fresh --update-baseline --json dangling",
    ] {
        Ran::of(suite.command(arguments).env("HOME", suite.root())).exits(2);
        assert_eq!(inputs.map(|input| suite.read(input)), before, "{arguments}");
    }
}

#[test]
fn a_forgotten_output_name_costs_no_report() {
    let suite = Scratch::new().case("toy/a", "false", "").case("toy/b", "", "");
    for [first, second] in [
        ["--shard 1/2", "--shard 2/2"],
        ["--name A", "--name B toy/b"],
        ["", "toy/b"],
        ["--impl false toy/a", "--impl false toy/b"],
    ] {
        suite.on_sh(&format!("{first} --json 1.json")).exits(1);
        suite.on_sh(&format!("{second} --json 2.json"));
        let before = suite.read("1.json");
        for flag in ["--json", "--junit", "--html", "--markdown"] {
            suite.conform(&format!("merge {flag} 1.json 2.json")).exits(2).says("1.json");
            assert_eq!(suite.read("1.json"), before);
        }
        suite.conform("merge --json 1.json --all-failures -- 2.json").exits(2).says("would replace");
        suite.conform("merge 1.json 2.json --json all.json").exits(1);
        suite.conform("merge --json all.json 1.json 2.json").exits(1);
        suite.conform("merge 2.json --json 1.json").never_says("would replace");
        assert_ne!(suite.read("1.json"), before);
    }
}

#[test]
fn a_merge_that_lacks_a_shard_keeps_the_report_that_it_replaces() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "");
    (1..=2).for_each(|n| _ = suite.on_sh(&format!("--shard {n}/2 --json {n}.json")).exits(0));
    suite.conform("merge 1.json --json 2.json").exits(2);
    suite.conform("merge 1.json 2.json.~1~").exits(0);
}

#[test]
fn a_lock_that_is_never_given_up_does_not_hang_an_update() {
    let suite = Scratch::new().case("toy/a", "false", "");
    let folder = fs::File::open(suite.root()).unwrap();
    folder.lock().unwrap();
    suite.on_sh("--baseline known --update-baseline").exits(0);
    assert_eq!(suite.read("known"), "toy/a\n");
}

#[test]
fn a_forgotten_output_name_costs_no_other_json() {
    let suite = Scratch::new().case("toy/a", "", "").file("package.json", "{}");
    suite.on_sh("--json r.json").exits(0);
    for flag in ["--json", "--html"] {
        suite.conform(&format!("merge {flag} package.json r.json")).exits(2).says("would replace");
    }
    assert_eq!(suite.read("package.json"), "{}");
}

#[test]
fn a_file_that_is_no_such_report_is_kept_beside_the_report_that_replaces_it() {
    let theirs = [
        "# Toy 1 conformance\n\nMy notes.\n",
        "# Toy 1: no problems in 1 rule, 1 case and 0 examples\n",
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"Toy 1\"/>\n",
        "<!DOCTYPE html>\n<title>Toy 1 conformance</title>\n",
        "{\"name\": \"mine\"}",
    ];
    let flags = ["--json", "--junit", "--html", "--markdown"].map(|flag| format!("--suite . {flag} mine"));
    for arguments in flags.iter().map(String::as_str).chain(["check --markdown mine"]) {
        let suite = crate::gate::sound();
        for (text, number) in theirs.iter().zip(1..) {
            suite.write("mine", text);
            suite.conform(arguments).exits(0).says(&format!("mine.~{number}~"));
            assert_eq!(suite.read(&format!("mine.~{number}~")), *text);
            assert!(suite.read("mine").contains("Toy"));
        }
        let report = suite.read("mine");
        for outdated in [&report, &report.replace('\n', "\r\n"), ""] {
            suite.write("mine", outdated);
            suite.conform(arguments).exits(0).never_says("is kept");
        }
        for (edited, number) in [report.replacen("Toy", "Mine", 1), report + "My notes."].iter().zip(6..) {
            suite.write("mine", edited);
            suite.conform(arguments).exits(0);
            assert_eq!(suite.read(&format!("mine.~{number}~")), *edited);
        }
        let mode = |name| fs::metadata(suite.path(name)).unwrap().permissions();
        assert_eq!(mode("mine.~1~"), mode("mine"));
    }
}

#[test]
fn a_json_reports_checksum_does_not_depend_on_its_times() {
    let suite = Scratch::new().case("toy/a", "", "");
    suite.on_sh("--json 1.json").exits(0);
    suite.on_sh("--json 2.json").exits(0);
    assert_eq!(suite.json("1.json")["checksum"].as_str().unwrap(), suite.json("2.json")["checksum"]);
    let suite = suite.edit("1.json", "\"seconds\": ", "\"seconds\": 1, \"mine\": ");
    suite.on_sh("--json 1.json").exits(0).says("1.json.~1~");
}

#[test]
fn an_exports_manifest_and_a_report_of_a_later_format_are_kept_from_a_json_report() {
    let suite = Scratch::new().case("toy/a", "", "").file("later.json", r#"{"format": 99, "suite": {}}"#);
    suite.conform("export --suite . out").exits(0);
    for path in ["out/manifest.json", "later.json"] {
        let before = suite.read(path);
        suite.on_sh(&format!("--json {path}")).exits(0);
        assert_eq!(suite.read(&format!("{path}.~1~")), before);
    }
}

#[test]
fn a_draft_that_cannot_be_written_is_printed() {
    let suite = Scratch::new().file("program", "echo typed-once\n");
    let stdin = fs::File::open(suite.path("program")).unwrap();
    let arguments = format!("new toy/{} - --rule toy.plain", "n".repeat(300));
    Ran::of(suite.command(&arguments).stdin(stdin)).exits(2).says("echo typed-once\n#---");
}

#[test]
fn debians_shell_is_given_no_case_in_the_users_folder() {
    let here = Scratch::empty().file("b", "mine");
    if fs::exists("/bin/dash").unwrap() {
        for command in ["/bin/dash", "/bin/dash -e {}", "env /bin/dash"] {
            here.conform(&format!("--cwd . --impl '{command}' operator/greater-strings"))
                .exits(2)
                .says("the wrong Dash");
        }
        here.write("wrapper.sh", "cd \"$(dirname \"$0\")\"; echo starting; exec /bin/dash \"$@\"");
        for arguments in ["operator/greater-strings", "--cwd . operator/greater-strings"] {
            here.conform(&format!("--impl 'sh wrapper.sh' {arguments}")).exits(2).says("the wrong Dash");
        }
        here.write("mute.sh", "exec /bin/dash \"$@\" >/dev/null");
        here.write("slow.sh", "grep -q posix \"$1\" && mkdir once 2>&- && sleep 60; exec /bin/dash \"$@\"");
        here.write("lines.sh", "/bin/dash \"$@\" | while read -r line; do echo \"$line\"; done");
        here.write("checked.sh", "output=$(/bin/dash \"$@\") || exit 1; echo \"$output\"");
        for wrapper in ["mute.sh", "slow.sh", "lines.sh", "checked.sh"] {
            here.conform(&format!("--cwd . --impl 'sh {wrapper}' --timeout 2 operator"))
                .exits(2)
                .says("the wrong Dash");
        }
        here.conform("--impl 'sh wrapper.sh' --shard 2/2 for/inclusive").exits(2).says("THE RUN FAILS");
        here.conform("check --impl 'sh wrapper.sh'").exits(2).says("the wrong Dash");
        let copy =
            Scratch::new().edit("conformance/suite.toml", "format", "simplest = \"command/echo-quoted\"\nformat");
        copy.case("command/echo-quoted", "", "").on_sh("--cwd .").exits(2).says("the wrong Dash");
        let own = Scratch::new().file("spec/value.md", "### So `value.numeric-string` (core)\n").case("toy/a", "", "");
        own.on_sh("--cwd .").exits(2).says("the wrong Dash");
        here.write("by-line.sh", "while read -r line; do sh -c \"$line\"; done <\"$1\"");
        here.conform("--impl 'sh by-line.sh' variable/declare").exits(1).never_says("wrong Dash");
        here.conform("--impl /bin/dash command/echo-quoted").exits(2).says("THE RUN FAILS");
        here.conform("fuzz --cwd . --impl 'env /bin/dash'").exits(2).says("is a POSIX shell");
        assert_eq!(here.read("b"), "mine");
    }
}

#[test]
fn a_merged_report_may_be_an_input_too() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "");
    for [first, second] in [["--shard 1/2", "--shard 2/2"], ["--name A", "--name B"]] {
        suite.on_sh(&format!("{first} --json run.json")).exits(0);
        suite.conform("merge run.json --json 1.json");
        suite.on_sh(&format!("{second} --json 2.json")).exits(0);
        suite.conform("merge --json 1.json 2.json").exits(2).says("would replace");
    }
    suite.conform("merge --json 1.json run.json").exits(0);
    suite.conform("merge run.json --json tuesday.json").exits(0);
    suite.conform("merge --json 1.json tuesday.json").exits(2).says("would replace");
    let suite = suite.without("conformance/toy/b.dash");
    suite.on_sh("--name B --json 2.json").exits(0);
    suite.conform("merge --json 1.json 2.json").exits(2).says("would replace");
    suite.on_sh("--name A --json 2.json").exits(0);
    suite.conform("merge --json 1.json 2.json").exits(0);
    let suite = suite.case("toy/c", "", "");
    suite.on_sh("--name A toy/c --json 2.json").exits(0);
    suite.conform("merge --json 1.json 2.json").exits(2).says("would replace");
}

#[test]
fn a_merge_replaces_an_earlier_one_that_is_not_marked_as_such() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "");
    for [first, second] in [["--shard 1/2", "--shard 2/2"], ["--name A", "--name B"]] {
        suite.on_sh(&format!("{first} --json 1.json")).exits(0);
        suite.on_sh(&format!("{second} --json 2.json")).exits(0);
        suite.conform("merge 1.json 2.json --json all.json").exits(0);
        let mut unmarked = suite.json("all.json");
        assert_eq!(unmarked["merged"].take(), true);
        suite.write("all.json", unmarked.to_string().replace("\"merged\":null,", ""));
        suite.conform("merge --json all.json 1.json 2.json").exits(0);
    }
}

#[test]
fn a_forgotten_output_name_costs_no_file_of_a_checkout() {
    let run = Scratch::empty();
    run.conform("for/inclusive --json r.json").exits(0);
    let merge = format!("merge '{}' --html", run.path("r.json").display());
    for (command, path) in [
        ("for/inclusive --html", "conformance/for/a-draft.dash"),
        ("for/inclusive --html", "spec/for.md"),
        ("for/inclusive --html", "findings/one.dash"),
        ("for/inclusive --update-baseline --baseline", "findings/one.dash"),
        ("for/inclusive --update-baseline --baseline", "spec/for.md"),
        (&merge, "spec/for.md"),
        (&merge, "one.dash"),
        ("check --markdown", "one.dash"),
    ] {
        let here = Scratch::new().file(path, "mine");
        here.conform(&format!("{command} {path}")).exits(2).says("is a file's name missing");
        assert_eq!(here.read(path), "mine");
    }
}

#[test]
fn what_a_command_writes_is_not_turned_into_the_users_file() {
    let suite = Scratch::new().case("toy/a", "", "").file("main.c", "mine").file("sandbox/keep", "");
    suite.write("compile.sh", "cp \"$3\" \"$2\"");
    for flags in ["", "--cwd sandbox"] {
        suite.conform(&format!("--suite . {flags} --impl 'sh compile.sh -o main.c'")).exits(0);
        assert_eq!(suite.read("main.c"), "mine");
    }
}

#[test]
fn a_record_that_is_edited_during_the_check_is_left_alone() {
    let suite = crate::gate::sound().file("spec/example.md", "```dash\n```\n```output\n```\n");
    suite.write("edit.sh", format!("echo '# mine' > '{}'", suite.path("conformance/versions.toml").display()));
    suite.conform("check --record --impl 'sh edit.sh'").exits(2).says("changed during the check");
    assert_eq!(suite.read("conformance/versions.toml"), "# mine\n");
}

#[test]
fn a_file_behind_a_descriptor_keeps_what_it_had() {
    let suite = Scratch::new().case("toy/a", "", "").file("log", "earlier\n");
    let shell = |rest: &str| {
        let line = format!("\"$0\" --suite . --impl sh {rest}");
        Ran::of(Command::new("sh").args(["-c", &line, crate::support::CONFORM]).current_dir(suite.root()))
    };
    shell("--markdown /dev/fd/3 3>>log").exits(0);
    assert!(suite.read("log").starts_with("earlier\n#"));
    if cfg!(target_os = "linux") {
        suite.write("known", "toy/a # why\n");
        shell("--baseline /dev/fd/3 --update-baseline 3<known").exits(0);
        assert_eq!(suite.read("known.~1~"), "toy/a # why\n");
    }
}

#[test]
fn a_linked_page_or_program_and_a_report_of_a_later_format_are_kept_too() {
    let here = Scratch::new().file("page", "mine").file("later.json", r#"{"format": 99, "suite": {}}"#);
    symlink("../page", here.path("spec/linked.md")).unwrap();
    symlink("page", here.path("linked.dash")).unwrap();
    for path in ["spec/linked.md", "linked.dash", "later.json"] {
        let before = here.read(path);
        here.conform(&format!("for/inclusive --html {path}")).exits(2);
        assert_eq!(here.read(path), before);
    }
}

#[test]
fn an_update_keeps_the_old_baseline_if_it_drops_what_no_run_could_bring_back() {
    for (before, is_kept) in [("toy/a # why\n", true), ("toy/typo\n", true), ("# mine\ntoy/a\n", false)] {
        let suite = Scratch::new().case("toy/a", "", "").file("known", before);
        Ran::of(suite.command("--suite . --impl sh --baseline known --update-baseline").stderr(Stdio::null())).exits(0);
        assert!(!suite.read("known").contains("toy"));
        assert_eq!(fs::read_to_string(suite.path("known.~1~")).ok().as_deref(), is_kept.then_some(before));
    }
}

#[test]
fn a_command_that_fails_is_never_tried_in_the_users_folder() {
    let suite = Scratch::new().with_simplest().file("main.c", "mine").file("src/util.o", "mine");
    symlink(suite.path("main.c"), suite.path("link.c")).unwrap();
    symlink(suite.path("src"), suite.path("linked")).unwrap();
    suite.write("build.sh", "echo lost > main.c; echo lost > link.c; rm -f src/*.o linked/*.o; exit 1");
    suite.conform("--suite . --impl 'sh build.sh'").exits(1).says("--cwd .").never_says("works from your folder");
    assert_eq!([suite.read("main.c"), suite.read("src/util.o")], ["mine", "mine"]);
}

#[test]
fn a_short_file_that_is_no_baseline_is_not_updated() {
    for text in ["{\"name\":\"x\"}", "#!/bin/sh\nexec dash \"$@\"\n", "KEY=value\n"] {
        let suite = Scratch::new().case("toy/a", "false", "").file("other", text);
        suite.on_sh("--baseline other --update-baseline").exits(2).says("left as it was");
        assert_eq!(suite.read("other"), text);
    }
}

#[test]
fn a_baseline_outlives_a_broken_build() {
    for suite in [Scratch::new().with_simplest(), Scratch::new().case("toy/b", "", "")] {
        let suite = suite.case("toy/a", "", "").file("known", "toy/a # why\n");
        suite.conform("--suite . --impl false --baseline known --update-baseline").exits(1).says("left as it was");
        assert_eq!(suite.read("known"), "toy/a # why\n");
    }
}

#[test]
fn a_baseline_outlives_the_wrong_suite() {
    for baseline in ["toy/a # why\n", "toy/a\ntoy/b\ntoy/c\nfor/inclusive\n"] {
        let here = Scratch::empty().file("known", baseline);
        here.conform("--baseline known --update-baseline").exits(2).says("known:1: `toy/a`").says("--suite");
        assert_eq!(here.read("known"), baseline);
    }
}

#[test]
fn a_baseline_outlives_a_forgotten_implementation() {
    let here = Scratch::empty().file("known", "exit/code # why\n");
    here.conform("--baseline known --update-baseline exit/code").exits(1).says("No --impl or --worker");
    assert_eq!(here.read("known"), "exit/code # why\n");
    let suite = Scratch::new().case("toy/a", "", "").file("known", "toy/a # why\n");
    suite.on_sh("--baseline known --update-baseline").exits(0).says("Passes: toy/a # why");
    let manifest = suite.read("conformance/suite.toml") + "reference = \"sh\"\n";
    let suite = suite.file("conformance/suite.toml", manifest).file("known", "toy/a\n");
    suite.conform("--suite . --baseline known --update-baseline").exits(1).says("No --impl or --worker");
}

#[test]
fn nothing_changes_when_a_later_implementation_cannot_start() {
    let suite = Scratch::new().case("toy/a", "false", "").file("known", "# mine\n").file("source", "#!/no/such\n");
    Ran::of(Command::new("install").args(["source", "orphan"]).current_dir(suite.root())).exits(0);
    suite.on_sh("--impl ./orphan --baseline known --update-baseline").exits(2).says("cannot start");
    assert_eq!(suite.read("known"), "# mine\n");
}

#[test]
fn overlapping_globs_are_spelt_out_once_with_every_reason() {
    let suite = Scratch::new().case("a/bad", "false", "").case("a/good", "", "").case("b/bad", "false", "");
    for (before, after) in [
        ("a/* # one\n*/* # two\n", "a/bad # one # two\nb/bad # two\n"),
        ("*/*\na/*\na/bad # mine\n", "a/bad # mine\nb/bad\n"),
        ("*/bad\na/*\n", "*/bad\n"),
        ("a/* # no 12\n*/* # no 1\n", "a/bad # no 12 # no 1\nb/bad # no 1\n"),
    ] {
        suite.write("known", before);
        suite.on_sh("--baseline known --update-baseline").exits(0).says("0 added, 1 removed");
        assert_eq!(suite.read("known"), after);
    }
}

#[test]
fn a_report_that_does_not_fit_leaves_the_file_as_it_was() {
    let suite = Scratch::new().case("toy/a", "", "").case("toy/b", "", "");
    let suite = (0..200).fold(suite, |suite, n| suite.case(&format!("toy/{n}"), "", ""));
    suite.on_sh("toy/a --json old.json").exits(0);
    suite.on_sh("--name Mine --json large.json").exits(0);
    suite.on_sh("--json all.json").exits(0);
    for name in ["old.json", "large.json", "new.json"] {
        let before = fs::read(suite.path(name)).ok();
        suite.with_little_room(&format!("merge all.json --json {name}")).exits(2);
        assert_eq!(fs::read(suite.path(name)).ok(), before);
    }
}

#[test]
fn a_new_case_may_be_named_by_its_path() {
    let suite = Scratch::new().file("program", "true\n");
    suite.conform("new conformance/toy/n program --rule toy.plain").exits(0);
    assert!(suite.path("conformance/toy/n.dash").exists());
}

#[test]
fn neither_a_pipe_nor_the_commands_own_stdout_is_replaced() {
    let suite = Scratch::new().case("toy/a", "false", "").file("log", "earlier\n");
    let log = fs::File::options().append(true).open(suite.path("log")).unwrap();
    Ran::of(suite.command("--suite . --impl sh --markdown /dev/stdout").stdout(log)).exits(2);
    assert_eq!(suite.read("log"), "earlier\n");
    let log = fs::File::options().append(true).open(suite.path("log")).unwrap();
    Ran::of(suite.command("--suite . --impl sh --json /dev/stderr").stderr(log)).exits(2);
    assert!(suite.read("log").starts_with("earlier\n"));

    let pipe = suite.lifeline();
    let run = suite
        .command("--suite . --impl sh --baseline lifeline --update-baseline")
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    fs::write(&pipe, "").unwrap();
    Ran::from(run.wait_with_output().unwrap()).exits(1).says("not a regular file");
}
