//! An earlier run, whose failures `--failed` takes again.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::{Results, Status, merge};
use crate::suite::Suite;

pub struct Earlier {
    path: PathBuf,
    pub failed: HashSet<String>,
    /// Whether it was one shard of several, and so has had its cases dealt already.
    pub is_dealt: bool,
    /// What else kept it from being green.
    also: Option<&'static str>,
}

impl Earlier {
    pub fn read(path: &Path, suite: &Suite) -> Result<Self> {
        let report = merge::read(path)?;
        let (theirs, ours, all) = (&report.suite.name, &suite.manifest.name, &report.implementations);
        ensure!(
            theirs == ours,
            "{path:?} is a report on the suite of {theirs}, and this is that of {ours}; give --suite"
        );
        let cases = all.iter().flat_map(|results| &results.cases);
        let failed: HashSet<String> = cases.filter(|it| it.status.is_new_failure()).map(|it| it.name.clone()).collect();
        let is_retired = |name: &String| suite.retired_names().any(|retired| retired == name);
        if let Some(name) = failed.iter().filter(|name| suite.case(name).is_none() && !is_retired(name)).min() {
            bail!("{path:?} has a failure of {name}, which this suite lacks; is it of a later version?");
        }

        let has_other_faults = |results: &Results| {
            !(results.worker_faults.is_empty() && results.stale_entries.is_empty())
                || results.with_status(Status::UnexpectedPass).next().is_some()
                || (results.simplest_fails && failed.is_empty())
        };
        let also = if all.iter().any(|results| results.partial().is_some()) {
            Some("is partial")
        } else {
            all.iter().any(has_other_faults).then_some("has a fault that is no failing case")
        };
        if let Some(also) = also.filter(|_| failed.is_empty()) {
            bail!("the run in {path:?} {also}, and no case failed in it; run it again without --failed");
        }
        let is_dealt = all.iter().any(|results| matches!(results.shards[..], [shard] if shard.of > 1));
        Ok(Self { path: path.to_owned(), failed, is_dealt, also })
    }

    /// Why the rerun cannot clear it, however the cases went. `due` are those that the rerun was to take.
    pub fn left_open<'a>(&self, mut due: impl Iterator<Item = &'a str>, rerun: &[Results]) -> Option<String> {
        let path = &self.path;
        let cases = rerun.iter().flat_map(|results| &results.cases);
        let ran: HashSet<&str> = cases.filter(|case| case.status != Status::Skip).map(|case| &*case.name).collect();
        match self.also {
            Some(also) => Some(format!("the run in {path:?} {also}, which only a run without --failed can clear")),
            None => due
                .find(|name| !ran.contains(name))
                .map(|name| format!("{name} failed in {path:?}, and was not run now")),
        }
    }
}
