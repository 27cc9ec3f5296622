//! One failure as text, for the terminal, `cargo test`, JUnit and Markdown alike.

use anstyle::Style;

use super::style::{BAD, FAINT, GOOD, STRONG, paint, unpainted};
use crate::results::CaseResult;
use crate::suite::rule::Rule;
use crate::text::visible;

const PROGRAM_LINES_SHOWN: usize = 60;

pub fn plain(result: &CaseResult, rules: &[Rule]) -> String {
    unpainted(&painted(result, rules))
}

pub fn painted(result: &CaseResult, rules: &[Rule]) -> String {
    let status = paint(BAD.bold(), result.status.word().to_uppercase());
    let mut text = format!("{status} {} ({})\n", paint(STRONG, visible(&result.name)), result.level);
    text += &format!("  {}\n", visible(&result.description));
    for id in &result.rules {
        let rule = rules.iter().find(|rule| rule.id == *id);
        let heading = rule.map_or(id.clone(), |rule| format!("{id} ({}): {}", rule.level, rule.title));
        let statement = rule.map(Rule::statement).unwrap_or_default();
        let statement = statement.lines().map(|line| paint(FAINT, visible(line)));
        text += &section("rule", [visible(heading)].into_iter().chain(statement));
    }
    text += &section("uses", (!result.uses.is_empty()).then(|| visible(result.uses.join(" "))));
    text + &evidence(result) + &section("rerun", result.rerun.iter().map(visible))
}

/// The program and what became of it.
pub fn evidence(result: &CaseResult) -> String {
    let mut text = section("program", numbered(&result.program)) + &section("given", result.given.iter().map(visible));
    let Some(failure) = &result.failure else { return text };
    text += &section("problem", failure.problems.iter().map(|problem| paint(STRONG, visible(problem))));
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

pub fn numbered(program: &str) -> Vec<String> {
    let total = program.lines().count();
    let width = total.to_string().len();
    let number =
        |(line, number): (&str, usize)| format!("{} {}", paint(FAINT, format!("{number:width$} |")), visible(line));
    let mut lines: Vec<String> = program.lines().zip(1..).take(PROGRAM_LINES_SHOWN).map(number).collect();
    lines.extend((total > PROGRAM_LINES_SHOWN).then(|| format!("... ({total} lines in all)")));
    lines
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
