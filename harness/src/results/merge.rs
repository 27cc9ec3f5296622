//! Joining JSON reports of shards or of implementations.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::{CaseResult, FORMAT, Report, Results, Status};
use crate::selection::Shard;
use crate::text;

pub fn merge(paths: &[PathBuf]) -> Result<Report> {
    let (first_path, others) = paths.split_first().context("there is no report to merge")?;
    let mut merged = read(first_path)?;
    let mut parts: Vec<(&Path, Results)> =
        merged.implementations.drain(..).map(|results| (&**first_path, results)).collect();
    for path in others {
        let report = read(path)?;
        let (this, first) = (&report.suite, &merged.suite);
        ensure!(
            this == first,
            "the reports are of different suites: {path:?} is of {this} ({}), but {first_path:?} is of {first} ({})",
            this.digest,
            first.digest
        );
        if merged.rules.is_empty() {
            merged.rules = report.rules;
        }
        parts.extend(report.implementations.into_iter().map(|results| (&**path, results)));
    }
    let mut copies: HashMap<(String, Shard), usize> = HashMap::new();
    for (path, part) in parts {
        part.shards.iter().for_each(|shard| *copies.entry((part.label().to_owned(), *shard)).or_default() += 1);
        match merged.implementations.iter_mut().find(|known| known.label() == part.label()) {
            Some(known) => join(known, part).with_context(|| format!("cannot merge {path:?}"))?,
            None => merged.implementations.push(part),
        }
    }
    for results in &mut merged.implementations {
        results.missing_shards =
            results.shards.first().map_or(0, |shard| shard.of.saturating_sub(results.shards.len()));
        let copies_of = |shard: &&Shard| copies[&(results.label().to_owned(), **shard)];
        let [rare, common] = [results.shards.iter().min_by_key(copies_of), results.shards.iter().max_by_key(copies_of)];
        if let Some((rare, common)) = rare.zip(common).filter(|(rare, common)| copies_of(rare) < copies_of(common)) {
            results.hints.push(format!(
                "There are more reports of shard {common} than of shard {rare}. If they are of several systems or \
                 builds, one lacks a shard; give each its own --name."
            ));
        }
    }
    Ok(Report { merged: Some(true), ..merged })
}

/// Whether `old` is an earlier output of the same merge, so that `new` has a later result for each of its own.
pub fn is_outdated_by(old: &Report, new: &Report) -> bool {
    let (earlier, later) = (subjects(old), subjects(new));
    let labels: HashSet<&str> = later.iter().map(|(label, _)| *label).collect();
    let lost = earlier.difference(&later).count();
    // Another version of the suite may have had a few other cases.
    let is_renewed = lost == 0 || (old.suite.digest != new.suite.digest && 2 * lost <= earlier.len());
    old.merged != Some(false) && is_renewed && earlier.iter().all(|(label, _)| labels.contains(label))
}

/// Whether `old` has any result that `new` does not renew, or is a run's own report, which no merge could make again.
pub fn has_more_than(old: &Report, new: &Report) -> bool {
    let is_rerun = |results: &Results| new.implementations.iter().any(|later| later.command == results.command);
    old.merged == Some(false) || !old.implementations.iter().all(is_rerun) || !subjects(old).is_subset(&subjects(new))
}

/// Each implementation with each case that ran on it.
fn subjects(report: &Report) -> HashSet<(&str, &str)> {
    let all = report.implementations.iter().flat_map(|results| results.cases.iter().map(move |case| (results, case)));
    all.filter(|(_, case)| case.status != Status::Skip).map(|(results, case)| (results.label(), &*case.name)).collect()
}

pub fn read(path: &Path) -> Result<Report> {
    #[derive(Deserialize)]
    struct Format {
        format: u32,
    }
    let text = &read_text(path)?;
    let not_a_report = || format!("{path:?} is not a JSON report of dash-conform");
    let Format { format } = serde_json::from_str(text).with_context(not_a_report)?;
    ensure!(
        format <= FORMAT,
        "{path:?} has format {format}, newer than this dash-conform, which reads {FORMAT}; upgrade it"
    );
    let report: Report = serde_json::from_str(text).with_context(not_a_report)?;
    ensure!(!report.implementations.is_empty(), "{path:?} holds no results");
    Ok(report)
}

/// Of any format, even one that is too new to read.
pub fn is_a_report(path: &Path) -> bool {
    let keys = read_text(path).ok().and_then(|text| serde_json::from_str::<BTreeMap<String, IgnoredAny>>(&text).ok());
    keys.is_some_and(|keys| keys.contains_key("format") && keys.contains_key("suite"))
}

fn read_text(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {path:?}"))?;
    // A report may be larger than any source file, so only one that is not plain UTF-8 is decoded as those are.
    let text = match String::from_utf8(bytes) {
        Ok(text) => text,
        Err(error) => text::decode(error.as_bytes()).with_context(|| format!("cannot read {path:?}"))?,
    };
    Ok(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))
}

fn join(known: &mut Results, part: Results) -> Result<()> {
    if let (Some(one), Some(other)) = (known.shards.first(), part.shards.first()) {
        ensure!(one.of == other.of, "shard {other} and shard {one} split the suite in different ways");
        ensure!(
            known.sharded_selection == part.sharded_selection,
            "shard {other} and shard {one} are parts of different selections; give every shard the same filters, --level, --suite-version and --failed"
        );
    }
    let mut cases: BTreeMap<String, CaseResult> = known.cases.drain(..).map(|case| (case.name.clone(), case)).collect();
    for case in part.cases {
        let (name, status, flaky, failed_as) = (case.name.clone(), case.status, case.flaky, case.failed_as);
        let earlier = cases.entry(name).or_insert(case);
        earlier.flaky |= flaky;
        earlier.failed_as = [Status::Crash, Status::Timeout, Status::Fail]
            .into_iter()
            .find(|worst| [earlier.failed_as, failed_as].contains(&Some(*worst)));
        ensure!(
            earlier.status == status,
            "it says that {} is `{}` for {}, and an earlier report that it is `{}`; tell runs apart with --name",
            earlier.name,
            status.word(),
            known.label(),
            earlier.status.word()
        );
    }
    known.cases = cases.into_values().collect();
    known.not_run = known.not_run.saturating_add(part.not_run);
    known.notice = known.notice.take().or(part.notice);
    known.left_open = known.left_open.take().or(part.left_open);
    if known.command != part.command {
        let hint = format!("Under this name are results of `{}` as well as `{}`.", part.command, known.command);
        known.hints.push(hint);
    }
    known.worker |= part.worker;
    known.simplest_fails |= part.simplest_fails;
    unite(&mut known.worker_faults, part.worker_faults);
    unite(&mut known.hints, part.hints);
    unite(&mut known.sharded_selection, part.sharded_selection);
    unite(&mut known.shards, part.shards);
    unite(&mut known.stale_entries, part.stale_entries);
    Ok(())
}

fn unite<T: Ord>(known: &mut Vec<T>, more: Vec<T>) {
    known.extend(more);
    known.sort();
    known.dedup();
}
