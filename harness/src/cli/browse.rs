//! `list` and `explain`.

use anyhow::{Result, anyhow, bail};
use clap::Args;

use super::console::print;
use super::selection::{self, need_parser};
use crate::report::style::{STRONG, paint};
use crate::results::Conclusion;
use crate::suite::Suite;
use crate::suite::case::{Case, Need};
use crate::suite::declarations::Kind;
use crate::suite::rule::Rule;
use crate::text::{nearest, visible, visible_lines};

#[derive(Args)]
pub struct ListOptions {
    #[command(flatten)]
    selection: selection::Options,

    /// Leave out the cases that need any of these
    #[arg(long, value_name = "NEED,...", value_delimiter = ',', value_parser = need_parser())]
    without: Vec<Need>,

    /// Add each case's level and description, after tabs
    #[arg(long)]
    long: bool,
}

pub fn list(suite: &Suite, options: &ListOptions) -> Result<Conclusion> {
    let mut cases = options.selection.apply(suite)?.cases;
    cases.retain(|case| !case.setup.needs.iter().any(|need| options.without.contains(need)));
    let line = |case: &&Case| match options.long {
        true => format!("{}\t{}\t{}\n", case.name, case.level, visible(&case.description)),
        false => format!("{}\n", case.name),
    };
    print(&cases.iter().map(line).collect::<String>())?;
    Ok(Conclusion::default())
}

pub fn explain(suite: &Suite, name: &str) -> Result<Conclusion> {
    let is_in_chapter = |rule: &Rule| rule.id.split('.').next() == Some(name);
    let sections = if let Some(rule) = suite.rule(name) {
        let cases = suite.cases.iter().filter(|case| case.rules.contains(&rule.id));
        let line =
            |case: &Case| format!("  {} ({}): {}\n", visible(&case.name), case.level, visible(&case.description));
        vec![describe(rule), format!("{}\n{}", paint(STRONG, "Cases"), cases.map(line).collect::<String>())]
    } else if let Some(case) = suite.case(suite.manifest.name_in(name)) {
        let text = suite.files.text(&case.path).map_err(|problem| anyhow!(problem.message))?;
        let file = format!("{} ({})\n\n{}\n", paint(STRONG, visible(&case.name)), case.level, visible_lines(&text));
        [file].into_iter().chain(case.rules.iter().filter_map(|id| suite.rule(id)).map(describe)).collect()
    } else if let Some(retirement) = suite.declaration(Kind::Retired, suite.manifest.name_in(name)) {
        vec![format!("{} is retired: {}\n", paint(STRONG, visible(&retirement.name)), visible(&retirement.reason))]
    } else if suite.rules.iter().any(is_in_chapter) {
        vec![suite.rules.iter().filter(|rule| is_in_chapter(rule)).map(|rule| heading(rule) + "\n").collect()]
    } else {
        bail!(
            "'{name}' is no rule or case; the nearest match is '{}'",
            nearest(name, suite.names()).unwrap_or_default()
        );
    };
    print(&sections.join("\n"))?;
    Ok(Conclusion::default())
}

fn heading(rule: &Rule) -> String {
    visible(format!("{} ({}): {}", rule.id, rule.level, rule.title))
}

pub fn describe(rule: &Rule) -> String {
    let heading = paint(STRONG, heading(rule));
    format!("{heading}\n{}:{}\n\n{}\n", visible(&rule.path), rule.line, visible_lines(&rule.text))
}
