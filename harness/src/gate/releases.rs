//! The record of versions stays true, so that `--suite-version` runs what a version had.

use std::collections::{BTreeMap, BTreeSet};

use super::comparison::Comparison;
use crate::suite::dash::FAILURE_RULE;
use crate::suite::declarations::{self, Kind};
use crate::suite::problem::Problem;
use crate::suite::rule::Level;
use crate::suite::versions::{self, Contents, Record, case_digest};
use crate::suite::{Suite, manifest};

/// The cases of the last recorded version that have changed or vanished with nothing to account for it.
pub fn problems(suite: &Suite) -> Vec<Problem> {
    let record = match Record::read(suite) {
        Ok(record) => record,
        Err(problem) => return vec![problem],
    };
    let Some((version, then)) = record.last() else { return Vec::new() };
    let now = Contents::of(suite);
    let declare = |name, kind| format!("add `\"{name}\" = \"REASON\"` under [{kind}] in {}", declarations::PATH);
    let mut problems = Vec::from_iter(late_simplest(suite, &record));
    problems.extend(lower_version(suite, &record, version));
    for [earlier, later] in record.versions.array_windows().filter(|[one, next]| is_lower(&next.name, &one.name)) {
        let message = format!("version {} is recorded after {}, and so would have its cases", later.name, earlier.name);
        problems.push(Problem::new(versions::PATH, later.line, message, "delete its tables; a record has no branches"));
    }
    for (version, name) in record.versions.iter().flat_map(|it| it.changes.cases.keys().map(move |name| (it, name))) {
        if version.changes.cases[name] == versions::RETIRED && suite.has_case(name) {
            let message = format!("`{name}` is in use, but version {} is recorded as retiring it", version.name);
            let remedy = "choose another name; if only this branch has that record, delete its tables and record again";
            problems.push(Problem::new(versions::PATH, version.line, message, remedy));
        }
    }
    for (name, digest) in &then.cases {
        let (what, remedy) = match suite.case(name) {
            Some(case)
                if now.cases.get(name) != Some(digest)
                    && case.cited().all(|id| now.rules.get(id) == then.rules.get(id))
                    && suite.declaration(Kind::Corrected, name).is_none() =>
            {
                let declare = declare(name, Kind::Corrected);
                (
                    "changed, but none of its rules did",
                    format!("restore it and add a new case; if it was wrong, {declare}"),
                )
            }
            None if !suite.has_case(name) && suite.declaration(Kind::Retired, name).is_none() => {
                ("vanished", format!("restore it, or {}", declare(name, Kind::Retired)))
            }
            _ => continue,
        };
        let message = format!("`{name}`, a case of version {version}, {what}");
        problems.push(Problem::new(&suite.case_path(name), 1, message, remedy));
    }
    problems
}

fn lower_version(suite: &Suite, record: &Record, version: &str) -> Option<Problem> {
    let own = &suite.manifest.version;
    let message = format!("`version` is {own}, but the later version {version} is recorded");
    (own != version && (is_lower(own, version) || record.position(own).is_some()))
        .then(|| Problem::new(manifest::PATH, 1, message, format!("write {version}, or a higher version")))
}

fn is_lower(one: &str, other: &str) -> bool {
    let numbers = |name: &str| {
        let release = name.trim_start_matches('v').split(['-', '+']).next()?;
        let numbers = release.split('.').map(|part| part.parse().ok()).collect::<Option<Vec<u64>>>()?;
        // A pre-release comes before its release.
        Some((numbers, !name.split('+').next()?.contains('-')))
    };
    numbers(one).zip(numbers(other)).is_some_and(|(one, other)| one < other)
}

/// The earlier suite's version, if `version` has moved on and left it out of a record that is kept.
pub fn abandoned<'s>(old: &'s Suite, new: &Suite) -> Option<&'s str> {
    let (was, record) = (&old.manifest.version, Record::read(new).ok()?);
    (*was != new.manifest.version && !record.versions.is_empty() && record.position(was).is_none()).then_some(was)
}

/// The simplest case is run whatever version or level is chosen, so it is one that all have, if any is left.
fn late_simplest(suite: &Suite, record: &Record) -> Option<Problem> {
    let (name, first) = (&suite.simplest()?.name, record.versions.first()?);
    let had = &first.changes.cases;
    let is_in_all = |name: &String| {
        suite.case(name).is_some_and(|case| case.level == Level::Core)
            && case_digest(suite, name).as_ref() == had.get(name)
    };
    let message =
        format!("`simplest` names `{name}`, which version {} did not have as it is, or which is not core", first.name);
    let remedy = "name a core case that is as it was in that version, as every pinned run starts with it";
    (!is_in_all(name) && had.keys().any(is_in_all)).then(|| Problem::new(manifest::PATH, 1, message, remedy))
}

/// A recorded case that loses a need or becomes core would reach pinned users who had left it out.
pub fn widened(comparison: &Comparison) -> Vec<Problem> {
    let Comparison { old, new, .. } = comparison;
    let Some((version, recorded)) = last_recorded(old, new) else { return Vec::new() };
    let problem = |name: &String| {
        let (was, is) = (old.case(name)?, new.case(name)?);
        let goes_on_in =
            |id| comparison.successors(id).filter(move |it| it.id == id || is.cited().any(|id| id == it.id));
        let was_or_is_core = |id| old.rule(id).into_iter().chain(goes_on_in(id)).any(|rule| rule.level == Level::Core);
        let what = match was.setup.needs.iter().find(|need| !is.setup.needs.contains(need)) {
            Some(need) => format!("no longer needs {need}"),
            None if is.level < was.level && !was.cited().all(was_or_is_core) => "has become core".to_owned(),
            None if is.expectation.is_any_report_an_error && !was.expectation.is_any_report_an_error => {
                format!("no longer cites `{FAILURE_RULE}`")
            }
            None => return None,
        };
        let message = format!("`{name}`, a case of version {version}, {what}, so it asks more of those who pin it");
        let remedy =
            format!("restore it; if it was wrong, give a new reason under [corrected] in {}", declarations::PATH);
        comparison
            .declared(Kind::Corrected, name)
            .is_none()
            .then(|| Problem::new(&is.path, is.lines.marker, message, remedy))
    };
    let message = format!("`simplest` has changed, so those who pin version {version} start with another program");
    let is_as_it_was = |name: &str| {
        case_digest(new, name) == case_digest(old, name) && new.case(name).is_some_and(|it| it.level == Level::Core)
    };
    let was_fit = Record::read(old).is_ok_and(|record| late_simplest(old, &record).is_none());
    let remains = old.simplest().is_some_and(|case| was_fit && is_as_it_was(&case.name));
    let moved = (remains && new.manifest.simplest != old.manifest.simplest)
        .then(|| Problem::new(manifest::PATH, 1, message, "restore it"));
    recorded.cases.keys().filter_map(problem).chain(moved).collect()
}

/// The cases of the last version recorded before this change that it alters, each with that version.
pub fn altered(old: &Suite, new: &Suite) -> Vec<(String, String)> {
    let Some((version, recorded)) = last_recorded(old, new) else { return Vec::new() };
    let is_altered = |name: &String| case_digest(new, name) != case_digest(old, name);
    recorded.cases.into_keys().filter(is_altered).map(|name| (name, version.clone())).collect()
}

/// The earlier suite's own version counts even if this change is what records it.
fn last_recorded(old: &Suite, new: &Suite) -> Option<(String, Contents)> {
    let (own, before) = (&old.manifest.version, Record::read(old).ok()?);
    if before.position(own).is_none()
        && let Ok(after) = Record::read(new)
        && let Some(index) = after.position(own)
    {
        return Some((own.clone(), after.contents(index)));
    }
    before.last().map(|(name, had)| (name.to_owned(), had))
}

/// What was recorded stays as it was, and what is newly recorded agrees with the earlier suite.
pub fn rewritten(comparison: &Comparison) -> Vec<Problem> {
    let Comparison { old, new, .. } = *comparison;
    let Ok(after) = Record::read(new) else { return Vec::new() };
    let was_sound = Record::read(old).is_ok();
    let before = match Record::read(old) {
        Err(_) if after.versions.is_empty() => {
            return vec![Problem::new(versions::PATH, 1, "the record was dropped", "restore it, and mend it")];
        }
        before => before.unwrap_or_default(),
    };
    let mut problems = Vec::new();
    for (index, was) in before.versions.iter().enumerate() {
        let (line, what) = match after.position(&was.name).map(|place| (place, &after.versions[place])) {
            None => (1, "dropped"),
            Some((_, is)) if is.changes != was.changes => (is.line, "edited"),
            Some((place, is)) if place != index && problems.is_empty() => (is.line, "moved"),
            Some(_) => continue,
        };
        let remedy =
            format!("restore it, as users pin that version; for other cases, raise `version` in {}", manifest::PATH);
        problems.push(Problem::new(
            versions::PATH,
            line,
            format!("the record of version {} was {what}", was.name),
            remedy,
        ));
    }
    if !problems.is_empty() {
        return problems;
    }

    let by_name = |it: &Contents| it.rules.clone().into_iter().chain(it.cases.clone()).collect::<BTreeMap<_, _>>();
    let [held, now] = [old, new].map(|suite| by_name(&Contents::of(suite)));
    let own = &old.manifest.version;
    for (index, version) in after.versions.iter().enumerate().skip(before.versions.len()) {
        // Nothing tells what such a version had.
        if after.position(own).is_some_and(|place| index < place) || is_lower(&version.name, own) {
            let message =
                format!("version {} is recorded too late, as the revision had moved on to {own}", version.name);
            let problem = Problem::new(versions::PATH, version.line, message, "delete its tables; it cannot be pinned");
            problems.extend(was_sound.then_some(problem));
            continue;
        }
        let contents = after.contents(index);
        let recorded = by_name(&contents);
        let known: BTreeSet<&String> = if version.name == old.manifest.version {
            held.keys().chain(recorded.keys()).collect()
        } else {
            // It came between the two suites, so it had whatever they share.
            held.keys().filter(|name| held.get(*name) == now.get(*name)).collect()
        };
        let differing = known.into_iter().find(|name| held.get(*name) != recorded.get(*name));
        // A version that this change both begins and records should not be out of date before it is released.
        let is_begun = version.name == new.manifest.version && version.name != old.manifest.version;
        let is_declared = |name| {
            [Kind::Corrected, Kind::Editorial, Kind::Retired].iter().any(|it| comparison.declared(*it, name).is_some())
        };
        let stale = (contents.cases.keys().chain(contents.rules.keys()).filter(|_| is_begun))
            .find(|name| recorded.get(*name) != now.get(*name) && !is_declared(name));
        let differing = differing.map(|name| (name, "the revision held")).or(stale.map(|name| (name, "it now holds")));
        if let Some((name, what)) = differing {
            let message = format!("the record of version {} differs from what {what}, as in `{name}`", version.name);
            let remedy = format!(
                "delete its tables, and run `check --record` on the cases that it had; for other cases, raise \
                 `version` in {}",
                manifest::PATH
            );
            problems.push(Problem::new(versions::PATH, version.line, message, remedy));
        }
    }
    problems
}
