//! A suite: the rules in `spec/` and the cases in `conformance/`.

pub mod case;
pub mod case_file;
pub mod dash;
pub mod declarations;
pub mod files;
pub mod manifest;
pub mod problem;
pub mod rule;
pub mod versions;

use std::collections::HashMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, bail};

use crate::text::{count, nearest};
use case::Case;
use declarations::{Declaration, Kind};
use files::Files;
use manifest::Manifest;
use problem::Problem;
use rule::{Level, Rule};

/// Each suggestion searches every name, so one for each of many problems would take quadratic time.
const MOST_SUGGESTIONS: usize = 50;

pub struct Suite {
    pub manifest: Manifest,
    /// In the order of the specification's files and lines.
    pub rules: Vec<Rule>,
    /// In the order of their names.
    pub cases: Vec<Case>,
    /// In the order of their kinds and names.
    pub declarations: Vec<Declaration>,
    pub files: Files,
    rule_index: HashMap<String, usize>,
    suggestions: AtomicUsize,
}

impl Suite {
    /// The suite in a folder, or the built-in one. Any problem in it is an error.
    pub fn load(folder: Option<&Path>) -> Result<Self> {
        let (suite, problems) = Self::read(Files::load(folder)?)?;
        if !problems.is_empty() {
            let list: Vec<String> = problems.iter().map(|problem| problem.describe(folder)).collect();
            bail!("the suite has {}:\n{}", count(problems.len(), "problem"), list.join("\n"));
        }
        if suite.cases.is_empty() {
            bail!("the suite has no cases: no file in conformance/ ends in .{}", suite.manifest.extension);
        }
        Ok(suite)
    }

    /// Reads as much as can be read, and gives every problem met. A malformed case is left out.
    pub fn read(files: Files) -> Result<(Self, Vec<Problem>)> {
        let manifest = Manifest::read(&files)?;
        let mut problems = Vec::new();
        let declarations = declarations::read(&files).map_err(|problem| problems.push(problem)).unwrap_or_default();
        let mut suite = Self {
            manifest,
            rules: Vec::new(),
            cases: Vec::new(),
            declarations,
            files,
            rule_index: HashMap::new(),
            suggestions: AtomicUsize::new(0),
        };
        suite.read_rules(&mut problems);
        suite.read_cases(&mut problems);
        suite.cases.sort_by(|one, other| one.name.cmp(&other.name));
        Ok((suite, problems))
    }

    fn read_rules(&mut self, problems: &mut Vec<Problem>) {
        for path in self.files.spec_pages() {
            let Some(text) = self.files.text(path).map_err(|problem| problems.push(problem)).ok() else { continue };
            for rule in rule::parse(path, &text, problems) {
                if let Some(first) = self.rule_index.get(&rule.id).map(|&index| &self.rules[index]) {
                    let message = format!("duplicate id: `{}` is already at {}:{}", rule.id, first.path, first.line);
                    problems.push(Problem::new(path, rule.line, message, "give the newer rule an id of its own"));
                } else {
                    self.rule_index.insert(rule.id.clone(), self.rules.len());
                    self.rules.push(rule);
                }
            }
        }
    }

    fn read_cases(&mut self, problems: &mut Vec<Problem>) {
        for path in self.files.paths() {
            let Some(name) = self.manifest.case_name(path) else { continue };
            let text = self.files.text(path).map_err(|problem| vec![problem]);
            match text.and_then(|text| case_file::parse(name, path, &text, self.manifest.format)) {
                Ok(mut case) => {
                    problems.extend(self.unknown_rules(&case));
                    let is_core = case.cited().all(|id| self.rule(id).is_some_and(|rule| rule.level == Level::Core));
                    case.level = if is_core { Level::Core } else { Level::Clarified };
                    case.expectation.is_any_report_an_error =
                        self.manifest.is_dashs_own() && case.cited().all(|id| id != dash::FAILURE_RULE);
                    self.cases.push(case);
                }
                Err(faults) => problems.extend(faults),
            }
        }
    }

    fn unknown_rules(&self, case: &Case) -> Vec<Problem> {
        let rules = case.rules.iter().map(|id| (id, case.lines.rule));
        let cited = rules.chain(case.uses.iter().map(|id| (id, case.lines.uses)));
        let problem = |(id, line): (&String, usize)| {
            let near = self.suggest(id, self.rule_ids()).map(|near| format!("; the nearest is `{near}`"));
            let remedy =
                format!("cite a rule that is in spec/{}", near.as_deref().unwrap_or(", or write it there first"));
            Problem::new(&case.path, line, format!("unknown rule `{id}`"), remedy)
        };
        cited.filter(|(id, _)| self.rule(id).is_none()).map(problem).collect()
    }

    /// The candidate that `wanted` is most likely a slip for, but only for the first few problems.
    pub fn suggest<'a>(&self, wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
        (self.suggestions.fetch_add(1, Ordering::Relaxed) < MOST_SUGGESTIONS).then(|| nearest(wanted, candidates))?
    }

    pub fn rule(&self, id: &str) -> Option<&Rule> {
        self.rule_index.get(id).map(|&index| &self.rules[index])
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().map(|rule| rule.id.as_str())
    }

    pub fn case(&self, name: &str) -> Option<&Case> {
        self.cases.binary_search_by_key(&name, |case| &case.name).ok().map(|index| &self.cases[index])
    }

    /// Where the case of this name is, or would be.
    pub fn case_path(&self, name: &str) -> String {
        format!("conformance/{name}.{}", self.manifest.extension)
    }

    /// Whether the case has a file, even a malformed one.
    pub fn has_case(&self, name: &str) -> bool {
        self.files.0.contains_key(&self.case_path(name))
    }

    pub fn simplest(&self) -> Option<&Case> {
        self.case(self.manifest.simplest.as_ref()?)
    }

    /// With those of the malformed cases.
    pub fn case_names(&self) -> impl Iterator<Item = &str> {
        self.files.paths().filter_map(|path| self.manifest.case_name(path))
    }

    /// Every case name and rule id.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.cases.iter().map(|case| case.name.as_str()).chain(self.rule_ids())
    }

    pub fn declaration(&self, kind: Kind, name: &str) -> Option<&Declaration> {
        let found = self.declarations.binary_search_by_key(&(kind, name), |it| (it.kind, &it.name));
        found.ok().map(|index| &self.declarations[index])
    }

    /// The case names and rule ids that are gone, but that baselines and filters may still hold.
    pub fn retired_names(&self) -> impl Iterator<Item = &str> {
        self.declarations.iter().filter(|declaration| declaration.kind == Kind::Retired).map(|retired| &*retired.name)
    }

    /// Tells this suite from any other, however its files were saved.
    pub fn digest(&self) -> String {
        let cases = self.cases.iter().map(|case| case.path.as_str());
        self.files.digest([manifest::PATH].into_iter().chain(self.files.spec_pages()).chain(cases))
    }
}
