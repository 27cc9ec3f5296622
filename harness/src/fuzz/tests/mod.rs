//! Seeded tests of what the fuzzer's programs are like, before and during shrinking.

mod bounds;
mod reach;
mod shrinking;

use std::sync::LazyLock;

use super::Scope;
use super::generate::generate;
use super::oracle::Trial;
use super::tree::{Kind, Program, Statement};

const ALL: Scope = Scope { is_core: false, without: Vec::new() };
const CORE: Scope = Scope { is_core: true, without: Vec::new() };

static SAMPLE: LazyLock<Vec<Trial>> = LazyLock::new(|| (0..150).map(|number| generate(1, number, &ALL)).collect());
static CORE_SAMPLE: LazyLock<Vec<Trial>> = LazyLock::new(|| (0..60).map(|number| generate(1, number, &CORE)).collect());

fn lines(kinds: impl IntoIterator<Item = Kind>) -> Vec<Statement> {
    kinds.into_iter().map(Statement::from).collect()
}

fn program(body: Vec<Statement>) -> Program {
    Program { body, ..Program::default() }
}
