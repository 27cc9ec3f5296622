//! All that is specific to Unix: process groups, signals and `poll`. Every wait here ends on an event, not a tick.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::{self, ErrorKind, PipeReader, Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, LazyLock, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use process_wrap::std::{CommandWrap, CommandWrapper, ProcessSession};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use signal_hook::consts::signal::*;

use super::Ending;

pub const SCRIPT_ADVICE: &str = "; if it is a script, check its #! line";
pub const FILE_ADVICE: &str = "use chmod +x, or put its interpreter before it";
pub const VARIABLE_ADVICE: &str = "put `env` before it";
/// As much as a pipe can hold, so that one read after an exit gets all that is left.
const MOST_READ: u64 = 1 << 20;
/// What is left of a group may flood its pipes.
const MOST_DRAINED: usize = 32 << 20;

/// Stays readable once a signal has come, and so wakes every job.
static WAKE: OnceLock<PipeReader> = OnceLock::new();

/// Has the number of a signal that interrupts a run put in `note`.
pub fn catch_signals(note: &Arc<AtomicUsize>) -> io::Result<()> {
    let (wake, writer) = io::pipe()?;
    for signal in [SIGINT, SIGTERM, SIGQUIT].into_iter().chain((!is_under_nohup()).then_some(SIGHUP)) {
        signal_hook::flag::register_usize(signal, Arc::clone(note), signal as usize)?;
        signal_hook::low_level::pipe::register(signal, writer.try_clone()?)?;
    }
    WAKE.get_or_init(|| wake);
    Ok(())
}

/// A child inherits an ignored signal, so one can find out what no safe call tells.
fn is_under_nohup() -> bool {
    Command::new("/bin/sh").args(["-c", "kill -HUP $$"]).status().is_ok_and(|status| status.success())
}

/// The leader of a process group, with its three pipes.
pub struct Process {
    child: Child,
    /// Readable once the leader has exited, and gone once that has been seen.
    exit: Option<OwnedFd>,
    input: Option<File>,
    unsent: VecDeque<u8>,
    is_input_complete: bool,
    output: [Option<File>; 2],
}

impl Process {
    pub fn spawn(mut command: Command) -> io::Result<Self> {
        // In a mere group of its own, a child that touches our terminal is stopped. A session is slower to start.
        static HAS_TERMINAL: LazyLock<bool> = LazyLock::new(|| File::open("/dev/tty").is_ok());
        if *HAS_TERMINAL {
            ProcessSession.pre_spawn(&mut command, &CommandWrap::with_new("", |_| ()))?;
        } else {
            command.process_group(0);
        }
        // Without `pipe2`, a child that starts while another's pipes are being made inherits them.
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = cfg!(not(target_os = "linux")).then(|| TURN.lock());
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let exit = exit_notice(Pid::from_child(&child)).inspect_err(|_| _ = child.kill())?;
        let input = nonblocking(child.stdin.take())?;
        let output = [nonblocking(child.stdout.take())?, nonblocking(child.stderr.take())?];
        Ok(Self { child, exit: Some(exit), input, unsent: VecDeque::new(), is_input_complete: false, output })
    }

    pub fn send(&mut self, bytes: &[u8]) {
        self.unsent.extend(bytes);
        self.feed();
    }

    /// Takes effect when all that was sent has gone.
    pub fn close_input(&mut self) {
        self.is_input_complete = true;
        self.feed();
    }

    fn feed(&mut self) {
        if let Some(pipe) = self.input.as_mut().filter(|_| !self.unsent.is_empty()) {
            match pipe.write(self.unsent.as_slices().0) {
                Ok(sent) => _ = self.unsent.drain(..sent),
                Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
                Err(_) => self.input = None, // A program need not read its input.
            }
        }
        self.input.take_if(|_| self.is_input_complete && self.unsent.is_empty());
    }

    /// Waits for anything to happen, or for an interrupt. Gives whether the leader has exited, and then all that it
    /// wrote has been added to `output`. The pipes' ends are not awaited: a daemon may hold them open for ever.
    pub fn wait(&mut self, time: Duration, output: &mut [Vec<u8>; 2]) -> io::Result<bool> {
        self.step(time, output, WAKE.get())
    }

    fn step(&mut self, time: Duration, output: &mut [Vec<u8>; 2], wake: Option<&PipeReader>) -> io::Result<bool> {
        let pipes = self.output.iter().flatten().map(AsFd::as_fd);
        let readable = self.exit.iter().map(AsFd::as_fd).chain(wake.map(AsFd::as_fd)).chain(pipes);
        let mut events: Vec<PollFd> = readable.map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN)).collect();
        events.extend(self.input.iter().filter(|_| !self.unsent.is_empty()).map(|to| PollFd::new(to, PollFlags::OUT)));
        // macOS refuses a wait of more than 24 days.
        match poll(&mut events, Timespec::try_from(time.min(Duration::from_hours(24))).ok().as_ref()) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        if events.first().is_some_and(|exit| !exit.revents().is_empty()) {
            self.exit = None;
        }
        self.feed();
        for (pipe, bytes) in self.output.iter_mut().zip(output) {
            match pipe.as_ref().map(|pipe| pipe.take(MOST_READ).read_to_end(bytes)) {
                Some(Ok(length)) if (length as u64) < MOST_READ => *pipe = None,
                Some(Err(error)) if error.kind() != ErrorKind::WouldBlock => return Err(error),
                _ => {}
            }
        }
        Ok(self.exit.is_none())
    }

    /// Once the leader has exited, waits a little for what a filter of its output has yet to pass on.
    pub fn drain(&mut self, time: Duration, output: &mut [Vec<u8>; 2]) -> io::Result<()> {
        let start = Instant::now();
        let is_small = |output: &[Vec<u8>; 2]| output.iter().all(|bytes| bytes.len() < MOST_DRAINED);
        while self.output.iter().any(Option::is_some) && start.elapsed() < time && is_small(output) {
            self.step(time.saturating_sub(start.elapsed()), output, None)?;
        }
        Ok(())
    }

    /// Sends the group SIGTERM, and waits until the leader and all that hold its pipes are gone.
    pub fn ask_to_end(&mut self, grace: Duration) -> io::Result<()> {
        let start = Instant::now();
        kill_process_group(Pid::from_child(&self.child), Signal::TERM)?;
        while (self.exit.is_some() || self.output.iter().any(Option::is_some)) && start.elapsed() < grace {
            self.step(grace.saturating_sub(start.elapsed()), &mut Default::default(), None)?;
        }
        Ok(())
    }

    /// Kills what is left of the group, and gives the leader's ending. Call it only once.
    pub fn kill(&mut self) -> io::Result<Ending> {
        // The leader is not reaped yet, so its id cannot have gone to another group.
        let _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
        let _ = self.child.kill(); // It may have left its group.
        let status = self.child.wait()?;
        Ok(status.code().map_or_else(|| Ending::Signal(status.signal().unwrap_or_default()), Ending::Exit))
    }
}

fn nonblocking(pipe: Option<impl Into<OwnedFd>>) -> io::Result<Option<File>> {
    let pipe = pipe.map(|pipe| File::from(pipe.into()));
    pipe.iter().try_for_each(|pipe| rustix::io::ioctl_fionbio(pipe, true))?;
    Ok(pipe)
}

/// A descriptor that becomes readable when the process ends. The process is left unreaped.
fn exit_notice(pid: Pid) -> io::Result<OwnedFd> {
    #[cfg(target_os = "linux")]
    if let Ok(notice) = rustix::process::pidfd_open(pid, rustix::process::PidfdFlags::empty()) {
        return Ok(notice);
    }
    exit_notice_by_thread(pid)
}

fn exit_notice_by_thread(pid: Pid) -> io::Result<OwnedFd> {
    let (notice, mut writer) = io::pipe()?;
    thread::Builder::new().spawn(move || {
        let _ = rustix::io::retry_on_intr(|| waitid(WaitId::Pid(pid), WaitIdOptions::EXITED | WaitIdOptions::NOWAIT));
        // A byte, as the pipe would not end if another process had inherited it.
        let _ = writer.write(&[0]);
    })?;
    Ok(notice.into())
}

/// What a wrapper means by this status. A shell adds any signal to 128. Python passes on its negative, which counts only
/// for a fault or a watchdog's signal, as a program may well exit with -1 or -2.
pub fn fault_behind(status: i32) -> Option<String> {
    let fatal = [
        SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGKILL, SIGSEGV, SIGSYS, SIGXCPU, SIGXFSZ, SIGPIPE, SIGALRM, SIGTERM,
    ];
    let signal =
        fatal.into_iter().find(|signal| 256 - signal == status).or((129..160).contains(&status).then(|| status - 128));
    let name = |signal| signal_hook::low_level::signal_name(signal).map_or(format!("signal {signal}"), str::to_owned);
    signal.map(name).or((status == 124).then(|| "a hang that `timeout` ended".to_owned()))
}

pub fn is_not_a_program(error: &io::Error) -> bool {
    Errno::from_io_error(error) == Some(Errno::NOEXEC)
}

pub fn split(command: &str) -> Option<Vec<String>> {
    shlex::split(command)
}

pub fn link(target: &Path, path: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, path)
}

/// Here a path that can be made can be used.
pub fn check_path(_: &Path) -> io::Result<()> {
    Ok(())
}

/// Restores access to the folders that an implementation has locked. Gives whether they may be removed, which they may
/// not if a wrapper has left something mounted there.
pub fn unlock(root: &Path) -> bool {
    let mut pending = vec![root.to_owned()];
    while let Some(path) = pending.pop() {
        // Nothing else tells a folder that is bound there from the same file system. A refusal leaves it unknown.
        match fs::remove_dir(&path).map_err(|error| error.kind()) {
            Err(ErrorKind::ResourceBusy | ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => return false,
            Err(_) if path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir()) => {
                let _ = fs::set_permissions(&path, fs::Permissions::from_mode(0o700));
                let entries = fs::read_dir(&path).into_iter().flatten().flatten();
                pending.extend(entries.filter(|it| it.file_type().is_ok_and(|kind| kind.is_dir())).map(|it| it.path()));
            }
            _ => {}
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn the_portable_exit_notice_is_a_byte_and_leaves_the_status_to_be_collected() {
        let mut child = Command::new("sh").args(["-c", "exit 7"]).spawn().unwrap();
        let mut notice = File::from(exit_notice_by_thread(Pid::from_child(&child)).unwrap());
        assert_eq!(notice.read(&mut [0]).unwrap(), 1);
        assert_eq!(child.try_wait().unwrap().unwrap().code(), Some(7));
    }
}
