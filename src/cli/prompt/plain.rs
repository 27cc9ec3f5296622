//! The keyboard where the editor cannot draw. The terminal itself echoes and edits each line.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;

use super::keyboard::Keyboard;
use super::screen::Screen;

/// Nothing stands for the end of input.
type Arrival = Option<io::Result<String>>;

pub struct Plain {
    screen: Screen,
    interrupt: Arc<AtomicBool>,
    history: FileHistory,
    /// Ctrl-C does not end a read, so a thread does the waiting. Its line goes to whoever asks next.
    awaited: Option<Receiver<Arrival>>,
    arrived: Option<Arrival>,
}

impl Plain {
    pub fn new(screen: &Screen, interrupt: &Arc<AtomicBool>) -> Self {
        let (screen, interrupt) = (screen.clone(), Arc::clone(interrupt));
        Self { screen, interrupt, history: FileHistory::new(), awaited: None, arrived: None }
    }

    fn next_line(&mut self) -> rustyline::Result<String> {
        let awaited = self.awaited.get_or_insert_with(|| {
            let (sender, receiver) = mpsc::channel();
            thread::spawn(move || sender.send(io::stdin().lines().next()));
            receiver
        });
        while !self.interrupt.load(Ordering::Relaxed) {
            if let Some(arrival) = self.arrived.take() {
                self.awaited = None;
                return Ok(arrival.ok_or(ReadlineError::Eof)??);
            }
            self.arrived = awaited.recv_timeout(Duration::from_millis(50)).ok();
        }
        Err(ReadlineError::Interrupted)
    }
}

impl Keyboard for Plain {
    fn read(&mut self, prompt: &str) -> rustyline::Result<String> {
        // Standard output may be a file.
        io::stderr().write_all(prompt.as_bytes())?;
        self.answer()
    }

    fn answer(&mut self) -> rustyline::Result<String> {
        self.screen.take_line();
        let line = self.next_line();
        // Only Enter moves to a new row by itself.
        if matches!(line, Err(ReadlineError::Interrupted | ReadlineError::Eof)) {
            writeln!(io::stderr())?;
        }
        line
    }

    fn start_row(&mut self) -> io::Result<()> {
        self.screen.finish_line()
    }

    fn history(&mut self) -> &mut FileHistory {
        &mut self.history
    }
}
