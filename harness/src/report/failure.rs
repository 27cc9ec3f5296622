//! One failure as text, for the terminal, `cargo test`, JUnit and Markdown alike.

use anstyle::Style;

use super::size::{clip, first_lines};
use super::style::{BAD, FAINT, GOOD, STRONG, WARNING, paint, unpainted};
use crate::results::CaseResult;
use crate::suite::rule::Rule;
use crate::text::{inert, visible};

const PROGRAM_LINES_SHOWN: usize = 60;
const LIST_LINES_SHOWN: usize = 20;

pub fn plain(result: &CaseResult, rules: &[Rule]) -> String {
    unpainted(&painted(result, rules))
}

pub fn painted(result: &CaseResult, rules: &[Rule]) -> String {
    let status = paint(BAD.bold(), result.status.word().to_uppercase());
    let mut text = format!("{status} {} ({})\n", paint(STRONG, inert(&result.name)), result.level);
    text += &format!("  {}\n", inert(clip(&result.description)));
    for id in &result.rules {
        let rule = rules.iter().find(|rule| rule.id == *id);
        let heading = rule.map_or(id.clone(), |rule| format!("{id} ({}): {}", rule.level, rule.title));
        let statement = rule.map(Rule::statement).unwrap_or_default();
        let statement = statement.lines().map(|line| paint(FAINT, visible(line)));
        text += &section("rule", [visible(heading)].into_iter().chain(statement));
    }
    text += &section("uses", (!result.uses.is_empty()).then(|| visible(result.uses.join(" "))));
    text += &evidence(result);
    text += &section("note", result.note.iter().flat_map(|note| note.lines()).map(|line| paint(WARNING, inert(line))));
    text + &section("rerun", result.rerun.iter().map(inert))
}

/// The program and what became of it.
pub fn evidence(result: &CaseResult) -> String {
    let mut text = section("program", numbered(result)) + &section("given", listed(&result.given));
    let Some(failure) = &result.failure else { return text };
    text += &section("problem", listed(&failure.problems).iter().map(|problem| paint(STRONG, problem)));
    for diff in &failure.diffs {
        let legend = paint(FAINT, "(- expected, + actual)");
        text +=
            &section(&visible(&diff.stream), [legend].into_iter().chain(diff.lines.iter().map(|line| diff_line(line))));
    }
    text += &section("stdout", failure.stdout.iter().map(visible));
    if !failure.diffs.iter().any(|diff| diff.stream == "stderr") {
        let empty = failure.stderr.is_empty().then(|| paint(FAINT, "(empty)"));
        text += &section("stderr", failure.stderr.iter().map(visible).chain(empty));
    }
    text + &section("status", [visible(&failure.ending)])
}

/// What a case is given, or its problems: the start of each of the first few.
pub fn listed(lines: &[String]) -> Vec<String> {
    first_lines(lines.iter().map(|line| visible(clip(line))), lines.len(), LIST_LINES_SHOWN)
}

/// The program as the implementation got it. A case holds it plain, and its `source` says how it was written.
pub fn numbered(result: &CaseResult) -> Vec<String> {
    let is_written = |form| result.given.iter().any(|given| given.strip_prefix("source: ") == Some(form));
    let start = if is_written("bom") { "\u{feff}" } else { "" };
    let end = [("crlf", "\r\n"), ("cr", "\r")].iter().find(|(form, _)| is_written(form)).map_or("", |(_, end)| end);
    let is_unfinished = is_written("no-final-newline");

    let program = format!("{start}{}", result.program);
    let total = program.split_terminator('\n').count();
    let width = total.to_string().len();
    let number = |(line, number): (&str, usize)| {
        let end = if is_unfinished && number == total { "" } else { end };
        format!("{} {}", paint(FAINT, format!("{number:width$} |")), visible(clip(line) + end))
    };
    first_lines(program.split_terminator('\n').zip(1..).map(number), total, PROGRAM_LINES_SHOWN)
}

/// A diff's line without the space after a lone sign, which would show as a trailing one.
pub fn visible_diff_line(line: &str) -> String {
    visible(line.trim_end_matches(' '))
}

fn diff_line(line: &str) -> String {
    let style = match line.chars().next() {
        Some('-') => BAD,
        Some('+') => GOOD,
        Some('\\') => FAINT,
        _ => Style::new(),
    };
    paint(style, visible_diff_line(line))
}

/// Lines with a label beside the first. No lines give nothing.
fn section(label: &str, lines: impl IntoIterator<Item = String>) -> String {
    let labels = [label].into_iter().chain(std::iter::repeat(""));
    labels.zip(lines).map(|(label, line)| format!("  {label:8} {line}\n")).collect()
}
