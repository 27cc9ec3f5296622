//! What each key means, and which keys exclude each other.

use std::collections::{HashMap, HashSet};

use super::entry::Entry;
use super::repeats::Repeats;
use super::{Fault, fault};
use crate::suite::case::{ErrorReport, Exit, Home, Lines, Need, Output, Setup, SourceForm, Turn};
use crate::suite::manifest;
use crate::text::nearest;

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
const FORMAT_2_KEYS: [&str; 7] = ["await", "send", "link", "home", "start", "env", "repeat"];
const FORMAT_3_KEYS: [&str; 1] = ["stderr-matches"];
const KEYS_BY_FORMAT: [&[&str]; manifest::FORMAT as usize] = [&KEYS, &FORMAT_2_KEYS, &FORMAT_3_KEYS];
const REPEATABLE: [&str; 8] = ["stdout-contains", "env", "file", "dir", "await", "send", "link", "repeat"];

#[derive(Default)]
pub struct Draft {
    pub rules: Vec<String>,
    pub uses: Vec<String>,
    pub setup: Setup,
    pub stdout: Option<Output>,
    pub stderr: Option<Output>,
    pub exit: Option<Exit>,
    pub error: Option<ErrorReport>,
    pub min_milliseconds: u64,
    pub lines: Lines,
    pub repeats: Repeats,
    keys: HashSet<String>,
    /// What each path is, with the folders above it.
    tree: HashMap<String, &'static str>,
}

impl Draft {
    pub fn add(&mut self, entry: &Entry, format: u32) -> Result<(), Fault> {
        let key = entry.key;
        if !self.keys.insert(key.to_owned()) && !REPEATABLE.contains(&key) {
            return fault(format!("`{key}` is given twice"), "merge the two");
        }
        if let Some((_, since)) = KEYS_BY_FORMAT.iter().zip(1..).skip(format as usize).find(|it| it.0.contains(&key)) {
            let remedy = format!("write `format = {since}` in {}", manifest::PATH);
            return fault(format!("`{key}` is a key of format {since}"), remedy);
        }
        self.read(entry)?;
        self.setup.needs.extend(implied_needs(key));
        self.check_consistency(key)
    }

    fn read(&mut self, entry: &Entry) -> Result<(), Fault> {
        let Self { setup, repeats, tree, .. } = self;
        let mut text = || repeats.expand(&entry.text()?);
        match entry.key {
            "rule" => (self.rules, self.lines.rule) = (entry.words()?, entry.line),
            "uses" => (self.uses, self.lines.uses) = (entry.words()?, entry.line),
            "needs" => setup.needs.extend(entry.choices::<Need>()?),
            "source" => setup.source = entry.choices()?,
            "args" => setup.args = entry.arguments()?,
            "repeat" => repeats.define(entry)?,
            "stdin" => setup.stdin = text()?,
            "await" | "send" => match text()? {
                text if text.is_empty() => return entry.malformed("some text"),
                text if entry.key == "await" => setup.conversation.push(Turn::Await(text)),
                text => setup.conversation.push(Turn::Send(text)),
            },
            "file" | "dir" | "link" => {
                for item in repeats.expand_list(&entry.phrase()?)? {
                    match entry.key {
                        "file" => setup.files.push(plant(tree, entry.path(&item)?, "file")?),
                        "dir" => setup.dirs.push(plant(tree, entry.path(&item)?, "folder")?),
                        _ => {
                            let link = entry.link(&item)?;
                            plant(tree, link.path.clone(), "link")?;
                            setup.links.push(link);
                        }
                    }
                }
            }
            "home" if entry.value == "unset" => setup.home = Some(Home::Unset),
            "home" if entry.value == r#""""# => setup.home = Some(Home::Empty),
            "home" => setup.home = Some(Home::Path(entry.path(&repeats.expand(&entry.phrase()?)?)?)),
            "start" => setup.start = Some(entry.path(&repeats.expand(&entry.phrase()?)?)?),
            "env" => setup.env.extend([entry.variable(&repeats.expand(&entry.phrase()?)?)?]),
            "stdout" => expect(&mut self.stdout, Output::Exact(text()?))?,
            "stdout-like" => expect(&mut self.stdout, Output::Like(text()?))?,
            "stdout-contains" => expect(&mut self.stdout, Output::Contains(vec![repeats.expand(&entry.phrase()?)?]))?,
            "stderr" => expect(&mut self.stderr, Output::Exact(text()?))?,
            "stderr-like" => expect(&mut self.stderr, Output::Like(text()?))?,
            "stderr-matches" => expect(&mut self.stderr, Output::Matches(entry.regular_expression()?))?,
            "exit" if entry.value == "nonzero" => self.exit = Some(Exit::Nonzero),
            "exit" => self.exit = Some(Exit::Code(entry.number("a status from 0 to 255, or `nonzero`")?)),
            "error" => {
                let ErrorReport { line, message } = entry.error_report()?;
                self.error =
                    Some(ErrorReport { line, message: message.map(|text| repeats.expand(&text)).transpose()? });
            }
            "min-time" => self.min_milliseconds = entry.number("a whole number of milliseconds")?,
            key => {
                let near = nearest(key, KEYS_BY_FORMAT.concat()).unwrap_or_default();
                return fault(format!("unknown key `{key}`"), format!("did you mean `{near}`?"));
            }
        }
        Ok(())
    }

    fn check_consistency(&self, key: &str) -> Result<(), Fault> {
        let Setup { source, conversation, .. } = &self.setup;
        match key {
            "exit" | "error" if self.error.is_some() && self.exit == Some(Exit::Code(0)) => {
                fault("an `error` cannot have `exit: 0`", "remove one of the two")
            }
            "source" if source.contains(&SourceForm::Cr) && source.contains(&SourceForm::Crlf) => {
                fault("`cr` and `crlf` exclude each other", "keep one")
            }
            "stdin" | "await" | "send" if self.keys.contains("stdin") && !conversation.is_empty() => {
                fault("`stdin` and a conversation exclude each other", "give all of the input by `send`")
            }
            _ => Ok(()),
        }
    }
}

/// These need not be written, so they cannot be forgotten.
fn implied_needs(key: &str) -> &'static [Need] {
    match key {
        "await" | "send" => &[Need::Stdin, Need::Conversation],
        "link" => &[Need::Fs, Need::Links],
        "env" => &[Need::Environment],
        "start" => &[Need::Fs],
        "home" => &[Need::Fs, Need::Home, Need::OtherHome],
        _ => &[],
    }
}

/// Notes a path and the folders above it, and gives it back unless one of them is something else already.
fn plant(tree: &mut HashMap<String, &'static str>, path: String, kind: &'static str) -> Result<String, Fault> {
    let above = path.rmatch_indices('/').map(|(slash, _)| (&path[..slash], "folder"));
    for (path, kind) in [(&*path, kind)].into_iter().chain(above) {
        match tree.insert(path.to_owned(), kind) {
            None => {}
            Some(known) if known == kind && kind != "link" => break,
            Some(known) => return fault(format!("a path is both a {known} and a {kind}: `{path}`"), "rename one"),
        }
    }
    Ok(path)
}

fn expect(stream: &mut Option<Output>, output: Output) -> Result<(), Fault> {
    match (stream.as_mut(), output) {
        (None, output) => *stream = Some(output),
        (Some(Output::Contains(texts)), Output::Contains(more)) => texts.extend(more),
        _ => return fault("the stream already has another kind of expectation", "keep one kind"),
    }
    Ok(())
}
