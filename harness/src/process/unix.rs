//! All that is specific to Unix: process groups, signals and `poll`. Every wait here ends on an event, not a tick.

use std::fs::{self, File};
use std::io::{self, ErrorKind, IsTerminal, PipeReader, Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Instant;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, waitid};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use super::{Ending, Job, Outcome};

/// A flag that a signal raises, and a pipe that then stays readable and so wakes every worker.
pub struct Interrupt {
    flag: Arc<AtomicBool>,
    wake: PipeReader,
}

impl Interrupt {
    pub fn catch() -> io::Result<Self> {
        let (wake, writer) = io::pipe()?;
        let flag = Arc::default();
        // Under nohup neither stream is a terminal, and a hang-up must stay ignored.
        let hang_up = (io::stdout().is_terminal() || io::stderr().is_terminal()).then_some(SIGHUP);
        for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up) {
            signal_hook::flag::register(signal, Arc::clone(&flag))?;
            signal_hook::low_level::pipe::register(signal, writer.try_clone()?)?;
        }
        Ok(Self { flag, wake })
    }

    pub fn is_raised(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
    }
}

/// Runs a command to its end, and then ends whatever it started. Gives `None` if interrupted.
pub fn supervise(mut command: Command, job: &Job, interrupt: &Interrupt) -> io::Result<Option<Outcome>> {
    let start = Instant::now();
    command.process_group(0).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn()?;
    let watched = watch(&mut child, job, interrupt, start);
    let elapsed = start.elapsed();
    // The child is not reaped yet, so its id cannot have gone to another group.
    let _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
    let _ = child.kill(); // It may have left its group.
    let status = child.wait()?;

    let (stop, mut streams) = watched?;
    let ending = match stop {
        Stop::Interrupted => return Ok(None),
        Stop::Early(ending) => ending,
        // All that it wrote is in the pipes. Their ends are not awaited: a daemon may hold them open for ever.
        Stop::Exited => match (drain(&mut streams)?, status.code()) {
            (Some(flood), _) => flood,
            (None, Some(code)) => Ending::Exit(code),
            (None, None) => Ending::Signal(status.signal().unwrap_or_default()),
        },
    };
    let [stdout, stderr] = streams.map(|stream| stream.bytes);
    Ok(Some(Outcome { ending, stdout, stderr, elapsed, directory: String::new() }))
}

enum Stop {
    Exited,
    Early(Ending),
    Interrupted,
}

/// Feeds stdin and drains both outputs at once, so that no full pipe can block the child.
fn watch(child: &mut Child, job: &Job, interrupt: &Interrupt, start: Instant) -> io::Result<(Stop, [Stream; 2])> {
    let mut unsent = job.stdin;
    let mut stdin = nonblocking(child.stdin.take().filter(|_| !unsent.is_empty()))?;
    let mut streams = [
        Stream { name: "stdout", pipe: nonblocking(child.stdout.take())?, bytes: Vec::new(), most: job.most_stdout },
        Stream { name: "stderr", pipe: nonblocking(child.stderr.take())?, bytes: Vec::new(), most: job.most_stderr },
    ];
    let exit = exit_notice(Pid::from_child(child))?;
    let stop = loop {
        let Some(time_left) = job.timeout.checked_sub(start.elapsed()) else {
            break Stop::Early(Ending::Timeout(job.timeout));
        };
        let readable = [exit.as_fd(), interrupt.wake.as_fd()].into_iter();
        let readable = readable.chain(streams.iter().filter_map(|stream| Some(stream.pipe.as_ref()?.as_fd())));
        let mut events: Vec<PollFd> = readable.map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN)).collect();
        events.extend(stdin.as_ref().map(|pipe| PollFd::new(pipe, PollFlags::OUT)));
        match poll(&mut events, Timespec::try_from(time_left).ok().as_ref()) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(error) => return Err(error.into()),
        }
        if interrupt.is_raised() {
            break Stop::Interrupted;
        }
        if !events[0].revents().is_empty() {
            break Stop::Exited;
        }
        if let Some(pipe) = &mut stdin {
            unsent = match pipe.write(unsent) {
                Ok(sent) => &unsent[sent..],
                Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => unsent,
                Err(_) => &[], // A program need not read its input.
            };
            stdin.take_if(|_| unsent.is_empty());
        }
        if let Some(flood) = drain(&mut streams)? {
            break Stop::Early(flood);
        }
    };
    Ok((stop, streams))
}

struct Stream {
    name: &'static str,
    pipe: Option<File>,
    bytes: Vec<u8>,
    most: usize,
}

/// Reads what is there now. Gives an ending if that is too much.
fn drain(streams: &mut [Stream]) -> io::Result<Option<Ending>> {
    for stream in streams {
        let Some(pipe) = &stream.pipe else { continue };
        let room = stream.most + 1 - stream.bytes.len();
        match pipe.take(room as u64).read_to_end(&mut stream.bytes) {
            _ if stream.bytes.len() > stream.most => return Ok(Some(Ending::Flood(stream.name))),
            Ok(_) => stream.pipe = None,
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            Err(error) => return Err(error),
        }
    }
    Ok(None)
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
    let (notice, writer) = io::pipe()?;
    thread::Builder::new().spawn(move || {
        let _ = rustix::io::retry_on_intr(|| waitid(WaitId::Pid(pid), WaitIdOptions::EXITED | WaitIdOptions::NOWAIT));
        drop(writer);
    })?;
    Ok(notice.into())
}

pub fn signal_name(signal: i32) -> &'static str {
    signal_hook::low_level::signal_name(signal).unwrap_or("unnamed")
}

pub fn is_not_a_program(error: &io::Error) -> bool {
    Errno::from_io_error(error) == Some(Errno::NOEXEC)
}

/// Restores access to the folders that an implementation has locked, so that they can be removed.
pub fn unlock(root: &Path) {
    let mut pending = vec![root.to_owned()];
    while let Some(path) = pending.pop() {
        if path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir()) {
            let _ = fs::set_permissions(&path, fs::Permissions::from_mode(0o700));
            pending.extend(fs::read_dir(&path).into_iter().flatten().flatten().map(|entry| entry.path()));
        }
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn the_portable_exit_notice_leaves_the_status_to_be_collected() {
        let mut child = Command::new("sh").args(["-c", "exit 7"]).spawn().unwrap();
        let mut notice = File::from(exit_notice_by_thread(Pid::from_child(&child)).unwrap());
        assert_eq!(notice.read(&mut [0]).unwrap(), 0);
        assert_eq!(child.try_wait().unwrap().unwrap().code(), Some(7));
    }
}
