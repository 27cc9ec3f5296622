//! The rows of scores, so that the terminal, Markdown and HTML can only differ in how they draw them.

use crate::results::score::{self, Score, Standing};
use crate::results::{Report, Results};
use crate::suite::rule::Rule;

pub struct Row {
    pub name: String,
    /// One for each of `score::COLUMNS`.
    pub cells: [Cell; 3],
    pub percent: String,
}

pub struct Cell {
    /// `good`, `mixed`, `bad` or `none`.
    pub class: &'static str,
    pub text: String,
}

impl Row {
    fn of(name: &str, scores: [Score; 3]) -> Self {
        Self { name: name.to_owned(), cells: scores.map(Cell::of), percent: scores[2].percent() }
    }
}

impl Cell {
    pub fn of(score: Score) -> Self {
        let class = match score {
            Score { ran: 0, .. } => "none",
            Score { passed: 0, .. } => "bad",
            _ if score.is_full() => "good",
            _ => "mixed",
        };
        Self { class, text: score.to_string() }
    }
}

pub fn chapters(results: &Results) -> Vec<Row> {
    score::by_chapter(&results.cases).into_iter().map(|(chapter, scores)| Row::of(chapter, scores)).collect()
}

/// The rules that hold get no percentage, which would hide how many are not judged.
pub fn totals(results: &Results, rules: &[Rule]) -> [Row; 3] {
    let standing = Standing::of(results, rules);
    let tallies = standing.tallies();
    let row = |name: &str, cells| Row { name: name.to_owned(), cells, percent: String::new() };
    [
        Row::of("cases that pass", tallies.map(|tally| tally.cases)),
        row("rules that hold", tallies.map(|tally| Cell::of(tally.rules.score()))),
        row("rules not judged", tallies.map(|tally| Cell { class: "none", text: tally.rules.unjudged.to_string() })),
    ]
}

/// The totals of every implementation.
pub fn comparison(report: &Report) -> Vec<Row> {
    let rows = |results: &Results| {
        let mut rows = totals(results, &report.rules);
        rows[0].name += results.warning();
        rows.map(|row| Row { name: format!("{}: {}", results.title(), row.name), ..row })
    };
    report.implementations.iter().flat_map(rows).collect()
}
