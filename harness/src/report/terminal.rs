//! The report on the terminal: failures first, and at the end the score and what to fix.

use super::failure;
use super::style::{BAD, FAINT, GOOD, STRONG, WARNING, paint};
use crate::results::leads::{self, Lead, Leads};
use crate::results::score::{self, COLUMNS, Score};
use crate::results::{Report, Results, Status};
use crate::text::{count, visible, visible_lines};

const FAILURES_SHOWN: usize = 10;
const WIDTH: usize = 110;

pub fn render(report: &Report, all_failures: bool) -> String {
    let mut sections = Vec::new();
    for results in &report.implementations {
        let leads = leads::find(results, &report.rules);
        let failures = leads::failures_in_order(results, &leads);
        let most = match failures.len() {
            _ if all_failures => usize::MAX,
            // When nothing works, three failures say as much as ten.
            total if total > FAILURES_SHOWN && results.notice.is_some() => 3,
            _ => FAILURES_SHOWN,
        };
        sections.push(paint(STRONG, visible(format!("{} on {}", report.suite, results.label()))) + "\n");
        sections.extend(failures.iter().take(most).map(|case| failure::painted(case, &report.rules)));
        sections.push(rest(failures.len(), most, "more failure"));
        sections.push(unexpected_passes(results, if all_failures { usize::MAX } else { 2 * FAILURES_SHOWN }));
        sections.push(scores(results));
        sections.push(what_to_fix(&leads.main));
        match &results.notice {
            Some(notice) => sections.push(paint(WARNING, visible_lines(notice)) + "\n"),
            None => sections.push(other_rules(&leads)),
        }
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
            format!("fails {} of {}, such as {}", lead.failed, count(lead.ran, "case"), visible(&lead.example.name));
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
fn other_rules(leads: &Leads) -> String {
    let mut text = String::new();
    for group in leads.others.chunk_by(|one, other| one.level == other.level) {
        text +=
            &paint(STRONG, format!("Then these {} rules, which mostly fail for reasons of their own", group[0].level));
        let mut column = WIDTH;
        for id in group.iter().map(|lead| visible(lead.id)) {
            if column + id.len() >= WIDTH {
                (text, column) = (text + "\n ", 1);
            }
            (text, column) = (text + " " + &id, column + 1 + id.len());
        }
        text += "\n";
    }
    text
}

fn conclusion(results: &Results) -> String {
    let remarks: String = results.remarks().iter().map(|remark| paint(WARNING, visible(remark)) + "\n").collect();
    let style = if results.has_faults() || results.partial().is_some() { BAD } else { GOOD };
    remarks + &paint(style.bold(), results.totals()) + "\n"
}
