//! What the gate found, for the terminal, as Markdown and as GitHub's annotations.

use std::path::Path;

use super::limits::{self, MOST_ANNOTATIONS, clipped};
use super::summary::Summary;
use crate::report::markdown::{escape, fenced};
use crate::suite::Suite;
use crate::suite::manifest::Manifest;
use crate::suite::problem::Problem;
use crate::text::{count, visible};

pub struct Findings {
    /// In the order of their files and lines.
    pub problems: Vec<Problem>,
    totals: String,
    summary: Option<Summary>,
}

impl Findings {
    pub fn new(suite: &Suite, examples: usize, mut problems: Vec<Problem>, summary: Option<Summary>) -> Self {
        problems.sort();
        problems.dedup();
        let Manifest { name, version, .. } = &suite.manifest;
        let found = if problems.is_empty() { "no problems".to_owned() } else { count(problems.len(), "problem") };
        let (rules, cases) = (count(suite.rules.len(), "rule"), count(suite.case_names().count(), "case"));
        let totals = format!("{name} {version}: {found} in {rules}, {cases} and {}", count(examples, "example"));
        Self { problems, totals, summary }
    }

    fn list(&self, folder: Option<&Path>) -> String {
        self.problems.iter().map(|problem| problem.describe(folder) + "\n").collect()
    }

    /// The problems come after the summary, which may be long, so that they stay in view.
    pub fn terminal(&self, folder: Option<&Path>) -> String {
        let summary = self.summary.as_ref().map(Summary::terminal).unwrap_or_default();
        format!("{summary}{}{}.\n", self.list(folder), visible(&self.totals))
    }

    pub fn markdown(&self, folder: Option<&Path>) -> String {
        let mut blocks = vec![format!("# {}", escape(&clipped(&self.totals)))];
        let describe = |problem: &Problem| problem.describe(folder).lines().map(|line| clipped(line) + "\n").collect();
        let shown = limits::fitting(self.problems.iter().map(describe), limits::BYTES_OF_PROBLEMS);
        blocks.extend((!shown.is_empty()).then(|| fenced(&shown.concat())));
        blocks.extend(limits::rest(self.problems.len() - shown.len(), "more problem"));
        blocks.extend(self.summary.as_ref().map(Summary::markdown));
        blocks.join("\n\n") + "\n"
    }

    /// Workflow commands that pin each problem to its line. `folder` must be from the root of the checkout.
    pub fn annotations(&self, folder: Option<&Path>) -> String {
        let encode = |text: String| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        let annotation = |problem: &Problem| {
            let file = encode(problem.file(folder)).replace(':', "%3A").replace(',', "%2C");
            let message =
                encode(format!("{}\nfix: {}", clipped(&visible(&problem.message)), clipped(&visible(&problem.remedy))));
            format!("::error file={file},line={}::{message}\n", problem.line)
        };
        let shown = if self.problems.len() > MOST_ANNOTATIONS { MOST_ANNOTATIONS - 1 } else { self.problems.len() };
        let rest = limits::rest(self.problems.len() - shown, "more problem").map(|rest| format!("::error::{rest}\n"));
        self.problems[..shown].iter().map(annotation).chain(rest).collect()
    }
}
