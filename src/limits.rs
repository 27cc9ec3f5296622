//! Ceilings that keep any program within a small stack and 2 GiB of memory.

pub const SOURCE_BYTES: usize = 32 << 20;
pub const STATEMENTS: usize = 2_000_000;
/// For blocks and for parentheses, each. `block.depth` and `expression.depth` demand 64.
pub const NESTING: usize = 200;
/// In one expression.
pub const OPERANDS: usize = 1_000_000;
pub const STRING_BYTES: usize = 128 << 20;
