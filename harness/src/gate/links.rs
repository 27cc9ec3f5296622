//! Links in the specification, with their anchors. Those to other sites are not followed.

use std::fs;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use pulldown_cmark::{BrokenLink, Event, LinkType, Parser, Tag, TagEnd};

use super::page::{GITHUB, Page};
use crate::suite::Suite;
use crate::suite::problem::Problem;
use crate::text::{self, nearest};

/// `folder` is the suite's, for links that leave it. The built-in suite has none, and those links are then let be.
pub fn problems(suite: &Suite, folder: Option<&Path>, page: &Page) -> Vec<Problem> {
    let mut problems = undefined_labels(page);
    for (event, range) in page.events() {
        let addresses = match &event {
            Event::Start(Tag::Link { link_type: LinkType::Email, .. }) => continue,
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => vec![&**dest_url],
            Event::Html(html) | Event::InlineHtml(html) => attributes(html, ["href", "src"]),
            _ => continue,
        };
        for address in addresses.into_iter().filter(|address| !is_external(address)) {
            if let Err((fault, remedy)) = follow(suite, folder, page, address) {
                problems.push(page.problem(range.start, format!("broken link `{address}`: {fault}"), remedy));
            }
        }
    }
    problems
}

/// `[text][label]` with no `[label]: address`. A lone `[text]` is taken as plain text.
fn undefined_labels(page: &Page) -> Vec<Problem> {
    let mut problems = Vec::new();
    let note = |link: BrokenLink| {
        if link.link_type != LinkType::Shortcut {
            let message = format!("broken link: the label `{}` is not defined", link.reference);
            let remedy = format!("add a line `[{}]: ADDRESS`, or put a backslash before the bracket", link.reference);
            problems.push(page.problem(link.span.start, message, remedy));
        }
        None
    };
    Parser::new_with_broken_link_callback(&page.text, GITHUB, Some(note)).for_each(drop);
    problems
}

fn is_external(address: &str) -> bool {
    address.starts_with("//") || address.split(['/', '#', '?']).next().is_some_and(|start| start.contains(':'))
}

/// Fails with what is wrong and how to mend it.
fn follow(suite: &Suite, folder: Option<&Path>, page: &Page, address: &str) -> Result<(), (&'static str, String)> {
    let (path, anchor) = address.split_once('#').unwrap_or((address, ""));
    let path = path.split('?').next().unwrap_or_default();
    let [path, anchor] = [path, anchor].map(|part| percent_decode_str(part).decode_utf8_lossy());
    let target = if path.is_empty() { page.path.to_owned() } else { resolve(page.path, &path) };

    let missing = || {
        let near = nearest(&target, suite.files.paths()).unwrap_or_default();
        ("there is no such file", format!("link to a file that exists; the nearest in the suite is {near}"))
    };
    let bytes = if matches!(target.split('/').next(), Some("spec" | "conformance")) {
        // The suite's own list is exact about capitals, as GitHub is and some file systems are not.
        let found = suite.files.paths().find(|known| Path::new(known).starts_with(&target)).ok_or_else(missing)?;
        (found == target).then(|| suite.files.0[found].to_vec())
    } else if let Some(folder) = folder {
        let file = on_disk(folder, &target);
        let is_file = file.metadata().map_err(|_| missing())?.is_file();
        (is_file && !anchor.is_empty()).then(|| fs::read(file).ok()).flatten()
    } else {
        None
    };

    let markdown = bytes.filter(|_| target.ends_with(".md") && !anchor.is_empty() && anchor != "top");
    let Some(text) = markdown.and_then(|bytes| text::decode(&bytes).ok()) else { return Ok(()) };
    let anchors = anchors(&text);
    if anchors.iter().any(|known| *known == anchor || *known == anchor.to_lowercase()) {
        return Ok(());
    }
    let remedy = match nearest(&anchor, anchors.iter().map(String::as_str)) {
        Some(near) => format!("link to a heading that exists; the nearest is `#{near}`"),
        None => "drop the anchor, as the page has no headings".to_owned(),
    };
    Err(("the page has no such heading", remedy))
}

/// A link's target from the suite's folder. One that starts with `/` stays so.
fn resolve(page: &str, link: &str) -> String {
    if link.starts_with('/') {
        return link.to_owned();
    }
    let mut steps: Vec<&str> = page.split('/').collect();
    steps.pop();
    for step in link.split('/').filter(|step| !matches!(*step, "" | ".")) {
        if step == ".." && steps.last().is_some_and(|last| *last != "..") {
            steps.pop();
        } else {
            steps.push(step);
        }
    }
    steps.join("/")
}

/// On GitHub a leading `/` is the repository's root.
fn on_disk(folder: &Path, target: &str) -> PathBuf {
    let Some(from_root) = target.strip_prefix('/') else { return folder.join(target) };
    let folder = folder.canonicalize().unwrap_or_default();
    folder.ancestors().find(|above| above.join(".git").exists()).unwrap_or(&folder).join(from_root)
}

/// The anchors that GitHub gives a page.
fn anchors(text: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    let mut heading = String::new();
    for event in Parser::new_ext(text, GITHUB) {
        match event {
            Event::Start(Tag::Heading { .. }) => heading.clear(),
            Event::Text(text) | Event::Code(text) => heading.push_str(&text),
            Event::End(TagEnd::Heading(_)) => {
                let mut slug = heading.to_lowercase().replace(' ', "-");
                slug.retain(|character| character.is_alphanumeric() || matches!(character, '-' | '_'));
                let numbered = (1..).map(|repeat| format!("{slug}-{repeat}"));
                let unused = [slug.clone()].into_iter().chain(numbered).find(|anchor| !anchors.contains(anchor));
                anchors.extend(unused);
            }
            Event::Html(html) | Event::InlineHtml(html) => {
                anchors.extend(attributes(&html, ["id", "name"]).into_iter().map(str::to_owned));
            }
            _ => {}
        }
    }
    anchors
}

/// The quoted values of these attributes in a piece of HTML that is not a comment.
fn attributes<'a>(html: &'a str, names: [&str; 2]) -> Vec<&'a str> {
    let mut values = Vec::new();
    for name in names.iter().filter(|_| !html.starts_with("<!--")) {
        for rest in html.split(&format!(" {name}=")).skip(1) {
            values.extend(['"', '\''].iter().find_map(|&quote| rest.strip_prefix(quote)?.split(quote).next()));
        }
    }
    values
}
