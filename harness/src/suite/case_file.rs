//! Reading a case from its file. Whatever is not understood is a problem, never ignored.

use clap::ValueEnum;

use super::case::{Brief, Case, ErrorReport, Exit, Expectation, Lines, Output, Setup, SourceForm, word_for};
use super::problem::Problem;
use super::rule::Level;
use crate::text::nearest;

pub const MARKER: &str = "#--- ";

const KEYS: [&str; 16] = [
    "rule",
    "uses",
    "needs",
    "args",
    "stdin",
    "stdout",
    "stdout-like",
    "stdout-contains",
    "stderr",
    "stderr-like",
    "exit",
    "error",
    "file",
    "dir",
    "source",
    "min-time",
];
const REPEATABLE: [&str; 3] = ["stdout-contains", "file", "dir"];
const BLANKS: [char; 2] = [' ', '\t'];

/// What is wrong, and how to mend it.
type Fault = (String, String);

fn fault<T>(message: impl Into<String>, remedy: impl Into<String>) -> Result<T, Fault> {
    Err((message.into(), remedy.into()))
}

/// The case's level is left as clarified: only the suite knows its rules.
pub fn parse(name: &str, path: &str, text: &str) -> Result<Case, Vec<Problem>> {
    let problem = |line, (message, remedy): Fault| Problem::new(path, line, message, remedy);
    let lines: Vec<&str> = text.split_terminator('\n').collect();
    let marker = find_marker(name, &lines).map_err(|(line, fault)| vec![problem(line, fault)])?;

    let mut draft = Draft::default();
    let mut faults = Vec::new();
    let entries = entries(&lines, marker, &mut faults);
    for (index, entry) in entries.iter().enumerate() {
        let outcome = if !REPEATABLE.contains(&entry.key) && entries[..index].iter().any(|other| other.key == entry.key)
        {
            fault(format!("`{}` is given twice", entry.key), "merge the two")
        } else {
            draft.add(entry)
        };
        faults.extend(outcome.err().map(|fault| (entry.line, fault)));
    }
    if draft.rules.is_empty() && faults.is_empty() {
        faults.push((
            marker + 1,
            ("the case cites no rule".into(), "add `# rule: ID` for the rule that it tests".into()),
        ));
    }
    if !faults.is_empty() {
        return Err(faults.into_iter().map(|(line, fault)| problem(line, fault)).collect());
    }
    let setup = &draft.setup;
    let mut given = Vec::new();
    given.extend((!setup.stdin.is_empty()).then(|| format!("stdin: {:?}", setup.stdin)));
    given.extend((!setup.args.is_empty()).then(|| format!("args: {:?}", setup.args)));
    given.extend(setup.source.iter().map(|form| format!("source: {}", word_for(form))));
    given.extend(setup.dirs.iter().map(|path| format!("dir: {path}")));
    given.extend(setup.files.iter().map(|path| format!("file: {path}")));
    let program: String = lines[..marker].iter().flat_map(|line| [line, "\n"]).collect();
    Ok(Case {
        brief: Brief { program: program.clone(), given },
        name: name.to_owned(),
        path: path.to_owned(),
        description: lines[marker][MARKER.len()..].trim().to_owned(),
        rules: draft.rules,
        uses: draft.uses,
        level: Level::Clarified,
        setup: Setup { program, ..draft.setup },
        expectation: Expectation {
            stdout: draft.stdout.unwrap_or(Output::Exact(String::new())),
            stderr: draft.stderr,
            exit: draft.exit.unwrap_or(if draft.error.is_some() { Exit::Nonzero } else { Exit::Code(0) }),
            error: draft.error,
            min_milliseconds: draft.min_milliseconds,
        },
        lines: Lines { marker: marker + 1, ..draft.lines },
    })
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

/// A `# key: value` line and the `# |` lines under it.
struct Entry<'a> {
    line: usize,
    key: &'a str,
    value: &'a str,
    block: String,
}

fn entries<'a>(lines: &[&'a str], marker: usize, faults: &mut Vec<(usize, Fault)>) -> Vec<Entry<'a>> {
    let mut entries: Vec<Entry> = Vec::new();
    for (text, line) in lines.iter().zip(1..).skip(marker + 1) {
        // Editors add and strip trailing blanks, so they never count; a JSON string can hold them.
        let text = text.trim_end_matches(BLANKS);
        if let Some(content) = text.strip_prefix("# | ").or((text == "# |").then_some("")) {
            match entries.last_mut() {
                Some(entry) if entry.value.is_empty() => entry.block.extend([content, "\n"]),
                _ => faults.push((
                    line,
                    ("a misplaced `# |` line".into(), "put it under a bare key such as `# stdout:`".into()),
                )),
            }
        } else if let Some((key, value)) = text.strip_prefix("# ").and_then(|rest| rest.split_once(':')) {
            entries.push(Entry { line, key, value: value.trim_start_matches(BLANKS), block: String::new() });
        } else if !text.is_empty() {
            let remedy = "after `#--- `, write only `# key: value` and `# | text` lines";
            faults.push((line, (format!("cannot read `{text}`"), remedy.into())));
        }
    }
    entries
}

#[derive(Default)]
struct Draft {
    rules: Vec<String>,
    uses: Vec<String>,
    setup: Setup,
    stdout: Option<Output>,
    stderr: Option<Output>,
    exit: Option<Exit>,
    error: Option<ErrorReport>,
    min_milliseconds: u64,
    lines: Lines,
}

impl Draft {
    fn add(&mut self, entry: &Entry) -> Result<(), Fault> {
        match entry.key {
            "rule" => (self.rules, self.lines.rule) = (entry.words()?, entry.line),
            "uses" => (self.uses, self.lines.uses) = (entry.words()?, entry.line),
            "needs" => self.setup.needs = entry.choices()?,
            "source" => self.setup.source = entry.choices()?,
            "args" => self.setup.args = entry.arguments()?,
            "stdin" => self.setup.stdin = entry.text()?,
            "file" => self.setup.files.push(entry.path()?),
            "dir" => self.setup.dirs.push(entry.path()?),
            "stdout" => expect(&mut self.stdout, Output::Exact(entry.text()?))?,
            "stdout-like" => expect(&mut self.stdout, Output::Like(entry.text()?))?,
            "stdout-contains" => expect(&mut self.stdout, Output::Contains(vec![entry.phrase()?]))?,
            "stderr" => expect(&mut self.stderr, Output::Exact(entry.text()?))?,
            "stderr-like" => expect(&mut self.stderr, Output::Like(entry.text()?))?,
            "exit" if entry.value == "nonzero" => self.exit = Some(Exit::Nonzero),
            "exit" => self.exit = Some(Exit::Code(entry.number("a status from 0 to 255, or `nonzero`")?)),
            "error" => self.error = Some(entry.error_report()?),
            "min-time" => self.min_milliseconds = entry.number("a whole number of milliseconds")?,
            key => {
                let near = nearest(key, KEYS).unwrap_or_default();
                return fault(format!("unknown key `{key}`"), format!("did you mean `{near}`?"));
            }
        }
        self.check_consistency(entry.key)
    }

    fn check_consistency(&self, key: &str) -> Result<(), Fault> {
        let Setup { source, files, dirs, .. } = &self.setup;
        let is_also_a_folder = |file: &String| {
            dirs.contains(file) || files.iter().chain(dirs).any(|path| path.starts_with(&format!("{file}/")))
        };
        match key {
            "exit" | "error" if self.error.is_some() && self.exit == Some(Exit::Code(0)) => {
                fault("an `error` cannot have `exit: 0`", "remove one of the two")
            }
            "source" if source.contains(&SourceForm::Cr) && source.contains(&SourceForm::Crlf) => {
                fault("`cr` and `crlf` exclude each other", "keep one")
            }
            "file" | "dir" if files.iter().any(is_also_a_folder) => {
                fault("a path is both a file and a folder", "rename one")
            }
            _ => Ok(()),
        }
    }
}

fn expect(stream: &mut Option<Output>, output: Output) -> Result<(), Fault> {
    match (stream.as_mut(), output) {
        (None, output) => *stream = Some(output),
        (Some(Output::Contains(texts)), Output::Contains(more)) => texts.extend(more),
        _ => return fault("the stream already has another kind of expectation", "keep one kind"),
    }
    Ok(())
}

impl Entry<'_> {
    fn malformed<T>(&self, wanted: &str) -> Result<T, Fault> {
        match self.value {
            "" => fault(format!("`{}` has no value", self.key), format!("write {wanted}")),
            value => fault(format!("`{}` cannot be `{value}`", self.key), format!("write {wanted}")),
        }
    }

    fn words(&self) -> Result<Vec<String>, Fault> {
        if self.value.is_empty() {
            return self.malformed("one or more words on this line, separated by spaces");
        }
        Ok(self.value.split_ascii_whitespace().map(str::to_owned).collect())
    }

    fn choices<T: ValueEnum + Ord>(&self) -> Result<Vec<T>, Fault> {
        let known = || T::value_variants().iter().map(word_for).collect::<Vec<_>>().join(" ");
        let choose = |word: &String| {
            T::from_str(word, false)
                .or_else(|_| fault(format!("unknown word `{word}`"), format!("choose from: {}", known())))
        };
        let mut choices = self.words()?.iter().map(choose).collect::<Result<Vec<T>, _>>()?;
        choices.sort();
        choices.dedup();
        Ok(choices)
    }

    fn number<T: std::str::FromStr>(&self, wanted: &str) -> Result<T, Fault> {
        self.value.parse().or_else(|_| self.malformed(wanted))
    }

    fn arguments(&self) -> Result<Vec<String>, Fault> {
        match serde_json::from_str::<Vec<String>>(self.value) {
            Ok(arguments) if !arguments.iter().any(|argument| argument.contains('\0')) => Ok(arguments),
            _ => self.malformed(r#"a JSON array of strings without NUL, such as ["a", "b c"]"#),
        }
    }

    /// A block or a JSON string.
    fn text(&self) -> Result<String, Fault> {
        if self.value.is_empty() {
            return Ok(self.block.clone());
        }
        serde_json::from_str(self.value).or_else(|_| self.malformed("one JSON string here, or `# | ` lines below"))
    }

    /// As `text`, or plain text on the key's line. Never empty.
    fn phrase(&self) -> Result<String, Fault> {
        let phrase =
            if self.value.is_empty() || self.value.starts_with('"') { self.text()? } else { self.value.to_owned() };
        if phrase.is_empty() { self.malformed("some text") } else { Ok(phrase) }
    }

    fn path(&self) -> Result<String, Fault> {
        let path = self.phrase()?;
        let steps: Vec<&str> = path.split('/').filter(|step| !matches!(*step, "" | ".")).collect();
        if self.value.is_empty()
            || path.starts_with('/')
            || path.contains('\0')
            || steps.is_empty()
            || steps.contains(&"..")
        {
            return self.malformed("a relative path that stays inside the working directory");
        }
        Ok(steps.join("/"))
    }

    fn error_report(&self) -> Result<ErrorReport, Fault> {
        let (place, message) = match self.value.split_once(": ") {
            Some((place, message)) => (place, Some(message.to_owned())),
            None => (self.value, None),
        };
        match place.strip_prefix("line ").and_then(|number| number.parse().ok()) {
            Some(line @ 1..) => Ok(ErrorReport { line, message }),
            _ => self.malformed("`line N` or `line N: MESSAGE`"),
        }
    }
}
