//! `dash-ref`, tried from outside. What the language means is tested by the cases in `conformance/`.

mod encodings;
mod examples;
mod external_commands;
mod hints;
mod limits;
mod prompt;
mod streams;
mod support;
mod usage;
