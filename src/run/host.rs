//! The one boundary between a program and the world: streams, custom commands and a system.

use std::collections::HashMap;
use std::fmt;
use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::system::{RealSystem, System};
use crate::error::{Cause, Fault};
use crate::limits;
use crate::syntax::name::{BUILT_INS, KEYWORDS, leading_word};
use crate::variables::Variables;

type CustomCommand<'h> = Box<dyn FnMut(&str, &mut dyn Write) -> io::Result<u8> + 'h>;

/// Is given the name and the argument of a command that is not registered, and gives its status if it can run it.
type Fallback = fn(&mut Host, &str, &str, &mut Variables) -> Result<Option<u8>, Fault>;

/// What a program can reach. It starts with the process's own streams and working directory.
///
/// Output is buffered, and delivered before the program waits, warns or ends. `cd` moves only this host, never the
/// process.
pub struct Host<'h> {
    pub(crate) input: BufReader<Box<dyn Read + 'h>>,
    pub(crate) output: BufWriter<Box<dyn Write + 'h>>,
    /// On a terminal, output is delivered after each command.
    pub(crate) output_is_watched: bool,
    pub(crate) warnings: Box<dyn Write + 'h>,
    pub(crate) system: Box<dyn System + 'h>,
    pub(crate) directory: PathBuf,
    pub(crate) commands: HashMap<String, CustomCommand<'h>>,
    pub(crate) fallback: Option<Fallback>,
    interrupt: Arc<AtomicBool>,
}

impl Default for Host<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'h> Host<'h> {
    /// A host with no custom commands.
    pub fn new() -> Self {
        Self {
            input: BufReader::new(Box::new(io::stdin())),
            output: BufWriter::with_capacity(1 << 16, Box::new(io::stdout())),
            output_is_watched: io::stdout().is_terminal(),
            warnings: Box::new(io::stderr()),
            system: Box::new(RealSystem),
            directory: PathBuf::from("."),
            commands: HashMap::new(),
            fallback: None,
            interrupt: Arc::default(),
        }
    }

    /// Makes `input` read from here.
    pub fn input(self, input: impl Read + 'h) -> Self {
        Self { input: BufReader::new(Box::new(input)), ..self }
    }

    /// Sends what the program prints here.
    pub fn output(self, output: impl Write + 'h) -> Self {
        Self { output: BufWriter::new(Box::new(output)), output_is_watched: false, ..self }
    }

    /// Sends the reasons why built-ins fail here.
    pub fn warnings(self, warnings: impl Write + 'h) -> Self {
        Self { warnings: Box::new(warnings), ..self }
    }

    /// Makes `sleep`, `pwd`, `cd` and `ls` use this in place of the real clock, environment and files.
    pub fn system(self, system: impl System + 'h) -> Self {
        Self { system: Box::new(system), directory: PathBuf::from("."), ..self }
    }

    /// Halts the program, even in `sleep`, soon after this flag is raised. The host then lowers it.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: flag, ..self }
    }

    /// Adds a custom command. It is given its raw argument and the program's output, and returns its status.
    /// An I/O error from it halts the program.
    ///
    /// # Errors
    /// The name is a keyword, a built-in or not a word, so no statement could run the command.
    pub fn register(
        &mut self,
        name: &str,
        command: impl FnMut(&str, &mut dyn Write) -> io::Result<u8> + 'h,
    ) -> Result<(), UnusableName> {
        if name.is_empty() || leading_word(name) != name || KEYWORDS.contains(&name) || BUILT_INS.contains(&name) {
            return Err(UnusableName(name.to_owned()));
        }
        self.commands.insert(name.to_owned(), Box::new(command));
        Ok(())
    }

    pub(crate) fn flush(&mut self) -> Result<(), Fault> {
        Ok(self.output.flush().map_err(Cause::Output)?)
    }

    /// `command.input-text`: a line is all up to the next LF or CRLF, or the end of input, and is not trimmed or
    /// converted. What was printed is delivered before the wait for it.
    /// `command.input-waits`: this is the only wait for input, and it ends as soon as one line has arrived. Whatever
    /// was read beyond that stays in the buffer for the next.
    pub(crate) fn read_line(&mut self) -> Result<Option<String>, Fault> {
        if !self.input.buffer().contains(&b'\n') {
            self.flush()?;
        }
        let mut line = String::new();
        let too_many = limits::INPUT_LINE.most as u64 + 1;
        let length = self.input.by_ref().take(too_many).read_line(&mut line).map_err(Cause::Input)?;
        self.poll_interrupt()?;
        limits::INPUT_LINE.check(length)?;
        line.truncate(line.strip_suffix("\r\n").or(line.strip_suffix('\n')).map_or(length, str::len));
        Ok((length > 0).then_some(line))
    }

    pub(crate) fn sleep(&mut self, mut time: Duration) -> Result<(), Fault> {
        self.flush()?;
        while !time.is_zero() {
            let pause = time.min(Duration::from_millis(50));
            self.system.sleep(pause);
            self.poll_interrupt()?;
            time -= pause;
        }
        Ok(())
    }

    /// A relative path starts from the working directory. An empty one leads nowhere (`directory.bad-path`).
    pub(crate) fn find_directory(&self, path: &Path) -> io::Result<PathBuf> {
        if path.as_os_str().is_empty() {
            return Err(io::Error::other("the path is empty"));
        }
        self.system.resolve(&self.directory.join(path))
    }

    pub(crate) fn poll_interrupt(&self) -> Result<(), Fault> {
        if self.interrupt.load(Ordering::Relaxed) {
            self.interrupt.store(false, Ordering::Relaxed);
            return Err(Cause::Interrupted.into());
        }
        Ok(())
    }
}

/// The error of [`Host::register`].
#[derive(Debug)]
pub struct UnusableName(String);

impl fmt::Display for UnusableName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} cannot name a custom command: it is a keyword, a built-in or not a word", self.0)
    }
}

impl std::error::Error for UnusableName {}
