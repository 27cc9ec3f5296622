//! A command with its argument parsed, once.

use super::slots::{Slot, Slots};
use super::template::Template;
use crate::syntax::argument::parts;
use crate::syntax::name::is_name;

pub const BUILT_INS: [&str; 8] = ["echo", "print", "input", "sleep", "clear", "pwd", "cd", "ls"];

pub enum Command {
    Echo(Template),
    Print(Template),
    /// The variable, if the argument is a name.
    Input(Option<Slot>),
    Sleep(Template),
    Clear,
    Pwd,
    Cd(Option<Template>),
    Ls(Option<Template>),
    Custom {
        name: Box<str>,
        argument: Box<str>,
    },
}

impl Command {
    /// `command.built-ins-first`
    pub fn new(name: &str, argument: &str, slots: &mut Slots) -> Self {
        let mut template = || Template::of_parts(parts(argument), slots);
        match name {
            "echo" => Self::Echo(template()),
            "print" => Self::Print(template()),
            "input" => Self::Input(is_name(argument).then(|| slots.variable(argument))),
            "sleep" => Self::Sleep(template()),
            "clear" => Self::Clear,
            "pwd" => Self::Pwd,
            "cd" => Self::Cd((!argument.is_empty()).then(template)),
            "ls" => Self::Ls((!argument.is_empty()).then(template)),
            _ => Self::Custom { name: name.into(), argument: argument.into() },
        }
    }
}
