//! The gate, which keeps a suite's rules, its cases and its reference from drifting apart.
//!
//! Each part looks at the suite and gives every `Problem` that it finds.

pub mod annotation;
pub mod coverage;
pub mod examples;
pub mod layout;
pub mod links;
pub mod page;
pub mod references;
