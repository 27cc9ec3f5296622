//! One self-contained page, with implementations side by side. It needs no script.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use askama::Template;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::failure;
use super::style::unpainted;
use crate::results::leads::{self, Lead};
use crate::results::score::{self, COLUMNS, Score};
use crate::results::{CaseResult, Report, Results, Status};
use crate::suite::rule::Rule;
use crate::text::{visible, visible_lines};

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    levels: Vec<(&'static str, Vec<Cell>)>,
    summaries: Vec<(&'a Results, Vec<Lead<'a>>)>,
    chapters: Vec<Chapter<'a>>,
}

struct Chapter<'a> {
    name: &'a str,
    row: Row,
    rules: Vec<RuleRow<'a>>,
}

struct RuleRow<'a> {
    id: &'a str,
    rule: Option<&'a Rule>,
    row: Row,
    cases: Vec<CaseRow<'a>>,
}

struct CaseRow<'a> {
    case: &'a CaseResult,
    row: Row,
    /// By implementation.
    results: Vec<Option<&'a CaseResult>>,
}

struct Row {
    /// `failing` survives the failures-only filter.
    class: &'static str,
    cells: Vec<Cell>,
}

struct Cell {
    class: &'static str,
    text: String,
}

pub fn render(report: &Report) -> Result<String> {
    let totals: Vec<[Score; 3]> =
        report.implementations.iter().map(|results| score::by_level(&results.cases)).collect();
    let level = |(index, name): (usize, &'static str)| {
        (name, totals.iter().map(|scores| Cell::of_score(scores[index])).collect())
    };
    let page = Page {
        report,
        levels: COLUMNS.into_iter().enumerate().map(level).collect(),
        summaries: report
            .implementations
            .iter()
            .map(|results| (results, leads::find(results, &report.rules).main))
            .collect(),
        chapters: chapters(report),
    };
    Ok(page.render()?)
}

/// A case stands under each rule that it tests, and a rule under the chapter that its id names.
fn chapters(report: &Report) -> Vec<Chapter<'_>> {
    let width = report.implementations.len();
    let mut results: BTreeMap<&str, Vec<Option<&CaseResult>>> = BTreeMap::new();
    for (column, implementation) in report.implementations.iter().enumerate() {
        for case in &implementation.cases {
            results.entry(&case.name).or_insert_with(|| vec![None; width])[column] = Some(case);
        }
    }
    let mut by_rule: BTreeMap<&str, Vec<CaseRow>> = BTreeMap::new();
    for results in results.values() {
        let Some(case) = results.iter().flatten().next() else { continue };
        for id in &case.rules {
            let cells = results.iter().map(|result| Cell::of_status(result.map(|result| result.status))).collect();
            let row = Row { class: class_of(results.iter().flatten().copied()), cells };
            by_rule.entry(id).or_default().push(CaseRow { case, row, results: results.clone() });
        }
    }
    let known: HashMap<&str, &Rule> = report.rules.iter().map(|rule| (&*rule.id, rule)).collect();
    let mut by_chapter: BTreeMap<&str, Vec<RuleRow>> = BTreeMap::new();
    for (id, cases) in by_rule {
        let row = RuleRow { id, rule: known.get(id).copied(), row: Row::of_cases(&cases, width), cases };
        by_chapter.entry(id.split('.').next().unwrap_or(id)).or_default().push(row);
    }
    let chapters = by_chapter.into_iter().map(|(name, mut rules)| {
        rules.sort_by_key(|row| row.rule.map(|rule| (&rule.path, rule.line)));
        Chapter { name, row: Row::of_cases(rules.iter().flat_map(|rule| &rule.cases), width), rules }
    });
    chapters.collect()
}

fn class_of<'a>(mut results: impl Iterator<Item = &'a CaseResult>) -> &'static str {
    if results.any(|result| !matches!(result.status, Status::Pass | Status::Skip)) { "failing" } else { "passing" }
}

impl Row {
    fn of_cases<'r, 'a: 'r>(cases: impl IntoIterator<Item = &'r CaseRow<'a>>, width: usize) -> Self {
        let distinct: BTreeMap<&str, &CaseRow> = cases.into_iter().map(|row| (&*row.case.name, row)).collect();
        let column = |index: usize| Cell::of_score(Score::of(distinct.values().filter_map(|row| row.results[index])));
        let all = distinct.values().flat_map(|row| row.results.iter().flatten().copied());
        Self { class: class_of(all), cells: (0..width).map(column).collect() }
    }
}

impl Cell {
    fn of_score(score: Score) -> Self {
        let class = match score {
            Score { ran: 0, .. } => "none",
            Score { passed: 0, .. } => "bad",
            _ if score.is_full() => "good",
            _ => "mixed",
        };
        Self { class, text: score.to_string() }
    }

    fn of_status(status: Option<Status>) -> Self {
        let class = match status {
            None | Some(Status::Skip) => "none",
            Some(Status::Pass) => "good",
            Some(Status::KnownFailure | Status::UnexpectedPass) => "mixed",
            Some(Status::Fail | Status::Timeout | Status::Crash) => "bad",
        };
        Self { class, text: status.map_or("-", Status::word).to_owned() }
    }
}

fn program(case: &CaseResult) -> String {
    unpainted(&failure::numbered(&case.program).join("\n"))
}

fn diff_class(line: &str) -> &'static str {
    match line.chars().next() {
        Some('-') => "bad",
        Some('+') => "good",
        _ => "",
    }
}

/// A rule's Markdown as HTML. Its own HTML stays text, and links and images give only their words.
fn prose(markdown: &str) -> String {
    let markdown = visible_lines(markdown);
    let events = Parser::new_ext(&markdown, Options::ENABLE_TABLES).filter_map(|event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
        Event::Start(Tag::Link { .. } | Tag::Image { .. }) | Event::End(TagEnd::Link | TagEnd::Image) => None,
        event => Some(event),
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}

/// A rule's title, without the paragraph around it.
fn phrase(markdown: &str) -> String {
    let html = prose(markdown);
    html.trim_end().strip_prefix("<p>").and_then(|rest| rest.strip_suffix("</p>")).unwrap_or(&html).to_owned()
}
