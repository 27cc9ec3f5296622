//! Markdown for a CI job's summary.

use super::failure;
use super::size::{clip, fit, left_out};
use super::table::{self, Row};
use crate::results::leads::{self, Lead, OTHERS_HEADING};
use crate::results::score::{COLUMNS, DEFINITION};
use crate::results::{CaseResult, Report, Results, Status};
use crate::text::{inert, inert_lines};

/// In bytes. Together they keep the page well within the 1 MiB that GitHub allows a summary.
const ROOM_FOR_SCORES: usize = 100_000;
const ROOM_FOR_IMPLEMENTATIONS: usize = 600_000;
const LEAST_ROOM_FOR_ONE: usize = 30_000;

pub fn render(report: &Report) -> String {
    let all = &report.implementations;
    let room = (ROOM_FOR_IMPLEMENTATIONS / all.len().max(1)).max(LEAST_ROOM_FOR_ONE);
    let rows = match &all[..] {
        [only] => table::totals(only, &report.rules).into(),
        _ => table::comparison(report),
    };
    let mut blocks = vec![
        format!("# {} conformance", escape(&clip(&report.suite.to_string()))),
        scores("Score", &rows, ROOM_FOR_SCORES),
        DEFINITION.to_owned(),
    ];
    let shown = all.len().min(ROOM_FOR_IMPLEMENTATIONS / room);
    blocks.extend(all[..shown].iter().flat_map(|results| implementation(results, report, room)));
    blocks.extend(left_out(all.len() - shown, "implementation"));
    blocks.join("\n\n") + "\n"
}

fn implementation(results: &Results, report: &Report, room: usize) -> Vec<String> {
    // The failures get half of the room, and no other part can crowd them out.
    let share = room / 16;
    let list = |heading: &str, items: Vec<String>| {
        let (items, cut) = fit(items.iter().map(|item| format!("- {item}")), share, "line");
        (!items.is_empty() || cut.is_some()).then(|| format!("### {heading}\n\n{}", joined(items, cut)))
    };
    let mut blocks = vec![format!("## {}", escape(&clip(&results.title()))), format!("**{}**", results.totals())];
    // Hints hold commands, and only a code block keeps their spaces.
    let remark = |text: &String| if results.hints.contains(text) { fenced(&inert_lines(text)) } else { escape(text) };
    let notice = results.notice.iter().map(|notice| fenced(&inert_lines(notice)));
    let (remarks, cut) = fit(notice.chain(results.remarks().iter().map(remark)), 3 * share, "remark");
    blocks.extend(remarks.into_iter().chain(cut));

    let leads = leads::find(results, &report.rules);
    let lead = |lead: &Lead| {
        format!("**{}** ({}): {}. It {}.", escape(lead.id), lead.level, escape(lead.title), lead.extent())
    };
    blocks.extend(list("Fix first", leads.main.iter().map(lead).collect()));
    blocks.extend(list(OTHERS_HEADING, leads.others.iter().map(lead).collect()));
    blocks.extend(list("Unexpected passes", results.with_status(Status::UnexpectedPass).map(named).collect()));
    blocks.extend(["### Cases that pass".to_owned(), scores("Chapter", &table::chapters(results), share)]);

    let shown = results.shown_failures(&report.rules);
    let details = shown.iter().map(|case| fenced(&failure::plain(case, &report.rules)));
    let (details, cut) = fit(details, 8 * share, "failure");
    blocks.extend((!shown.is_empty()).then(|| "### Failures".to_owned()));
    blocks.extend(details.into_iter().chain(cut));
    let mut rest = leads::failures_in_order(results, &leads);
    rest.retain(|case| shown.iter().all(|shown| shown.name != case.name));
    blocks.extend(list("More failures", rest.into_iter().map(named).collect()));
    blocks
}

fn named(case: &CaseResult) -> String {
    escape(&case.note.as_ref().map_or(case.name.clone(), |note| format!("{}: {note}", case.name)))
}

fn scores(heading: &str, rows: &[Row], room: usize) -> String {
    let row = |Row { name, cells: [core, clarified, all], percent }: &Row| {
        format!("| {} | {} | {} | {} | {percent} |", escape(&clip(name)), core.text, clarified.text, all.text)
    };
    let (rows, cut) = fit(rows.iter().map(row), room, "row");
    let head = format!("| {heading} | {} | score |\n| --- | ---: | ---: | ---: | ---: |", COLUMNS.join(" | "));
    format!("{head}\n{}", joined(rows, cut))
}

/// The lines of a list or table, and after it what was cut.
fn joined(lines: Vec<String>, cut: Option<String>) -> String {
    lines.join("\n") + &cut.map_or(String::new(), |cut| format!("\n\n{cut}"))
}

/// Text that stays text within a line or a table's cell.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in inert(text).chars() {
        match character {
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '&' => escaped.push_str("&amp;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '#' | '~' | '$' | '@' => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A code block whose fence is longer than any run of backticks in it.
pub fn fenced(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}text\n{}\n{fence}", text.trim_end())
}
