//! `dash-ref`, tried from outside. What the language means is tested by the cases in `conformance/`.

mod encodings;
mod examples;
#[cfg(unix)]
mod external_commands;
mod hints;
mod limits;
mod prompt;
#[cfg(unix)]
mod streams;
mod support;
mod usage;
