//! The plain protocol: a process for each program.

use std::time::{Duration, Instant};

use anyhow::Result;
use bstr::ByteSlice;

use super::child::{Child, Event};
use super::place::Place;
use super::{Ending, Implementation, Limits, Outcome};
use crate::suite::case::{Setup, Turn};

pub fn run(implementation: &Implementation, setup: &Setup, place: &Place, limits: Limits) -> Result<Outcome> {
    let mut command = implementation.command_for(place.write_program(setup)?, &place.start(setup)?);
    command.args(&setup.args);
    for (name, value) in place.environment(setup) {
        match value {
            Some(value) => command.env(name, value),
            None => command.env_remove(name),
        };
    }
    let start = Instant::now();
    let mut child = Child::spawn(command, implementation)?;
    if setup.conversation.is_empty() {
        child.process.send(setup.stdin.as_bytes());
        child.process.close_input();
    }
    let mut conversation = Conversation { turns: &setup.conversation, heard: 0, start, start_up: None };
    let (mut printed, mut last_printed) = (0, None);
    let event = child.watch(limits.time, |child| {
        if child.output[0].len() > printed {
            (printed, last_printed) = (child.output[0].len(), Some(start.elapsed()));
        }
        conversation.go_on(child);
        limits.flood(&child.output[0], &child.output[1])
    })?;
    let ending = match event {
        Event::Seen(ending) | Event::Ended(ending) => ending,
        Event::TimedOut => Ending::Timeout(limits.time),
    };
    let elapsed = child.exited.unwrap_or_else(Instant::now) - start;
    let outcome = Outcome::new(ending, std::mem::take(&mut child.output), elapsed);
    let awaited = if let [Turn::Await(text), ..] = conversation.turns { Some(text.clone()) } else { None };
    Ok(Outcome { start_up: conversation.start_up, last_printed, awaited, ..outcome })
}

struct Conversation<'a> {
    turns: &'a [Turn],
    /// How much of stdout cannot hold what is awaited next.
    heard: usize,
    start: Instant,
    /// When input was last sent in answer to the program, which was then surely under way.
    start_up: Option<Duration>,
}

impl Conversation<'_> {
    fn go_on(&mut self, child: &mut Child) {
        while let Some((turn, rest)) = self.turns.split_first() {
            match turn {
                Turn::Await(text) => {
                    let unheard = &child.output[0][self.heard..];
                    let Some(offset) = unheard.find(text) else {
                        self.heard += unheard.len().saturating_sub(text.len());
                        return;
                    };
                    self.heard += offset + text.len();
                }
                Turn::Send(text) => {
                    self.start_up = (self.heard > 0).then(|| self.start.elapsed());
                    child.process.send(text.as_bytes());
                }
            }
            self.turns = rest;
        }
    }
}
