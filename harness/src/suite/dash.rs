//! All that a run knows of Dash itself. Nothing here applies to the suite of another language.

use super::Suite;
use super::manifest::Manifest;

pub const EXTENSION: &str = "dash";
const SIMPLEST: &str = "command/echo-quoted";
const TELLING_RULE: &str = "value.numeric-string";

/// Each custom command that `spec/README.md` asks for, and a name of the same length that no implementation has.
const CUSTOM_COMMANDS: [(&str, &str); 2] = [("spectest-args", "qzvxwkjy-args"), ("spectest-status", "qzvxwkjy-status")];

/// Harmless programs to which a POSIX shell gives one of the `SHELL_SIGNS`. No line does so alone, as a Dash may hand an
/// unknown command to a shell. One succeeds, as a wrapper may drop the output of a failure.
pub const SHELL_PROBES: [&str; 2] = [
    "case a in a)\nprintf 'posix-%s\\n' $((6*7)); exit $((6*7));; esac\n",
    "case a in a)\nprintf 'posix-%s\\n' $((6*7));; esac\n",
];
pub const SHELL_SIGNS: (&str, i32) = ("posix-42", 42);

/// Programs that leave a status or a variable behind, each with one that would show it. A host may lack a command.
pub const LEAK_PROBES: [(&str, &str); 3] =
    [("sleep never\n", "echo $?\n"), ("cd nowhere\n", "echo $?\n"), ("var left = 1\n", "echo $left\n")];
/// The other ways for such a program to end, on which a reset may be missed.
pub const EARLY_ENDS: [&str; 2] = ["exit 3\n", "var sum = missing + 1\n"];

/// A case cites this if one of its commands fails, and so prints a line whose wording is free.
pub const FAILURE_RULE: &str = "status.failure";

/// Takes no time, but has a host load whatever it pauses with.
pub const NO_PAUSE: &str = "sleep 0\n";

/// A program that runs the command of this name.
pub struct Probe {
    pub name: &'static str,
    pub program: String,
}

/// Whether a program that succeeds must print last of all, and so after every pause.
pub fn ends_by_printing(program: &str) -> bool {
    program.lines().last().is_some_and(|line| line.starts_with("echo "))
        && !["exit", "goto"].iter().any(|way_out| program.contains(way_out))
}

impl Suite {
    /// Whether it is of Dash, and not of another language with that extension, as Debian's shell might have.
    pub fn is_of_dash(&self) -> bool {
        self.manifest.is_dashs_own() || (self.manifest.is_dash() && self.rule(TELLING_RULE).is_some())
    }
}

impl Manifest {
    /// Whether its programs are Dash, which the built-in reference runs.
    pub fn is_dash(&self) -> bool {
        self.extension == EXTENSION
    }

    /// Whether it is Dash's own suite, or a copy under any name.
    pub fn is_dashs_own(&self) -> bool {
        self.name == "Dash" || (self.is_dash() && self.simplest.as_deref() == Some(SIMPLEST))
    }

    /// Pairs of programs that an implementation with no custom commands cannot tell apart.
    pub fn custom_command_probes(&self) -> Vec<[Probe; 2]> {
        let probe = |name| Probe { name, program: format!("{name} 0\n") };
        let commands = CUSTOM_COMMANDS.into_iter().filter(|_| self.is_dash());
        commands.map(|(real, made_up)| [probe(real), probe(made_up)]).collect()
    }
}
