//! Real processes.

use std::fs;
use std::process::Command;

use crate::support::script;

#[test]
fn large_output_on_both_streams_is_no_deadlock() {
    let noisy = "printf %03000000d 0; printf %03000000d 0 >&2; printf %03000000d 0";
    let (status, stdout, stderr) = script("echo (sh noisy)").file("noisy", noisy).finish();
    assert!(stdout == "0".repeat(6_000_000) + "\n", "printed {} bytes", stdout.len());
    assert!(status == Some(0) && stderr.len() == 3_000_000);
}

#[test]
fn endless_output_is_an_error_and_its_program_is_gone() {
    // It would outlive a closed pipe, so only being killed ends it.
    let stubborn = "echo $$ >pid; exec 2>/dev/null; cat /dev/zero; exec sleep 60";
    let mut run = script("echo (sh stubborn)").file("stubborn", stubborn);
    run.fails(1, "Error on line 1: A value is over the limit of 134217728 bytes\n");
    let pid = fs::read_to_string(run.folder().join("pid")).unwrap();
    let probe = Command::new("sh").args(["-c", "kill -0 $1", "sh", pid.trim()]).output().unwrap();
    assert!(!probe.status.success(), "process {pid} is still there");
}

#[test]
#[cfg(target_os = "linux")] // Other systems may start a shell of their own accord.
fn a_file_that_is_no_program_is_not_handed_to_a_shell() {
    script("cp text plain; chmod +x plain\n./plain").file("text", "echo a shell ran this\n").fails(
        1,
        "Error on line 2: Cannot start './plain': Exec format error (os error 8); a script needs a '#!' line\n",
    );
}

#[test]
fn a_missing_interpreter_is_named_as_the_cause() {
    let (_, _, report) = script("cp text tool; chmod +x tool; ./tool").file("text", "#!/no/such/shell\n").finish();
    assert!(report.ends_with("the interpreter that it names, as on a '#!' line, is missing\n"), "{report}");
}

#[test]
fn a_file_that_is_not_executable_does_not_hide_one_later_on_the_path() {
    let mut run = script("basename a/b; notes").file("basename", "").file("notes", "");
    run.command.env("PATH", ".:/usr/bin:/bin");
    let report = "Error on line 1: Command 'notes' is not executable\n";
    assert_eq!(run.finish(), (Some(1), "b\n".into(), report.into()));
}

#[test]
fn what_cannot_be_an_argument_is_an_error() {
    script(r"true (printf a\0b)").fails(1, "Error on line 1: Cannot start 'true': nul byte");
    script("true (printf %05000000d 0)").fails(1, "Error on line 1: Cannot start 'true': Argument list too long");
    script(r"true (printf \377)").fails(1, "Error on line 1: A substitution's output is not UTF-8\n");
}

#[test]
fn pwd_in_the_environment_is_inherited_until_a_cd() {
    for (before, expected) in [("", "/a/link"), ("cd missing", "/a/link"), ("(cd /)#", "/a/link"), ("cd /", "/")] {
        let mut run = script(format!("{before}; printenv PWD"));
        run.command.env("PWD", "/a/link");
        assert_eq!(run.finish().1, format!("{expected}\n"), "{before}");
    }
}
