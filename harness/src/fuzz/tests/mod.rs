//! Seeded tests of what the fuzzer's programs are like, before and during shrinking.

mod bounds;
mod reach;
mod rules;
mod shrinking;

use std::sync::LazyLock;

use super::Scope;
use super::generate::generate;
use super::oracle::Trial;
use super::shrink::{Answer, shrink};
use super::tree::{Kind, Program, Statement};

const ALL: Scope = Scope { is_core: false, without: Vec::new() };
const CORE: Scope = Scope { is_core: true, without: Vec::new() };

static SAMPLE: LazyLock<Vec<Trial>> = LazyLock::new(|| (0..150).map(|number| generate(1, number, &ALL)).collect());
static CORE_SAMPLE: LazyLock<Vec<Trial>> = LazyLock::new(|| (0..60).map(|number| generate(1, number, &CORE)).collect());

/// Some of every kind.
static LARGE_SAMPLE: LazyLock<Vec<Trial>> =
    LazyLock::new(|| (0..48).map(|turn| generate(1, turn * 10 + 8, &ALL)).collect());

/// Also gives whether shrinking came to its end.
fn shrunk(trial: &Trial, disagrees: impl Fn(&Trial) -> bool) -> (Trial, bool) {
    let mut smallest = trial.clone();
    let is_shrunk = shrink(trial.clone(), &ALL, |trial| {
        if !disagrees(trial) {
            return Answer::Agrees;
        }
        smallest = trial.clone();
        Answer::Disagrees
    });
    (smallest, is_shrunk)
}

fn lines(kinds: impl IntoIterator<Item = Kind>) -> Vec<Statement> {
    kinds.into_iter().map(Statement::from).collect()
}

fn program(body: Vec<Statement>) -> Program {
    Program { body, ..Program::default() }
}
