//! The gate, which keeps a suite's rules, its cases and its reference from drifting apart.
//!
//! `inspect` looks at one state of a suite, and `compare` at two. Both give every problem that they find.

mod anchors;
mod comparison;
mod coverage;
mod demand;
mod drift;
mod essence;
pub mod examples;
pub mod findings;
mod git;
pub mod layout;
mod ledger;
mod limits;
mod links;
mod near_misses;
mod novelty;
mod page;
mod references;
mod releases;
mod renames;
pub mod revision;
mod snapshot;
mod substance;
mod summary;
mod surroundings;
mod topic;

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result};

use crate::suite::problem::Problem;
use crate::suite::versions::Record;
use crate::suite::{Suite, declarations, manifest};
use comparison::Comparison;
use examples::Example;
use page::Page;
use revision::Revision;
use summary::Summary;

/// Finds what is wrong without running anything, and gives the examples that are left to run.
pub fn inspect<'s>(
    suite: &'s Suite,
    folder: Option<&Path>,
    subcommands: &[String],
    problems: &mut Vec<Problem>,
) -> Vec<Example<'s>> {
    problems.extend(layout::problems(suite, subcommands));
    problems.extend(suite.cases.iter().filter_map(surroundings::problem));
    problems.extend(coverage::problems(suite));
    problems.extend(ledger::problems(suite));
    problems.extend(releases::problems(suite));
    let pages = Page::all(suite);
    problems.extend(near_misses::nearly_rules(suite, &pages, problems));
    problems.extend(pages.iter().flat_map(|page| near_misses::swallowed(suite, page)));
    problems.extend(links::problems(suite, folder, &pages));
    problems.extend(references::problems(suite, &pages));
    pages.iter().flat_map(|page| examples::read(page, &suite.manifest.extension, problems)).collect()
}

/// Finds what has drifted since a revision, and sums up what has changed.
pub fn compare(suite: &Suite, revision: &Revision, problems: &mut Vec<Problem>) -> Result<Summary> {
    let mut since = revision.label();
    let context = format!("cannot read the suite at {since}");
    let (mut files, moved_from) = revision.files(suite).context(context.clone())?;
    let existed = files.0.contains_key(manifest::PATH);
    if let Some(folder) = moved_from {
        since += &format!(", when the suite was in {folder}/");
    } else if files.0.is_empty() {
        since += ", when the suite did not exist";
    }
    files.0.entry(manifest::PATH.to_owned()).or_insert_with(|| suite.files.0[manifest::PATH].clone());
    // What was wrong then is no fault of this change, which may well be mending it.
    let (old, mut unread) = Suite::read(files).context(context)?;
    unread.extend(Record::read(&old).err());
    let unread: BTreeSet<String> = unread.into_iter().map(|problem| problem.path).collect();
    let comparison = Comparison::new(&old, suite);
    problems.extend(drift::problems(&comparison));
    if !unread.contains(declarations::PATH) {
        problems.extend(drift::needless_declarations(&comparison));
    }
    // A suite that is new here may bring its past from elsewhere.
    if existed {
        problems.extend(drift::invented_retirements(&comparison, revision));
        problems.extend(releases::rewritten(&comparison));
        problems.extend(releases::widened(&comparison));
    }
    Ok(Summary::new(&comparison, &since, &unread))
}
