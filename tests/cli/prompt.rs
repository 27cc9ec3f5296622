//! The prompt, through a real pseudo-terminal. What is awaited never appears in what is typed.
#![cfg(unix)]

use pretty_assertions::assert_eq;
use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};

use crate::support::{Test, program};

const COLUMNS: usize = 40;

struct Terminal {
    session: PtySession,
    received: String,
}

impl Terminal {
    fn start(test: &Test, arguments: &str) -> Self {
        Self::of_kind("xterm", test, arguments)
    }

    fn of_kind(kind: &str, test: &Test, arguments: &str) -> Self {
        let mut command = test.command(&format!("stty cols {COLUMNS}; exec \"$DASH_REF\" {arguments}"));
        command.env("TERM", kind).env("DASH_REF_HISTORY", test.path("history"));
        Self { session: spawn_command(command, Some(60_000)).unwrap(), received: String::new() }
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        self.received += &(self.session.exp_string(text).unwrap() + text);
        self
    }

    /// Waits for a fresh prompt. These are then the last rows above it.
    #[track_caller]
    fn shows(&mut self, expected: &[&str]) -> &mut Self {
        let mut rows = rows(&self.at_prompt().sees("dash> ").received);
        assert_eq!(rows.pop().unwrap(), "dash>");
        assert_eq!(rows[rows.len().saturating_sub(expected.len())..], *expected);
        self
    }

    fn presses(&mut self, keys: &str) -> &mut Self {
        self.session.send(keys).unwrap();
        self.session.flush().unwrap();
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
        self.session.exp_eof().unwrap();
        let ending = self.session.process().wait().unwrap();
        assert!(matches!(ending, WaitStatus::Exited(_, code) if code == status), "{ending:?}");
    }
}

/// What a terminal shows after this ASCII output. It knows the sequences that the editor draws with.
fn rows(mut output: &str) -> Vec<String> {
    let mut rows = vec![[b' '; COLUMNS]];
    let (mut row, mut column) = (0, 0);
    while let Some(byte) = output.bytes().next() {
        output = &output[1..];
        match byte {
            b'\x1b' => {
                let end = output.find(|character: char| character.is_ascii_alphabetic()).unwrap();
                let count = output[1..end].parse().unwrap_or(1);
                match &output[end..=end] {
                    "A" => row -= count,
                    "B" => row += count,
                    "C" => column += count,
                    "D" => column -= count,
                    "K" => rows[row][column..].fill(b' '),
                    other => assert!(matches!(other, "h" | "l"), "unknown sequence {other}"),
                }
                output = &output[end + 1..];
            }
            b'\r' => column = 0,
            b'\n' => row += 1,
            _ => {
                if column == COLUMNS {
                    (row, column) = (row + 1, 0);
                    rows.resize(rows.len().max(row + 1), [b' '; COLUMNS]);
                }
                rows[row][column] = byte;
                column += 1;
            }
        }
        rows.resize(rows.len().max(row + 1), [b' '; COLUMNS]);
    }
    rows.iter().map(|row| String::from_utf8_lossy(row).trim_end().to_owned()).collect()
}

/// Text as a terminal with bracketed paste sends it.
fn pasted(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~")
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

#[test]
fn lines_that_arrive_together_all_run_or_answer_input() {
    for kind in ["xterm", "dumb"] {
        let test = program("");
        let mut user = Terminal::of_kind(kind, &test, "");
        user.sees("dash> ").presses("input a\rA\tB\rfor i in 1 to 2\r  input b\r  echo <$a$b>\r\rx\ry\rexit 3\r");
        user.sees("<A\tBx>").sees("<A\tBy>").ends_with(3);
    }
}

#[test]
fn a_paste_longer_than_the_editors_buffer_is_whole() {
    let test = program("");
    let lines = "var n = n + 1\r".repeat(200);
    Terminal::start(&test, "").enters(&format!("var n = 0\r{lines}echo <$n>")).sees("<200>");
}

#[test]
fn lines_typed_during_a_sleep_all_run_or_answer_input() {
    for kind in ["xterm", "dumb"] {
        let test = program("");
        let mut user = Terminal::of_kind(kind, &test, "");
        user.sees("dash> ").presses("if true\r  echo <$?>\r  sleep 500\r  input a\r\r").sees("<0>");
        user.presses("x\rinput b\ry\recho <$a$b>\rexit 3\r").sees("<xy>").ends_with(3);
    }
}

#[test]
fn the_rest_of_a_paste_at_input_waits_its_turn() {
    let test = program("");
    Terminal::start(&test, "").enters("input a").enters(&pasted("x\rinput b\ry\recho <$a$b>")).sees("<xy>");
}

#[test]
fn keys_that_follow_ctrl_c_or_ctrl_d_are_kept() {
    let test = program("");
    let mut user = Terminal::start(&test, "");
    user.enters(&format!("exit 9{CTRL_C}input a\r{CTRL_D}echo <$a>")).sees("<null>");
    user.enters(&format!("input a\r{CTRL_C}if true\r  echo [$a]\r{CTRL_D}exit 3"));
    user.sees("Interrupted").sees("[null]").ends_with(3);
}

#[test]
fn ctrl_c_drops_the_lines_that_wait_and_keeps_the_history() {
    let test = program("");
    let mut user = Terminal::start(&test, "");
    user.enters("var n = 1").enters("echo [$n]").enters("if true\r  echo <$n>\r  sleep 600000\r\rvar n = 2");
    user.sees("<1>").presses(CTRL_C).sees("Interrupted").enters(&UP.repeat(5)).sees("[1]");
}

#[test]
fn no_unfinished_line_is_erased() {
    let test = program("");
    let mut user = Terminal::start(&test, "--external-commands");
    user.enters("print <$?>\rprintf [$?]").sees("[0]").shows(&["<0>", "dash> printf [$?]", "[0]"]);
    user.presses("if true\r  printf <$?>\r  input a\r\rx\recho [$a]\r").sees("[x]");
    user.shows(&["<0>", "x", "dash> echo [$a]", "[x]"]);
    user.presses("if true\r  printf <$?>\r  print ?\r  input a\r\ry\recho [$a]\r").sees("[y]");
    user.shows(&["<0>?", "y", "dash> echo [$a]", "[y]"]);
}

#[test]
fn a_question_is_shown_once_whatever_its_width() {
    let row = "q".repeat(COLUMNS);
    for (question, expected) in [
        ("print \"name? \"".to_owned(), vec!["name? Ada"]),
        (format!("print {row}"), vec![&row, "Ada"]),
        (format!("print {row}{row}?"), vec![&row, &row, "?", "Ada"]),
        (format!("print {}", row.repeat(30)), [vec![row.as_str(); 30], vec!["Ada"]].concat()),
        ("print \"12345\\rab\"".to_owned(), vec!["ab345", "Ada"]),
    ] {
        let test = program("");
        let mut user = Terminal::start(&test, "");
        user.enters("if true").enters(&format!("  {question}")).enters("  input a").enters("end").enters("Ada");
        user.shows(&[vec!["  ... end"], expected].concat());
    }
}

#[test]
fn a_question_is_not_repeated_after_a_warning() {
    let test = program("");
    let mut user = Terminal::start(&test, "");
    user.enters(&pasted("print ?\rsleep x\rinput a")).enters("Ada").shows(&["Ada"]);
}

#[test]
fn up_recalls_a_whole_block_in_this_run_and_a_later_one() {
    for ending in ["\r", "end\r", CTRL_D] {
        let test = program("");
        let mut user = Terminal::start(&test, "");
        user.enters("for i in 1 to 2").enters("  print <$i>").at_prompt().presses(ending).sees("<1><2>");
        user.enters(UP).sees("<1><2>").enters(CTRL_D).ends_with(0);
        Terminal::start(&test, "").enters(UP).sees("<1><2>");
    }
}

#[test]
fn a_block_that_was_given_up_can_be_recalled_and_finished() {
    let test = program("");
    let mut user = Terminal::start(&test, "");
    user.enters("for i in 1 to 2").enters("  print <$i>").at_prompt().presses(CTRL_C);
    user.enters(UP).enters("  print [$i]").enters("").sees("<1>[1]<2>[2]");
}

#[test]
fn a_history_of_single_lines_opens_and_is_kept() {
    let old = "#V2\nfor i in 1 to 2\n  echo $i\necho \"<$?\\\\t>\"\n";
    let test = program("").file("history", old);
    let mut user = Terminal::start(&test, "");
    user.enters(UP).sees("<0\t>").enters("input a").enters("secret").enters("if true\r  exit\r").ends_with(0);
    assert_eq!(std::fs::read_to_string(test.path("history")).unwrap(), format!("{old}input a\nif true\\n  exit\\n\n"));
}

#[test]
fn ctrl_c_on_a_dumb_terminal_acts_at_once_and_takes_no_line() {
    let test = program("");
    let mut user = Terminal::of_kind("dumb", &test, "");
    user.sees("dash> ").presses("var n = 1\rif true\r  print <$n>\r  input n\r\r").sees("<1>");
    user.presses(CTRL_C).sees("Interrupted").presses("echo [$n]\r").sees("[1]");
    user.presses("while true\r").sees("  ... ").presses(CTRL_C).sees("dash> ").presses("echo ($n)\r").sees("(1)");
    user.presses(CTRL_D).ends_with(0);
}

#[test]
fn redirected_output_holds_only_what_the_program_printed() {
    let test = program("");
    Terminal::start(&test, "> out").sees("dash> ").presses("input a\rx\recho <$a>\rexit\r").ends_with(0);
    assert_eq!(std::fs::read_to_string(test.path("out")).unwrap(), "<x>\n");
}
