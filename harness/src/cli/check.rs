//! `check`: the gate.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use clap::Args;

use super::commands::Pace;
use super::console::{print, warn};
use super::{notices, reports, subcommands};
use crate::checking::{Settings, parallel};
use crate::gate;
use crate::gate::examples::Example;
use crate::gate::findings::Findings;
use crate::gate::revision::Revision;
use crate::outputs::Outputs;
use crate::report::seal::Seal;
use crate::results::Conclusion;
use crate::running::{Implementation, interrupt};
use crate::suite::files::Files;
use crate::suite::problem::Problem;
use crate::suite::{Suite, manifest, versions};

#[derive(Args)]
#[group(skip)]
pub struct Options {
    /// Also compare the working tree with this revision, and say what changed for implementers
    #[arg(long, value_name = "GIT-REV")]
    since: Option<String>,

    /// Write the findings as Markdown, for a pull request
    #[arg(long, value_name = "FILE")]
    markdown: Option<PathBuf>,

    /// If there are no problems, record the cases as those of the suite's version, for --suite-version
    #[arg(long)]
    record: bool,

    /// What runs the specification's examples [default: the reference]
    #[arg(long = "impl", value_name = "COMMAND")]
    command: Option<String>,

    #[command(flatten)]
    pace: Pace,
}

pub fn check(folder: Option<&Path>, options: &Options) -> Result<Conclusion> {
    let folder = working_suite(folder);
    let folder = folder.as_deref();
    let (suite, mut problems) = Suite::read(Files::load(folder)?)?;
    let revision = options.since.as_deref().map(|name| find_revision(folder, name)).transpose()?;
    if folder.is_none() {
        warn(&format!("There is no {} here or above, so this checks the built-in suite.", manifest::PATH));
    }

    let summary = revision.map(|revision| gate::compare(&suite, &revision, &mut problems)).transpose()?;
    let examples = gate::inspect(&suite, folder, &subcommands(), &mut problems);
    let implementation = match &options.command {
        Some(command) => Some(Implementation::parse(command, None)?),
        None if examples.is_empty() => None,
        None => Some(Implementation::reference(&suite.manifest)?),
    };
    let mut outputs = Outputs::of(&suite, folder);
    implementation.iter().for_each(|implementation| outputs.protect_implementation(implementation));
    outputs.protect_reports(&options.markdown);
    let markdown = options.markdown.as_ref().map(|path| outputs.claim_outside_suites(path, "the findings"));
    if let Some(implementation) = implementation {
        problems.extend(options.run(&suite, implementation, &examples)?);
    }

    let findings = Findings::new(&suite, examples.len(), problems, summary);
    let written =
        markdown.map_or(Ok(()), |file| reports::replace(&file?, &findings.markdown(folder), Seal::Findings, || false));
    print(&findings.terminal(folder))?;
    if options.command.is_some() {
        warn("`check` runs only the spec's examples on --impl, and no case. To test an implementation, drop `check`.");
    }
    if env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true") {
        print(&findings.annotations(folder.map(from_workspace).as_deref()))?;
    }
    written?;
    if options.record && findings.problems.is_empty() {
        let path = folder.context("--record needs a working tree; give --suite")?.join(versions::PATH);
        // The one input that is meant to be replaced.
        Outputs::default().claim(&path, "the record")?.revise(|| {
            let old = fs::read(&path).ok();
            let is_as_read = old.as_deref() == suite.files.0.get(versions::PATH).map(|bytes| &**bytes);
            ensure!(is_as_read, "{path:?} changed during the check, so it is left as it is; run the command again");
            let ending = if old.is_some_and(|old| old.contains(&b'\r')) { "\r\n" } else { "\n" };
            let text = versions::with_current(&suite)?;
            let is_recorded = suite.files.text(versions::PATH).is_ok_and(|old| old == text);
            Ok((!is_recorded).then(|| text.replace('\n', ending)))
        })?;
        print(&format!("The version is recorded in {}.\n", versions::PATH))?;
    }
    Ok(Conclusion { has_faults: !findings.problems.is_empty(), is_partial: false })
}

fn find_revision<'a>(folder: Option<&'a Path>, name: &'a str) -> Result<Revision<'a>> {
    let folder = folder.with_context(|| {
        format!("--since needs a working tree, and there is no {} here or above; give --suite", manifest::PATH)
    })?;
    let revision = Revision::find(folder, name)?;
    if !revision.is_ancestor_of_head() {
        warn(&format!(
            "'{name}' has commits that HEAD lacks, and their changes will seem undone. To see only your own, compare \
             with `git merge-base` of the two."
        ));
    }
    Ok(revision)
}

impl Options {
    fn run(&self, suite: &Suite, implementation: Implementation, examples: &[Example]) -> Result<Vec<Problem>> {
        let checker = self.pace.start(suite, implementation, Settings::default())?;
        ensure!(!checker.is_the_wrong_dash(suite), notices::WRONG_DASH);
        let problems = parallel::map(examples, self.pace.jobs(), |example| example.problems(&checker).map(Some))?;
        interrupt::check()?;
        Ok(problems.concat())
    }
}

/// The suite that a contributor means: the one given, or else the nearest from the working directory upwards.
pub fn working_suite(given: Option<&Path>) -> Option<PathBuf> {
    given.map(Path::to_owned).or_else(|| {
        let levels = env::current_dir().ok()?.ancestors().position(|folder| folder.join(manifest::PATH).exists())?;
        Some(if levels == 0 { ".".into() } else { vec![".."; levels].into_iter().collect() })
    })
}

/// GitHub finds an annotation's file from the root of the checkout, wherever the step ran.
fn from_workspace(folder: &Path) -> PathBuf {
    let inside = || {
        let root = dunce::canonicalize(env::var_os("GITHUB_WORKSPACE")?).ok()?;
        Some(dunce::canonicalize(folder).ok()?.strip_prefix(root).ok()?.to_owned())
    };
    inside().unwrap_or_else(|| folder.to_owned())
}
