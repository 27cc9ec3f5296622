//! Links in the specification, with their anchors. Those to other sites are not followed.

use std::collections::{BTreeSet, HashMap};
use std::fs;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use pulldown_cmark::{BrokenLink, Event, LinkType, Parser, Tag};

use super::anchors::{anchors, attributes};
use super::page::Page;
use crate::suite::Suite;
use crate::suite::problem::Problem;
use crate::suite::rule::GITHUB;
use crate::text;

/// `folder` is the suite's, for links that leave it. The built-in suite has none, and those links are then let be.
pub fn problems(suite: &Suite, folder: Option<&Path>, pages: &[Page]) -> Vec<Problem> {
    let mut targets = Targets { suite, folder, anchors: HashMap::new() };
    let mut problems = Vec::new();
    for page in pages {
        problems.extend(undefined_labels(page));
        for (event, range) in page.events() {
            let addresses = match &event {
                Event::Start(Tag::Link { link_type: LinkType::Email, .. }) => continue,
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => vec![&**dest_url],
                Event::Html(html) | Event::InlineHtml(html) => attributes(html, ["href", "src"]),
                _ => continue,
            };
            for address in addresses.into_iter().filter(|address| !is_external(address)) {
                if let Err((fault, remedy)) = targets.follow(page, address) {
                    problems.push(page.problem(range.start, format!("broken link `{address}`: {fault}"), remedy));
                }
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

/// What links may lead to.
struct Targets<'s> {
    suite: &'s Suite,
    folder: Option<&'s Path>,
    /// Of each page that has been read, or `None` if it cannot be.
    anchors: HashMap<String, Option<BTreeSet<String>>>,
}

impl Targets<'_> {
    /// Fails with what is wrong and how to mend it.
    fn follow(&mut self, page: &Page, address: &str) -> Result<(), (&'static str, String)> {
        let Self { suite, folder, .. } = *self;
        let (path, anchor) = address.split_once('#').unwrap_or((address, ""));
        let path = path.split('?').next().unwrap_or_default();
        let [path, anchor] = [path, anchor].map(|part| percent_decode_str(part).decode_utf8_lossy());
        let target = if path.is_empty() { page.path.to_owned() } else { resolve(page.path, &path) };

        let is_in_suite = matches!(target.split('/').next(), Some("spec" | "conformance"));
        let file = folder.filter(|_| !is_in_suite).map(|folder| on_disk(folder, &target));
        // The suite's own list is exact about capitals, as GitHub is and some file systems are not.
        if (is_in_suite && !has_path(suite, &target)) || file.as_ref().is_some_and(|file| !file.exists()) {
            let near = suite.suggest(&target, suite.files.paths());
            let near = near.map(|near| format!("; the nearest in the suite is {near}")).unwrap_or_default();
            return Err(("there is no such file", format!("link to a file that exists{near}")));
        }
        if !target.ends_with(".md") || anchor.is_empty() || anchor == "top" {
            return Ok(());
        }

        let read = |target: &String| {
            let text = match file {
                Some(file) => text::decode(&file.is_file().then(|| fs::read(file))?.ok()?).ok(),
                None => suite.files.text(target).ok(),
            };
            text.as_deref().map(anchors)
        };
        let Some(anchors) = self.anchors.entry(target).or_insert_with_key(read) else { return Ok(()) };
        // GitHub puts this before every id, and finds an anchor with it or without.
        let bare = anchor.strip_prefix("user-content-").unwrap_or(&anchor);
        if [&anchor, bare, &anchor.to_lowercase()].iter().any(|anchor| anchors.contains(*anchor)) {
            return Ok(());
        }
        let remedy = match suite.suggest(&anchor, anchors.iter().map(String::as_str)) {
            Some(near) => format!("link to a heading that exists; the nearest is `#{near}`"),
            None => "link to a heading that exists, or drop the anchor".to_owned(),
        };
        Err(("the page has no such heading", remedy))
    }
}

/// Whether the suite has this file or folder.
fn has_path(suite: &Suite, path: &str) -> bool {
    let folder = format!("{path}/");
    let first_inside = suite.files.0.range(folder.clone()..).next();
    suite.files.0.contains_key(path) || first_inside.is_some_and(|(first, _)| first.starts_with(&folder))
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
    let folder = dunce::canonicalize(folder).unwrap_or_default();
    folder.ancestors().find(|above| above.join(".git").exists()).unwrap_or(&folder).join(from_root)
}
