//! What to fix first: the few rules behind most failures, and the failures that are worth reading.

use std::collections::{HashMap, HashSet};

use super::blame::{self, Culprit};
use super::{CaseResult, Results};
use crate::suite::rule::{Level, Rule};
use crate::text::count;

const MOST_LEADS: usize = 10;
const FAILURES_SHOWN: usize = 10;
/// When nothing works, three failures say as much as ten.
const FAILURES_SHOWN_WITH_NOTICE: usize = 3;

pub struct Lead<'a> {
    pub id: &'a str,
    pub level: Level,
    pub title: &'a str,
    pub example: &'a CaseResult,
    /// Those that name the rule in `rule`: what `explain` lists, and what the id selects as a filter.
    cases: usize,
    failed: usize,
    /// The failures that are put down to it, its own or not.
    pub explains: Vec<&'a CaseResult>,
}

impl<'a> Lead<'a> {
    fn new(Culprit { id, example, explains }: Culprit<'a>, results: &Results, rules: &'a [Rule]) -> Self {
        let rule = rules.iter().find(|rule| rule.id == id);
        let (level, title) = rule.map_or((example.level, ""), |rule| (rule.level, &rule.title));
        let own = || results.cases.iter().filter(|case| case.tests(id));
        let failed = own().filter(|case| case.status.is_new_failure()).count();
        Self { id, level, title, example, cases: own().count(), failed, explains }
    }

    /// Such as `fails 3 of its 9 cases, and 5 more that lean on it`.
    pub fn extent(&self) -> String {
        let leaning = match self.explains.iter().filter(|case| !case.tests(self.id)).count() {
            0 => String::new(),
            1 => ", and 1 more that leans on it".to_owned(),
            cases => format!(", and {cases} more that lean on it"),
        };
        format!("fails {} of its {}{leaning}", self.failed, count(self.cases, "case"))
    }
}

#[derive(Default)]
pub struct Leads<'a> {
    /// The rules that explain most failures.
    pub main: Vec<Lead<'a>>,
    /// Those that explain fewer, or that fail with the same complaint as a main one, and so may be mended with it.
    pub others: Vec<Lead<'a>>,
}

pub const OTHERS_HEADING: &str = "Then these rules, which fail less or with the same complaint";

/// Known failures are neither for nor against a rule.
pub fn find<'a>(results: &'a Results, rules: &'a [Rule]) -> Leads<'a> {
    let cases = results.cases.iter().filter(|case| case.status.is_pass() || case.status.is_new_failure());
    let (mut leads, mut complaints) = (Leads::default(), HashSet::new());
    for culprit in blame::culprits(cases) {
        let is_news = complaint(culprit.example).is_none_or(|complaint| complaints.insert(complaint));
        let group = if is_news && leads.main.len() < MOST_LEADS { &mut leads.main } else { &mut leads.others };
        group.push(Lead::new(culprit, results, rules));
    }
    leads
}

/// What the implementation said as it gave up, less the numbers, as those of lines differ from case to case.
fn complaint(case: &CaseResult) -> Option<String> {
    let failure = case.failure.as_ref().filter(|failure| failure.ending != "exit status 0")?;
    (!failure.stderr.is_empty()).then(|| failure.stderr.join("\n").replace(|c: char| c.is_ascii_digit(), ""))
}

/// Every new failure: one for each problem, and then the rest from the simplest.
pub fn failures_in_order<'a>(results: &'a Results, leads: &Leads<'a>) -> Vec<&'a CaseResult> {
    let (different, repeats) = by_problem(results, leads);
    [different, repeats].concat()
}

/// The new failures that each show a different problem, and the rest. Two show the same one if they are put down to
/// the same rule, end with the same complaint, or fail only by CRLF.
fn by_problem<'a>(results: &'a Results, leads: &Leads) -> (Vec<&'a CaseResult>, Vec<&'a CaseResult>) {
    let all_leads = || leads.main.iter().chain(&leads.others);
    let ranks: HashMap<&str, usize> = all_leads().map(|lead| &*lead.example.name).zip(0..).collect();
    let explained: HashSet<&str> = all_leads().flat_map(|lead| &lead.explains).map(|case| &*case.name).collect();
    let mut failures: Vec<&CaseResult> = results.cases.iter().filter(|case| case.status.is_new_failure()).collect();
    failures.sort_by_cached_key(|case| {
        (!case.fails_only_by_crlf(), ranks.get(&*case.name).map_or(usize::MAX, |rank| *rank), case.simplicity())
    });
    let (mut complaints, mut has_crlf) = (HashSet::new(), false);
    failures.into_iter().partition(|case| {
        if case.fails_only_by_crlf() {
            return !std::mem::replace(&mut has_crlf, true);
        }
        (ranks.contains_key(&*case.name) || !explained.contains(&*case.name))
            && complaint(case).is_none_or(|complaint| complaints.insert(complaint))
    })
}

impl Results {
    /// The failures that the terminal and Markdown show in full: at most ten, each of a different problem, unless there
    /// is room for every one. Notes make no difference, so they can be added afterwards.
    pub fn shown_failures(&self, rules: &[Rule]) -> Vec<&CaseResult> {
        let (mut shown, repeats) = by_problem(self, &find(self, rules));
        if shown.len() + repeats.len() <= FAILURES_SHOWN {
            shown.extend(repeats.into_iter().filter(|case| !case.fails_only_by_crlf()));
        } else {
            shown.truncate(if self.notice.is_some() { FAILURES_SHOWN_WITH_NOTICE } else { FAILURES_SHOWN });
        }
        shown
    }
}
