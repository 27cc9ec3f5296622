//! Whether a rule asks for something else, and so may explain a new expectation.

use pulldown_cmark::{BrokenLink, CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::essence::{heading, without_comments};
use super::examples::is_of_an_example;
use crate::suite::rule::{GITHUB, Rule};

/// Marks a block among lines that have no other blank.
const CODE: char = ' ';
/// What may stand above an example, and says nothing.
const LEAD_INS: [&str; 3] = ["example", "examples", "forexample"];

/// A block of code counts only if it is no example and was edited. One that comes, goes or is relabelled only shows.
pub fn differs(old: &Rule, new: &Rule, extension: &str) -> bool {
    let [old, new] = [old, new].map(|rule| Demand::of(rule, extension));
    old.whole != new.whole && (old.prose != new.prose || (old.has_code_beyond(&new) && new.has_code_beyond(&old)))
}

/// A rule without markup or spacing.
struct Demand {
    /// All but the examples, so that words which only move into a *Why* or a block, or out of one, are the same.
    whole: String,
    /// The title and the text, less the *Why*, the blocks and commas.
    prose: String,
    /// Each block, with whether it is of an example.
    code: Vec<(String, bool)>,
}

impl Demand {
    fn of(rule: &Rule, extension: &str) -> Self {
        let markdown = format!("{}\n\n{}", heading(rule), without_comments(&rule.text));
        // A label or a footnote may be defined elsewhere on the page.
        let (options, any_label) = (GITHUB | Options::ENABLE_GFM | Options::ENABLE_OLD_FOOTNOTES, |_: BrokenLink| {
            Some(("".into(), "".into()))
        });
        let (mut lines, mut code, mut open) = (String::new(), Vec::new(), None::<(String, bool)>);
        for event in Parser::new_with_broken_link_callback(&markdown, options, Some(any_label)) {
            match event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    let is_example = matches!(kind, CodeBlockKind::Fenced(info) if is_of_an_example(&info, extension));
                    open = Some((String::new(), is_example));
                }
                Event::End(TagEnd::CodeBlock) => {
                    let block = open.take().unwrap_or_default();
                    lines += &format!("\n{CODE}{}\n", if block.1 { "" } else { &block.0 });
                    code.push(block);
                }
                Event::Text(text) | Event::Code(text) => {
                    open.as_mut().map_or(&mut lines, |(block, _)| block).extend(text.split_whitespace());
                }
                Event::Html(html) => {
                    let texts = html.split('<').map(|piece| piece.split_once('>').map_or(piece, |(_tag, text)| text));
                    lines.extend(texts.flat_map(str::split_whitespace));
                }
                Event::Start(Tag::Paragraph | Tag::Item | Tag::TableCell)
                | Event::End(
                    TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableCell | TagEnd::HtmlBlock,
                ) => lines.push('\n'),
                _ => {}
            }
        }
        let is_why = |line: &str| line.strip_prefix("Why").is_some_and(|rest| rest.starts_with([':', '.', '?']));
        let is_lead_in = |line: &str| LEAD_INS.contains(&line.to_lowercase().trim_end_matches([':', '.', ',']));
        let lines = lines.lines().filter(|line| !is_lead_in(line));
        let whole = lines.clone().map(|line| line.trim_start_matches(CODE)).collect();
        // A *Why* runs to the end of its paragraph, wherever it starts.
        let prose = lines.filter(|line| !is_why(line) && !line.starts_with(CODE));
        let prose = prose.filter_map(|line| line.split("Why:").next()).flat_map(|line| line.split(','));
        Self { whole, prose: prose.collect(), code }
    }

    fn has_code_beyond(&self, other: &Self) -> bool {
        self.code.iter().any(|(block, is_example)| !is_example && other.code.iter().all(|(theirs, _)| theirs != block))
    }
}
