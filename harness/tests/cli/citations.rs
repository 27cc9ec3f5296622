//! The rule ids that the reference interpreter's comments cite are rules of the specification.

use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;
use walkdir::WalkDir;

use crate::gate::REPOSITORY;
use crate::support::{Ran, Scratch};

/// Each word in backticks in a comment that has the shape of a rule id, with its line.
fn citations(source: &str) -> Vec<(usize, &str)> {
    let is_part = |part: &str| {
        part.starts_with(|first: char| first.is_ascii_alphabetic())
            && part.chars().all(|character| character.is_ascii_alphanumeric() || matches!(character, '-' | '_'))
    };
    let is_id = |word: &&str| {
        word.split_once('.').is_some_and(|(chapter, topic)| {
            is_part(chapter) && is_part(topic) && chapter != "self" && !["md", "rs", "dash", "toml"].contains(&topic)
        })
    };
    let comments = source.lines().zip(1..).filter_map(|(text, line)| Some((line, text.split_once("//")?.1)));
    comments.flat_map(|(line, text)| text.split('`').skip(1).filter(is_id).map(move |id| (line, id))).collect()
}

#[test]
fn citations_are_found_in_comments_only() {
    let source = "/// `for.one`, `for.md` and `2.5`.\nlet x = \"`for.two`\"; // (`fro.Three`) for.four\n";
    assert_eq!(citations(source), [(1, "for.one"), (2, "fro.Three")]);
}

#[test]
fn every_rule_cited_in_the_interpreter_exists() {
    let scratch = Scratch::empty();
    Ran::of(scratch.command("export . --suite").arg(REPOSITORY)).exits(0);
    let manifest = scratch.json("manifest.json");
    let is_rule = |id: &str| manifest["rules"].as_array().unwrap().iter().any(|rule| rule["id"] == id);

    let (mut cited, mut unknown) = (0, Vec::new());
    let entries = WalkDir::new(Path::new(REPOSITORY).join("src")).sort_by_file_name().into_iter().map(Result::unwrap);
    for file in entries.filter(|entry| entry.path().extension().is_some_and(|extension| extension == "rs")) {
        let path = file.path().strip_prefix(REPOSITORY).unwrap().display();
        for (line, id) in citations(&fs::read_to_string(file.path()).unwrap()) {
            cited += 1;
            unknown.extend((!is_rule(id)).then(|| format!("{path}:{line}: `{id}`")));
        }
    }
    assert_ne!(cited, 0, "no citation was found, so nothing was checked");
    assert_eq!(unknown, Vec::<String>::new(), "cite rules that are in spec/");
}
