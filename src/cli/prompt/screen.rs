//! The line that a program has left unfinished on the terminal.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use unicode_width::UnicodeWidthStr;

/// A line this long is not kept whole, and so is never drawn again.
const LONG_LINE_BYTES: usize = 1024;
const TAB_COLUMNS: usize = 8;

#[derive(Clone, Default)]
pub struct Screen {
    unfinished: Rc<RefCell<Vec<u8>>>,
    /// An external program has run since the line began, and may have written to it.
    is_shared: Arc<AtomicBool>,
}

impl Screen {
    pub fn new() -> io::Result<Self> {
        let screen = Self::default();
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGCHLD, Arc::clone(&screen.is_shared))?;
        Ok(screen)
    }

    /// Follows what is written to this stream.
    pub fn watch<W>(&self, stream: W) -> Watched<W> {
        Watched { stream, screen: self.clone() }
    }

    pub fn take_line(&self) -> Vec<u8> {
        self.is_shared.store(false, Ordering::Relaxed);
        self.unfinished.take()
    }

    pub fn finish_line(&self) -> io::Result<()> {
        if self.take_line().is_empty() { Ok(()) } else { writeln!(io::stdout()) }
    }

    /// Takes the unfinished line, if drawing it again on one row is sure to show the same.
    pub fn take_question(&self, columns: usize) -> Option<String> {
        let line = String::from_utf8(self.unfinished.borrow().clone()).ok()?;
        let is_whole = (1..LONG_LINE_BYTES).contains(&line.len()) && !self.is_shared.load(Ordering::Relaxed);
        let is_text = !line.contains(|character: char| character.is_control() && character != '\t');
        let fits = line.width() + TAB_COLUMNS * line.matches('\t').count() < columns;
        (is_whole && is_text && fits).then(|| {
            self.take_line();
            line
        })
    }
}

pub struct Watched<W> {
    stream: W,
    screen: Screen,
}

impl<W: Write> Write for Watched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write_all(bytes)?;
        let start = bytes.iter().rposition(|byte| *byte == b'\n').map_or(0, |newline| newline + 1);
        if start > 0 {
            self.screen.take_line();
        }
        let mut line = self.screen.unfinished.borrow_mut();
        line.extend(&bytes[start..]);
        line.truncate(LONG_LINE_BYTES);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
