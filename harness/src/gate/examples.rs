//! The specification's examples, and whether they show what the reference does.

use anyhow::Result;
use bstr::ByteSlice;
use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};

use super::page::Page;
use crate::checking::{Checker, Manner};
use crate::results::Status;
use crate::running::{Ending, Outcome};
use crate::suite::case::{Expectation, Output, Setup};
use crate::suite::problem::Problem;
use crate::verdict::diff::excerpt;
use crate::verdict::judge;

/// The blocks that may follow a program, in their order.
const PARTS: [&str; 3] = ["input", "output", "error"];

pub struct Example<'s> {
    path: &'s str,
    program: Block,
    input: Option<Block>,
    output: Option<Block>,
    error: Option<Block>,
}

/// A fenced block, with the line of its opening fence.
struct Block {
    language: String,
    text: String,
    line: usize,
}

/// The examples of a page that can be run. Whatever is only part of one is a problem.
pub fn read<'s>(page: &Page<'s>, extension: &str, problems: &mut Vec<Problem>) -> Vec<Example<'s>> {
    let mut examples = Vec::new();
    let mut report =
        |line, message: String, remedy: &str| problems.push(Problem::new(page.path, line, message, remedy));
    for section in blocks_by_section(page) {
        let mut blocks = section.into_iter().peekable();
        while let Some(block) = blocks.next() {
            if block.language == extension.to_lowercase() {
                let [input, output, error] = PARTS.map(|language| blocks.next_if(|block| block.language == language));
                if output.is_none() && error.is_none() {
                    let remedy = "follow it with an `output` or `error` block, or mark a fragment as `text`";
                    report(block.line, "the example does not show what it prints".to_owned(), remedy);
                } else if let Some(error) = error.as_ref().filter(|error| error.text.lines().count() != 1) {
                    let remedy = "show the first line of the report, and only that";
                    report(error.line, "the `error` block is not one line".to_owned(), remedy);
                } else {
                    examples.push(Example { path: page.path, program: block, input, output, error });
                }
            } else if is_slip_for(&block.language, extension) {
                let remedy = format!("write `{extension}`, or mark a fragment as `text`");
                report(block.line, format!("the `{}` block is not run", block.language), &remedy);
            } else if is_like_a_part(&block.language) {
                let remedy =
                    format!("under one heading, put the blocks in the order `{extension}`, `input`, `output`, `error`");
                report(block.line, format!("the `{}` block belongs to no example", block.language), &remedy);
            }
        }
    }
    examples
}

/// `bash` is no slip for `dash`, and a short extension is near too many languages.
fn is_slip_for(language: &str, extension: &str) -> bool {
    let is_near = strsim::osa_distance(language, extension) == 1;
    is_near && extension.len() > 3 && language.chars().next() == extension.chars().next()
}

/// Whether it is what follows a program, or a slip for that.
fn is_like_a_part(language: &str) -> bool {
    let is_like = |part: &&str| language.starts_with(part) || strsim::osa_distance(language, part) <= 1;
    PARTS.iter().chain(&["stdin", "stdout", "stderr"]).any(is_like) || ["out", "err"].contains(&language)
}

/// Whether a fence with this text after it opens an example's program, or one of its other blocks.
pub fn is_of_an_example(info: &str, extension: &str) -> bool {
    let language = language(info);
    language == extension.to_lowercase() || PARTS.contains(&&*language)
}

/// From the text after an opening fence.
pub fn language(info: &str) -> String {
    info.trim_start().split([' ', '\t', ',', '{']).next().unwrap_or_default().to_lowercase()
}

fn blocks_by_section(page: &Page) -> Vec<Vec<Block>> {
    let (mut sections, mut section, mut open) = (Vec::new(), Vec::new(), None);
    for (event, range) in page.events() {
        match (event, &mut open) {
            (Event::Start(Tag::Heading { .. }), _) => sections.push(std::mem::take(&mut section)),
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                open = Some(Block { language: language(&info), text: String::new(), line: page.line_at(range.start) });
            }
            (Event::Text(text), Some(block)) => block.text.push_str(&text),
            (Event::End(TagEnd::CodeBlock), _) => section.extend(open.take()),
            _ => {}
        }
    }
    sections.push(section);
    sections
}

fn text_of(block: &Option<Block>) -> &str {
    block.as_ref().map_or("", |block| &block.text)
}

impl Example<'_> {
    /// An example is a case whose blocks say less than keys do, so a failure is a problem only where they are gainsaid.
    pub fn problems(&self, checker: &Checker) -> Result<Vec<Problem>> {
        let setup = Setup { stdin: text_of(&self.input).to_owned(), ..Setup::of_program(&self.program.text) };
        let expected = Expectation::of_output(Output::Exact(text_of(&self.output).to_owned()));
        let verdict = checker.check(&setup, &expected, Manner::default())?;
        let outcome = &verdict.outcome;
        let who = if checker.implementation().is_default { "the reference" } else { "the implementation" };
        let faults = match outcome.ending {
            // A program may choose any status, but one that reports an error has not.
            Ending::Exit(status) if verdict.status != Status::Crash || self.error.is_none() => self
                .wrong_output(&outcome.stdout, who)
                .into_iter()
                .chain(self.wrong_error(outcome, status, who))
                .collect(),
            _ => vec![(self.program.line, format!("the example did not finish: {}", outcome.ending))],
        };
        let remedy = format!("work out from the rules which is right, then mend the example or {who}");
        Ok(faults.into_iter().map(|(line, message)| Problem::new(self.path, line, message, &remedy)).collect())
    }

    /// Compares by lines, since a block cannot show that its last one has no line feed.
    fn wrong_output<'a>(&'a self, stdout: &'a [u8], who: &str) -> Option<(usize, String)> {
        let lines = |bytes: &'a [u8]| -> Vec<&[u8]> {
            bytes.lines_with_terminator().map(|line| line.strip_suffix(b"\n").unwrap_or(line)).collect()
        };
        let (shown, printed) = (lines(text_of(&self.output).as_bytes()), lines(stdout));
        let index = (0..shown.len().max(printed.len())).find(|&index| shown.get(index) != printed.get(index))?;
        let [shown, printed] = [shown, printed].map(|lines| quoted(lines.get(index).copied()));
        let line = self.output.as_ref().map_or(self.program.line, |output| output.line + 1 + index);
        Some((line, format!("the example's output shows {shown} where {who} prints {printed}")))
    }

    fn wrong_error(&self, outcome: &Outcome, status: i32, who: &str) -> Option<(usize, String)> {
        let report = outcome.stderr.lines().next();
        let Some(error) = &self.error else {
            // Neither a status of the program's choosing nor a warning is an error on its own.
            let message = format!("the example shows no error, but {who} reports {}", quoted(report));
            return (status != 0 && report.is_some()).then_some((self.program.line, message));
        };
        let shown = error.text.trim_end_matches('\n');
        let message = format!("the example's error shows `{shown}` where {who} reports {}", quoted(report));
        (!report.is_some_and(|line| is_like(shown, line, outcome))).then_some((error.line + 1, message))
    }
}

/// Matches one line as a case's `stdout-like` would, with `...` for its `[..]`.
fn is_like(shown: &str, line: &[u8], outcome: &Outcome) -> bool {
    let expectation = Expectation::of_output(Output::Like(shown.replace("...", "[..]")));
    judge(&expectation, &Outcome { stdout: line.to_vec(), ending: Ending::Exit(0), ..outcome.clone() }).is_none()
}

fn quoted(line: Option<&[u8]>) -> String {
    match line {
        None => "nothing".to_owned(),
        Some([]) => "an empty line".to_owned(),
        Some(line) => format!("`{}`", excerpt(line).concat()),
    }
}
