//! Making a program smaller while it still shows a disagreement.

use std::collections::HashSet;

use super::Scope;
use super::oracle::{Trial, vet};
use super::simpler;
use super::tree::Program;
use crate::suite::case::Setup;

/// What the implementation did with a smaller program.
pub enum Answer {
    Disagrees,
    Agrees,
    /// No more programs may be tried.
    Stop,
}

/// The last program that disagrees is the smallest. Gives whether there was no smaller one left to try.
pub fn shrink(trial: Trial, scope: &Scope, ask: impl FnMut(&Trial) -> Answer) -> bool {
    let mut shrinker =
        Shrinker { tried: HashSet::from([trial.setup.clone()]), best: trial, scope, ask, is_stopped: false };
    shrinker.drop_passages();
    shrinker.lessen_size();
    while shrinker.simplify() {
        shrinker.lessen_size();
    }
    !shrinker.is_stopped
}

struct Shrinker<'s, Ask> {
    best: Trial,
    scope: &'s Scope,
    ask: Ask,
    tried: HashSet<Setup>,
    is_stopped: bool,
}

impl<Ask: FnMut(&Trial) -> Answer> Shrinker<'_, Ask> {
    /// Removes ever shorter stretches of the outermost block. The last go first, as nothing depends on them.
    fn drop_passages(&mut self) {
        let mut length = self.best.program.body.len();
        while length > 1 {
            length = length.min(self.best.program.body.len()).div_ceil(2);
            let mut end = self.best.program.body.len();
            while end > 0 {
                let start = end.saturating_sub(length);
                let mut program = self.best.program.clone();
                // An `else` or an `end` goes with its `if`.
                let boundary =
                    |index| index + program.body[index..].iter().take_while(|next| next.kind.is_continuation()).count();
                let stretch = boundary(start)..boundary(end);
                program.body.drain(stretch);
                self.attempt(program);
                end = start;
            }
        }
    }

    /// Finds by halving the least size that shows the fault, which is most likely the size of what overflows.
    fn lessen_size(&mut self) {
        let mut too_small = 0;
        // Most often the size does not matter, or is the least already.
        let mut guesses = [1, self.best.program.size.saturating_sub(1)].into_iter();
        while self.best.program.size > too_small + 1 {
            let size = guesses.next().unwrap_or(too_small.midpoint(self.best.program.size));
            if !self.attempt(Program { size, ..self.best.program.clone() }) {
                too_small = size;
            }
        }
    }

    /// Tries each small edit once, and gives whether any was kept.
    fn simplify(&mut self) -> bool {
        let (mut has_changed, mut failures) = (false, 0);
        // Edits that have failed seldom succeed after one more change, so they wait for the next round.
        'edited: while !self.is_stopped {
            for program in simpler::programs(&self.best.program).into_iter().skip(failures) {
                if self.attempt(program) {
                    has_changed = true;
                    continue 'edited;
                }
                failures += 1;
            }
            break;
        }
        has_changed && !self.is_stopped
    }

    fn attempt(&mut self, program: Program) -> bool {
        if self.is_stopped {
            return false;
        }
        // An error that an edit brought in would show another fault, if any.
        let is_same_story = |trial: &Trial| !trial.fate.is_error() || trial.fate == self.best.fate;
        let Some(trial) = vet(program, self.scope).filter(is_same_story) else { return false };
        if !self.tried.insert(trial.setup.clone()) {
            return false;
        }
        match (self.ask)(&trial) {
            Answer::Disagrees => {
                self.best = trial;
                return true;
            }
            Answer::Agrees => {}
            Answer::Stop => self.is_stopped = true,
        }
        false
    }
}
