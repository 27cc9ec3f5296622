//! The anchors that GitHub gives a page.

use std::collections::{BTreeSet, HashMap};

use pulldown_cmark::{Parser, html};
use regex_syntax::is_word_character;

use crate::suite::rule::GITHUB;

/// GitHub makes them from the rendered page, so a heading in HTML has one, and an image's description is no part of it.
pub fn anchors(markdown: &str) -> BTreeSet<String> {
    let mut page = String::new();
    html::push_html(&mut page, Parser::new_ext(markdown, GITHUB));
    let page = without(&page, "<!--", "-->");

    let mut anchors = BTreeSet::new();
    let mut repeats: HashMap<String, usize> = HashMap::new();
    let (mut heading, mut ids) = (None, Vec::new());
    for (tag, text) in page.split('<').filter_map(|piece| piece.split_once('>')) {
        ids.extend(attributes(tag, ["id", "name"]).into_iter().map(str::to_owned));
        match tag.to_ascii_lowercase().as_bytes() {
            [b'h', b'1'..=b'6', ..] => heading = Some(String::new()),
            [b'/', b'h', b'1'..=b'6', ..] if let Some(heading) = heading.take() => {
                let slug = slug(&heading);
                let repeat = repeats.entry(slug.clone()).or_default();
                while !anchors.insert(if *repeat == 0 { slug.clone() } else { format!("{slug}-{repeat}") }) {
                    *repeat += 1;
                }
            }
            _ => {}
        }
        if let Some(heading) = &mut heading {
            // What is still escaped is punctuation.
            *heading += &without(text, "&", ";");
        }
    }
    anchors.extend(ids);
    anchors
}

/// Keeps letters, combining marks, decimal digits, `_` and `-`, but not the joiners within an emoji.
fn slug(heading: &str) -> String {
    let mut slug = heading.to_lowercase().replace(' ', "-");
    slug.retain(|it| it == '-' || (is_word_character(it) && !matches!(it, '\u{200c}' | '\u{200d}')));
    slug
}

/// The text less each part that runs from `start` to `end`.
fn without(text: &str, start: &str, end: &str) -> String {
    let mut pieces = text.split(start);
    let first = pieces.next();
    first.into_iter().chain(pieces.map(|piece| piece.split_once(end).map_or(piece, |(_, after)| after))).collect()
}

/// The quoted values of these attributes in a piece of HTML that is not a comment.
pub fn attributes<'a>(html: &'a str, names: [&str; 2]) -> Vec<&'a str> {
    let mut values = Vec::new();
    for name in names.iter().filter(|_| !html.starts_with("<!--")) {
        for rest in html.split(&format!(" {name}=")).skip(1) {
            values.extend(['"', '\''].iter().find_map(|&quote| rest.strip_prefix(quote)?.split(quote).next()));
        }
    }
    values
}
