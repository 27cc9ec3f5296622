//! The one source of lines for both the prompt and `input`, so that what one reads ahead is there for the other.

use std::cell::RefCell;
use std::io::{self, Read};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;

pub trait Keyboard {
    /// A line of a program, or several that were pasted or recalled together.
    fn read(&mut self, prompt: &str) -> rustyline::Result<String>;

    /// A line for `input`. After Ctrl-C it takes none, as the program would throw it away.
    fn answer(&mut self) -> rustyline::Result<String>;

    /// Moves past an unfinished line of output.
    fn start_row(&mut self) -> io::Result<()>;

    fn history(&mut self) -> &mut FileHistory;
}

/// The keyboard as a program's input. It gives a line at a time, so the host keeps none from the prompt.
pub struct Answers {
    keyboard: Rc<RefCell<dyn Keyboard>>,
    interrupt: Arc<AtomicBool>,
    line: io::Cursor<String>,
}

impl Answers {
    pub fn new(keyboard: &Rc<RefCell<dyn Keyboard>>, interrupt: &Arc<AtomicBool>) -> Self {
        Self { keyboard: Rc::clone(keyboard), interrupt: Arc::clone(interrupt), line: io::Cursor::default() }
    }
}

impl Read for Answers {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            match self.keyboard.borrow_mut().answer() {
                Ok(line) => self.line = io::Cursor::new(line + "\n"),
                Err(ReadlineError::Eof) => {}
                Err(ReadlineError::Interrupted) => self.interrupt.store(true, Ordering::Relaxed),
                Err(ReadlineError::Io(error)) => return Err(error),
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        self.line.read(buffer)
    }
}
