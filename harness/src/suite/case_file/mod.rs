//! Reading a case from its file. Whatever is not understood is a problem, never ignored.

mod draft;
mod entry;
mod repeats;

use super::case::{Brief, Case, Exit, Expectation, Lines, Need, Output, Setup};
use super::problem::Problem;
use super::rule::Level;
use draft::Draft;
use entry::Entry;

pub const MARKER: &str = "#--- ";

/// What is wrong, and how to mend it.
type Fault = (String, String);

fn fault<T>(message: impl Into<String>, remedy: impl Into<String>) -> Result<T, Fault> {
    Err((message.into(), remedy.into()))
}

/// `format` is the suite's. The case's level is left as clarified: only the suite knows its rules.
pub fn parse(name: &str, path: &str, text: &str, format: u32) -> Result<Case, Vec<Problem>> {
    let problem = |(line, (message, remedy)): (usize, Fault)| Problem::new(path, line, message, remedy);
    let lines: Vec<&str> = text.split_terminator('\n').collect();
    let marker = find_marker(name, &lines).map_err(|fault| vec![problem(fault)])?;
    let written: String = lines[..marker].iter().flat_map(|line| [line, "\n"]).collect();

    let mut draft = Draft::default();
    let mut faults = Vec::new();
    let entries = entry::entries(&lines, marker, &mut faults);
    let (repeats, others): (Vec<&Entry>, Vec<&Entry>) = entries.iter().partition(|entry| entry.key == "repeat");
    for entry in repeats.into_iter().chain(others) {
        faults.extend(draft.add(entry, format).err().map(|fault| (entry.line, fault)));
    }
    let program = draft.repeats.expand(&written).map_err(|fault| faults.push((1, fault))).unwrap_or_default();
    if faults.is_empty() {
        faults.extend(draft.repeats.unused());
    }
    if draft.rules.is_empty() && faults.is_empty() {
        let remedy = "add `# rule: ID` for the rule that it tests";
        faults.push((marker + 1, ("the case cites no rule".into(), remedy.into())));
    }
    if !faults.is_empty() {
        return Err(faults.into_iter().map(problem).collect());
    }
    let mut needs = draft.setup.needs;
    needs.extend(draft.repeats.is_large().then_some(Need::Large));
    needs.sort();
    needs.dedup();
    Ok(Case {
        name: name.to_owned(),
        path: path.to_owned(),
        description: lines[marker][MARKER.len()..].trim().to_owned(),
        rules: draft.rules,
        uses: draft.uses,
        level: Level::Clarified,
        setup: Setup { program, needs, ..draft.setup },
        expectation: Expectation {
            stdout: draft.stdout.unwrap_or(Output::Exact(String::new())),
            stderr: draft.stderr,
            exit: draft.exit.unwrap_or(if draft.error.is_some() { Exit::Nonzero } else { Exit::Code(0) }),
            error: draft.error,
            is_any_report_an_error: false,
            min_milliseconds: draft.min_milliseconds,
        },
        lines: Lines { marker: marker + 1, ..draft.lines },
        brief: Brief { program: written, given: entries.iter().flat_map(given).collect() },
    })
}

/// Whether these lines can stand under a description, and only give the program something.
pub fn check_given(text: &str, format: u32) -> Result<(), Fault> {
    let lines: Vec<&str> = [MARKER].into_iter().chain(text.lines()).collect();
    let (mut draft, mut faults) = (Draft::default(), Vec::new());
    for entry in entry::entries(&lines, 0, &mut faults) {
        draft.add(&entry, format)?;
        if given(&entry).is_empty() && entry.key != "needs" {
            return fault(format!("`{}` gives the program nothing", entry.key), "write it in the draft");
        }
    }
    faults.into_iter().next().map_or(Ok(()), |(_, fault)| Err(fault))
}

/// How reports show an entry, if it gives the program something.
fn given(entry: &Entry) -> Vec<String> {
    let Entry { key, value, .. } = entry;
    let values = match *key {
        "stdin" | "await" | "send" => {
            entry.text().iter().filter(|text| !text.is_empty()).map(|text| format!("{text:?}")).collect()
        }
        "source" => entry.words().unwrap_or_default(),
        "args" | "file" | "dir" | "link" | "home" | "start" | "env" | "repeat" => vec![value.to_string()],
        _ => Vec::new(),
    };
    values.iter().map(|value| format!("{key}: {value}")).collect()
}

/// The index of the line that ends the program.
fn find_marker(name: &str, lines: &[&str]) -> Result<usize, (usize, Fault)> {
    if name.contains(char::is_control) || name.contains(" #") || name.starts_with('#') || name.trim() != name {
        return Err((1, ("a baseline could not hold this case's name".into(), "rename the file".into())));
    }
    let remedy = "after the program, write `#--- ` and a sentence that says what the case shows".to_owned();
    match lines.iter().rposition(|line| line.starts_with(MARKER)) {
        Some(index) if lines[index].trim_end() == MARKER.trim_end() => {
            Err((index + 1, ("the description is empty".into(), remedy)))
        }
        Some(index) => Ok(index),
        None => {
            let near_miss = lines.iter().rposition(|line| line.replace(' ', "").starts_with("#--"));
            Err((
                near_miss.map_or(lines.len().max(1), |index| index + 1),
                ("no line starts with `#--- `".into(), remedy),
            ))
        }
    }
}
