//! `dash-conform`, tried from outside. One test binary keeps linking quick.

mod citations;
mod gate;
mod gate_spec;
mod new;
mod protocol;
mod retired;
mod revisions;
mod since;

mod support;
