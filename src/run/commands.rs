//! What each command does.

use std::io;
use std::path::Path;
use std::time::Duration;

use super::host::Host;
use crate::code::command::Command;
use crate::code::slots::{Slot, Slots};
use crate::code::template::Template;
use crate::error::{Cause, Fault, excerpt};
use crate::limits;
use crate::syntax::argument::{Part, parts};
use crate::value::{Value, append, number};

/// `status.success`
const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;

pub struct Commands<'m, 'h> {
    pub host: &'m mut Host<'h>,
    /// The running command's expanded argument (`argument.expand-first`). One buffer serves them all.
    argument: String,
}

impl<'m, 'h> Commands<'m, 'h> {
    pub fn new(host: &'m mut Host<'h>) -> Self {
        Self { host, argument: String::new() }
    }

    /// Runs a command and gives its status.
    #[inline(never)]
    pub fn run(&mut self, command: &Command, slots: &mut Slots) -> Result<u8, Fault> {
        match command {
            Command::Echo(text) => self.print(text, "\n", slots), // `command.echo`, `command.echo-empty`
            Command::Print(text) => self.print(text, "", slots),  // `command.print`
            Command::Input(Some(variable)) => self.input(*variable, slots),
            Command::Input(None) => self.fail("input: expected one variable's name"), // `command.input-name`
            Command::Sleep(time) => self.sleep(time, slots),
            // `command.clear`, `command.clear-codes`
            Command::Clear => self.host.print("\x1b[2J\x1b[H").map(|()| SUCCESS),
            Command::Pwd => self.pwd(),
            Command::Cd(path) => self.cd(path.as_ref(), slots),
            Command::Ls(path) => self.ls(path.as_ref(), slots),
            Command::Custom { name, argument } => self.custom(name, argument, slots),
        }
    }

    /// `status.failure`
    fn fail(&mut self, reason: &str) -> Result<u8, Fault> {
        self.host.warn(reason).map(|()| FAILURE)
    }

    fn print(&mut self, text: &Template, ending: &str, slots: &Slots) -> Result<u8, Fault> {
        text.expand(slots, &mut self.argument)?;
        append(&mut self.argument, ending)?;
        self.host.print(&self.argument).map(|()| SUCCESS)
    }

    fn input(&mut self, variable: Slot, slots: &mut Slots) -> Result<u8, Fault> {
        let (value, status) = match self.host.read_line()? {
            Some(line) => (Value::String(line.into()), SUCCESS), // `command.input`
            None => (Value::Null, FAILURE),                      // `command.input-end`
        };
        slots.set(variable, value);
        Ok(status)
    }

    /// `command.sleep`, `command.sleep-argument`
    fn sleep(&mut self, time: &Template, slots: &Slots) -> Result<u8, Fault> {
        time.expand(slots, &mut self.argument)?;
        let Some(milliseconds) = number::from_string(&self.argument).filter(|number| *number >= 0.0) else {
            return self.fail(&format!("sleep: expected milliseconds, 0 or more, found {:?}", excerpt(&self.argument)));
        };
        self.host.sleep(Duration::try_from_secs_f64(milliseconds / 1000.0).unwrap_or(Duration::MAX))?;
        Ok(SUCCESS)
    }

    /// `directory.pwd`, `directory.pwd-resolved`
    fn pwd(&mut self) -> Result<u8, Fault> {
        match self.host.find_directory(Path::new(".")) {
            Ok(path) => self.host.print(&format!("{}\n", path.display())).map(|()| SUCCESS),
            Err(error) => self.fail(&format!("pwd: {error}")),
        }
    }

    /// `directory.cd`, `directory.cd-home`, `directory.literal-path`
    fn cd(&mut self, path: Option<&Template>, slots: &Slots) -> Result<u8, Fault> {
        let path = match (path, self.host.home()) {
            (Some(path), _) => path.expand(slots, &mut self.argument).map(|()| self.argument.clone().into())?,
            (None, Some(home)) => home,
            (None, None) => return self.fail("cd: HOME is not set"),
        };
        match self.host.change_directory(&path) {
            Ok(()) => Ok(SUCCESS),
            Err(error) => self.bad_path("cd", &path.to_string_lossy(), &error),
        }
    }

    /// `directory.ls`, `directory.ls-path`, `directory.ls-format`
    fn ls(&mut self, path: Option<&Template>, slots: &Slots) -> Result<u8, Fault> {
        let mut expanded = String::from(".");
        if let Some(path) = path {
            path.expand(slots, &mut expanded)?;
        }
        let mut names = match self.host.list(Path::new(&expanded)) {
            Ok(names) => names,
            Err(error) => return self.bad_path("ls", &expanded, &error),
        };
        names.sort();
        for name in names.iter().filter(|name| !name.starts_with('.')) {
            self.host.print(&format!("{name}\n"))?;
        }
        Ok(SUCCESS)
    }

    /// `directory.bad-path`
    fn bad_path(&mut self, command: &str, path: &str, error: &io::Error) -> Result<u8, Fault> {
        self.fail(&format!("{command}: {path:?}: {error}"))
    }

    /// `command.custom`, `error.unknown-command`
    fn custom(&mut self, name: &str, argument: &str, slots: &mut Slots) -> Result<u8, Fault> {
        self.host
            .run_custom(name, argument, || words(argument, slots))?
            .ok_or_else(|| Cause::UnknownCommand(name.into()).into())
    }
}

/// The argument as a list, for a host that starts programs. It is split first, so a value stays within its word.
fn words(argument: &str, slots: &mut Slots) -> Result<Vec<String>, Fault> {
    let check_size = |bytes| match bytes {
        ..=limits::WORDS_BYTES => Ok(()),
        _ => Err(Cause::Limit { subject: "The argument", most: limits::WORDS_BYTES, unit: "bytes" }),
    };
    check_size(argument.len())?;
    let parts: Vec<Part> = parts(argument).collect();
    let (mut words, mut bytes) = (Vec::new(), 0);
    for word in parts.split(|part| matches!(part, Part::Whitespace(_))).filter(|word| !word.is_empty()) {
        let mut expanded = String::new();
        Template::of_parts(word.iter().copied(), slots).expand(slots, &mut expanded)?;
        bytes += expanded.len();
        check_size(bytes)?;
        words.push(expanded);
    }
    Ok(words)
}
