//! Hints for the mistakes that Dash invites.

use crate::error::{Cause, excerpt};
use crate::source::{self, Line};
use crate::syntax::name::{BUILT_INS, KEYWORDS, is_name, leading_word};
use crate::value::number;
use crate::{Error, ErrorKind, Host, Interpreter};

/// What was defined when the error happened.
#[derive(Default)]
pub struct Names<'a> {
    variables: Vec<&'a str>,
    commands: Vec<&'a str>,
    /// Whether `--external-commands` would run a command. It is not set where that is no advice.
    pub is_program: Option<fn(&str) -> bool>,
}

impl<'a> Names<'a> {
    pub fn of(Interpreter { variables, .. }: &'a Interpreter, host: &'a Host) -> Self {
        let defined = variables.names.iter().enumerate().filter(|(slot, _)| variables.is_defined(*slot));
        let mut commands: Vec<&str> = host.commands.keys().map(String::as_str).collect();
        commands.sort_unstable();
        Self { variables: defined.map(|(_, name)| name.as_str()).collect(), commands, is_program: None }
    }
}

pub fn hint(error: &Error, line: Line, source: &str, names: &Names) -> Option<String> {
    if line.text.contains('\0') {
        return Some(
            "the line holds NUL characters, as UTF-16 without a byte-order mark does; save it as UTF-8".into(),
        );
    }
    match &error.cause {
        Cause::UndefinedVariable(name) => undefined_variable(name, names),
        Cause::UnknownCommand(name) => unknown_command(name, line, names),
        Cause::UnknownLabel(label) => nearest(label, labels(source)),
        Cause::UnexpectedIndent => indentation(line, source).or_else(|| mistyped_header(line, source)),
        Cause::EmptyBody | Cause::UnmatchedDedent => indentation(line, source),
        _ if error.kind() == ErrorKind::Syntax => syntax(&line.text[error.place.offset..], line),
        _ => None,
    }
}

fn undefined_variable(name: &str, names: &Names) -> Option<String> {
    let is_known = |part: &str| number::is_literal(part) || names.variables.contains(&part.trim_start_matches('$'));
    if name.len() > 100 {
        return None;
    }
    if let Some(rest) = name.strip_prefix('-').filter(|rest| is_name(rest)) {
        return Some(format!("'{name}' is one name, as Dash has no unary minus; write '0 - {rest}'"));
    }
    for operator in ["&&", "-"] {
        if name.contains(operator) && name.split(operator).all(is_known) {
            let spaced = name.replace(operator, &format!(" {operator} "));
            return Some(format!("'{name}' is one name; put spaces around the operator: '{spaced}'"));
        }
    }
    nearest(name, names.variables.iter().copied().chain(["true", "false", "null"]))
        .or_else(|| name.contains('-').then(|| format!("'{name}' is one name; to subtract, put spaces around the '-'")))
}

fn unknown_command(name: &str, line: Line, names: &Names) -> Option<String> {
    let rest = line.content()[name.len()..].trim_start();
    if rest.starts_with('=') && !rest.starts_with("==") {
        return Some(format!("to set a variable, start the line with 'var': 'var {} = ...'", excerpt(name)));
    }
    if rest == ":" {
        return Some(format!("to mark a place, write 'label {}'", excerpt(name)));
    }
    if number::is_literal(name) {
        return Some("an expression is no statement; store it with 'var x = ...', then 'echo $x'".into());
    }
    if ["+=", "*=", "/=", "-=", "++"].iter().any(|operator| rest.starts_with(operator)) {
        return Some(format!("to change a variable, set it again: 'var {0} = {0} + 1'", excerpt(name)));
    }
    let known = BUILT_INS.into_iter().chain(KEYWORDS).chain(names.commands.iter().copied());
    foreign_keyword(name).or_else(|| nearest(name, known)).or_else(|| {
        names.is_program?(name).then(|| "to run programs from PATH, start dash-ref with --external-commands".into())
    })
}

fn foreign_keyword(word: &str) -> Option<String> {
    match word {
        "elif" | "elsif" | "elseif" => Some("write 'else if'".into()),
        "fi" | "done" | "then" | "do" => Some(format!("Dash has no '{word}': indentation makes the block")),
        "let" | "set" | "const" | "local" => Some("a variable is set with 'var'".into()),
        "quit" => Some("write 'exit'".into()),
        "and" | "or" | "not" => Some("the logical operators are '&&', '||' and '!'".into()),
        _ => None,
    }
}

fn statement_before<'a>(line: Line, source: &'a str) -> Option<Line<'a>> {
    source::lines(source).take(line.number - 1).filter(|other| other.holds_statement()).last()
}

/// A misspelt header is read as a command, so the error falls on its body.
fn mistyped_header(line: Line, source: &str) -> Option<String> {
    let header = statement_before(line, source)?;
    let word = Some(leading_word(header.content())).filter(|word| !word.is_empty())?;
    let hint = foreign_keyword(word).or_else(|| nearest(word, ["if", "else", "for", "while"].into_iter()))?;
    Some(format!("on line {}, {hint}", header.number))
}

fn labels(source: &str) -> impl Iterator<Item = &str> {
    let after_keyword = source::lines(source).filter_map(|line| line.content().strip_prefix("label"));
    after_keyword.filter(|rest| leading_word(rest).is_empty()).map(|rest| leading_word(rest.trim_start()))
}

fn indentation(line: Line, source: &str) -> Option<String> {
    let after = source::lines(source).skip(line.number).find(|other| other.holds_statement());
    let nearby = [statement_before(line, source), Some(line), after];
    let uses = |blank| nearby.iter().flatten().any(|line| line.indentation().contains(blank));
    if uses('\t') && uses(' ') {
        return Some("these lines mix tabs and spaces, and a tab never equals spaces; indent with one kind".into());
    }
    let after = after?;
    lookalike(after.content().chars().next()?).map(|hint| format!("on line {}, {hint}", after.number))
}

/// A hint from the text at the caret, or failing that from anywhere in the line.
fn syntax(at_caret: &str, line: Line) -> Option<String> {
    let hint = match at_caret.chars().next() {
        Some('=') if line.content().starts_with("var") => None,
        Some('=') => Some("to compare, write '=='"),
        Some('-') => Some("Dash has no unary minus; write '0 - x'"),
        Some(':') if at_caret == line.content() => Some("to mark a place, write 'label NAME'"),
        Some('/') if at_caret == line.content() && at_caret.starts_with("//") => Some("a comment starts with '#'"),
        Some('.') if at_caret.starts_with("..") => Some("a range is written 'for i in 1 to 3'"),
        Some(':' | '{' | '}' | ';') => Some("a statement ends with its line, and indentation makes the block"),
        Some('.') => Some("a number needs digits on both sides of its point"),
        Some(letter) if letter.is_alphabetic() && !letter.is_ascii() => Some("a name's letters must be ASCII"),
        _ => None,
    };
    let lookalike_in = |text: &str| text.chars().find_map(lookalike);
    lookalike_in(at_caret)
        .or(hint.map(str::to_owned))
        .or_else(|| foreign_keyword(leading_word(at_caret)))
        .or_else(|| lookalike_in(line.text))
}

/// Characters that word processors and web pages put in place of plain ones.
fn lookalike(character: char) -> Option<String> {
    let (what, plain) = match character {
        '\u{201c}'..='\u{201e}' | '\u{2018}'..='\u{201a}' => ("a curly quote", "a straight one, \" or '"),
        '\u{a0}' | '\u{202f}' => ("a no-break space", "an ordinary space"),
        '\u{2013}' | '\u{2014}' | '\u{2212}' => ("a typographic dash", "'-'"),
        '\u{200b}' | '\u{feff}' => ("an invisible character", "nothing"),
        _ if character.is_whitespace() && !source::WHITESPACE.contains(&character) => {
            ("an unusual blank", "an ordinary space")
        }
        _ => return None,
    };
    Some(format!("U+{:04X} is {what}; replace it with {plain}", u32::from(character)))
}

fn nearest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    // Comparing costs the product of two lengths, and nobody mistypes a name this long.
    if name.len() > 100 {
        return None;
    }
    let (lower, allowed) = (name.to_ascii_lowercase(), name.len().div_ceil(4).min(name.len() - 1));
    let (distance, best) = candidates
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&lower, &candidate.to_ascii_lowercase()), candidate))
        .min_by_key(|(distance, _)| *distance)?;
    (distance <= allowed).then(|| format!("did you mean '{best}'?"))
}
