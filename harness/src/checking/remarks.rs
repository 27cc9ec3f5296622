//! What a run shows of a command, beyond its cases' results.

use std::collections::BTreeSet;
use std::sync::{MutexGuard, PoisonError};

use super::Checker;
use super::chatter::Banner;
use crate::running::{Outcome, lacks_locale};
use crate::suite::case::Case;
use crate::text::count;

#[derive(Default)]
pub struct Seen {
    remarks: BTreeSet<String>,
    /// The cases that passed with a host's trace.
    traced: BTreeSet<String>,
    /// What workers did wrong on programs that are no cases.
    faults: BTreeSet<String>,
}

impl Checker {
    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn remark(&self, remark: impl Into<String>) {
        self.seen().remarks.insert(remark.into());
    }

    /// Fails the run, unless it `is_mild` and there are retries.
    pub(super) fn blame_worker(&self, sentence: String, is_mild: bool) {
        match is_mild && self.settings.retries > 0 {
            true => self.remark(sentence + " With --retries, that is excused."),
            false => _ = self.seen().faults.insert(sentence),
        }
    }

    pub(super) fn take_faults(&self) -> BTreeSet<String> {
        std::mem::take(&mut self.seen().faults)
    }

    /// Keeps any reason to doubt it.
    pub(super) fn note_pass(&self, case: &Case, outcome: &Outcome) {
        if let Some(locale) = case.setup.locale().filter(|locale| lacks_locale(locale)) {
            self.remark(format!("{} proves little here, as the locale {locale} is not installed.", case.name));
        }
        self.seen().traced.extend(outcome.has_trace.then(|| case.name.clone()));
    }

    /// Says so if it has printed what looks like an uncaught exception.
    pub fn trace(&self) -> Option<String> {
        let names = &self.seen().traced;
        let place = match names.first() {
            Some(first) => format!("the stderr or log of {} that passed, such as {first}", count(names.len(), "case")),
            None => self
                .runner
                .has_seen_a_trace()
                .then(|| "a failure, a run that was not scored or a worker's log".to_owned())?,
        };
        Some(format!("What looks like an uncaught exception is in {place}."))
    }

    /// What no case's result shows of the command.
    pub fn remarks(&self) -> Vec<String> {
        let seen = self.seen().remarks.clone();
        let relapse = self.relapse.get().map(|why| format!("The simplest case passed at first, and later not: {why}."));
        let learnt = [
            self.trace(),
            self.banner.get().and_then(Banner::remark),
            self.other_banner.get().cloned(),
            relapse,
            self.runner.odd_end(),
            self.start_up.remark(),
        ];
        self.implementation().remarks.iter().cloned().chain(seen).chain(learnt.into_iter().flatten()).collect()
    }
}
