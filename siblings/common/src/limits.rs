//! Ceilings that turn a runaway script into an error report.

use std::alloc::System;

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

use crate::Error;

/// Of a script's file.
pub(crate) const SOURCE_BYTES: usize = 32 << 20;
/// Of constructs inside one another.
const NESTING: usize = 200;
/// Of one string, or of output captured as one.
pub const VALUE_BYTES: usize = 128 << 20;
/// Of all that is allocated. A list may double between two checks, and twice this still fits in 2 GB.
const MEMORY_BYTES: usize = 768 << 20;
/// About what the system's allocator adds to each allocation.
const OVERHEAD_BYTES: usize = 24;

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// How deep a parser is. The default is the top level.
#[derive(Debug, Clone, Copy, Default)]
pub struct Depth(usize);

impl Depth {
    /// One level further in, unless that passes the limit.
    pub fn deeper(self, line: usize) -> Result<Self, Error> {
        if self.0 < NESTING { Ok(Self(self.0 + 1)) } else { Err(Error::limit(line, "Nesting", NESTING, "levels")) }
    }
}

/// Refuses a value of more than [`VALUE_BYTES`].
pub fn check_value_size(bytes: usize, line: usize) -> Result<(), Error> {
    if bytes <= VALUE_BYTES { check_memory(line) } else { Err(Error::limit(line, "A value", VALUE_BYTES, "bytes")) }
}

/// Refuses to go on once too much memory is in use. Every loop that keeps what it makes must call this on each turn.
pub fn check_memory(line: usize) -> Result<(), Error> {
    check_room_for(0, line)
}

pub(crate) fn check_room_for(bytes: usize, line: usize) -> Result<(), Error> {
    let stats = ALLOCATOR.stats();
    let overhead = stats.allocations.wrapping_sub(stats.deallocations) * OVERHEAD_BYTES;
    let in_use = stats.bytes_allocated.wrapping_sub(stats.bytes_deallocated) + overhead;
    if in_use + bytes <= MEMORY_BYTES {
        Ok(())
    } else {
        Err(Error::limit(line, "Memory in use", MEMORY_BYTES, "bytes"))
    }
}
