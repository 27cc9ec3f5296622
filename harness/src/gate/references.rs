//! Rule ids that the specification mentions.

use std::collections::HashSet;

use pulldown_cmark::Event;

use super::page::Page;
use crate::suite::Suite;
use crate::suite::problem::Problem;
use crate::suite::rule::is_id;

/// Endings that mark a file's or a host's name, unless it starts with a chapter's.
const FILE_ENDINGS: &str = "bak c cfg com conf cpp csv dat exe go gz h html ini js json lock log lua org out png py rb \
    rs sh svg tmp toml ts txt xml yaml yml zip";

pub fn problems(suite: &Suite, pages: &[Page]) -> Vec<Problem> {
    let chapters: HashSet<&str> = suite.rule_ids().filter_map(|id| id.split('.').next()).collect();
    let mut problems = Vec::new();
    for (page, (event, range)) in pages.iter().flat_map(|page| page.events().map(move |event| (page, event))) {
        if let Event::Code(code) = event
            && !page.text[range.clone()].starts_with("``")
            && suite.rule(&code).is_none()
            && looks_like_reference(suite, &chapters, &code)
        {
            let near = suite
                .suggest(&code, suite.rule_ids())
                .map(|id| format!(" (the nearest is `{id}`)"))
                .unwrap_or_default();
            let remedy = format!("name a rule that is in spec/{near}, or use double backticks if no rule is meant");
            problems.push(page.problem(range.start, format!("reference to unknown rule `{code}`"), remedy));
        }
    }
    problems
}

fn looks_like_reference(suite: &Suite, chapters: &HashSet<&str>, code: &str) -> bool {
    let (Some((chapter, _)), Some((_, ending))) = (code.split_once('.'), code.rsplit_once('.')) else { return false };
    if ending == "md" || ending == suite.manifest.extension {
        false
    } else if chapters.contains(chapter) {
        is_id(&code.to_lowercase())
    } else {
        let is_word = |part: &str| part.len() > 1 && part.starts_with(|first: char| first.is_ascii_lowercase());
        is_id(code) && code.split('.').all(is_word) && !FILE_ENDINGS.split(' ').any(|known| known == ending)
    }
}
