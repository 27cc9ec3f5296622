//! `check`: the gate.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use super::{Conclusion, Pace, print, subcommands, warn};
use crate::gate::examples::{self, Example};
use crate::gate::page::Page;
use crate::gate::{annotation, coverage, layout, links, references};
use crate::implementation::Implementation;
use crate::parallel;
use crate::suite::files::Files;
use crate::suite::problem::Problem;
use crate::suite::{Suite, manifest};
use crate::text::{count, visible};

#[derive(Args)]
#[group(skip)]
pub struct Options {
    /// What runs the specification's examples [default: the reference]
    #[arg(long = "impl", value_name = "COMMAND")]
    command: Option<String>,

    #[command(flatten)]
    pace: Pace,
}

pub fn check(folder: Option<&Path>, options: &Options) -> Result<Conclusion> {
    let folder = working_suite(folder);
    let folder = folder.as_deref();
    if folder.is_none() {
        warn(&format!("There is no {} here or above, so this checks the built-in suite.", manifest::PATH));
    }
    let (suite, mut problems) = Suite::read(Files::load(folder)?)?;

    problems.extend(layout::problems(&suite, &subcommands()));
    problems.extend(coverage::problems(&suite));
    let mut examples = Vec::new();
    for page in Page::all(&suite) {
        problems.extend(links::problems(&suite, folder, &page));
        problems.extend(references::problems(&suite, &page));
        examples.extend(examples::read(&page, &suite.manifest.extension, &mut problems));
    }
    let Some(wrong_examples) = options.run(&suite, &examples)? else { return Ok(Conclusion::Interrupted) };
    problems.extend(wrong_examples);
    problems.sort();
    problems.dedup();

    let mut text: String = problems.iter().map(|problem| problem.describe(folder) + "\n").collect();
    if env::var_os("GITHUB_ACTIONS").is_some_and(|value| value == "true") {
        let folder = folder.map(from_workspace);
        text.extend(problems.iter().map(|problem| annotation::render(problem, folder.as_deref())));
    }
    print(&format!("{text}{}\n", visible(totals(&suite, examples.len(), &problems))))?;
    Ok(if problems.is_empty() { Conclusion::AsExpected } else { Conclusion::FoundFault })
}

impl Options {
    /// Gives `None` if the user interrupted.
    fn run(&self, suite: &Suite, examples: &[Example]) -> Result<Option<Vec<Problem>>> {
        let implementation = match &self.command {
            Some(command) => Implementation::parse(command)?,
            None if examples.is_empty() => return Ok(Some(Vec::new())),
            None => Implementation::reference(&suite.manifest)?,
        };
        let runner = self.pace.runner(suite)?;
        let problems = parallel::map(examples, self.pace.jobs(), |example| {
            Ok(runner.run(&implementation, &example.setup(), None)?.map(|outcome| example.problems(&outcome)))
        })?;
        Ok((!runner.is_interrupted()).then(|| problems.concat()))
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
        let root = Path::new(&env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()?;
        Some(folder.canonicalize().ok()?.strip_prefix(root).ok()?.to_owned())
    };
    inside().unwrap_or_else(|| folder.to_owned())
}

fn totals(suite: &Suite, examples: usize, problems: &[Problem]) -> String {
    let (rules, cases) = (count(suite.rules.len(), "rule"), count(suite.case_names().count(), "case"));
    let found = if problems.is_empty() { "no problems".to_owned() } else { count(problems.len(), "problem") };
    let manifest::Manifest { name, version, .. } = &suite.manifest;
    format!("{name} {version}: {found} in {rules}, {cases} and {}.", count(examples, "example"))
}
