//! What a change means for implementers, core first, for the terminal and as Markdown.

use std::collections::BTreeSet;

use super::comparison::{Change, Comparison, Part};
use super::limits::{self, clipped};
use super::releases;
use crate::report::markdown::escape;
use crate::report::style::{STRONG, paint};
use crate::suite::case::Case;
use crate::suite::declarations::Kind;
use crate::suite::rule::{Level, Rule};
use crate::text::visible;

const NOTHING: &str = "No rule or case has changed.";

pub struct Summary {
    title: String,
    /// By group, and within one, rules before cases.
    entries: Vec<Entry>,
    remarks: Vec<String>,
}

struct Entry {
    group: Group,
    /// Such as `rule added`.
    event: String,
    name: String,
    /// A rule's title or a case's description, then what changed and any declared reason.
    about: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Level(Level),
    Editorial,
}

impl Group {
    fn heading(self) -> &'static str {
        match self {
            Self::Level(Level::Core) => "Core",
            Self::Level(Level::Clarified) => "Clarified",
            Self::Editorial => "Editorial, with nothing to implement",
        }
    }
}

/// What the summary needs of a rule or a case.
trait Subject {
    const NOUN: &str;
    /// The declaration that may come with a change to it.
    const EXCUSE: Kind;
    fn name_and_title(&self) -> (&str, &str);
    fn level(&self) -> Level;
    /// The rules that may explain a change since `_old`, other than those that it was written for.
    fn indirect_rules(&self, _old: &Self) -> Vec<&str> {
        Vec::new()
    }
}

impl Subject for Rule {
    const NOUN: &str = "rule";
    const EXCUSE: Kind = Kind::Editorial;

    fn name_and_title(&self) -> (&str, &str) {
        (&self.id, &self.title)
    }

    fn level(&self) -> Level {
        self.level
    }
}

impl Subject for Case {
    const NOUN: &str = "case";
    const EXCUSE: Kind = Kind::Corrected;

    fn name_and_title(&self) -> (&str, &str) {
        (&self.name, &self.description)
    }

    fn indirect_rules(&self, old: &Self) -> Vec<&str> {
        self.cited().filter(|id| old.rules.iter().all(|own| own != id)).collect()
    }

    fn level(&self) -> Level {
        self.level
    }
}

impl Entry {
    fn new<T: Subject>(comparison: &Comparison, change: &Change<T>) -> Self {
        let (name, title) = change.subject().name_and_title();
        let (mut group, mut notes) = (Group::Level(change.subject().level()), Vec::new());
        let (verb, declaration) = match change {
            Change::Added(_) => ("added", comparison.declared(T::EXCUSE, name)),
            Change::Removed(_) => ("removed", comparison.new.declaration(Kind::Retired, name)),
            Change::Changed { old, new, parts } => {
                let declaration = comparison.declared(T::EXCUSE, name);
                if change.touches(Part::Level) {
                    // Something has joined the core or left it.
                    group = Group::Level(Level::Core);
                } else if declaration.is_some_and(|declaration| declaration.kind == Kind::Editorial) {
                    group = Group::Editorial;
                }
                let words: Vec<String> = parts.iter().map(|part| word_for(*part, old.level(), new.level())).collect();
                notes.push(words.join(", "));
                if [Part::Program, Part::Inputs, Part::Expectation].iter().any(|it| parts.contains(it)) {
                    let causes = new.indirect_rules(old).into_iter().filter(|id| comparison.changed_id(id).is_some());
                    notes.extend(causes.map(|id| format!("by way of {id}")));
                }
                ("changed", declaration)
            }
        };
        notes.extend(declaration.map(|declaration| format!("{}: {}", declaration.kind, declaration.reason)));
        let about = if notes.is_empty() { title.to_owned() } else { format!("{title} ({})", notes.join("; ")) };
        Self { group, event: format!("{} {verb}", T::NOUN), name: name.to_owned(), about }
    }
}

fn word_for(part: Part, old: Level, new: Level) -> String {
    match part {
        Part::Level => return format!("was {old}, now {new}"),
        Part::Text => "text",
        Part::Program => "program",
        Part::Inputs => "inputs",
        Part::Needs => "needs",
        Part::Rules => "rules",
        Part::Expectation => "expectation",
    }
    .to_owned()
}

impl Summary {
    /// `unread` are the files that were malformed in the earlier suite.
    pub fn new(comparison: &Comparison, since: &str, unread: &BTreeSet<String>) -> Self {
        let rules = comparison.rules.iter().map(|change| Entry::new(comparison, change));
        let cases = comparison.cases.iter().map(|change| Entry::new(comparison, change));
        let mut entries: Vec<Entry> = rules.chain(cases).collect();
        entries.sort_by_key(|entry| entry.group);
        let title = format!("For implementers of {}, since {since}", comparison.new.manifest.name);
        let mut remarks = Vec::from_iter(entries.is_empty().then(|| NOTHING.to_owned()));
        let pages = comparison.other_pages().join(", ");
        remarks.extend((!pages.is_empty()).then(|| format!("Text outside the rules has changed in {pages}.")));
        remarks.extend(comparison.settings());
        let is_outdated = |id: &&str| {
            comparison.changed_id(id).is_some()
                && comparison.new.declaration(Kind::Editorial, id).is_some()
                && comparison.declared(Kind::Editorial, id).is_none()
        };
        remarks.extend(comparison.new.rule_ids().filter(is_outdated).map(|id| {
            format!("Delete the old `editorial` line of {id}, or a comparison with an earlier revision will trust it.")
        }));
        let (abandoned, now) = (releases::abandoned(comparison.old, comparison.new), &comparison.new.manifest.version);
        remarks.extend(abandoned.map(|was| {
            format!("Version {was} was never recorded, so it cannot be pinned now that `version` is {now}.")
        }));
        let altered = releases::altered(comparison.old, comparison.new).into_iter();
        remarks.extend(
            altered.filter(|(name, _)| comparison.case(name).is_none() && comparison.new.case(name).is_some()).map(
                |(name, version)| {
                    format!("{name} asks the same in other words, so a run that pins {version} now leaves it out.")
                },
            ),
        );
        let unread = Vec::from_iter(unread.iter().map(String::as_str)).join(", ");
        remarks.extend((!unread.is_empty()).then(|| {
            format!("Not wholly compared, as they were malformed then: {unread}. Compare with an earlier revision too.")
        }));
        Self { title, entries, remarks }
    }

    fn groups(&self) -> impl Iterator<Item = (&'static str, &[Entry])> {
        self.entries.chunk_by(|left, right| left.group == right.group).map(|group| (group[0].group.heading(), group))
    }

    pub fn terminal(&self) -> String {
        let mut text = format!("{}:\n", visible(&self.title));
        for (heading, entries) in self.groups() {
            text += &format!("  {}\n", paint(STRONG, heading));
            for Entry { event, name, about, .. } in entries {
                text += &format!("    {event:12}  {}: {}\n", visible(name), visible(about));
            }
        }
        text.extend(self.remarks.iter().map(|remark| format!("  {}\n", visible(remark))));
        text + "\n"
    }

    pub fn markdown(&self) -> String {
        let escape = |text: &str| escape(&clipped(text));
        let mut blocks = vec![format!("## {}", escape(&self.title))];
        let row = |entry: &Entry| format!("\n| {} | {} | {} |", entry.event, escape(&entry.name), escape(&entry.about));
        let mut rows = limits::fitting(self.entries.iter().map(row), limits::BYTES_OF_CHANGES).into_iter();
        let rest = limits::rest(self.entries.len() - rows.len(), "more change");
        for (heading, entries) in self.groups() {
            let rows: String = rows.by_ref().take(entries.len()).collect();
            if !rows.is_empty() {
                blocks.push(format!("### {heading}\n\n| Change | Name | About |\n| --- | --- | --- |{rows}"));
            }
        }
        blocks.extend(rest);
        blocks.extend(self.remarks.iter().map(|remark| escape(remark)));
        blocks.join("\n\n")
    }
}
