//! What a case puts to the test, less its noise.
//!
//! The gate knows no language's grammar. It reads a program as lines of words, quoted parts and symbols, in which `#`
//! starts a comment. A misreading hides only a change that leaves the expectation as it was.

use std::collections::HashSet;

use super::essence;
use super::topic::Topic;
use crate::suite::case::{Case, Setup, Turn};

/// What starts a line that goes on with a name of the author's choosing, in most shells.
const INTRODUCERS: [&str; 4] = ["for", "input", "read", "label"];

pub struct Test {
    /// Without the number of an error's line, which a comment above would shift. That line is marked instead.
    pub expectation: String,
    error_line: Option<usize>,
    lines: Vec<Line>,
    /// Those whose names do not matter.
    variables: HashSet<String>,
    /// All but the program.
    inputs: Setup,
}

struct Line {
    /// How many indentations it stands in.
    depth: usize,
    tokens: Vec<String>,
    has_error: bool,
}

impl Test {
    pub fn of(case: &Case, topic: Topic) -> Self {
        let mut expectation = essence::expected(case);
        // A citation sets this, and is no new test.
        expectation.is_any_report_an_error = false;
        let error_line = expectation.error.as_mut().map(|error| std::mem::take(&mut error.line));
        let (mut lines, mut indents) = (Vec::new(), Vec::<&str>::new());
        for (text, number) in case.setup.program.lines().zip(1..) {
            let (tokens, has_error) = (tokens(text, topic), error_line == Some(number));
            if tokens.is_empty() && !(topic.spacing && text.is_empty()) {
                continue;
            }
            let indent = &text[..text.len() - text.trim_start_matches(is_blank).len()];
            indents.truncate(indents.partition_point(|outer| *outer != indent && indent.starts_with(outer)));
            indents.push(indent);
            lines.push(Line { depth: indents.len(), tokens, has_error });
        }
        let variables = if topic.names { HashSet::new() } else { variables(&lines) };
        let source = if topic.spacing { case.setup.source.clone() } else { Vec::new() };
        // An empty line is enough of a program to show the form of its file.
        let inputs = essence::given(&Setup { program: "\n".to_owned(), source, ..case.setup.clone() });
        Self { expectation: format!("{expectation:?}"), error_line, lines, variables, inputs }
    }

    pub fn length(&self) -> usize {
        self.lines.len()
    }

    /// Without what the case expects.
    pub fn given(case: &Case) -> Self {
        let mut test = Self { expectation: String::new(), error_line: None, ..Self::of(case, Topic::default()) };
        test.inputs.conversation.retain(|turn| !matches!(turn, Turn::Await(_)));
        test
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.length() == other.length() && self.inputs == other.inputs && self.pads(other)
    }

    /// Whether this expects just what `old` does, and only adds lines to it. Their inputs may differ if one has none.
    pub fn pads(&self, old: &Self) -> bool {
        let is_variable = |word: &str| self.variables.contains(word) || old.variables.contains(word);
        let is_renamed = |one: &str, other: &str| is_variable(one) && is_name(other);
        let is_alike = |(one, other): (&String, &String)| {
            one == other
                || is_renamed(one, other)
                || is_renamed(other, one)
                || blurred(one, is_variable) == blurred(other, is_variable)
        };
        // Whoever adds a line may forget to shift the number.
        let is_unshifted = self.error_line == old.error_line;
        let is_like = |one: &Line, other: &Line| {
            (one.depth, one.tokens.len()) == (other.depth, other.tokens.len())
                && (one.has_error == other.has_error || is_unshifted)
                && one.tokens.iter().zip(&other.tokens).all(is_alike)
        };
        let mut lines = self.lines.iter();
        self.expectation == old.expectation
            && (self.inputs == old.inputs || [&self.inputs, &old.inputs].contains(&&Setup::of_program("\n")))
            && old.lines.iter().all(|wanted| lines.any(|line| is_like(line, wanted)))
    }
}

/// Each word before a lone `=` or after an introducer, each that stands both bare and after `$`, and each lone letter.
fn variables(lines: &[Line]) -> HashSet<String> {
    let (mut assigned, mut bare, mut read) = (HashSet::new(), HashSet::new(), HashSet::new());
    for Line { tokens, .. } in lines {
        let tokens: Vec<&str> =
            tokens.iter().map(String::as_str).filter(|token| !token.starts_with(is_blank)).collect();
        for (index, token) in tokens.iter().enumerate() {
            let after = |steps: usize| tokens.get(index + steps).copied();
            assigned.extend((after(1) == Some("=") && after(2) != Some("=")).then(|| (*token).to_owned()));
            assigned.extend(after(1).filter(|_| index == 0 && INTRODUCERS.contains(token)).map(str::to_owned));
            bare.extend((index == 0 || tokens[index - 1] != "$").then(|| (*token).to_owned()));
        }
        read.extend(
            tokens.join(" ").split('$').skip(1).map(|rest| first_word(rest.trim_start_matches([' ', '{'])).to_owned()),
        );
    }
    assigned
        .into_iter()
        .chain(bare.into_iter().filter(|word| word.len() == 1 || read.contains(word)))
        .chain(read.iter().filter(|word| word.len() == 1).cloned())
        .filter(|word| is_name(word))
        .collect()
}

/// The token with `_` for each variable. Within quotes, a word is one only after `$`.
fn blurred(token: &str, is_variable: impl Fn(&str) -> bool) -> String {
    let blur = |(index, piece): (usize, &str)| {
        let name = piece.strip_prefix('{').filter(|_| index > 0).unwrap_or(piece);
        let word = first_word(name);
        match [word, word.split('-').next().unwrap_or(word)].into_iter().find(|word| is_variable(word)) {
            Some(word) => format!("{}_{}", &piece[..piece.len() - name.len()], &name[word.len()..]),
            None => piece.to_owned(),
        }
    };
    token.split('$').enumerate().map(blur).collect::<Vec<_>>().join("$")
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_alphabetic() || first == '_')
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t')
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// One that starts with no digit may have hyphens within it.
fn first_word(text: &str) -> &str {
    let takes_hyphens = text.starts_with(|first: char| is_in_word(first) && !first.is_ascii_digit());
    let rest = text.trim_start_matches(|it| is_in_word(it) || (takes_hyphens && it == '-'));
    text[..text.len() - rest.len()].trim_end_matches('-')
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
            // An escaped quote opens nothing, nor does an apostrophe within a word that another such would close.
            '"' | '\'' if !before.ends_with('\\') => {
                let is_in_words = |end: &usize| before.ends_with(is_in_word) && rest[*end..].starts_with(is_in_word);
                quoted(rest, first).filter(|end| first == '"' || !is_in_words(end)).unwrap_or(1)
            }
            _ => run(is_blank).max(first_word(rest).len()).max(first.len_utf8()),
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
