//! Programs that are no cases, and ask what an implementation is.

use anyhow::Result;
use bstr::ByteSlice;

use super::Checker;
use super::chatter::shape;
use crate::running::{Ending, Limits, Outcome};
use crate::suite::Suite;
use crate::suite::case::Setup;
use crate::suite::dash::{EARLY_ENDS, LEAK_PROBES, Probe, SHELL_PROBES, SHELL_SIGNS};

const NAME: &str = "<name>";

/// What starts a suggestion, which may well differ from one unknown name to another.
const SUGGESTIONS: [&str; 5] = ["did you mean", "perhaps you meant", "maybe you meant", "hint:", "help:"];

impl Checker {
    /// Runs a program only to learn about the implementation.
    pub(super) fn sample(&self, setup: &Setup) -> Result<Outcome> {
        let run = |is_afresh| self.runner.run(setup, Limits::new(self.settings.timeout, &self.opening.1), is_afresh);
        let mut outcome = run(false)?;
        if self.implementation().is_worker && outcome.ending.is_breakdown() {
            let first = std::mem::replace(&mut outcome, run(true)?).ending;
            // Then an earlier program is to blame.
            if !outcome.ending.is_breakdown() {
                self.blame_worker(format!("A worker broke down between cases: {first}."), first.is_retirement());
            }
        }
        let ending = &outcome.ending;
        if ending.is_crash() || ending.is_breakdown() {
            let what = if ending.is_crash() { "crashed" } else { "broke down" };
            self.remark(format!("It {what} on a program that is no case, sent to learn about it: {ending}."));
        }
        Ok(outcome)
    }

    fn probe(&self, program: &str) -> Result<Outcome> {
        self.sample(&Setup::of_program(program))
    }

    /// Whether a POSIX shell has been taken for Dash, even behind a wrapper. To a shell, a case's `a > b` empties the
    /// file `b`, and a wrapper may move to any folder.
    pub fn is_the_wrong_dash(&self, suite: &Suite) -> bool {
        let (implementation, (word, status)) = (self.implementation(), SHELL_SIGNS);
        let answers = |program| {
            let mut tries = (0..2).filter_map(|_| self.probe(program).ok());
            let answer = tries.find(|it| !matches!(it.ending, Ending::Timeout(_)));
            answer.is_some_and(|it| it.stdout.contains_str(word) || it.ending == Ending::Exit(status))
        };
        suite.is_of_dash()
            && !implementation.is_default
            && (implementation.is_debian_dash() || SHELL_PROBES.into_iter().any(answers))
    }

    /// Says so if a worker keeps the plainest kinds of state, which the order of the cases might never show.
    pub(super) fn leak(&self, suite: &Suite) -> Option<String> {
        if !(suite.manifest.is_dashs_own() && self.implementation().is_worker) {
            return None;
        }
        let culprit = |leaving: &str, showing: &str| -> Result<Option<String>> {
            let shown = || self.probe(showing).map(|it| (it.ending, it.stdout));
            // The first may show what an earlier program left.
            let (_, before, again) = (shown()?, shown()?, shown()?);
            for program in [""].into_iter().chain(EARLY_ENDS).map(|end| format!("{leaving}{end}")) {
                let shows = || Ok::<_, anyhow::Error>(before != self.probe(&program).and_then(|_| shown())?);
                // Twice, so that a flaky answer is not called a leak.
                if before == again && shows()? && shows()? {
                    return Ok(Some(program));
                }
            }
            Ok(None)
        };
        let find = |(leaving, showing)| Some((culprit(leaving, showing).ok()??, showing));
        let (leaving, showing) = self.runner.holding(|| LEAK_PROBES.into_iter().find_map(find))?;
        let (leaving, showing) = (leaving.trim_end().replace('\n', "` and `"), showing.trim_end());
        Some(format!(
            "A worker keeps state: `{showing}` does something else after `{leaving}`. Start each program from nothing."
        ))
    }

    /// They are absent only if a working implementation treats each just as it treats a made-up name. Anything else is
    /// a command that exists, and whether it is right is for the cases to say.
    pub(super) fn lacks_custom_commands(&self) -> Result<bool> {
        if let Some(known) = self.lacks_custom_commands.get() {
            return Ok(*known);
        }
        let react = |probe: &Probe| -> Result<_> {
            let Outcome { ending, stdout, stderr, .. } = self.probe(&probe.program)?;
            Ok((ending, [stdout, stderr].map(|output| reaction(&output, probe.name))))
        };
        let mut lacks = !self.probes.is_empty() && self.opening_verdict.is_some() && self.opening_failure().is_none();
        for [real, made_up] in &self.probes {
            lacks = lacks && {
                let seen = react(real)?;
                let (ending, [stdout, _]) = &seen;
                let is_refusal = matches!(ending, Ending::Exit(_))
                    && !ending.is_crash()
                    && (stdout.is_empty() || stdout.contains_str(NAME));
                is_refusal && seen == react(made_up)?
            };
        }
        Ok(*self.lacks_custom_commands.get_or_init(|| lacks))
    }
}

/// What a stream says of a command, whatever its name. Paths may be a wrapper's temporary files, and a lexer may report
/// only the part of the name before its hyphen.
fn reaction(text: &[u8], name: &str) -> Vec<u8> {
    let text = text.replace(name.split('-').next().unwrap_or(name), NAME).to_ascii_lowercase();
    let said =
        text.lines().map(|line| &line[..SUGGESTIONS.iter().filter_map(|it| line.find(it)).min().unwrap_or(line.len())]);
    let words = said.flat_map(|line| line.fields_with(char::is_whitespace));
    let words = words.filter(|word| word.find_byteset("/\\").is_none());
    let words = words
        .map(|word| word.trim_with(|it| "().,;:".contains(it)))
        .filter(|word| word.iter().any(u8::is_ascii_alphanumeric));
    shape(&bstr::join(" ", words))
}
