//! What a case puts to the test, less its noise.
//!
//! The gate knows no language's grammar. It reads a program as lines of words, quoted parts and symbols, in which `#`
//! starts a comment. A misreading hides only a change that leaves the expectation as it was.

use std::collections::HashSet;

use super::essence;
use super::topic::Topic;
use crate::suite::case::{Case, Setup};

#[derive(PartialEq, Eq, Hash)]
pub struct Test {
    /// Without the number of an error's line, which a comment above would shift. That line is marked instead.
    pub expectation: String,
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
    pub fn of(case: &Case, topic: Topic) -> Self {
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
        if !topic.names {
            blur_variables(&mut lines);
        }
        let source = if topic.spacing { case.setup.source.clone() } else { Vec::new() };
        // An empty line is enough of a program to show the form of its file.
        let inputs = essence::given(&Setup { program: "\n".to_owned(), source, ..case.setup.clone() });
        Self { expectation: format!("{expectation:?}"), lines, inputs }
    }

    pub fn length(&self) -> usize {
        self.lines.len()
    }

    /// Whether this expects just what `old` does, and only adds lines to it, or inputs where it had none.
    pub fn pads(&self, old: &Self) -> bool {
        let mut lines = self.lines.iter();
        self.expectation == old.expectation
            && (self.inputs == old.inputs || old.inputs == Setup::of_program("\n"))
            && !old.lines.is_empty()
            && old.lines.iter().all(|wanted| lines.any(|line| line == wanted))
    }
}

/// Gives all variables one name. A variable is a word before a lone `=`, or one that stands both bare and after `$`.
fn blur_variables(lines: &mut [Line]) {
    let (mut assigned, mut bare, mut read) = (HashSet::new(), HashSet::new(), HashSet::new());
    for Line { tokens, .. } in &*lines {
        let tokens: Vec<&str> =
            tokens.iter().map(String::as_str).filter(|token| !token.starts_with(is_blank)).collect();
        for (index, token) in tokens.iter().enumerate() {
            let after = |steps: usize| tokens.get(index + steps).copied();
            assigned.extend((after(1) == Some("=") && after(2) != Some("=")).then(|| (*token).to_owned()));
            bare.extend((index == 0 || tokens[index - 1] != "$").then(|| (*token).to_owned()));
        }
        read.extend(tokens.join(" ").split('$').skip(1).filter_map(|rest| {
            rest.trim_start_matches([' ', '{']).split(|it| !is_in_word(it)).next().map(str::to_owned)
        }));
    }
    let is_variable = |word: &str| {
        word.starts_with(|first: char| first.is_alphabetic() || first == '_')
            && (assigned.contains(word) || (bare.contains(word) && read.contains(word)))
    };
    for token in lines.iter_mut().flat_map(|line| &mut line.tokens) {
        // Within quotes, a word is a variable only after `$`.
        let blur = |(index, piece): (usize, &str)| {
            let name = piece.strip_prefix('{').unwrap_or(piece);
            let rest = name.trim_start_matches(is_in_word);
            let is_blurred = (index > 0 || name == piece) && is_variable(&name[..name.len() - rest.len()]);
            if is_blurred { format!("{}_{rest}", &piece[..piece.len() - name.len()]) } else { piece.to_owned() }
        };
        *token = token.split('$').enumerate().map(blur).collect::<Vec<_>>().join("$");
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
