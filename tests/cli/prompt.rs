//! The prompt, through a real pseudo-terminal. What is awaited never appears in what is typed.

use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

use crate::support::{Test, program};

struct Terminal(PtySession);

impl Terminal {
    fn start(test: &Test, arguments: &str) -> Self {
        let mut command = test.command(&format!("exec \"$DASH_REF\" {arguments}"));
        command.env("TERM", "xterm").env("DASH_REF_HISTORY", test.path("history"));
        Self(spawn_command(command, Some(60_000)).unwrap())
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.0.exp_string(text).unwrap();
        self
    }

    fn presses(&mut self, keys: &str) -> &mut Self {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    /// Waits for a fresh prompt, and types a line. The editor turns bracketed paste on as it starts to read.
    #[track_caller]
    fn enters(&mut self, line: &str) -> &mut Self {
        self.at_prompt().presses(line).presses("\r")
    }

    #[track_caller]
    fn at_prompt(&mut self) -> &mut Self {
        self.sees("\x1b[?2004h")
    }

    #[track_caller]
    fn ends_with(&mut self, status: i32) {
        self.0.exp_eof().unwrap();
        let ending = self.0.process().wait().unwrap();
        assert!(matches!(ending, WaitStatus::Exited(_, code) if code == status), "{ending:?}");
    }
}

const CTRL_C: &str = "\x03";
const CTRL_D: &str = "\x04";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

#[test]
fn variables_survive_an_error_and_ctrl_d_leaves() {
    let test = program("");
    let mut user = Terminal::start(&test, "");
    user.enters("var n = 6 * 7").enters("var n = n + nope").sees("Undefined variable 'nope'");
    user.enters("var n = (").sees("Expected a value");
    user.enters("echo <$n>").sees("<42>").at_prompt().presses(CTRL_D).ends_with(0);
}

#[test]
fn a_block_runs_at_an_empty_line_or_its_end() {
    let test = program("");
    let mut user = Terminal::start(&test, "");
    user.enters("for i in 1 to 2")
        .enters("  if i == 1")
        .enters("    print <$i>")
        .enters("  else")
        .enters("    echo [$i]");
    user.enters("").sees("<1>[2]");
    user.enters("if false").enters("  echo no").enters("else").enters("\techo ($i)").enters("end").sees("(2)");
    user.enters("exit 5").ends_with(5);
}

#[test]
fn ctrl_c_stops_a_loop_a_sleep_an_input_and_a_half_typed_block() {
    let test = program("");
    let mut user = Terminal::start(&test, "");
    user.enters("var n = 1");
    for wait in ["continue", "sleep 600000"] {
        user.enters("while true")
            .enters("  if n == 1")
            .enters("    echo <$n>")
            .enters("  var n = 2")
            .enters(&format!("  {wait}"));
        user.enters("").sees("<1>").presses(CTRL_C).sees("Interrupted").enters("var n = 1");
    }
    user.enters("input n").at_prompt().presses(CTRL_C).sees("Interrupted");
    user.enters("while true").at_prompt().presses(CTRL_C);
    user.enters("echo [$n]").sees("[1]");
}

#[test]
fn input_reads_from_the_keyboard_and_an_unfinished_line_stays_visible() {
    let test = program("");
    let mut user = Terminal::start(&test, "");
    user.enters("input name").enters("Ada").enters("print <$name>").sees("<Ada>\r\n");
}

#[test]
fn lines_can_be_edited_and_recalled_in_a_later_run() {
    let test = program("");
    let mut user = Terminal::start(&test, "");
    user.enters(&format!("echo <$>{LEFT}?")).sees("<0>").at_prompt().presses(CTRL_D).ends_with(0);
    Terminal::start(&test, "").enters(UP).sees("<0>");
}

#[test]
fn a_scripts_output_is_prompt_on_a_terminal() {
    let test = program("print partial\nlabel spin\ngoto spin");
    Terminal::start(&test, "program.dash").sees("partial").presses(CTRL_C);
}
