//! What a stage of a running pipeline has left to do, in steps that never wait.

use std::io::{self, ErrorKind, PipeReader, PipeWriter, Stdin, Write};
use std::mem;
use std::os::fd::AsFd;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use bstr::ByteSlice;
use rustix::event::{PollFd, PollFlags};
use sibling_common::program::{self, Program, Running};
use sibling_common::{Error, print};
use signal_hook::consts::SIGPIPE;

use super::builtin::Job;
use crate::value;

const CHUNK_BYTES: usize = 64 << 10;

/// A stage's ends of its pipes. It has none for a stream that is the script's own.
#[derive(Default)]
pub struct Ends {
    pub input: Option<PipeReader>,
    pub output: Option<PipeWriter>,
}

pub enum Task {
    Wait(Running),
    /// The `input` command, with what it has of its line.
    ReadLine(Vec<u8>),
    /// Collects the output of a program that is the last stage.
    Capture(Vec<u8>),
    Write {
        text: Vec<u8>,
        written: usize,
    },
    /// With any output that is for the pipeline's destination.
    Succeeded(Vec<u8>),
}

impl Task {
    pub fn of_builtin(job: Job, ends: &Ends, line: usize) -> Result<Self, Error> {
        match job {
            Job::Write(text) => Self::write(text, ends, line),
            // `builtin.input`
            Job::ReadLine { prompt } => print(&prompt, line).map(|()| Self::ReadLine(Vec::new())),
        }
    }

    pub fn of_program(program: Program, ends: &Ends, line: usize) -> Result<Self, Error> {
        let input = ends.input.as_ref().map(PipeReader::try_clone).transpose().map_err(cannot_run(line))?;
        let output = ends.output.as_ref().map(PipeWriter::try_clone).transpose().map_err(cannot_run(line))?;
        program.start(input.map(Stdio::from), output.map(Stdio::from)).map(Self::Wait)
    }

    fn write(text: Vec<u8>, ends: &Ends, line: usize) -> Result<Self, Error> {
        let Some(pipe) = &ends.output else { return Ok(Self::Succeeded(text)) };
        rustix::io::ioctl_fionbio(pipe, true).map_err(cannot_run(line))?;
        Ok(Self::Write { text, written: 0 })
    }

    pub fn has_succeeded(&self) -> bool {
        matches!(self, Self::Succeeded(_))
    }

    /// The stream that must be ready before its next step, if it needs one.
    pub fn stream<'a>(&self, ends: &'a Ends, stdin: &'a Stdin) -> Option<PollFd<'a>> {
        match self {
            Self::ReadLine(_) | Self::Capture(_) => {
                Some(PollFd::from_borrowed_fd(ends.input.as_ref().map_or(stdin.as_fd(), AsFd::as_fd), PollFlags::IN))
            }
            Self::Write { .. } => ends.output.as_ref().map(|pipe| PollFd::new(pipe, PollFlags::OUT)),
            Self::Wait(_) | Self::Succeeded(_) => None,
        }
    }

    /// `has_reader_left` is whether the next stage has succeeded.
    pub fn step(&mut self, ends: &Ends, has_reader_left: bool, line: usize) -> Result<(), Error> {
        match self {
            // `command.status`, `pipeline.stop`
            Self::Wait(running) => {
                let Some(ending) = running.ending()? else { return Ok(()) };
                let is_cut_short = has_reader_left && ending.signal() == Some(SIGPIPE);
                if !is_cut_short && program::status(ending, line)? != 0 {
                    return Err(Error::new(line, format!("Command {} failed with {ending}", running.name())));
                }
                *self = Self::Succeeded(Vec::new());
            }
            // `builtin.input-streams`
            Self::ReadLine(text) => {
                let chunk = read(ends, line)?;
                value::append(text, chunk.lines_with_terminator().next().unwrap_or_default(), line)?;
                if chunk.is_empty() || text.ends_with(b"\n") {
                    let content = text.lines().next().ok_or_else(|| Error::new(line, "There is no more input"))?;
                    *self = Self::write([content, b"\n"].concat(), ends, line)?;
                }
            }
            Self::Capture(text) => match &read(ends, line)?[..] {
                [] => *self = Self::Succeeded(mem::take(text)),
                chunk => value::append(text, chunk, line)?,
            },
            Self::Write { text, written } => {
                match ends.output.as_ref().expect("only a pipe is written in steps").write(&text[*written..]) {
                    Ok(count) => *written += count,
                    Err(error) if error.kind() == ErrorKind::WouldBlock => {}
                    Err(error) if error.kind() == ErrorKind::BrokenPipe => *written = text.len(), // `pipeline.stop`
                    Err(error) => return Err(Error::output(line, &error)),
                }
                if *written == text.len() {
                    *self = Self::Succeeded(Vec::new());
                }
            }
            Self::Succeeded(_) => {}
        }
        Ok(())
    }
}

/// Some of the input, or nothing at its end.
fn read(ends: &Ends, line: usize) -> Result<Vec<u8>, Error> {
    let stdin = io::stdin();
    // Later commands share the script's own input, so not one byte of that may be read ahead.
    let (stream, bytes) = ends.input.as_ref().map_or((stdin.as_fd(), 1), |pipe| (pipe.as_fd(), CHUNK_BYTES));
    let mut chunk = vec![0; bytes];
    let count = rustix::io::read(stream, &mut chunk)
        .map_err(|error| Error::new(line, format!("Cannot read input: {error}")))?;
    chunk.truncate(count);
    Ok(chunk)
}

pub fn cannot_run<E: Into<io::Error>>(line: usize) -> impl Fn(E) -> Error {
    move |error| Error::new(line, format!("Cannot run the pipeline: {}", error.into()))
}
