//! The interactive prompt.

use std::cell::Cell;
use std::env;
use std::io::{self, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::error::ReadlineError;
use rustyline::{Cmd, DefaultEditor, KeyEvent};

use super::CANNOT_START;
use super::report::{Context, say};
use crate::source::Line;
use crate::syntax::name::leading_word;
use crate::{Ending, Host, Interpreter};

pub fn run(host: Host) -> u8 {
    converse(host).unwrap_or_else(|error| {
        say(&format!("dash-ref: cannot use the terminal: {error}"));
        CANNOT_START
    })
}

fn converse(host: Host) -> rustyline::Result<u8> {
    let interrupt = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&interrupt))?;
    let screen = Screen::default();
    let mut host = host.interrupt(Arc::clone(&interrupt)).output(screen.clone()).input(Keyboard::new(&screen)?);
    host.output_is_watched = true;
    let mut interpreter = Interpreter::new();
    let mut editor = DefaultEditor::new()?;
    editor.bind_sequence(KeyEvent::from('\t'), Cmd::Insert(1, "\t".into()));
    // History is a comfort: the prompt works without a file for it.
    let history = history_file();
    history.as_ref().map(|path| editor.load_history(path));

    say(concat!(
        "dash-ref ",
        env!("CARGO_PKG_VERSION"),
        ". An empty line ends a block, Ctrl-C stops a loop, Ctrl-D leaves."
    ));
    loop {
        let entry = match read_entry(&mut editor) {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                say("dash-ref: that line is not UTF-8");
                continue;
            }
            Err(error) => return Err(error),
        };
        history.as_ref().map(|path| editor.append_history(path));
        interrupt.store(false, Ordering::Relaxed);
        let result = interpreter.run(&entry, &mut host);
        screen.finish_line()?;
        match result {
            Ok(Ending::Finished) => {}
            Ok(Ending::Exit(status)) => return Ok(status),
            Err(error) => say(&Context::new(&entry).after_running(&interpreter, &host).report(&error)),
        }
    }
}

fn history_file() -> Option<PathBuf> {
    env::var_os("DASH_REF_HISTORY").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".dash_ref_history")))
}

/// Reads one statement: a line, or a block up to an empty line or the first line back at its margin.
fn read_entry(editor: &mut DefaultEditor) -> rustyline::Result<String> {
    let mut entry = editor.readline("dash> ")?;
    editor.add_history_entry(&entry)?;
    let first = Line { number: 1, text: &entry };
    let margin = first.indentation().len();
    let mut is_open = matches!(leading_word(first.content()), "if" | "for" | "while");
    while is_open {
        let text = match editor.readline("  ... ") {
            Err(ReadlineError::Eof) => break,
            other => other?,
        };
        editor.add_history_entry(&text)?;
        let line = Line { number: 1, text: &text };
        is_open = line.content().starts_with('#')
            || matches!(leading_word(line.content()), "else" | "if" | "for" | "while")
            || (line.indentation().len() > margin && !line.content().is_empty());
        entry = format!("{entry}\n{text}");
    }
    Ok(entry)
}

/// Standard output, with the line that is unfinished on it. The editor would otherwise draw over that line.
#[derive(Clone, Default)]
struct Screen {
    unfinished: Rc<Cell<Vec<u8>>>,
}

impl Screen {
    fn finish_line(&self) -> io::Result<()> {
        if self.unfinished.take().is_empty() { Ok(()) } else { writeln!(io::stdout()) }
    }
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write_all(bytes)?;
        let mut line = self.unfinished.take();
        line.extend(bytes);
        // Only the last screenful can still be drawn over.
        let start = line.iter().rposition(|byte| *byte == b'\n').map_or(0, |newline| newline + 1);
        self.unfinished.set(line.split_off(start.max(line.len().saturating_sub(1024))));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// Lines for `input`, read with an editor of their own so that Ctrl-C stops a program that is waiting.
struct Keyboard {
    editor: DefaultEditor,
    screen: Screen,
    pending: io::Cursor<String>,
}

impl Keyboard {
    fn new(screen: &Screen) -> rustyline::Result<Self> {
        Ok(Self { editor: DefaultEditor::new()?, screen: screen.clone(), pending: io::Cursor::default() })
    }
}

impl io::Read for Keyboard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending.position() == self.pending.get_ref().len() as u64 {
            let question = String::from_utf8_lossy(&self.screen.unfinished.take()).into_owned();
            match self.editor.readline(&question) {
                Ok(line) => self.pending = io::Cursor::new(line + "\n"),
                Err(ReadlineError::Eof) => return Ok(0),
                Err(ReadlineError::Interrupted) => {
                    return signal_hook::low_level::raise(signal_hook::consts::SIGINT).map(|()| 0);
                }
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        self.pending.read(buffer)
    }
}
