//! What has gone wrong for users of other runners, each tried with a small misbehaving program.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use pretty_assertions::assert_eq;

use crate::support::{CONFORM, Ran, Scratch};

#[test]
fn a_crash_never_passes_as_a_rejection() {
    let suite = Scratch::new()
        .case("toy/crash", "echo 'Error on line 1: no' >&2; kill -SEGV $$", "error: line 1")
        .case("toy/nonzero", "kill -ABRT $$", "exit: nonzero")
        .case("toy/number", "kill -KILL $$", "exit: 137")
        .case("toy/silent", "exit 1", "error: line 1");
    suite.on_sh("--json r.json").exits(1).says("killed by signal 11 (SIGSEGV)");
    assert_eq!(
        suite.statuses("r.json"),
        ["toy/crash crash", "toy/nonzero crash", "toy/number crash", "toy/silent fail"]
    );
}

#[test]
fn a_run_time_error_does_not_pass_as_a_syntax_error() {
    let runs_line_by_line = "echo 'must not print'; echo 'Error on line 2: syntax' >&2; exit 1";
    let here = Scratch::empty().file("impl.sh", runs_line_by_line);
    here.conform("--impl 'sh impl.sh' error/parse-first").exits(1).says("+ must not print");

    here.conform("export out").exits(0);
    for case in here.json("out/manifest.json")["cases"].as_array().unwrap() {
        if case["uses"].as_array().unwrap().contains(&"error.parse-first".into()) {
            let first_line =
                case["program"].as_str().unwrap().lines().find(|line| !line.starts_with("label ")).unwrap();
            assert!(first_line.contains("echo ") && case["stdout"]["exact"] == "", "{}", case["name"]);
        }
    }
}

#[test]
fn a_command_that_cannot_start_gets_one_sentence() {
    let suite =
        Scratch::new().case("toy/a", "", "exit: nonzero").file("plain", "").file("source", "#!/no/such/interpreter\n");
    Ran::of(Command::new("install").args(["source", "orphan"]).current_dir(suite.root())).exits(0);
    let rows = [
        ("./missing", "no such file"),
        ("no-such-program", "on PATH"),
        ("./spec", "it is a folder"),
        ("'A=1 sh'", "put `env` before it"),
        ("./plain", "not executable"),
        ("./orphan", "check its #! line"),
        ("\"'open\"", "unclosed quote"),
        ("''", "empty"),
    ];
    for (command, cause) in rows {
        let ran = suite.conform(&format!("--suite . --impl {command}")).exits(2).says(cause);
        assert_eq!((&*ran.stdout, ran.stderr.lines().count()), ("", 1), "{}", ran.stderr);
    }
}

#[test]
fn a_mistyped_filter_names_the_nearest_match_even_beside_a_good_one() {
    Scratch::empty().conform("while for/inclusiv").exits(2).says("the nearest match is 'for/inclusive'");
}

#[test]
fn a_key_without_its_colon_is_an_error() {
    Scratch::new()
        .case("toy/a", "", "exit 3")
        .on_sh("")
        .exits(2)
        .says("conformance/toy/a.dash:4: cannot read `# exit 3`");
}

#[test]
fn output_is_compared_as_bytes() {
    for (printed, shown) in
        [(r"a\r\n", "+ a<CR>"), (r"a \n", "+ a·"), ("a", "no line feed at the end"), (r"\033[0ma\n", "+ <ESC>[0ma")]
    {
        Scratch::new().case("toy/a", &format!("printf '{printed}'"), "stdout:\n| a").on_sh("").exits(1).says(shown);
    }
}

#[test]
fn garbage_output_does_not_cut_the_report_short() {
    let suite = Scratch::new().case("toy/a", r"printf '\377\0\376'; printf '\300' >&2", "").case("toy/b", "", "");
    suite.on_sh("").exits(1).says("+ <0xFF><U+0000><0xFE>").says("<0xC0>").says("1 passed, 1 failed");
}

#[test]
fn a_hung_case_times_out_even_if_it_ignores_signals_and_closes_its_output() {
    let suite = Scratch::new().case("toy/a", "trap '' TERM INT; echo so far; exec >&- 2>&-; sleep 600", "");
    suite.on_sh("--timeout 2 --json r.json").exits(1).says("timed out after 2 s").says("+ so far");
    assert_eq!(suite.statuses("r.json"), ["toy/a timeout"]);
}

#[cfg(target_os = "linux")]
#[test]
fn endless_output_fails_at_once_in_bounded_memory() {
    // Keeping every case's output would take more than the address space allowed here.
    let suite = (0..40)
        .fold(Scratch::new(), |suite, n| suite.case(&format!("toy/err{n}"), "yes >&2", ""))
        .case("toy/out", "yes", "");
    let script =
        "ulimit -v 500000; MALLOC_ARENA_MAX=1 exec \"$0\" --suite . --impl sh --jobs 2 --timeout 600 --all-failures";
    let ran = Ran::of(Command::new("sh").args(["-c", script, CONFORM]).current_dir(suite.root())).exits(1);
    let ran = ran.says("far too much on stdout").says("far too much on stderr").says("0 passed, 41 failed");
    assert!(ran.stdout.len() < 50_000, "{} bytes", ran.stdout.len());
}

#[test]
fn stdin_is_never_inherited() {
    let suite = Scratch::new().case("toy/a", "cat", "");
    let mut run = suite.command("--suite . --impl sh").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut kept_open = run.stdin.take().unwrap();
    let _ = kept_open.write_all(b"not for the case\n");
    Ran::from(run.wait_with_output().unwrap()).exits(0);
}

#[test]
fn a_suite_saved_on_windows_is_the_same_suite() {
    let suite = Scratch::new().case("toy/deep/é", "cat \"$0\"", "stdout:\n| cat \"$0\"");
    suite.on_sh("--json plain.json").exits(0);
    let files = ["conformance/toy/deep/é.dash", "conformance/suite.toml", "spec/toy.md"];
    let texts = files.map(|file| format!("\u{feff}{}", suite.read(file).replace('\n', "\r\n")));
    let forms: [fn(&str) -> Vec<u8>; 2] =
        [|text| text.into(), |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect()];
    for form in forms {
        files.iter().zip(&texts).for_each(|(file, text)| suite.write(file, form(text)));
        suite.on_sh("--json windows.json").exits(0);
        assert_eq!(suite.statuses("windows.json"), ["toy/deep/é pass"]);
        assert_eq!(suite.json("windows.json")["suite"], suite.json("plain.json")["suite"]);
    }
}

#[test]
fn the_command_takes_flags() {
    let suite = Scratch::new().case("toy/a", "false; true", "exit: 1");
    suite.conform("--suite . --impl 'sh -e'").exits(0);
    suite.on_sh("").exits(1);
}

#[test]
fn a_fixed_known_failure_and_a_stale_entry_are_noticed() {
    let suite = Scratch::new().case("toy/a", "", "").file("fixed", "toy/a\n").file("stale", "\ntoy/gone\n");
    suite.on_sh("--baseline fixed").exits(1).says("UNEXPECTED-PASS toy/a");
    suite.on_sh("--baseline stale").exits(1).says("matches no case: stale:2: toy/gone");
}

#[test]
fn a_new_case_renumbers_nothing() {
    let suite = Scratch::new().case("toy/m", "false", "").file("known", "toy/m\n");
    suite.on_sh("--baseline known").exits(0);
    suite.case("toy/a", "", "").on_sh("--baseline known").exits(0).says("1 passed, 0 failed, 1 known to fail");
}

#[test]
fn what_the_spec_leaves_open_is_not_pinned() {
    // The reference, with every line on stderr reworded but the fixed parts, and one more line after a report.
    let steps = [
        "/: (Unknown command|Undefined variable) '/b",
        r"s/^(Error on line [0-9]+:).*/\1 no/",
        "t",
        "s/.+/other words/",
    ];
    // To BSD's sed, a `;` after `b` or `t` is part of a label.
    let reword = steps.join("\n");
    let reworded = format!(
        r#"exec 3>&1; report=$('{CONFORM}' --as-dash-ref "$1" 2>&1 >&3); status=$?
           test -z "$report" || printf '%s\n' "$report" | sed -E "{reword}" >&2
           case $report in *'Error on line'*) echo one more line >&2;; esac; exit $status"#
    );
    Scratch::empty().file("impl.sh", reworded).conform("--impl 'sh impl.sh'").exits(0).says(" passed, 0 failed\n");
}

#[test]
fn a_run_under_nohup_outlives_a_hang_up() {
    let suite = Scratch::new().case("toy/a", "kill -HUP $PPID", "").case("toy/b", "", "");
    // macOS's own nohup refuses to run outside a login session.
    let nohup = "trap '' HUP; exec \"$0\" --suite . --impl sh --jobs 1";
    Ran::of(Command::new("sh").args(["-c", nohup, CONFORM]).current_dir(suite.root())).exits(0).says("2 passed");
}

#[test]
fn an_implementation_may_wreck_its_folder() {
    let suite = Scratch::new()
        .file("tmp/.keep", "")
        .case("toy/a", "mkdir -p x/y; chmod 0 x/y x .", "")
        .case("toy/b", "rm \"$0\"; rmdir \"$PWD\"", "")
        .case("toy/c", "", "");
    Ran::of(suite.command("--suite . --impl sh --jobs 1").env("TMPDIR", suite.path("tmp"))).exits(0);
    assert_eq!(fs::read_dir(suite.path("tmp")).unwrap().count(), 1);
}
