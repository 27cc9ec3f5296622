//! Running the stages of a pipeline together. One loop watches them all, so the first failure is seen as it happens.
//!
//! A thread for each would take up to 64 MiB of address space, which the limit on memory cannot count.

use std::os::unix::net::UnixStream;
use std::{io, mem};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::retry_on_intr;
use sibling_common::program::Program;
use sibling_common::{Error, limits, print};
use signal_hook::consts::SIGCHLD;
use signal_hook::iterator::backend::SignalDelivery;
use signal_hook::iterator::exfiltrator::SignalOnly;

use super::builtin::Job;
use super::task::{Ends, Task, cannot_run};
use crate::value::Value;

/// Between looks at the programs, in case the script was started with `SIGCHLD` blocked.
const LONGEST_WAIT: Timespec = Timespec { tv_sec: 0, tv_nsec: 200_000_000 };

pub struct Stage {
    pub line: usize,
    pub work: Work,
}

pub enum Work {
    Builtin(Job),
    Program(Box<Program>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Printed,
    Captured,
}

/// `pipeline.feed`, `command.capture`
pub fn run(stages: Vec<Stage>, destination: Destination) -> Result<Value, Error> {
    let line = stages.last().expect("a pipeline has a command").line;
    let mut running = Running::start(stages, destination)?;
    let mut captured = Vec::new();
    loop {
        // The last stage need not be the last to end.
        if let Some(Task::Succeeded(output)) = running.tasks.last_mut()
            && !output.is_empty()
        {
            match destination {
                Destination::Printed => print(&mem::take(output), line)?,
                Destination::Captured => captured = mem::take(output),
            }
        }
        if running.tasks.iter().all(Task::has_succeeded) {
            break;
        }
        running.step(line)?; // `pipeline.failure`
    }
    limits::check_value_size(captured.len(), line)?;
    captured.pop_if(|last| *last == b'\n'); // `command.capture-newline`
    Ok(if destination == Destination::Captured { Value::String(captured) } else { Value::Void })
}

/// `pipeline.stop`: dropping it ends the programs that are left, and only then closes their pipes.
#[derive(Default)]
struct Running {
    tasks: Vec<Task>,
    /// Each task's line and ends. Those stay open until it succeeds, so that no neighbour takes a failure for the end.
    places: Vec<(usize, Ends)>,
    /// Becomes readable when a program ends.
    alarm: Option<SignalDelivery<UnixStream, SignalOnly>>,
}

impl Running {
    fn start(stages: Vec<Stage>, destination: Destination) -> Result<Self, Error> {
        let mut running = Self::default();
        let mut input = None;
        let last = stages.len() - 1;
        for (index, Stage { line, work }) in stages.into_iter().enumerate() {
            let is_program = matches!(work, Work::Program(_));
            if is_program && running.alarm.is_none() {
                let alarm = UnixStream::pair()
                    .and_then(|(read, write)| SignalDelivery::with_pipe(read, write, SignalOnly, [SIGCHLD]));
                running.alarm = Some(alarm.map_err(cannot_run(line))?);
            }
            let is_piped = index < last || (is_program && destination == Destination::Captured);
            let (next_input, output) = is_piped.then(io::pipe).transpose().map_err(cannot_run(line))?.unzip();
            running.places.push((line, Ends { input: mem::replace(&mut input, next_input), output }));
            let (_, ends) = &running.places[index];
            running.tasks.push(match work {
                Work::Builtin(job) => Task::of_builtin(job, ends, line)?,
                Work::Program(program) => Task::of_program(*program, ends, line)?,
            });
        }
        if input.is_some() {
            running.places.push((running.places[last].0, Ends { input, output: None }));
            running.tasks.push(Task::Capture(Vec::new()));
        }
        Ok(running)
    }

    /// Waits until some task can move on, and lets each that can take a step.
    fn step(&mut self, line: usize) -> Result<(), Error> {
        for (task, (_, ends)) in self.tasks.iter().zip(&mut self.places) {
            if task.has_succeeded() {
                *ends = Ends::default();
            }
        }
        for index in self.wait().map_err(cannot_run(line))? {
            let has_reader_left = self.tasks.get(index + 1).is_some_and(Task::has_succeeded);
            let (line, ends) = &self.places[index];
            self.tasks[index].step(ends, has_reader_left, *line)?;
        }
        Ok(())
    }

    /// The tasks whose step will not block, from the left.
    fn wait(&mut self) -> io::Result<Vec<usize>> {
        let stdin = io::stdin();
        let streams: Vec<_> =
            self.tasks.iter().zip(&self.places).map(|(task, (_, ends))| task.stream(ends, &stdin)).collect();
        let alarm = self.alarm.as_ref().map(|alarm| PollFd::new(alarm.get_read(), PollFlags::IN));
        let mut watched: Vec<_> = streams.iter().flatten().cloned().chain(alarm).collect();
        retry_on_intr(|| poll(&mut watched, Some(&LONGEST_WAIT)))?;
        let mut answers = watched.iter().map(|stream| !stream.revents().is_empty());
        let ready =
            (0..streams.len()).filter(|&index| streams[index].is_none() || answers.next() == Some(true)).collect();
        if let Some(alarm) = &mut self.alarm {
            alarm.pending(); // This empties it.
        }
        Ok(ready)
    }
}
