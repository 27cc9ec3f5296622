//! Trying each passage of a growing program without running all that came before it again.

use std::io::{self, Cursor};
use std::mem::take;

use dash_ref::{Ending, Host, Interpreter};

use super::words::{COUNTERS, FUSES, RESULTS};
use crate::fuzz::oracle::{Joins, host};
use crate::fuzz::render::Source;
use crate::fuzz::tree::Program;
use crate::fuzz::{Scope, core_level};

/// Enough for nested loops, and few for one that never ends.
const MOST_STEPS: u64 = 200;

/// It only guides the generator: the oracle still judges the whole program.
pub struct Rehearsal<'s> {
    scope: &'s Scope,
    joins: Joins,
    stage: Stage,
}

enum Stage {
    Core(core_level::State),
    Reference(Box<Reference>),
}

impl<'s> Rehearsal<'s> {
    pub fn new(input: &[&'static str], scope: &'s Scope) -> Self {
        let stage = match scope.is_core {
            true => Stage::Core(core_level::State::new(input)),
            false => Stage::Reference(Box::new(Reference::after(input.concat(), String::new()))),
        };
        Self { scope, joins: Joins::default(), stage }
    }

    /// Whether the passage runs to its last line. If not, it leaves no trace.
    pub fn accepts(&mut self, passage: &Program) -> bool {
        let known = self.joins.count();
        self.joins.add(passage);
        let is_accepted = self.scope.allows(passage)
            && !self.joins.may_double_a_string()
            && match &mut self.stage {
                Stage::Core(state) => state.after(passage).map(|after| *state = after).is_some(),
                Stage::Reference(reference) => reference.accepts(passage),
            };
        if !is_accepted {
            self.joins.truncate(known);
        }
        is_accepted
    }
}

struct Reference {
    interpreter: Interpreter,
    host: Host<'static>,
    input: String,
    /// The passages so far that set something which a later one may read.
    history: String,
}

impl Reference {
    fn after(input: String, history: String) -> Self {
        let mut host = host(Cursor::new(input.clone()), io::sink());
        let mut interpreter = Interpreter::new().step_limit(MOST_STEPS * 10);
        _ = interpreter.run(&history, &mut host);
        Self { interpreter: interpreter.step_limit(MOST_STEPS), host, input, history }
    }

    fn accepts(&mut self, passage: &Program) -> bool {
        let text = Source::of(passage).text;
        let is_accepted = matches!(self.interpreter.run(&text, &mut self.host), Ok(Ending::Finished));
        if passage.statements().iter().filter_map(|statement| statement.kind.target()).any(is_lasting) {
            if is_accepted {
                self.history += &text;
            } else {
                *self = Self::after(take(&mut self.input), take(&mut self.history));
            }
        }
        is_accepted
    }
}

fn is_lasting(name: &str) -> bool {
    !(RESULTS.contains(&name) || COUNTERS.contains(&name) || FUSES.contains(&name))
}
