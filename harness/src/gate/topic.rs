//! What a change to a rule is about, of the things that are otherwise noise in a case.

use std::collections::HashSet;

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use crate::suite::rule::{GITHUB, Rule};

const COMMENT_WORDS: &str = "#, comment, comments, commented";
const SPACING_WORDS: &str = "whitespace, space, spaces, spacing, blank, blanks, tab, tabs, indent, indents, indented, \
    indentation, empty line, empty lines, empty program, line ending, line endings, newline, crlf, cr, bom, byte order";
const NAME_WORDS: &str = "name, names, named, identifier, identifiers, keyword, keywords, reserved, letter, letters";

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Topic {
    pub comments: bool,
    pub spacing: bool,
    pub names: bool,
}

impl Topic {
    /// Goes by the id, the title and the sentences that changed, since many rules mention whitespace in passing.
    pub fn of(old: &Rule, new: &Rule) -> Self {
        let [before, after] = [old, new].map(sentences);
        let mut texts = [&new.id, &old.title, &new.title].map(|text| words(text)).to_vec();
        texts.extend(before.symmetric_difference(&after).cloned());
        let mentions = |list: &str| list.split(", ").any(|word| texts.iter().any(|text| text.contains(&words(word))));
        Self { comments: mentions(COMMENT_WORDS), spacing: mentions(SPACING_WORDS), names: mentions(NAME_WORDS) }
    }
}

/// A heading, an item of a list and a row of a table each end one. Examples and a *Why* hold none.
fn sentences(rule: &Rule) -> HashSet<String> {
    let mut prose = String::new();
    for event in Parser::new_ext(&rule.text, GITHUB) {
        match event {
            Event::Text(text) => prose += &text,
            // A sentence does not end inside a code span, and a placeholder there is not its subject.
            Event::Code(code) => prose += &words(&code.replace("NAME", "_")),
            Event::End(TagEnd::CodeBlock) => prose.truncate(prose.rfind('\0').map_or(0, |end| end + 1)),
            Event::End(
                TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableHead | TagEnd::TableRow,
            )
            | Event::Start(Tag::CodeBlock(_) | Tag::Item) => prose.push('\0'),
            _ => prose.push(' '),
        }
    }
    let blocks = prose.split('\0').filter(|block| !block.replace(' ', "").starts_with("Why:"));
    blocks.flat_map(|block| block.split(". ")).map(words).collect()
}

/// In lower case, with one space on each side of every word.
fn words(text: &str) -> String {
    let text = text.to_lowercase();
    let words = text.split(|it: char| !it.is_alphanumeric() && it != '#').filter(|word| !word.is_empty());
    format!(" {} ", words.collect::<Vec<_>>().join(" "))
}
