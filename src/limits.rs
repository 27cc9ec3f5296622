//! Ceilings that keep any program within a small stack and 2 GiB of memory.

use crate::error::{Cause, Error, Fault, Place};

/// `limit.program` demands at least 2,000,000 bytes.
pub const SOURCE: Limit = Limit { subject: "The file", most: 32 << 20, unit: "bytes" };
/// `limit.program` demands at least 100,000 lines, each of which may be a statement.
pub const STATEMENTS: Limit = Limit { subject: "The program", most: 2_000_000, unit: "statements" };
/// Arithmetic and comparisons. It is checked before each statement, so the last may go past it.
pub const OPERATIONS: Limit = Limit { subject: "The program", most: 5_000_000, unit: "operations" };
/// `limit.operators` demands at least 2,000 operators. Only parentheses, never operators, count as nesting.
pub const OPERANDS: Limit = Limit { subject: "The expression", most: 1_000_000, unit: "operands" };
/// `block.depth` demands at least 64 nested bodies. Twice that fits the 2 MiB stack of a thread, even unoptimised.
pub const BLOCKS: Limit = Limit { subject: "Nesting", most: 128, unit: "blocks" };
/// `expression.depth` demands at least 64 nested pairs.
pub const PARENTHESES: Limit = Limit { subject: "Nesting", most: 128, unit: "parentheses" };
/// `limit.string` demands at least 2,000,000 bytes, of a string and of an expanded argument.
pub const STRING: Limit = Limit { subject: "A string", most: 128 << 20, unit: "bytes" };
/// `limit.input` demands at least 100,000 bytes, not counting the line ending.
pub const INPUT_LINE: Limit = Limit { subject: "A line of input", ..STRING };

pub struct Limit {
    pub subject: &'static str,
    pub most: usize,
    pub unit: &'static str,
}

impl Limit {
    /// `limit.exceeded`: going past a limit is an ordinary error. Nothing is cut short to fit, and nothing crashes.
    pub fn check(self, amount: usize) -> Result<(), Fault> {
        let Self { subject, most, unit } = self;
        if amount <= most { Ok(()) } else { Err(Cause::OverLimit { subject, most, unit }.into()) }
    }

    pub fn check_at(self, amount: usize, place: Place) -> Result<(), Error> {
        self.check(amount).map_err(|fault| fault.at(place))
    }
}
