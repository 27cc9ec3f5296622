//! The interactive prompt.

mod editor;
mod keyboard;
mod plain;
mod screen;

use std::cell::RefCell;
use std::env;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::error::ReadlineError;
use rustyline::history::History;

use super::report::{Context, say};
use super::status::CANNOT_START;
use crate::source::Line;
use crate::syntax::name::leading_word;
use crate::{Ending, Host, Interpreter};
use editor::Editor;
use keyboard::{Answers, Keyboard};
use plain::Plain;
use screen::Screen;

pub fn run(host: Host) -> u8 {
    converse(host).unwrap_or_else(|error| {
        say(&format!("dash-ref: cannot use the terminal: {error}"));
        CANNOT_START
    })
}

fn converse(host: Host) -> rustyline::Result<u8> {
    let (interrupt, was_signalled) = (Arc::default(), Arc::default());
    set_at_ctrl_c([Arc::clone(&interrupt), Arc::clone(&was_signalled)])?;
    let screen = Screen::new()?;
    let keyboard: Rc<RefCell<dyn Keyboard>> = if Editor::can_draw() {
        Rc::new(RefCell::new(Editor::new(&screen, was_signalled)?))
    } else {
        Rc::new(RefCell::new(Plain::new(&screen, &interrupt)))
    };
    let answers = Answers::new(&keyboard, &interrupt);
    let mut host = host.interrupt(Arc::clone(&interrupt)).output(screen.watch(io::stdout())).input(answers);
    if io::stderr().is_terminal() {
        host = host.warnings(screen.watch(io::stderr()));
    }
    host.output_is_watched = true;
    let mut interpreter = Interpreter::new();
    // History is a comfort: the prompt works without a file for it.
    let history = history_file();
    history.as_ref().map(|path| keyboard.borrow_mut().history().load(path));

    say(concat!(
        "dash-ref ",
        env!("CARGO_PKG_VERSION"),
        ". An empty line ends a block, Ctrl-C stops a loop, Ctrl-D leaves."
    ));
    loop {
        interrupt.store(false, Ordering::Relaxed);
        let mut entry = String::new();
        let reading = read_entry(&mut *keyboard.borrow_mut(), &mut entry);
        // Even a block that was given up can be recalled.
        keyboard.borrow_mut().history().add(&entry)?;
        history.as_ref().map(|path| keyboard.borrow_mut().history().append(path));
        match reading {
            Ok(()) => {}
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                say("dash-ref: that line is not UTF-8");
                continue;
            }
            Err(error) => return Err(error),
        }
        let result = interpreter.run(&entry, &mut host);
        keyboard.borrow_mut().start_row()?;
        match result {
            Ok(Ending::Finished) => {}
            Ok(Ending::Exit(status)) => return Ok(status),
            Err(error) => say(&Context::new(&entry).after_running(&interpreter, &host).report(&error)),
        }
    }
}

#[cfg(not(windows))]
fn set_at_ctrl_c(flags: [Arc<AtomicBool>; 2]) -> io::Result<()> {
    flags.into_iter().try_for_each(|flag| signal_hook::flag::register(signal_hook::consts::SIGINT, flag).map(drop))
}

#[cfg(windows)]
fn set_at_ctrl_c(flags: [Arc<AtomicBool>; 2]) -> io::Result<()> {
    // The first flag stops the program, so it is set last.
    let set = move || flags.iter().rev().for_each(|flag| flag.store(true, Ordering::SeqCst));
    ctrlc::set_handler(set).map_err(io::Error::other)
}

fn history_file() -> Option<PathBuf> {
    env::var_os("DASH_REF_HISTORY").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".dash_ref_history")))
}

/// Reads until no block is open. The line that ends a block stays in the entry, so a recalled block runs at once.
fn read_entry(keyboard: &mut dyn Keyboard, entry: &mut String) -> rustyline::Result<()> {
    *entry = keyboard.read("dash> ")?;
    let mut margin = entry.split('\n').fold(None, open_margin);
    while margin.is_some() {
        let text = match keyboard.read("  ... ") {
            Err(ReadlineError::Eof) => String::new(),
            other => other?,
        };
        margin = text.split('\n').fold(margin, open_margin);
        entry.extend(["\n", &text]);
    }
    Ok(())
}

/// The margin of the block that is open after this line. An empty line ends a block, and so does one back at its margin.
fn open_margin(before: Option<usize>, text: &str) -> Option<usize> {
    let line = Line { number: 1, text };
    let (content, depth) = (line.content(), line.indentation().len());
    match leading_word(content) {
        "if" | "for" | "while" => before.or(Some(depth)),
        "else" => before,
        _ => before.filter(|margin| content.starts_with('#') || (depth > *margin && !content.is_empty())),
    }
}
