//! All that is specific to Windows: job objects, a thread for each pipe, and its paths.

use std::io::{self, ErrorKind, Read, Write};
use std::os::windows::fs::{symlink_dir, symlink_file};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::Duration;

use process_wrap::std::{ChildWrapper, CommandWrap, JobObject};
use signal_hook::SigId;
use signal_hook::consts::{SIGBREAK, SIGINT};

use super::Ending;

pub const SCRIPT_ADVICE: &str = "; if it is a script, put its interpreter before it";
/// How often an exit or an interrupt is looked for while nothing is printed.
const TICK: Duration = Duration::from_millis(10);
/// How long a pipe may be silent, once the job is over, before it is taken to be held by a process outside the job.
const LAST_WORDS: Duration = Duration::from_secs(2);
const MOST_DIRECTORY_LENGTH: usize = 248;
const ERROR_BAD_EXE_FORMAT: [i32; 2] = [193, 216];

/// Has `note` registered for each signal that interrupts a run.
pub fn catch_signals(note: impl Fn(i32) -> io::Result<SigId>) -> io::Result<()> {
    [SIGINT, SIGBREAK].into_iter().try_for_each(|signal| note(signal).map(drop))
}

/// The first process of a job, with its three pipes.
pub struct Process {
    child: Box<dyn ChildWrapper>,
    input: Option<Sender<Vec<u8>>>,
    /// What was printed, after the stream's index.
    output: Receiver<(usize, Vec<u8>)>,
}

impl Process {
    pub fn spawn(mut command: Command) -> io::Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = CommandWrap::from(command).wrap(JobObject).spawn()?;
        let (input, unsent) = mpsc::channel::<Vec<u8>>();
        if let Some(mut pipe) = child.stdin().take() {
            // A program need not read its input.
            thread::Builder::new().spawn(move || unsent.iter().try_for_each(|bytes| pipe.write_all(&bytes)))?;
        }
        let (printed, output) = mpsc::sync_channel(16);
        child.stdout().take().map_or(Ok(()), |pipe| forward(pipe, 0, printed.clone()))?;
        child.stderr().take().map_or(Ok(()), |pipe| forward(pipe, 1, printed))?;
        Ok(Self { child, input: Some(input), output })
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.input.iter().for_each(|input| _ = input.send(bytes.to_vec()));
    }

    /// Takes effect when all that was sent has gone.
    pub fn close_input(&mut self) {
        self.input = None;
    }

    /// Waits a little for anything to happen. Gives whether the first process has exited, and then all that it wrote
    /// has been added to `output`.
    pub fn wait(&mut self, time: Duration, output: &mut [Vec<u8>; 2]) -> io::Result<bool> {
        match self.output.recv_timeout(time.min(TICK)) {
            Ok((stream, bytes)) => output[stream].extend(bytes),
            Err(RecvTimeoutError::Timeout) => {}
            // The pipes close just before the exit.
            Err(RecvTimeoutError::Disconnected) => thread::sleep(time.min(Duration::from_millis(1))),
        }
        if self.child.inner_mut().try_wait()?.is_none() {
            return Ok(false);
        }
        // That closes the pipes, if what it started still holds them.
        self.child.start_kill()?;
        while let Ok((stream, bytes)) = self.output.recv_timeout(LAST_WORDS) {
            output[stream].extend(bytes);
        }
        Ok(true)
    }

    /// Windows has no polite way to ask one job to end.
    pub fn ask_to_end(&mut self, _: Duration) -> io::Result<()> {
        Ok(())
    }

    /// Kills what is left of the job, and gives the first process's ending.
    pub fn kill(&mut self) -> io::Result<Ending> {
        self.child.start_kill()?;
        Ok(Ending::Exit(self.child.inner_mut().wait()?.code().unwrap_or(-1)))
    }
}

fn forward(mut pipe: impl Read + Send + 'static, stream: usize, to: SyncSender<(usize, Vec<u8>)>) -> io::Result<()> {
    let mut buffer = vec![0; 1 << 16];
    let reader = move || {
        while let Ok(length @ 1..) = pipe.read(&mut buffer)
            && to.send((stream, buffer[..length].to_vec())).is_ok()
        {}
    };
    thread::Builder::new().spawn(reader).map(drop)
}

/// The exception that ends a process with this status. A plain `exit(-1)` is none.
pub fn fault_behind(status: i32) -> Option<String> {
    matches!(status.cast_unsigned() >> 16, 0x8000 | 0xC000..=0xEFFF).then(|| format!("exception {status:#X}"))
}

pub fn is_not_a_program(error: &io::Error) -> bool {
    error.raw_os_error().is_some_and(|code| ERROR_BAD_EXE_FORMAT.contains(&code))
}

/// Words end at blanks outside quotes. A backslash is a path's, and an apostrophe quotes only at a word's start.
pub fn split(command: &str) -> Option<Vec<String>> {
    let (mut words, mut word, mut quote) = (Vec::new(), None::<String>, None);
    for character in command.chars() {
        match (quote, character) {
            (Some(open), _) if open == character => quote = None,
            (None, ' ' | '\t') => words.extend(word.take()),
            (None, '"' | '\'') if character == '"' || word.is_none() => {
                word.get_or_insert_default();
                quote = Some(character);
            }
            _ => word.get_or_insert_default().push(character),
        }
    }
    words.extend(word);
    quote.is_none().then_some(words)
}

pub fn link(target: &Path, path: &Path) -> io::Result<()> {
    let made =
        if path.with_file_name(target).is_file() { symlink_file(target, path) } else { symlink_dir(target, path) };
    let unsupported = || io::Error::new(ErrorKind::Unsupported, "it makes links only in Developer Mode");
    made.and_then(|()| path.read_link()).map(drop).map_err(|_| unsupported())
}

/// A longer path can be made, but cannot be a working directory.
pub fn check_length(path: &Path) -> io::Result<()> {
    if path.to_string_lossy().encode_utf16().count() >= MOST_DIRECTORY_LENGTH {
        return Err(io::Error::new(ErrorKind::InvalidFilename, "a path is too long"));
    }
    Ok(())
}

/// Here `remove_dir_all` copes with what is read-only.
pub fn unlock(_: &Path) {}
