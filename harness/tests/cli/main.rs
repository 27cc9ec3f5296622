//! `dash-conform`, tried from outside. One test binary keeps linking quick.

mod gate;
mod gate_spec;
mod protocol;

mod support;
