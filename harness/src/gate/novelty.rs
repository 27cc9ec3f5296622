//! Whether a changed rule's cases test anything new, or differ only by noise.
//!
//! The gate knows no language's grammar. It reads a program as lines of words, quoted parts and symbols, in which `#`
//! starts a comment. A misreading hides only a change that leaves the expectation as it was.

use std::collections::{HashMap, HashSet};

use super::coverage::CasesByRule;
use super::essence;
use crate::suite::Suite;
use crate::suite::case::{Case, Setup};
use crate::suite::rule::Rule;

const COMMENT_WORDS: &str = "#, comment, comments, commented";
const SPACING_WORDS: &str = "whitespace, space, spaces, spacing, blank, blanks, tab, tabs, indent, indents, indented, \
    indentation, empty line, empty lines, line ending, line endings, newline, crlf, cr, bom, byte order";

/// The cases of a suite before a change and after it.
pub struct Novelty<'s> {
    suites: [&'s Suite; 2],
    cases: [CasesByRule<'s>; 2],
    /// Every test of either suite, worked out when a rule first has this topic.
    tests: HashMap<Topic, [HashSet<Test>; 2]>,
}

impl<'s> Novelty<'s> {
    pub fn new(old: &'s Suite, new: &'s Suite) -> Self {
        Self { suites: [old, new], cases: [old, new].map(CasesByRule::of), tests: HashMap::new() }
    }

    /// Whether the rule has gained a test that the suite lacked under any name or rule, or lost one for good.
    pub fn backs(&mut self, old: &Rule, new: &Rule) -> bool {
        let topic = Topic::of(old, new);
        let all = |suite: &Suite| suite.cases.iter().map(|case| Test::of(case, topic)).collect();
        let [all_before, all_after] = self.tests.entry(topic).or_insert_with(|| self.suites.map(all));
        let own = |cases: &CasesByRule| cases.get(&new.id).iter().map(|case| Test::of(case, topic)).collect::<Vec<_>>();
        let [before, after] = self.cases.each_ref().map(own);
        // Where the topic is how a program is laid out, an added line that changes nothing may be the very point.
        let pads = |new: &Test, old: &Test| topic == Topic::default() && new.pads(old);
        after.iter().any(|new| !all_before.contains(new) && !before.iter().any(|old| pads(new, old)))
            || before.iter().any(|old| !all_after.contains(old) && !after.iter().any(|new| pads(new, old)))
    }
}

/// What a change to a rule is about, of the things that are otherwise noise.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Topic {
    comments: bool,
    spacing: bool,
}

impl Topic {
    /// Goes by the id, the title and the sentences that changed, since many rules mention whitespace in passing.
    fn of(old: &Rule, new: &Rule) -> Self {
        let [before, after] = [old, new].map(sentences);
        let mut texts = [&new.id, &old.title, &new.title].map(|text| words(text)).to_vec();
        texts.extend(before.symmetric_difference(&after).cloned());
        let mentions = |list: &str| list.split(", ").any(|word| texts.iter().any(|text| text.contains(&words(word))));
        Self { comments: mentions(COMMENT_WORDS), spacing: mentions(SPACING_WORDS) }
    }
}

fn sentences(rule: &Rule) -> HashSet<String> {
    // The `#` of a deeper heading is not one that the rule speaks of.
    let statement = rule.statement().lines().map(|line| line.trim_start_matches('#')).collect::<Vec<_>>().join(" ");
    statement.split(". ").map(words).collect()
}

/// In lower case, with one space on each side of every word.
fn words(text: &str) -> String {
    let text = text.to_lowercase();
    let words = text.split(|it: char| !it.is_alphanumeric() && it != '#').filter(|word| !word.is_empty());
    format!(" {} ", words.collect::<Vec<_>>().join(" "))
}

/// What a case puts to the test.
#[derive(PartialEq, Eq, Hash)]
struct Test {
    /// Without the number of an error's line, which a comment above would shift. That line is marked instead.
    expectation: String,
    lines: Vec<Line>,
    /// All but the program.
    inputs: Setup,
}

#[derive(PartialEq, Eq, Hash)]
struct Line {
    /// How many indentations it stands in.
    depth: usize,
    tokens: Vec<String>,
    has_error: bool,
}

impl Test {
    fn of(case: &Case, topic: Topic) -> Self {
        let mut expectation = essence::expected(case);
        let error_line = expectation.error.as_mut().map(|error| std::mem::take(&mut error.line));
        let (mut lines, mut indents) = (Vec::new(), Vec::new());
        for (text, number) in case.setup.program.lines().zip(1..) {
            let (tokens, has_error) = (tokens(text, topic), error_line == Some(number));
            if tokens.is_empty() && !has_error && !(topic.spacing && text.is_empty()) {
                continue;
            }
            let indent = text.len() - text.trim_start_matches(is_blank).len();
            indents.truncate(indents.partition_point(|outer| *outer < indent));
            indents.push(indent);
            lines.push(Line { depth: indents.len(), tokens, has_error });
        }
        let source = if topic.spacing { case.setup.source.clone() } else { Vec::new() };
        // An empty line is enough of a program to show the form of its file.
        let inputs = essence::given(&Setup { program: "\n".to_owned(), source, ..case.setup.clone() });
        Self { expectation: format!("{expectation:?}"), lines, inputs }
    }

    /// Whether this expects just what `old` does, and only adds lines to it, or inputs where it had none.
    fn pads(&self, old: &Self) -> bool {
        let mut lines = self.lines.iter();
        self.expectation == old.expectation
            && (self.inputs == old.inputs || old.inputs == Setup::of_program("\n"))
            && !old.lines.is_empty()
            && old.lines.iter().all(|wanted| lines.any(|line| line == wanted))
    }
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t')
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Blanks and the comment are among them only if they are the topic.
fn tokens(line: &str, topic: Topic) -> Vec<String> {
    let (mut tokens, mut rest) = (Vec::new(), line);
    while let Some(first) = rest.chars().next() {
        let before = &line[..line.len() - rest.len()];
        let run = |belongs: fn(char) -> bool| rest.len() - rest.trim_start_matches(belongs).len();
        if rest.trim_start_matches(is_blank).starts_with('#') && !(first == '#' && before.ends_with('$')) {
            let gap = if topic.spacing { 0 } else { run(is_blank).saturating_sub(1) };
            let comment = if topic.spacing { rest } else { rest.trim_end_matches(is_blank) };
            tokens.extend(topic.comments.then(|| comment[gap..].to_owned()));
            break;
        }
        let length = match first {
            // An apostrophe within a word opens nothing, nor does an escaped quote.
            '"' | '\'' if !before.ends_with(|last| is_in_word(last) || last == '\\') => {
                quoted(rest, first).unwrap_or(1)
            }
            _ => run(is_blank).max(run(is_in_word)).max(first.len_utf8()),
        };
        tokens.extend((topic.spacing || !is_blank(first)).then(|| rest[..length].to_owned()));
        rest = &rest[length..];
    }
    tokens
}

/// The length of the quoted part that `text` starts with, if it is closed.
fn quoted(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (offset, character) if character == quote => return Some(offset + 1),
            _ => {}
        }
    }
}
