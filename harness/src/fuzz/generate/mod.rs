//! Making programs. A program grows by passages; one that the oracle turns down, or that ends otherwise than it was
//! meant to, is dropped. So the generators need only be right most of the time.

mod expression;
mod fault;
mod layout;
mod statement;
mod text;
pub mod words;

use fastrand::Rng;

use super::Scope;
use super::oracle::{Fate, Trial, vet};
use super::tree::{Kind, Piece, Program, Statement};
use expression::Type;
use words::Choices;

const PASSAGES: usize = 24;
/// A program with a syntax error prints nothing, so its length is of little use.
const PASSAGES_AROUND_SYNTAX_ERROR: usize = 4;
const TRIES_AT_AN_ENDING: usize = 20;

/// `echo "hello"`
pub fn simplest(scope: &Scope) -> Trial {
    let program = Program { body: vec![Kind::echo(vec![Piece::plain("hello")]).into()], ..Program::default() };
    vet(program, scope).expect("it is in every scope")
}

/// The program of this number depends on nothing but the seed and the scope.
pub fn generate(seed: u64, number: u64, scope: &Scope) -> Trial {
    let start = Rng::with_seed(seed).u64(..);
    let mut generator = Generator::new(Rng::with_seed(start ^ number).fork(), scope);
    // Endings are dealt in turn, as chance would leave some out of a short run.
    let turn = (start % 1000 + number / 10 % 1000) as usize;
    match number % 10 {
        2 => generator.ended(PASSAGES, |generator| generator.runtime_error(2 * turn)),
        7 => generator.ended(PASSAGES, |generator| generator.runtime_error(2 * turn + 1)),
        4 => generator.ended(PASSAGES_AROUND_SYNTAX_ERROR, |generator| generator.syntax_error(2 * turn)),
        9 if turn.is_multiple_of(2) => generator.ended(PASSAGES, Generator::exit),
        9 => generator.ended(PASSAGES_AROUND_SYNTAX_ERROR, |generator| generator.syntax_error(turn)),
        _ => generator.passages(PASSAGES),
    }
}

struct Generator<'s> {
    rng: Rng,
    scope: &'s Scope,
    /// Those that are likely to be defined at this point.
    variables: Vec<(&'static str, Type)>,
    used_labels: Vec<&'static str>,
    /// How many bodies, and how many loops, hold this point.
    depth: usize,
    loops: usize,
    /// The chance in 100 of each departure from plain layout.
    untidiness: u32,
}

impl<'s> Generator<'s> {
    fn new(mut rng: Rng, scope: &'s Scope) -> Self {
        let untidiness = [0, 10, 30][rng.u32(..3) as usize];
        Self { rng, scope, variables: Vec::new(), used_labels: Vec::new(), depth: 0, loops: 0, untidiness }
    }

    /// A program that runs to its last line.
    fn passages(&mut self, count: usize) -> Trial {
        let mut trial = vet(self.empty_program(), self.scope).expect("an empty program is in every scope");
        for _ in 0..count {
            let known = (self.variables.clone(), self.used_labels.clone());
            let passage = self.passage();
            match self.extend(&trial, passage).filter(|longer| longer.fate == Fate::LastLine) {
                Some(longer) => trial = longer,
                None => (self.variables, self.used_labels) = known,
            }
        }
        trial
    }

    /// A program that some statements cut short, somewhere within a passage.
    fn ended(&mut self, passages: usize, ending: impl Fn(&mut Self) -> Vec<Statement>) -> Trial {
        let trial = self.passages(passages);
        for _ in 0..TRIES_AT_AN_ENDING {
            let known = self.variables.clone();
            let ending = ending(self);
            let is_syntax_error = ending.iter().any(|statement| statement.kind.syntax_errors() > 0);
            let mut passage = self.passage();
            self.variables = known;
            let wanted = |fate| if is_syntax_error { fate == Fate::SyntaxError } else { fate != Fate::LastLine };
            self.insert_anywhere(&mut passage, ending);
            passage.push(self.marker());
            // In a core program, nothing may be printed before a syntax error.
            let empty = vet(Program::default(), self.scope).filter(|_| is_syntax_error && self.scope.is_core);
            if let Some(ended) =
                self.extend(empty.as_ref().unwrap_or(&trial), passage).filter(|ended| wanted(ended.fate))
            {
                return ended;
            }
        }
        trial
    }

    fn extend(&mut self, trial: &Trial, mut passage: Vec<Statement>) -> Option<Trial> {
        self.lay_out(&mut passage, true);
        let mut program = trial.program.clone();
        program.body.extend(passage);
        vet(program, self.scope)
    }

    fn insert_anywhere(&mut self, block: &mut Vec<Statement>, statements: Vec<Statement>) {
        let headers: Vec<usize> = (0..block.len()).filter(|index| !block[*index].body.is_empty()).collect();
        if !headers.is_empty() && self.chance(65) {
            let header = self.pick(&headers);
            self.insert_anywhere(&mut block[header].body, statements);
        } else {
            self.insert_between(block, statements);
        }
    }

    fn insert_between(&mut self, block: &mut Vec<Statement>, statements: Vec<Statement>) {
        let is_free = |index: &usize| block.get(*index).is_none_or(|next| !next.kind.is_continuation());
        let place = self.pick(&(0..=block.len()).filter(is_free).collect::<Vec<_>>());
        block.splice(place..place, statements);
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    /// As `chance`, for what only clarified rules allow.
    fn clarified_chance(&mut self, percent: u32) -> bool {
        !self.scope.is_core && self.chance(percent)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.u32(..items.len() as u32) as usize]
    }

    fn choose(&mut self, choices: &Choices) -> &'static str {
        self.pick(&self.allowed(choices))
    }

    fn allowed(&self, choices: &Choices) -> Vec<&'static str> {
        [choices.core, if self.scope.is_core { &[] } else { choices.clarified }].concat()
    }

    fn several<T>(&mut self, least: u32, most: u32, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.u32(least..=most)).map(|_| make(self)).collect()
    }
}
