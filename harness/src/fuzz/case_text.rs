//! A program and what it must do, as a case file in which all that is large is stated by `repeat`.

use std::fmt::Display;

use super::oracle::Trial;
use super::render::Source;
use super::repetition::{self, COUNTER};
use crate::suite::case::{Exit, Output};
use crate::suite::case_file::MARKER;
use crate::text::visible;

/// Fewer repetitions are written out.
const LEAST_REPEATED: u32 = 4;
/// Of a stretch of output that is worth a `repeat`, and of the text that it repeats.
const LEAST_FOLDED_BYTES: usize = 120;
const MOST_PERIOD_BYTES: usize = 64;
/// Git takes a file with the one for binary, and readers drop the other.
const UNWRITTEN: [(&str, &str); 2] = [("nul", "\0"), ("bom", "\u{feff}")];

/// The rules go in the description, where they bind nothing: `rule` is for a person to fill in.
pub fn case_text(Trial { program, setup, expectation, .. }: &Trial, likely_rules: &[&str]) -> String {
    let mut repeats = Repeats::default();
    let text = repeats.marked(&Source::of(program).text, program.size);
    let text = repeats.without_unwritten(text);
    let mut keys = stream("stdin", &repeats.marked(&program.input.concat(), program.size));
    if let Output::Exact(stdout) = &expectation.stdout {
        keys.extend(stream("stdout", &repeats.folded(stdout)));
    }
    if let Some(report) = &expectation.error {
        let message = report.message.as_ref().map(|message| format!(": {}", repeats.folded(message)));
        keys.push(format!("error: line {}{}", report.line, message.unwrap_or_default()));
    }
    if let Exit::Code(status @ 1..) = expectation.exit {
        keys.push(format!("exit: {status}"));
    }
    let first = [Some("rule: TODO".to_owned()), list("needs", &setup.needs), list("source", &setup.source)];
    let keys = first.into_iter().flatten().chain(repeats.keys()).chain(keys);
    let keys: String = keys.map(|key| format!("# {key}\n")).collect();
    let hint =
        if likely_rules.is_empty() { String::new() } else { format!(" Likely rules: {}", likely_rules.join(" ")) };
    format!("{text}{MARKER}TODO: say what this shows.{hint}\n{keys}")
}

/// The name, count and text of each.
#[derive(Default)]
struct Repeats(Vec<(String, usize, String)>);

impl Repeats {
    fn keys(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(name, count, unit)| format!("repeat: {name} {count} {}", json(unit)))
    }

    fn stand_in(&mut self, count: usize, unit: &str) -> String {
        let index = self.0.iter().position(|known| (known.1, &*known.2) == (count, unit)).unwrap_or_else(|| {
            let name = if self.0.is_empty() { "many".to_owned() } else { format!("many-{}", self.0.len() + 1) };
            self.0.push((name, count, unit.to_owned()));
            self.0.len() - 1
        });
        // The format takes a line feed that follows for the repetition's own last one.
        format!("<<{}>>{}", self.0[index].0, if unit.ends_with('\n') { "\n" } else { "" })
    }

    fn marked(&mut self, text: &str, size: u32) -> String {
        let stated = if size < LEAST_REPEATED {
            repetition::expand(text, size)
        } else {
            repetition::replace(text, size, |unit, stated| {
                *stated += &self.stand_in(size as usize, &unit.replace(COUNTER, "<<n>>"));
            })
        };
        stated.expect("the oracle has expanded it")
    }

    /// Output has no marks, so its repetitions are searched for.
    fn folded(&mut self, mut text: &str) -> String {
        let mut folded = String::new();
        while let Some(first) = text.chars().next() {
            let run =
                |unit: &str| text.as_bytes().chunks(unit.len()).take_while(|next| *next == unit.as_bytes()).count();
            let mut units = (1..=MOST_PERIOD_BYTES).filter_map(|length| text.get(..length));
            let (unit, count) = match units.find(|unit| run(unit) * unit.len() >= LEAST_FOLDED_BYTES) {
                Some(unit) => (unit, run(unit)),
                None => (&text[..first.len_utf8()], 1),
            };
            folded += &if count == 1 { unit.to_owned() } else { self.stand_in(count, unit) };
            text = &text[unit.len() * count..];
        }
        folded
    }

    fn without_unwritten(&mut self, mut text: String) -> String {
        for (name, character) in UNWRITTEN {
            if text.contains(character) {
                text = text.replace(character, &format!("<<{name}>>"));
                self.0.push((name.to_owned(), 1, character.to_owned()));
            }
        }
        text
    }
}

fn list(key: &str, values: &[impl Display]) -> Option<String> {
    (!values.is_empty())
        .then(|| format!("{key}: {}", values.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")))
}

/// A block if that shows all of the text, and otherwise a JSON string.
fn stream(key: &str, text: &str) -> Vec<String> {
    if text.is_empty() {
        Vec::new()
    } else if text.ends_with('\n') && text.split('\n').all(|line| visible(line) == line) {
        let block = text.lines().map(|line| format!("| {line}").trim_end().to_owned());
        [format!("{key}:")].into_iter().chain(block).collect()
    } else {
        vec![format!("{key}: {}", json(text))]
    }
}

fn json(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\u{feff}', "\\ufeff")
}
