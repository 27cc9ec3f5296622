//! All that is specific to Windows: job objects, a thread for each pipe, and its paths.

use std::io::{self, ErrorKind, Read, Write};
use std::os::windows::fs::{symlink_dir, symlink_file};
use std::path::{Component, Path};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::time::{Duration, Instant};
use std::{fs, iter, thread};

use process_wrap::std::{ChildWrapper, CommandWrap, CreationFlags, JobObject, KillOnDrop};
use walkdir::WalkDir;

use super::{Ending, interrupt};

pub const SCRIPT_ADVICE: &str = "; if it is a script, put its interpreter before it";
pub const FILE_ADVICE: &str = "put its interpreter before it";
pub const VARIABLE_ADVICE: &str = "do so before you start dash-conform";
/// How often an exit or an interrupt is looked for while nothing is printed.
const TICK: Duration = Duration::from_millis(10);
/// How long to wait for what should come at once, but may never come.
const PATIENCE: Duration = Duration::from_secs(2);
/// Reads that may wait to be collected. The pipes themselves hold only a few more.
const MOST_QUEUED: usize = 16;
const MOST_DIRECTORY_LENGTH: usize = 248;
const ERROR_BAD_EXE_FORMAT: [i32; 2] = [193, 216];
const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
const STATUS_CONTROL_C_EXIT: i32 = 0xC000_013A_u32.cast_signed();

/// Makes `note` nonzero at Ctrl-C or Ctrl-Break.
pub fn catch_signals(note: &Arc<AtomicUsize>) -> io::Result<()> {
    let note = Arc::clone(note);
    ctrlc::set_handler(move || note.store(1, Ordering::Relaxed)).map_err(io::Error::other)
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
        let mut child = CommandWrap::from(command)
            // Ctrl-C is then for this process alone, which ends the children itself.
            .wrap(CreationFlags(CREATE_NEW_PROCESS_GROUP))
            // The system then ends the job when this process ends, even if it is killed.
            .wrap(KillOnDrop)
            .wrap(JobObject)
            .spawn()?;
        let (input, unsent) = mpsc::channel::<Vec<u8>>();
        if let Some(mut pipe) = child.stdin().take() {
            // A program need not read its input.
            thread::Builder::new().spawn(move || unsent.iter().try_for_each(|bytes| pipe.write_all(&bytes)))?;
        }
        let (printed, output) = mpsc::sync_channel(MOST_QUEUED);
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
        let Some(status) = self.child.inner_mut().try_wait()? else { return Ok(false) };
        // That closes the pipes, unless they were handed to a process outside the job.
        self.kill()?;
        let start = Instant::now();
        let rest = iter::from_fn(|| self.output.recv_timeout(PATIENCE.saturating_sub(start.elapsed())).ok());
        rest.take(4 * MOST_QUEUED).for_each(|(stream, bytes)| output[stream].extend(bytes));
        // Ctrl-Break reaches the children too, and may end one before this process hears of it.
        while status.code() == Some(STATUS_CONTROL_C_EXIT) && !interrupt::has_come() && start.elapsed() < PATIENCE {
            thread::sleep(TICK);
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
        // This waits for the whole job, as a folder cannot be removed while a process is in it.
        Ok(Ending::Exit(self.child.wait()?.code().unwrap_or(-1)))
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
    match status.cast_unsigned() {
        0x4000_0015 | 0x8000_0000..=0x8000_FFFF | 0xC000_0000..=0xEFFF_FFFF => Some(format!("exception {status:#X}")),
        // Docker, WSL and Git's shell tell of a fatal signal as a shell does on Linux.
        132..=137 | 139 | 152 | 153 | 159 => Some(format!("signal {}", status - 128)),
        _ => None,
    }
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

/// Refuses a path that could be made but not entered, or that would open a device such as `aux`.
pub fn check_path(path: &Path) -> io::Result<()> {
    let refuse = |reason| Err(io::Error::new(ErrorKind::InvalidFilename, reason));
    // `dunce` takes off the prefix only if the name means the same without it.
    let is_ordinary = |name| {
        let verbatim = Path::new(r"\\?\C:\").join(name);
        dunce::simplified(&verbatim) != verbatim
    };
    if path.to_string_lossy().encode_utf16().count() >= MOST_DIRECTORY_LENGTH {
        refuse("a path is too long")
    } else if path.components().any(|step| matches!(step, Component::Normal(name) if !is_ordinary(name))) {
        refuse("Windows does not allow a name")
    } else {
        Ok(())
    }
}

/// Not every file system removes what is read-only.
pub fn unlock(root: &Path) -> bool {
    for entry in WalkDir::new(root).into_iter().flatten().filter(|entry| !entry.path_is_symlink()) {
        if let Ok(mut permissions) = entry.metadata().map(|metadata| metadata.permissions()) {
            #[expect(clippy::permissions_set_readonly_false, reason = "it warns of what this does on Unix")]
            permissions.set_readonly(false);
            let _ = fs::set_permissions(entry.path(), permissions);
        }
    }
    // A mounted volume is a link here, and removal does not follow it.
    true
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn a_backslash_is_a_paths_and_quotes_group() {
        let rows: [(&str, &[&str]); 5] = [
            (r"C:\py\python.exe  \\host\a.py", &[r"C:\py\python.exe", r"\\host\a.py"]),
            (r#""C:\my tools\" --in="a b" """#, &[r"C:\my tools\", "--in=a b", ""]),
            (r"node 'my dir\a.js'", &["node", r"my dir\a.js"]),
            (r"C:\O'Neil\a.exe it's", &[r"C:\O'Neil\a.exe", "it's"]),
            (" ", &[]),
        ];
        for (command, words) in rows {
            assert_eq!(split(command).unwrap(), words);
        }
        assert_eq!([split("a \"b"), split("a 'b")], [None, None]);
    }
}
