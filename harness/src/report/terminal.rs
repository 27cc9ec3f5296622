//! The report on the terminal: failures first, and at the end the score and what to fix.

use super::leads::{self, Lead};
use super::score::{self, COLUMNS, Score};
use super::style::{BAD, FAINT, GOOD, STRONG, WARNING, paint};
use super::{Report, Results, Status, failure};
use crate::text::{count, visible, visible_lines};

const FAILURES_SHOWN: usize = 10;

pub fn render(report: &Report, all_failures: bool) -> String {
    let mut sections = Vec::new();
    for results in &report.implementations {
        let leads = leads::find(results, &report.rules);
        // When nothing works, one failure says as much as ten.
        let most = if all_failures {
            usize::MAX
        } else if results.notice.is_some() {
            1
        } else {
            FAILURES_SHOWN
        };
        let failures = leads::failures_in_order(results, &leads);
        sections.push(paint(STRONG, visible(format!("{} on {}", report.suite, results.label()))) + "\n");
        sections.extend(failures.iter().take(most).map(|case| failure::painted(case, &report.rules)));
        sections.push(rest(failures.len(), most, "more failure"));
        sections.push(unexpected_passes(results, if all_failures { usize::MAX } else { 2 * FAILURES_SHOWN }));
        sections.push(scores(results));
        sections.push(match &results.notice {
            Some(notice) => paint(WARNING, visible_lines(notice)) + "\n",
            None => what_to_fix(&leads),
        });
        sections.push(conclusion(results));
    }
    if report.implementations.len() > 1 {
        let row = |results: &Results| (visible(results.label()), score::by_level(&results.cases));
        sections.push(table("implementation", &report.implementations.iter().map(row).collect::<Vec<_>>()));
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
        .map(|case| format!("{} {}\n", paint(WARNING.bold(), "UNEXPECTED-PASS"), visible(&case.name)));
    lines.collect::<String>()
        + &rest(passes.len(), most, "more case")
        + "The baseline lists these as failing; --update-baseline removes them.\n"
}

fn scores(results: &Results) -> String {
    let mut rows: Vec<_> =
        score::by_chapter(&results.cases).into_iter().map(|(chapter, scores)| (visible(chapter), scores)).collect();
    rows.push(("total".to_owned(), score::by_level(&results.cases)));
    table("chapter", &rows)
}

fn table(heading: &str, rows: &[(String, [Score; 3])]) -> String {
    let width =
        rows.iter().map(|(name, _)| name.chars().count()).chain([heading.len()]).max().unwrap_or_default().min(200);
    let cell = |score: &Score| paint(if score.is_full() { GOOD } else { BAD }, format!("{score:>11}"));
    let row = |(name, scores): &(String, [Score; 3])| {
        format!("{name:width$}{}{:>6}\n", scores.iter().map(cell).collect::<String>(), scores[2].percent())
    };
    let columns: String = COLUMNS.iter().map(|column| format!("{column:>11}")).collect();
    paint(STRONG, format!("{heading:width$}{columns}")) + "\n" + &rows.iter().map(row).collect::<String>()
}

fn what_to_fix(leads: &[Lead]) -> String {
    if leads.is_empty() {
        return String::new();
    }
    let line = |lead: &Lead| {
        let detail =
            format!("{} of {} fail, such as {}", lead.failed, count(lead.ran, "case"), visible(&lead.example.name));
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

fn conclusion(results: &Results) -> String {
    let remarks: String = results.remarks().iter().map(|remark| paint(WARNING, visible(remark)) + "\n").collect();
    let style = if results.has_faults() || results.partial().is_some() { BAD } else { GOOD };
    remarks + &paint(style.bold(), results.totals()) + "\n"
}
