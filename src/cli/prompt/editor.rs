//! The keyboard with line editing. The editor clears the row that it starts on, and reads ahead.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::{env, mem};

use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    Cmd, ConditionalEventHandler, Config, DefaultEditor, Event, EventContext, EventHandler, KeyEvent, RepeatCount,
};

use super::keyboard::Keyboard;
use super::screen::Screen;

pub struct Editor {
    lines: Lines,
    screen: Screen,
    /// Ctrl-C was pressed while a program ran.
    was_signalled: Arc<AtomicBool>,
}

impl Editor {
    pub fn can_draw() -> bool {
        // These are the terminals on which rustyline does not edit.
        let terminal = env::var("TERM").unwrap_or_default().to_lowercase();
        io::stdout().is_terminal() && !matches!(terminal.as_str(), "dumb" | "cons25" | "emacs")
    }

    pub fn new(screen: &Screen, was_signalled: Arc<AtomicBool>) -> rustyline::Result<Self> {
        Ok(Self { lines: Lines::new(FileHistory::new())?, screen: screen.clone(), was_signalled })
    }

    fn ask(&mut self) -> rustyline::Result<String> {
        let columns = self.columns();
        let question = self.screen.take_question(columns);
        if question.is_some() {
            show("\r")?;
        } else {
            self.start_row()?;
        }
        // Statements are not offered as answers.
        let history = mem::take(self.history());
        let text = self.lines.edit(&question.unwrap_or_default());
        *self.history() = history;
        text
    }

    fn columns(&mut self) -> usize {
        self.lines.editor.dimensions().map_or(0, |(columns, _)| columns.into())
    }
}

impl Keyboard for Editor {
    fn read(&mut self, prompt: &str) -> rustyline::Result<String> {
        // At Ctrl-C the terminal drops what was typed ahead, so the part that has been read must go too.
        if self.was_signalled.swap(false, Ordering::Relaxed) {
            self.lines = Lines::new(mem::take(self.history()))?;
        }
        self.lines.waiting.pop_front().map_or_else(|| self.lines.edit(prompt), Ok)
    }

    fn answer(&mut self) -> rustyline::Result<String> {
        if self.was_signalled.load(Ordering::Relaxed) {
            return Err(ReadlineError::Interrupted);
        }
        if self.lines.waiting.is_empty() {
            let text = self.ask()?;
            self.lines.waiting.extend(text.split('\n').map(str::to_owned));
            // The editor missed a Ctrl-C that came as it started, so these lines were typed after it.
            if self.was_signalled.swap(false, Ordering::Relaxed) {
                return Err(ReadlineError::Interrupted);
            }
        }
        Ok(self.lines.waiting.pop_front().unwrap_or_default())
    }

    fn start_row(&mut self) -> io::Result<()> {
        self.screen.finish_line()?;
        // Other programs write here too. A row of spaces wraps only if the cursor was past the margin.
        if cfg!(unix) { show(&format!("{}\r", " ".repeat(self.columns()))) } else { Ok(()) }
    }

    fn history(&mut self) -> &mut FileHistory {
        self.lines.editor.history_mut()
    }
}

fn show(text: &str) -> io::Result<()> {
    io::stdout().write_all(text.as_bytes())?;
    io::stdout().flush()
}

/// Everything that holds input which has been read and not yet used.
struct Lines {
    editor: DefaultEditor,
    stops: Receiver<ReadlineError>,
    /// The rest of a paste of which `input` took one line.
    waiting: VecDeque<String>,
}

impl Lines {
    fn new(history: FileHistory) -> rustyline::Result<Self> {
        // A Windows console tells where its cursor is. Elsewhere the reply would mix with what is typed.
        let config = Config::builder().check_cursor_position(cfg!(windows)).build();
        let mut editor = DefaultEditor::with_history(config, history)?;
        editor.bind_sequence(KeyEvent::from('\t'), Cmd::Insert(1, "\t".into()));
        let (sender, stops) = mpsc::channel();
        for key in ['C', 'D'] {
            editor.bind_sequence(KeyEvent::ctrl(key), EventHandler::Conditional(Box::new(Stop(sender.clone()))));
        }
        Ok(Self { editor, stops, waiting: VecDeque::new() })
    }

    fn edit(&mut self, prompt: &str) -> rustyline::Result<String> {
        let text = self.editor.readline(prompt)?;
        self.stops.try_recv().map_or(Ok(text), Err)
    }
}

/// Makes Ctrl-C and Ctrl-D end a line as Enter does: only then does the editor keep the keys that follow.
struct Stop(Sender<ReadlineError>);

impl ConditionalEventHandler for Stop {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let stop = if event.get(0) == Some(&KeyEvent::ctrl('C')) {
            ReadlineError::Interrupted
        } else {
            context.line().is_empty().then_some(ReadlineError::Eof)?
        };
        self.0.send(stop).ok().map(|()| Cmd::AcceptLine)
    }
}
