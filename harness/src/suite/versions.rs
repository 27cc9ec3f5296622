//! `conformance/versions.toml`: the cases that each version of the suite had.
//!
//! Users' records hold these digests, so the way that they are worked out can never change.

use std::collections::BTreeMap;

use anyhow::{Result, anyhow, bail, ensure};
use serde::Deserialize;
use sha2::{Digest, Sha256};
use toml::Spanned;

use super::problem::Problem;
use super::rule::{LineEnds, Rule};
use super::{Suite, manifest};

pub const PATH: &str = "conformance/versions.toml";

const HEADER: &str = "\
# What each version of the suite added or changed, oldest first. `dash-conform check --record` writes this, and a
# recorded version is never edited.
";
/// In place of the digest of what a version no longer has.
pub const RETIRED: &str = "retired";
/// The keys of a case whose order, and whose way of quoting, mean nothing. Any other counts just as it is written.
const FREE_KEYS: &str =
    "args dir error exit file min-time source stderr stderr-like stdin stdout stdout-contains stdout-like";

/// The cases of one version, each list in the order of the names.
pub struct VersionedCases {
    /// Those that are still as they were, and are to be run.
    pub names: Vec<String>,
    /// Those that have since changed or been retired.
    pub left_out: Vec<String>,
}

impl Suite {
    /// The manifest's own version has every case, until it is recorded.
    pub fn cases_of_version(&self, version: &str) -> Result<VersionedCases> {
        let record = Record::read(self).map_err(|problem| anyhow!(problem.describe(None)))?;
        let own = self.manifest.version.as_str();
        let had = match record.position(version) {
            Some(index) => record.contents(index),
            None if version == own => Contents::of(self),
            None => {
                let recorded = record.versions.iter().map(|version| version.name.as_str());
                let known: Vec<&str> = recorded.chain(record.position(own).is_none().then_some(own)).collect();
                bail!("the suite has no version '{version}'; its versions are {}", known.join(", "));
            }
        };
        let is_same = |name: &String| case_digest(self, name).as_ref() == had.cases.get(name);
        let (names, left_out) = had.cases.keys().cloned().partition(is_same);
        Ok(VersionedCases { names, left_out })
    }
}

/// Digests by name. Those of the rules show whether a case has changed along with its rule.
#[derive(Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Contents {
    pub rules: BTreeMap<String, String>,
    pub cases: BTreeMap<String, String>,
}

impl Contents {
    pub fn of(suite: &Suite) -> Self {
        let cases = suite.cases.iter().filter_map(|case| Some((case.name.clone(), case_digest(suite, &case.name)?)));
        Self {
            rules: suite.rules.iter().map(|rule| (rule.id.clone(), rule_digest(rule))).collect(),
            cases: cases.collect(),
        }
    }
}

#[derive(Default)]
pub struct Record {
    /// Oldest first.
    pub versions: Vec<Version>,
}

pub struct Version {
    pub name: String,
    pub line: usize,
    /// Where it differs from the version before.
    pub changes: Contents,
}

impl Record {
    /// A suite need not have the file.
    pub fn read(suite: &Suite) -> Result<Self, Problem> {
        if !suite.files.0.contains_key(PATH) {
            return Ok(Self::default());
        }
        let text = suite.files.text(PATH)?;
        let lines = LineEnds::of(&text);
        let tables: BTreeMap<Spanned<String>, Contents> = toml::from_str(&text).map_err(|error| {
            let line = lines.line_at(error.span().map_or(0, |span| span.start));
            let message = format!("cannot read the record of versions: {}", error.message());
            Problem::new(PATH, line, message, "restore the file; only `dash-conform check --record` should write it")
        })?;
        let version = |(name, changes): (Spanned<String>, _)| Version {
            line: lines.line_at(name.span().start),
            name: name.into_inner(),
            changes,
        };
        let mut versions: Vec<Version> = tables.into_iter().map(version).collect();
        versions.sort_by_key(|version| version.line);
        Ok(Self { versions })
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.versions.iter().position(|version| version.name == name)
    }

    /// All that the version at this position had.
    pub fn contents(&self, index: usize) -> Contents {
        let mut all = Contents::default();
        for Version { changes, .. } in &self.versions[..=index] {
            all.rules.extend(changes.rules.clone());
            all.cases.extend(changes.cases.clone());
        }
        for digests in [&mut all.rules, &mut all.cases] {
            digests.retain(|_, digest| digest != RETIRED);
        }
        all
    }

    /// The newest version's name, and all that it had.
    pub fn last(&self) -> Option<(&str, Contents)> {
        Some((&self.versions.last()?.name, self.contents(self.versions.len() - 1)))
    }
}

/// The text of the record, with the manifest's version in it.
pub fn with_current(suite: &Suite) -> Result<String> {
    let record = Record::read(suite).map_err(|problem| anyhow!(problem.describe(None)))?;
    let mut text = suite.files.text(PATH).unwrap_or_else(|_| HEADER.to_owned());
    let (version, now) = (&suite.manifest.version, Contents::of(suite));
    if let Some(index) = record.position(version) {
        ensure!(
            record.contents(index).cases == now.cases,
            "version {version} is already recorded, with other cases; raise `version` in {}, or if only this branch \
             has the record, delete its tables from {PATH}",
            manifest::PATH
        );
        return Ok(text);
    }
    let (_, last) = record.last().unwrap_or_default();
    // A JSON string is a TOML string, for any name that a case may have.
    let quoted = |name: &str| serde_json::Value::from(name).to_string();
    for (table, before, after) in [("rules", last.rules, now.rules), ("cases", last.cases, now.cases)] {
        let mut changes: BTreeMap<&String, &str> = before.keys().map(|name| (name, RETIRED)).collect();
        changes.extend(after.iter().map(|(name, digest)| (name, digest.as_str())));
        changes.retain(|name, digest| before.get(*name).is_none_or(|earlier| earlier != digest));
        text += &format!("\n[{}.{table}]\n", quoted(version));
        text.extend(changes.iter().map(|(name, digest)| format!("{} = \"{digest}\"\n", quoted(name))));
    }
    Ok(text)
}

/// Of what a case gives and expects. It is taken from the file's text, and so covers the keys of any later format.
pub fn case_digest(suite: &Suite, name: &str) -> Option<String> {
    let case = suite.case(name)?;
    Some(digest_of_text(&suite.files.text(&case.path).ok()?, case.lines.marker))
}

/// `marker` is the number of the line that holds the description.
fn digest_of_text(text: &str, marker: usize) -> String {
    let mut entries: Vec<(&str, String)> = Vec::new();
    for line in text.lines().skip(marker).map(|line| line.trim_end_matches([' ', '\t'])) {
        if let (Some(content), Some((_, block))) = (line.strip_prefix("# |"), entries.last_mut()) {
            block.extend([content.strip_prefix(' ').unwrap_or(content), "\n"]);
        } else if let Some((key, value)) = line.strip_prefix("# ").and_then(|rest| rest.split_once(':')) {
            let value = value.trim_start_matches([' ', '\t']);
            let unquoted = serde_json::from_str(value).ok().filter(|_| is_free(key));
            entries.push((key, unquoted.unwrap_or_else(|| value.to_owned())));
        }
    }
    // Of the needs, only `home` changes what the program is given.
    let has_home =
        entries.iter().any(|(key, words)| *key == "needs" && words.split_whitespace().any(|it| it == "home"));
    entries.retain(|(key, value)| {
        !matches!((*key, value.as_str()), ("rule" | "uses" | "needs", _) | ("stdin" | "stdout", "") | ("exit", "0"))
    });
    let (mut free, others): (Vec<_>, Vec<_>) = entries.into_iter().partition(|(key, _)| is_free(key));
    free.sort();
    let program: String = text.lines().take(marker - 1).flat_map(|line| [line, "\n"]).collect();
    let keys = free.iter().chain(&others).flat_map(|(key, value)| [*key, value]);
    digest([program.as_str()].into_iter().chain(keys).chain(has_home.then_some("home")))
}

fn is_free(key: &str) -> bool {
    FREE_KEYS.split(' ').any(|free| free == key)
}

fn rule_digest(rule: &Rule) -> String {
    let level = rule.level.to_string();
    // Rewrapping is no change, but spacing in an example is one.
    let mut is_in_code = false;
    let words = rule.text.lines().flat_map(|line| {
        is_in_code ^= line.trim_start().starts_with("```");
        if is_in_code { vec![line] } else { line.split_ascii_whitespace().collect() }
    });
    digest([level.as_str(), &rule.title].into_iter().chain(words))
}

/// The first 12 digits of the SHA-256 of the parts, each written as its length in bytes, `:` and itself.
fn digest<'a>(parts: impl Iterator<Item = &'a str>) -> String {
    let mut hash = Sha256::new();
    parts.for_each(|part| hash.update(format!("{}:{part}", part.len())));
    format!("{:x}", hash.finalize())[..12].to_owned()
}

#[cfg(test)]
mod tests;
