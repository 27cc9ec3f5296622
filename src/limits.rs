//! Ceilings that keep any program within a small stack and 2 GiB of memory.

pub const SOURCE_BYTES: usize = 32 << 20;
pub const STATEMENTS: usize = 2_000_000;
/// For blocks and for parentheses, each: twice what `block.depth` and `expression.depth` demand, and few enough for
/// the 2 MiB stack of a thread even in an unoptimised build.
pub const NESTING: usize = 128;
/// In one expression.
pub const OPERANDS: usize = 1_000_000;
/// In one program: about one for each operator, jump and command.
pub const INSTRUCTIONS: usize = 5_000_000;
/// For an external program, before and after expansion. It is more than operating systems accept.
pub const WORDS_BYTES: usize = 4 << 20;
pub const STRING_BYTES: usize = 128 << 20;
