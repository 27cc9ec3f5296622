//! Ceilings that turn a runaway script into an error report.

use crate::Error;

/// Of a script's file.
pub(crate) const SOURCE_BYTES: usize = 32 << 20;
/// Of constructs inside one another.
pub const NESTING: usize = 200;
/// Of one string, or of output captured as one.
pub const VALUE_BYTES: usize = 128 << 20;

/// How deep a parser is. The default is the top level.
#[derive(Debug, Clone, Copy, Default)]
pub struct Depth(usize);

impl Depth {
    /// One level further in, unless that passes [`NESTING`].
    pub fn deeper(self, line: usize) -> Result<Self, Error> {
        if self.0 < NESTING { Ok(Self(self.0 + 1)) } else { Err(Error::limit(line, "Nesting", NESTING, "levels")) }
    }
}

/// Refuses a value of more than [`VALUE_BYTES`].
pub fn check_value_size(bytes: usize, line: usize) -> Result<(), Error> {
    if bytes <= VALUE_BYTES { Ok(()) } else { Err(Error::limit(line, "A value", VALUE_BYTES, "bytes")) }
}
