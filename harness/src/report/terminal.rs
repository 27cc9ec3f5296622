//! The report on the terminal: failures first, and at the end the score and what to fix.

use unicode_width::UnicodeWidthStr;

use super::failure;
use super::style::{BAD, FAINT, GOOD, STRONG, WARNING, paint};
use super::table::{self, Row};
use crate::results::leads::{self, Lead, OTHERS_HEADING};
use crate::results::score::COLUMNS;
use crate::results::{Report, Results, Status};
use crate::text::{count, inert, inert_lines, visible};

const PASSES_SHOWN: usize = 20;
const WIDTH: usize = 110;

pub fn render(report: &Report, all_failures: bool) -> String {
    let mut sections = Vec::new();
    for results in &report.implementations {
        let leads = leads::find(results, &report.rules);
        let failures = leads::failures_in_order(results, &leads);
        let shown = if all_failures { failures.clone() } else { results.shown_failures(&report.rules) };
        sections.push(paint(STRONG, inert(format!("{} on {}", report.suite, results.title()))) + "\n");
        sections.extend(shown.iter().map(|case| failure::painted(case, &report.rules)));
        sections.push(rest(failures.len(), shown.len(), "more failure"));
        sections.push(unexpected_passes(results, if all_failures { usize::MAX } else { PASSES_SHOWN }));
        let rows = table::chapters(results).into_iter().chain(table::totals(results, &report.rules));
        sections.push(scores("chapter", &rows.collect::<Vec<_>>()));
        sections.push(what_to_fix(&leads.main));
        match &results.notice {
            Some(notice) => sections.push(paint(WARNING, inert_lines(notice)) + "\n"),
            None => sections.push(other_rules(&leads.others)),
        }
        sections.push(conclusion(results));
    }
    if report.implementations.len() > 1 {
        sections.push(scores("implementation", &table::comparison(report)));
    }
    sections.retain(|section| !section.is_empty());
    sections.join("\n")
}

fn rest(total: usize, shown: usize, noun: &str) -> String {
    match total.checked_sub(shown) {
        Some(hidden @ 1..) => {
            format!("... and {}: --all-failures shows them, and a filter narrows the run.\n", count(hidden, noun))
        }
        _ => String::new(),
    }
}

fn unexpected_passes(results: &Results, most: usize) -> String {
    let passes: Vec<_> = results.with_status(Status::UnexpectedPass).collect();
    if passes.is_empty() {
        return String::new();
    }
    let lines = passes
        .iter()
        .take(most)
        .map(|case| format!("{} {}\n", paint(WARNING.bold(), "UNEXPECTED-PASS"), inert(&case.name)));
    lines.collect::<String>()
        + &rest(passes.len(), most, "more case")
        + "The baseline lists these as failing; --update-baseline removes them.\n"
}

fn scores(heading: &str, rows: &[Row]) -> String {
    let width =
        rows.iter().map(|row| inert(&row.name).width()).chain([heading.len()]).max().unwrap_or_default().min(200);
    let cell = |cell: &table::Cell| {
        let style = match cell.class {
            "good" => GOOD,
            "none" => FAINT,
            _ => BAD,
        };
        paint(style, format!("{:>11}", cell.text))
    };
    let row = |row: &Row| {
        let (name, cells) = (inert(&row.name), row.cells.iter().map(cell).collect::<String>());
        let line = format!("{name}{}{cells}{:>6}", " ".repeat(width.saturating_sub(name.width())), row.percent);
        format!("{}\n", line.trim_end())
    };
    let columns: String = COLUMNS.iter().map(|column| format!("{column:>11}")).collect();
    paint(STRONG, format!("{heading:width$}{columns}")) + "\n" + &rows.iter().map(row).collect::<String>()
}

fn what_to_fix(leads: &[Lead]) -> String {
    if leads.is_empty() {
        return String::new();
    }
    let line = |lead: &Lead| {
        let detail = format!("{}; see {}", lead.extent(), inert(&lead.example.name));
        format!(
            "  {} ({}): {}\n      {}\n",
            paint(STRONG, visible(lead.id)),
            lead.level,
            visible(lead.title),
            paint(FAINT, detail)
        )
    };
    let heading = paint(STRONG, "Fix first: the rules behind most failures");
    format!("{heading} (`dash-conform explain RULE` shows one)\n{}", leads.iter().map(line).collect::<String>())
}

/// Ids alone, so that even a hundred fit on a screen.
fn other_rules(leads: &[Lead]) -> String {
    if leads.is_empty() {
        return String::new();
    }
    let (mut text, mut column) = (paint(STRONG, OTHERS_HEADING), WIDTH);
    for id in leads.iter().map(|lead| visible(lead.id)) {
        if column + id.len() >= WIDTH {
            (text, column) = (text + "\n ", 1);
        }
        (text, column) = (text + " " + &id, column + 1 + id.len());
    }
    text + "\n"
}

fn conclusion(results: &Results) -> String {
    let remarks: String = results.remarks().iter().map(|remark| paint(WARNING, inert_lines(remark)) + "\n").collect();
    let style = if results.has_faults() || results.partial().is_some() { BAD } else { GOOD };
    remarks + &paint(style.bold(), results.totals()) + "\n"
}
