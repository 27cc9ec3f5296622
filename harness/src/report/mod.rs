//! Results in the forms that people and their tools read. Each is a pure function of the results.

pub mod failure;
pub mod html;
pub mod junit;
pub mod markdown;
pub mod seal;
mod size;
pub mod style;
mod table;
pub mod terminal;
