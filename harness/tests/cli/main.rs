//! `dash-conform`, tried from outside. One test binary keeps linking quick.

mod protocol;

mod support;
