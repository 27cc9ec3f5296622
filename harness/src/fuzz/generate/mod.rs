//! Making programs. A program grows by passages; one that fails its rehearsal is dropped. So the generators need only
//! be right most of the time.

mod expression;
mod fault;
mod habit;
mod large;
mod layout;
mod rehearsal;
mod slip;
mod statement;
mod text;
pub mod words;

use fastrand::Rng;

use super::Scope;
use super::oracle::{Fate, Trial, vet};
use super::tree::{Program, Statement};
use crate::suite::case::Need;
use expression::Type;
use rehearsal::Rehearsal;
use words::Choices;

const PASSAGES: usize = 16;
/// Before a syntax error, which leaves them unrun, or a large passage.
const FEW_PASSAGES: usize = 3;
const TRIES_AT_AN_ENDING: usize = 20;

/// The program of this number depends on nothing but the seed and the scope.
pub fn generate(seed: u64, number: u64, scope: &Scope) -> Trial {
    let start = Rng::with_seed(seed).u64(..);
    let mut generator = Generator::new(Rng::with_seed(start ^ number).fork(), scope);
    // Endings are dealt in turn, as chance would leave some out of a short run.
    let turn = (start % 1000 + number / 10 % 1000) as usize;
    let ended = match number % 10 {
        2 => generator.ended(PASSAGES / 2, |generator| generator.runtime_error(2 * turn)),
        7 => generator.ended(PASSAGES / 2, |generator| generator.runtime_error(2 * turn + 1)),
        4 => generator.ended(FEW_PASSAGES, |generator| generator.syntax_error(turn)),
        9 if turn.is_multiple_of(2) => generator.ended(PASSAGES / 2, Generator::exit),
        5 | 9 if !scope.is_core => generator.ended(FEW_PASSAGES, Generator::slip),
        9 => generator.ended(FEW_PASSAGES, |generator| generator.syntax_error(turn + 1)),
        8 if !scope.is_core && !scope.without.contains(&Need::Large) => generator.large(turn),
        _ => None,
    };
    // The oracle seldom turns down what was rehearsed.
    let plain = || vet(generator.passages(PASSAGES), scope);
    ended.or_else(|| std::iter::repeat_with(plain).flatten().next()).expect("the tries do not end")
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

    /// A program that is meant to run to its last line.
    fn passages(&mut self, count: usize) -> Program {
        (self.variables, self.used_labels) = Default::default();
        let mut program = self.empty_program();
        let mut rehearsal = Rehearsal::new(&program.input, self.scope);
        for _ in 0..count {
            let (known, labels) = (self.variables.clone(), self.used_labels.len());
            let mut passage = Program { body: self.passage(), ..Program::default() };
            self.lay_out(&mut passage.body, true);
            if rehearsal.accepts(&passage) {
                program.body.append(&mut passage.body);
            } else {
                self.variables = known;
                self.used_labels.truncate(labels);
            }
        }
        program
    }

    /// A program that some statements cut short, somewhere within a passage.
    fn ended(&mut self, passages: usize, ending: impl Fn(&mut Self) -> Vec<Statement>) -> Option<Trial> {
        let start = self.passages(passages);
        (0..TRIES_AT_AN_ENDING).find_map(|_| {
            let known = self.variables.clone();
            let ending = Program { body: ending(self), ..Program::default() };
            let is_syntax_error = ending.statements().iter().any(|statement| statement.kind.syntax_errors() > 0);
            let mut passage = self.passage();
            self.variables = known;
            self.insert_anywhere(&mut passage, ending.body);
            passage.push(self.marker());
            self.lay_out(&mut passage, true);
            // In a core program, nothing may be printed before a syntax error.
            let mut program = if is_syntax_error && self.scope.is_core { Program::default() } else { start.clone() };
            program.body.extend(passage);
            let wanted = |fate| if is_syntax_error { fate == Fate::SyntaxError } else { fate != Fate::LastLine };
            vet(program, self.scope).filter(|ended| wanted(ended.fate))
        })
    }

    fn large(&mut self, turn: usize) -> Option<Trial> {
        let mut program = self.passages(FEW_PASSAGES);
        let passage = self.large_passage(turn, &mut program);
        program.body.splice(..0, passage);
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
        let index = self.rng.u32(..self.allowed(choices) as u32) as usize;
        choices.core.get(index).unwrap_or_else(|| &choices.clarified[index - choices.core.len()])
    }

    fn allowed(&self, choices: &Choices) -> usize {
        choices.core.len() + if self.scope.is_core { 0 } else { choices.clarified.len() }
    }

    fn several<T>(&mut self, least: u32, most: u32, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.rng.u32(least..=most)).map(|_| make(self)).collect()
    }
}
