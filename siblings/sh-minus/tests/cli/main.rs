//! What cases cannot show. The command line and the starting of programs, which all siblings share, are tried here.

#![cfg(unix)]

mod limits;
mod memory;
mod programs;
mod support;
mod usage;
