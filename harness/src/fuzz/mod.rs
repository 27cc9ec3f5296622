//! Searching for Dash programs on which an implementation and the reference disagree.
//!
//! `generate` builds a `tree`, which `render` writes out. The `oracle` says what it must do, and turns down any program
//! whose result the specification does not fix. `search` runs the rest, and hands each disagreement to `shrink`, which
//! answers to the same oracle. What is left is grouped by its `traits`, and becomes a `finding`, with
//! the `rules` that it is likely to break.

mod case_text;
mod core_level;
pub mod finding;
mod generate;
mod oracle;
mod rename;
mod render;
mod repetition;
mod rules;
pub mod search;
mod shrink;
mod simpler;
#[cfg(test)]
mod tests;
mod traits;
mod tree;

use crate::suite::case::Need;
use tree::Program;

/// What programs may use.
#[derive(Default)]
pub struct Scope {
    pub is_core: bool,
    pub without: Vec<Need>,
}

impl Scope {
    fn allows(&self, program: &Program) -> bool {
        self.without.is_empty() || !program.needs().iter().any(|need| self.without.contains(need))
    }
}
