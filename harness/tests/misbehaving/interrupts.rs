//! Runs that are cut short.

use std::io;
use std::path::Path;
use std::process::{self, Command};

use pretty_assertions::assert_eq;

use crate::stage::{actor, playing, suite, wait_until};
use crate::support::{CONFORM, Ran, Scratch};

crate::tests![
    ctrl_c_ends_the_children_cleans_up_and_reports_what_ran,
    #[cfg(windows)]
    a_child_that_dies_of_the_same_ctrl_c_is_no_failure,
    #[cfg(windows)]
    the_children_end_when_the_runner_is_killed,
];

/// The second of its three cases starts a grandchild, and then goes on with these lines.
fn suite_with(lines: &str) -> Scratch {
    let suite = suite().file("known", "# untouched\n");
    let program = format!("{}\n{lines}", suite.fork());
    suite.case("toy/a", "echo wrong", "").case("toy/b", &program, "").case("toy/c", "", "")
}

/// On Windows the key reaches every process on the console, so this is done by a process of its own.
pub fn run_and_press_ctrl_c(arguments: &[String]) -> io::Result<()> {
    let mut run = Command::new(CONFORM).args(arguments).spawn()?;
    wait_until("the grandchild starts", || Path::new("lifeline.held").exists());
    #[cfg(unix)]
    rustix::process::kill_process(rustix::process::Pid::from_child(&run), rustix::process::Signal::INT)?;
    #[cfg(windows)]
    {
        ctrlc::set_handler(|| ()).unwrap();
        // Time for a child that dies first to do so.
        std::thread::sleep(std::time::Duration::from_millis(200));
        winconsole::console::generate_ctrl_event(false, None).unwrap();
    }
    process::exit(run.wait()?.code().unwrap())
}

fn stops_at_the_second_case(lines: &str) {
    for (flag, role) in [("--impl", "process"), ("--worker", "worker")] {
        let suite = suite_with(lines);
        let flags = "--jobs 1 --timeout 60 --baseline known --update-baseline";
        let run = suite.command_for(flag, &playing(role), flags);
        let mut command = Command::new(actor());
        command.args(["--play", "user"]).args(run.get_args()).current_dir(suite.root());
        command.envs(run.get_envs().filter_map(|(name, value)| Some((name, value?))));
        #[cfg(windows)]
        {
            // A console of its own keeps the Ctrl-C from the tests.
            const CREATE_NO_WINDOW: u32 = 0x0800_0000;
            std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
        }
        Ran::of(&mut command).exits(130).says("Partial results").says("2 cases not run");
        assert_eq!(suite.statuses("r.json"), ["toy/a fail"]);
        assert_eq!(suite.read("known"), "# untouched\n");
        suite.grandchild_ends();
        suite.is_left_tidy();
    }
}

fn ctrl_c_ends_the_children_cleans_up_and_reports_what_ran() {
    stops_at_the_second_case("hang");
}

/// It dies just before the runner hears of the key, which is the order that could mislead.
#[cfg(windows)]
fn a_child_that_dies_of_the_same_ctrl_c_is_no_failure() {
    stops_at_the_second_case(&format!("exit {}", 0xC000_013A_u32));
}

#[cfg(windows)]
fn the_children_end_when_the_runner_is_killed() {
    let suite = suite_with("hang");
    let mut run = suite.command_for("--impl", &playing("process"), "--timeout 600 toy/b").spawn().unwrap();
    suite.grandchild_starts();
    run.kill().unwrap();
    run.wait().unwrap();
    suite.grandchild_ends();
}
