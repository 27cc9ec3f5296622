//! One self-contained page: what to fix first, the scores, and every rule and case with implementations side by side.
//! Only its search needs a script.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use askama::Template;
use base64::prelude::{BASE64_STANDARD, Engine};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use sha2::{Digest, Sha256};

use super::failure;
use super::style::unpainted;
use super::table::{self, Cell, Row};
use crate::results::leads::{self, Leads, OTHERS_HEADING};
use crate::results::score::{self, COLUMNS, DEFINITION, Judgement, Score};
use crate::results::{CaseResult, Report, Results, Status};
use crate::suite::rule::Rule;
use crate::text::{inert, inert_lines, visible, visible_lines};

#[derive(Template)]
#[template(path = "report.html")]
struct Page<'a> {
    report: &'a Report,
    style: Inline,
    script: Inline,
    summaries: Vec<Summary<'a>>,
    chapters: Vec<Chapter<'a>>,
}

/// Code in the page, and the hash by which the page's policy allows it and no other.
struct Inline {
    code: String,
    hash: String,
}

impl Inline {
    fn new(code: &str) -> Self {
        // A browser hashes the text with plain line feeds, however it was checked out.
        let code = code.replace('\r', "");
        Self { hash: BASE64_STANDARD.encode(Sha256::digest(&code)), code }
    }
}

struct Summary<'a> {
    results: &'a Results,
    leads: Leads<'a>,
    /// The failures that are worth reading and that no lead shows.
    unexplained: Vec<&'a CaseResult>,
    totals: [Row; 3],
    chapters: Vec<Row>,
}

struct Chapter<'a> {
    name: &'a str,
    rules: Vec<RuleRow<'a>>,
}

struct RuleRow<'a> {
    id: &'a str,
    rule: Option<&'a Rule>,
    /// By implementation: the score of its cases, and whether it holds.
    cells: Vec<(Cell, &'static str)>,
    cases: Vec<CaseRow<'a>>,
}

#[derive(Clone)]
struct CaseRow<'a> {
    case: &'a CaseResult,
    /// By implementation.
    results: Vec<Option<&'a CaseResult>>,
}

pub fn render(report: &Report) -> Result<String> {
    let page = Page {
        report,
        style: Inline::new(include_str!("../../templates/report.css")),
        script: Inline::new(include_str!("../../templates/report.js")),
        summaries: report.implementations.iter().map(|results| summary(results, &report.rules)).collect(),
        chapters: chapters(report),
    };
    Ok(page.render()?)
}

fn summary<'a>(results: &'a Results, rules: &'a [Rule]) -> Summary<'a> {
    let leads = leads::find(results, rules);
    let mut unexplained = results.shown_failures(rules);
    unexplained.retain(|case| !leads.main.iter().any(|lead| lead.explains.iter().any(|other| other.name == case.name)));
    Summary { results, leads, unexplained, totals: table::totals(results, rules), chapters: table::chapters(results) }
}

/// A case stands under each rule that it tests, and a rule under the chapter that its id names. These chapters get no
/// score: that goes by the cases' folders.
fn chapters(report: &Report) -> Vec<Chapter<'_>> {
    let all = &report.implementations;
    let mut cases: BTreeMap<&str, CaseRow> = BTreeMap::new();
    for (column, implementation) in all.iter().enumerate() {
        for case in &implementation.cases {
            let row = cases.entry(&case.name).or_insert_with(|| CaseRow { case, results: vec![None; all.len()] });
            row.results[column] = Some(case);
        }
    }
    let mut by_rule: BTreeMap<&str, Vec<CaseRow>> = BTreeMap::new();
    for row in cases.values() {
        for id in &row.case.rules {
            by_rule.entry(id).or_default().push(row.clone());
        }
    }
    let known: HashMap<&str, &Rule> = report.rules.iter().map(|rule| (&*rule.id, rule)).collect();
    let judgements: Vec<_> = all.iter().map(|results| score::judge_rules(results, &report.rules)).collect();
    let mut by_chapter: BTreeMap<&str, Vec<RuleRow>> = BTreeMap::new();
    for (id, cases) in by_rule {
        let cell = |column: usize| {
            let word = match judgements[column].get(id) {
                Some((_, Judgement::Holds)) => "holds",
                Some((_, Judgement::Fails)) => "fails",
                _ => "not judged",
            };
            (Cell::of(Score::of(cases.iter().filter_map(|row| row.results[column]))), word)
        };
        let row = RuleRow { id, rule: known.get(id).copied(), cells: (0..all.len()).map(cell).collect(), cases };
        by_chapter.entry(id.split('.').next().unwrap_or(id)).or_default().push(row);
    }
    let chapters = by_chapter.into_iter().map(|(name, mut rules)| {
        rules.sort_by_key(|row| row.rule.map(|rule| (&rule.path, rule.line)));
        Chapter { name, rules }
    });
    chapters.collect()
}

impl CaseRow<'_> {
    /// Whether it survives the failures-only filter.
    fn is_failing(&self) -> bool {
        self.results
            .iter()
            .flatten()
            .any(|result| result.flaky || !matches!(result.status, Status::Pass | Status::Skip))
    }

    fn cells(&self) -> impl Iterator<Item = Cell> {
        self.results.iter().map(|result| {
            let class = match result.map(|result| (result.status, result.flaky)) {
                None | Some((Status::Skip, _)) => "none",
                Some((Status::Pass, false)) => "good",
                Some((Status::Pass | Status::KnownFailure | Status::UnexpectedPass, _)) => "mixed",
                Some((Status::Fail | Status::Timeout | Status::Crash, _)) => "bad",
            };
            Cell { class, text: result.map_or("-".to_owned(), CaseResult::outcome) }
        })
    }
}

fn program(case: &CaseResult) -> String {
    unpainted(&failure::numbered(case).join("\n"))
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
        // Alignment would be an inline style, which the page's policy forbids.
        Event::Start(Tag::Table(_)) => Some(Event::Start(Tag::Table(Vec::new()))),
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
