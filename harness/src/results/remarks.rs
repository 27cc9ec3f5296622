//! The sentences that every report says of a run.

use std::collections::BTreeMap;

use super::{CaseResult, Results, Status};
use crate::running::Ending;
use crate::selection::Shard;
use crate::text::count;

const NAMES_SHOWN: usize = 20;

impl Results {
    /// Why these results are not all that was asked for.
    pub fn partial(&self) -> Option<String> {
        if self.not_run > 0 {
            return Some(format!(
                "Partial results: the run was interrupted or stopped early, with {} not run.",
                count(self.not_run, "case")
            ));
        }
        let present: Vec<String> = self.shards.iter().map(Shard::to_string).collect();
        let missing = count(self.missing_shards, "shard");
        (self.missing_shards > 0)
            .then(|| format!("Partial results: {missing} missing; present are {}.", present.join(", ")))
            .or_else(|| self.left_open.as_ref().map(|why| format!("Partial results: {why}.")))
    }

    /// A sentence for each thing to know beside the cases: skips and why, stale entries, a partial run and the like.
    pub fn remarks(&self) -> Vec<String> {
        let mut skips: BTreeMap<&str, usize> = BTreeMap::new();
        for case in self.with_status(Status::Skip) {
            *skips.entry(case.reason.as_deref().unwrap_or("no reason given")).or_default() += 1;
        }
        let skips = skips.into_iter().map(|(reason, cases)| format!("Skipped {}: {reason}.", count(cases, "case")));
        let stale = self.stale_entries.iter().map(|entry| format!("A baseline entry matches no case: {entry}"));
        let advice = "A baseline lists cases, not rules. --update-baseline on the whole suite drops such entries.";
        let advice = (!self.stale_entries.is_empty()).then(|| advice.to_owned());
        let is_known_as = |case: &CaseResult, status| !case.flaky && case.failed_as == Some(status);
        let oddities = [
            self.naming("Flaky, having passed only on a retry", |case| case.flaky),
            self.naming("Flaky by a crash, which in a worker may be the work of the program before", |case| {
                case.flaky && case.failed_as == Some(Status::Crash)
            }),
            self.naming("Flaky by a timeout, which in a worker may be the work of the program before", |case| {
                case.flaky && case.failed_as == Some(Status::Timeout)
            }),
            self.naming("Timed out, which --skip would spare", |case| case.status == Status::Timeout),
            self.naming("Known to fail, but by a crash", |case| is_known_as(case, Status::Crash)),
            self.naming("Known to fail, but by a timeout", |case| is_known_as(case, Status::Timeout)),
            self.naming("Known to fail, but by printing without end", |case| {
                is_known_as(case, Status::Fail) && case.failure.iter().any(|it| it.ending.starts_with(Ending::FLOODED))
            }),
            self.crlf(),
            self.lone_shard(),
            (!self.cases.is_empty() && self.cases.iter().all(|case| case.status == Status::Skip) && self.not_run == 0)
                .then(|| "Every case was skipped, so nothing was checked but the command's start.".to_owned()),
            self.simplest_fails.then(|| "The run fails because the simplest case does.".to_owned()),
        ];
        let remarks = skips.chain(stale).chain(advice).chain(oddities.into_iter().flatten());
        remarks.chain(self.hints.iter().chain(&self.worker_faults).cloned()).chain(self.partial()).collect()
    }

    fn naming(&self, what: &str, is_such: impl Fn(&CaseResult) -> bool) -> Option<String> {
        let names: Vec<&str> = self.cases.iter().filter(|case| is_such(case)).map(|case| &*case.name).collect();
        let (shown, hidden) = names.split_at(names.len().min(NAMES_SHOWN));
        let more = if hidden.is_empty() { String::new() } else { format!(" and {} more", hidden.len()) };
        (!names.is_empty()).then(|| format!("{what}: {}{more}.", shown.join(", ")))
    }

    fn lone_shard(&self) -> Option<String> {
        let [shard] = self.shards[..] else { return None };
        (shard.of > 1 && self.missing_shards == 0).then(|| format!("This is shard {shard}; merge all for a score."))
    }

    fn crlf(&self) -> Option<String> {
        let cases = self.cases.iter().filter(|case| case.fails_only_by_crlf());
        let cases = Some(cases.count()).filter(|cases| *cases > 0)?;
        Some(format!(
            "{} would pass if the output's lines ended in LF and not CRLF. Write the streams as bytes, not as text.",
            count(cases, "case")
        ))
    }

    /// Such as `7 passed, 2 failed, 1 skipped`.
    pub fn totals(&self) -> String {
        let of = |status| self.with_status(status).count();
        let failed = self.cases.iter().filter(|case| case.status.is_new_failure()).count();
        let others = [
            (self.cases.iter().filter(|case| case.flaky).count(), "flaky"),
            (of(Status::Skip), "skipped"),
            (of(Status::KnownFailure), "known to fail"),
            (of(Status::UnexpectedPass), "passed unexpectedly"),
        ];
        let others = others.iter().filter(|(cases, _)| *cases > 0).map(|(cases, what)| format!(", {cases} {what}"));
        format!("{} passed, {failed} failed{}{}", of(Status::Pass), others.collect::<String>(), self.warning())
    }

    /// For the end of a figure that would read as green, if the run is red although no case has failed.
    pub fn warning(&self) -> &'static str {
        let is_red = self.has_faults() || self.partial().is_some();
        if is_red && !self.cases.iter().any(|case| case.status.is_new_failure()) { "; THE RUN FAILS" } else { "" }
    }
}
