//! Running the stages of a pipeline together. Each has a thread, so the first failure is seen as it happens.

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use os_pipe::{PipeReader, PipeWriter};
use shared_child::SharedChild;
use sibling_common::{Error, limits, print};

use super::builtin::Job;
use super::program::Program;
use crate::value::Value;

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
    let mut captured = Vec::new();
    let mut deliver = |output: Vec<u8>, line| match destination {
        Destination::Printed => print(&output, line),
        Destination::Captured => crate::value::append(&mut captured, &output, line),
    };
    match <[Stage; 1]>::try_from(stages) {
        // A lone built-in has nothing to run beside.
        Ok([Stage { line, work: Work::Builtin(job) }]) => deliver(job.run(None, line)?, line)?,
        Ok(program) => run_together(program.into(), destination, deliver)?,
        Err(stages) => run_together(stages, destination, deliver)?,
    }
    captured.pop_if(|last| *last == b'\n'); // `command.capture-newline`
    Ok(if destination == Destination::Captured { Value::String(captured) } else { Value::Void })
}

fn run_together(
    stages: Vec<Stage>,
    destination: Destination,
    mut deliver: impl FnMut(Vec<u8>, usize) -> Result<(), Error>,
) -> Result<(), Error> {
    let (sender, reports) = mpsc::channel();
    let mut running = Running::default();
    let mut input = None;
    let last = stages.len() - 1;
    for (index, stage) in stages.into_iter().enumerate() {
        let line = stage.line;
        let is_read_here = matches!(stage.work, Work::Program(_)) && destination == Destination::Captured;
        let pipe = (index < last || is_read_here).then(os_pipe::pipe).transpose().map_err(cannot_start(line))?;
        let (next_input, output) = pipe.unzip();
        running.start(stage, Ends { input, output }, index < last, &sender)?;
        input = next_input;
        if let Some(pipe) = input.take_if(|_| index == last) {
            running.capture(pipe, line, &sender)?;
        }
    }
    drop(sender);
    for Report { index, line, outcome } in reports {
        deliver(outcome?, line)?; // `pipeline.failure`
        running.held[index] = Ends::default();
    }
    Ok(())
}

/// How a thread ended: with any output that is for the pipeline's destination, or with an error.
struct Report {
    index: usize,
    line: usize,
    outcome: Result<Vec<u8>, Error>,
}

/// A stage's ends of its pipes.
#[derive(Default)]
struct Ends {
    input: Option<PipeReader>,
    output: Option<PipeWriter>,
}

impl Ends {
    fn try_clone(&self) -> io::Result<Self> {
        Ok(Self {
            input: self.input.as_ref().map(PipeReader::try_clone).transpose()?,
            output: self.output.as_ref().map(PipeWriter::try_clone).transpose()?,
        })
    }
}

/// `pipeline.stop`: dropping it ends and reaps the programs that are left.
///
/// Threads are not joined, for one may be waiting on a terminal. An error ends the process, and them with it.
#[derive(Default)]
struct Running {
    children: Vec<Arc<SharedChild>>,
    /// A copy of each thread's ends, kept until it succeeds, so that its neighbours never take a failure for the end.
    held: Vec<Ends>,
}

impl Running {
    fn start(&mut self, stage: Stage, ends: Ends, feeds_a_stage: bool, sender: &Sender<Report>) -> Result<(), Error> {
        let line = stage.line;
        let Ends { input, output } = self.hold(ends, line)?;
        match stage.work {
            Work::Builtin(job) => self.watch(line, sender, move || {
                let text = job.run(input, line)?;
                match output.map(|mut pipe| pipe.write_all(&text)) {
                    None => Ok(text),
                    Some(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::output(line, &error)),
                    Some(_) => Ok(Vec::new()),
                }
            }),
            Work::Program(program) => {
                let started = program.start(input, output)?;
                self.children.push(Arc::clone(&started.child));
                self.watch(line, sender, move || started.wait(feeds_a_stage).map(|()| Vec::new()))
            }
        }
    }

    fn capture(&mut self, pipe: PipeReader, line: usize, sender: &Sender<Report>) -> Result<(), Error> {
        self.hold(Ends { input: Some(pipe.try_clone().map_err(cannot_start(line))?), output: None }, line)?;
        self.watch(line, sender, move || {
            // One byte over the limit is enough for delivery to refuse it.
            let mut output = Vec::new();
            let outcome = pipe.take(limits::VALUE_BYTES as u64 + 1).read_to_end(&mut output);
            outcome.map(|_| output).map_err(|error| Error::new(line, format!("Cannot capture output: {error}")))
        })
    }

    /// Keeps the ends for the thread that is watched next, and gives a copy.
    fn hold(&mut self, ends: Ends, line: usize) -> Result<Ends, Error> {
        let copy = ends.try_clone().map_err(cannot_start(line));
        self.held.push(ends);
        copy
    }

    fn watch(
        &self,
        line: usize,
        sender: &Sender<Report>,
        work: impl FnOnce() -> Result<Vec<u8>, Error> + Send + 'static,
    ) -> Result<(), Error> {
        let (index, sender) = (self.held.len() - 1, sender.clone());
        // Sending fails only when another stage already has.
        let thread = thread::Builder::new().spawn(move || drop(sender.send(Report { index, line, outcome: work() })));
        thread.map(drop).map_err(cannot_start(line))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // Neither does anything to a child that has been waited for.
        self.children.iter().for_each(|child| drop(child.kill()));
        self.children.iter().for_each(|child| drop(child.wait()));
    }
}

fn cannot_start(line: usize) -> impl Fn(io::Error) -> Error {
    move |error| Error::new(line, format!("Cannot start the pipeline: {error}"))
}
