//! An earlier run, whose failures `--failed` takes again.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};

use super::{Results, Status, merge};
use crate::selection::{Selected, Shard};
use crate::suite::Suite;
use crate::text::count;

pub struct Earlier {
    path: PathBuf,
    pub failed: HashSet<String>,
    /// Of the implementations that had failures.
    labels: Vec<String>,
    commands: Vec<String>,
    /// Each implementation's label with a case that it had to skip.
    skipped: HashSet<(String, String)>,
    /// If it was one shard of several, and so has had its cases dealt already.
    pub shard: Option<Shard>,
    /// What that shard was a part of.
    sharded_selection: Vec<String>,
    /// Whether the rules or cases were others, so that a name may now stand for another program.
    has_suite_changed: bool,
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
                || (results.simplest_fails && suite.simplest().is_none_or(|simplest| !failed.contains(&simplest.name)))
        };
        let also = if all.iter().any(|results| results.partial().is_some()) {
            Some("is partial")
        } else if all.iter().any(|it| it.worker && it.cases.iter().any(|case| case.note.is_some())) {
            Some("has failures that come from how the worker ran")
        } else {
            all.iter().any(has_other_faults).then_some("has a fault that is no failing case")
        };
        if let Some(also) = also.filter(|_| failed.is_empty()) {
            bail!("the run in {path:?} {also}, and no case failed in it; run it again without --failed");
        }
        let shard = all.iter().find_map(|results| match results.shards[..] {
            [shard] if shard.of > 1 => Some(shard),
            _ => None,
        });
        let skipped = all
            .iter()
            .flat_map(|it| it.with_status(Status::Skip).map(|case| (it.label().to_owned(), case.name.clone())));
        let failing = all.iter().filter(|results| results.cases.iter().any(|case| case.status.is_new_failure()));
        let (labels, commands) = failing.map(|results| (results.label().to_owned(), results.command.clone())).unzip();
        let sharded_selection = all[0].sharded_selection.clone();
        let (skipped, has_suite_changed) = (skipped.collect(), report.suite.digest != suite.digest());
        Ok(Self {
            path: path.to_owned(),
            failed,
            labels,
            commands,
            sharded_selection,
            skipped,
            shard,
            has_suite_changed,
            also,
        })
    }

    /// What tells this selection from others. Each shard may repeat its own report.
    pub fn words(&self) -> Vec<String> {
        match self.shard {
            Some(_) => {
                // Marked, so that they are not taken for the rerun's own filters.
                let mark = |word: &String| {
                    if word.starts_with("--failed") { word.clone() } else { format!("--failed in {word}") }
                };
                self.sharded_selection.iter().map(mark).chain(["--failed".to_owned()]).collect()
            }
            None => vec![format!("--failed {}", self.path.display())],
        }
    }

    /// The part of its failures that is to be taken, if not all.
    pub fn part_for(&self, wanted: Option<Shard>) -> Result<Option<Shard>> {
        let (Some(own), Some(wanted)) = (self.shard, wanted) else { return Ok(wanted) };
        ensure!(own == wanted, "{:?} is the report of shard {own}, not of shard {wanted}", self.path);
        Ok(None)
    }

    /// Why a run of this command, which the user did not choose, clears nothing.
    pub fn not_cleared_by_default(&self, command: &str) -> Option<String> {
        let failing = self.commands.iter().find(|failing| *failing != command)?;
        Some(format!("the failures in {:?} are those of `{failing}`; give it as --impl or --worker", self.path))
    }

    /// Notes why a rerun does not clear it, however the cases went.
    pub fn qualify(&self, rerun: &mut [Results], selected: &Selected) {
        let path = &self.path;
        let cases = rerun.iter().flat_map(|results| &results.cases);
        let ran: HashSet<String> = cases.filter(|it| it.status != Status::Skip).map(|it| it.name.clone()).collect();
        let others = self.failed.len() - selected.in_all_shards;
        let absent = self.labels.iter().find(|label| rerun.iter().all(|results| results.label() != *label));
        let absent = absent.map(|label| format!("Cases failed on {label} in {path:?}, and that is not run now."));
        for results in rerun {
            // One implementation may skip again what it skipped then, if another runs it.
            let is_missed = |name: &&String| {
                let is_excused =
                    ran.contains(*name) && self.skipped.contains(&(results.label().into(), (*name).clone()));
                !is_excused && !selected.skipped.iter().any(|case| case.name == **name)
            };
            let left_open = match self.also {
                Some(also) => Some(format!("the run in {path:?} {also}, which only a run without --failed can clear")),
                None => (results.with_status(Status::Skip).map(|case| &case.name).find(is_missed))
                    .map(|name| format!("{name} failed in {path:?}, and was not run now")),
            };
            results.left_open = results.left_open.take().or(left_open);
            results.hints.extend(absent.clone());
            let mut failing = self.labels.iter().zip(&self.commands);
            let other = failing.find(|(label, command)| *label == results.label() && **command != results.command);
            results.hints.extend(other.map(|(_, command)| format!("In {path:?}, this name stood for `{command}`.")));
            let hint = format!("{path:?} is a report on other cases than these; is --suite the same as then?");
            results.hints.extend(self.has_suite_changed.then_some(hint));
            let hint = format!("This run leaves out {} of {path:?}.", count(others, "failure"));
            results.hints.extend((others > 0).then_some(hint));
        }
    }
}
