//! The one boundary between a program and the world: streams, clock, files and custom commands.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{env, fmt, fs, thread};

use crate::code::command::BUILT_INS;
use crate::error::{Cause, Fault};
use crate::limits;
use crate::syntax::name::{KEYWORDS, leading_word};

type CustomCommand<'h> = Box<dyn FnMut(&str, &mut dyn Write) -> io::Result<u8> + 'h>;

/// Finds the program that an unknown command names, given the working directory.
pub(crate) type FindProgram = fn(&str, &Path) -> Option<Program>;
/// Runs a program with these arguments and gives its status.
pub(crate) type Program = Box<dyn FnOnce(&[String]) -> u8>;

/// What a program can reach. It starts with the process's own streams and working directory.
///
/// Output is buffered, and delivered before the program waits, warns or ends. `cd` moves only this host, never the
/// process.
pub struct Host<'h> {
    pub(crate) input: BufReader<Box<dyn Read + 'h>>,
    output: BufWriter<Box<dyn Write + 'h>>,
    /// On a terminal, output is delivered at once.
    pub(crate) output_is_watched: bool,
    warnings: Box<dyn Write + 'h>,
    directory: PathBuf,
    pub(crate) commands: HashMap<String, CustomCommand<'h>>,
    pub(crate) find_program: Option<FindProgram>,
    pub(crate) interrupt: Interrupt,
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
            directory: PathBuf::from("."),
            commands: HashMap::new(),
            find_program: None,
            interrupt: Interrupt::default(),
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

    /// Halts the program, even in `sleep`, soon after this flag is raised. The host then lowers it.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Interrupt(flag), ..self }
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
        // `command.built-ins-first`
        if name.is_empty() || leading_word(name) != name || KEYWORDS.contains(&name) || BUILT_INS.contains(&name) {
            return Err(UnusableName(name.to_owned()));
        }
        self.commands.insert(name.to_owned(), Box::new(command));
        Ok(())
    }

    pub(crate) fn print(&mut self, text: &str) -> Result<(), Fault> {
        self.output.write_all(text.as_bytes()).map_err(Cause::Output)?;
        self.flush_if_watched()
    }

    pub(crate) fn flush(&mut self) -> Result<(), Fault> {
        Ok(self.output.flush().map_err(Cause::Output)?)
    }

    fn flush_if_watched(&mut self) -> Result<(), Fault> {
        if self.output_is_watched { self.flush() } else { Ok(()) }
    }

    pub(crate) fn warn(&mut self, message: &str) -> Result<(), Fault> {
        self.flush()?;
        // A lost warning is no reason to halt: the status tells the program.
        let _ = self.warnings.write_all(format!("{message}\n").as_bytes());
        Ok(())
    }

    /// `command.input-text`
    pub(crate) fn read_line(&mut self) -> Result<Option<String>, Fault> {
        if !self.input.buffer().contains(&b'\n') {
            self.flush()?;
        }
        let mut line = String::new();
        let most = limits::STRING_BYTES;
        let length = self.input.by_ref().take(most as u64 + 1).read_line(&mut line).map_err(Cause::Input)?;
        self.interrupt.poll()?;
        if length > most {
            return Err(Cause::Limit { subject: "A line of input", most, unit: "bytes" }.into());
        }
        line.truncate(line.strip_suffix("\r\n").or(line.strip_suffix('\n')).map_or(length, str::len));
        Ok((length > 0).then_some(line))
    }

    pub(crate) fn sleep(&mut self, time: Duration) -> Result<(), Fault> {
        self.flush()?;
        let start = Instant::now();
        while let Some(left) = time.checked_sub(start.elapsed()) {
            thread::sleep(left.min(Duration::from_millis(50)));
            self.interrupt.poll()?;
        }
        Ok(())
    }

    pub(crate) fn home(&self) -> Option<PathBuf> {
        env::var_os("HOME").map(PathBuf::from)
    }

    pub(crate) fn find_directory(&self, path: &Path) -> io::Result<PathBuf> {
        if path.as_os_str().is_empty() {
            return Err(io::Error::other("the path is empty"));
        }
        // Looking up `.` in it proves that it is a directory, and one that may be entered.
        let inside = self.directory.join(path).join(".");
        inside.metadata()?;
        inside.canonicalize()
    }

    pub(crate) fn change_directory(&mut self, path: &Path) -> io::Result<()> {
        self.directory = self.find_directory(path)?;
        Ok(())
    }

    pub(crate) fn list(&self, path: &Path) -> io::Result<Vec<String>> {
        let entries = fs::read_dir(self.find_directory(path)?)?;
        entries.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
    }

    /// Gives the command's status, or nothing if there is no such command. `words` is called only for a program.
    pub(crate) fn run_custom(
        &mut self,
        name: &str,
        argument: &str,
        words: impl FnOnce() -> Result<Vec<String>, Fault>,
    ) -> Result<Option<u8>, Fault> {
        if let Some(command) = self.commands.get_mut(name) {
            let status =
                command(argument, &mut self.output).map_err(|error| Cause::CustomCommand(name.into(), error))?;
            self.flush_if_watched()?;
            return Ok(Some(status));
        }
        let Some(program) = self.find_program.and_then(|find| find(name, &self.directory)) else { return Ok(None) };
        self.flush()?;
        let status = program(&words()?);
        self.interrupt.poll().map(|()| Some(status))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    #[inline]
    pub fn poll(&self) -> Result<(), Fault> {
        if self.0.load(Ordering::Relaxed) {
            self.0.store(false, Ordering::Relaxed);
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
