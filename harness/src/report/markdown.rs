//! Markdown for a CI job's summary.

use super::failure;
use crate::results::score::{self, COLUMNS, Score};
use crate::results::{Report, Results, Status, leads};
use crate::text::{count, visible, visible_lines};

/// Keeps the page well within the 1 MiB that GitHub allows a summary.
const FAILURES_SHOWN: usize = 20;

pub fn render(report: &Report) -> String {
    let rows = report.implementations.iter().map(|results| (results.label(), score::by_level(&results.cases)));
    let mut blocks =
        vec![format!("# {} conformance", escape(&report.suite.to_string())), table("Implementation", rows)];
    for results in &report.implementations {
        blocks.extend(implementation(results, report));
    }
    blocks.join("\n\n") + "\n"
}

fn implementation(results: &Results, report: &Report) -> Vec<String> {
    let mut blocks = vec![format!("## {}", escape(results.label())), format!("**{}**", results.totals())];
    blocks.extend(results.notice.iter().map(|notice| fenced(&visible_lines(notice))));
    blocks.extend(results.remarks().iter().map(|remark| escape(remark)));
    blocks.push(table("Chapter", score::by_chapter(&results.cases)));

    let leads = leads::find(results, &report.rules);
    let lead = |lead: &leads::Lead| {
        let cases = count(lead.ran, "case");
        format!("- **{}** ({}): {}. Fails {} of {cases}.", escape(lead.id), lead.level, escape(lead.title), lead.failed)
    };
    blocks.extend(list("Fix first", leads.main.iter().map(lead).collect()));
    blocks.extend(list("Other rules that mostly fail", leads.others.iter().map(lead).collect()));
    let passes = results.with_status(Status::UnexpectedPass).map(|case| format!("- {}", escape(&case.name)));
    blocks.extend(list("Unexpected passes", passes.collect()));

    let failures = leads::failures_in_order(results, &leads);
    blocks.extend((!failures.is_empty()).then(|| "### Failures".to_owned()));
    blocks.extend(failures.iter().take(FAILURES_SHOWN).map(|case| fenced(&failure::plain(case, &report.rules))));
    blocks.extend(list(
        "More failures",
        failures.iter().skip(FAILURES_SHOWN).map(|case| format!("- {}", escape(&case.name))).collect(),
    ));
    blocks
}

fn list(heading: &str, items: Vec<String>) -> Option<String> {
    (!items.is_empty()).then(|| format!("### {heading}\n\n{}", items.join("\n")))
}

fn table<'a>(heading: &str, rows: impl IntoIterator<Item = (&'a str, [Score; 3])>) -> String {
    let row = |(name, [core, clarified, all]): (&str, [Score; 3])| {
        format!("\n| {} | {core} | {clarified} | {all} | {} |", escape(name), all.percent())
    };
    let rows: String = rows.into_iter().map(row).collect();
    format!("| {heading} | {} | score |\n| --- | ---: | ---: | ---: | ---: |{rows}", COLUMNS.join(" | "))
}

/// Text that stays text within a line or a table's cell.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in visible(text).chars() {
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
