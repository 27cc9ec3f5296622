//! The reference interpreter cites every rule of the specification, or lists it as needing no code, and no other id.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;
use walkdir::WalkDir;

use crate::gate::REPOSITORY;
use crate::support::{Ran, Scratch};

const NO_CODE: &str = "src/no-code.md";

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

/// The ids in the first column of a table whose second gives a reason.
fn listed(table: &str) -> Vec<&str> {
    let rows = table.lines().filter_map(|row| row.strip_prefix("| `")?.split_once("` |"));
    rows.filter(|(_, reason)| reason.contains(char::is_alphabetic)).map(|(id, _)| id).collect()
}

#[test]
fn a_rule_is_listed_only_with_a_reason() {
    assert_eq!(listed("`a.b`\n| Rule | Why |\n| `for.one` | See `for.two`. |\n| `for.three` | |\n"), ["for.one"]);
}

fn rules() -> BTreeSet<String> {
    let scratch = Scratch::empty();
    Ran::of(scratch.command("export . --suite").arg(REPOSITORY)).exits(0);
    let manifest = scratch.json("manifest.json");
    manifest["rules"].as_array().unwrap().iter().map(|rule| rule["id"].as_str().unwrap().to_owned()).collect()
}

/// Each id that `src/` cites or lists, and where.
fn mentions() -> Vec<(String, String)> {
    let mut mentions = Vec::new();
    let entries = WalkDir::new(Path::new(REPOSITORY).join("src")).sort_by_file_name().into_iter().map(Result::unwrap);
    for file in entries.filter(|entry| entry.path().extension().is_some_and(|extension| extension == "rs")) {
        let path = file.path().strip_prefix(REPOSITORY).unwrap().display();
        let source = fs::read_to_string(file.path()).unwrap();
        mentions.extend(citations(&source).into_iter().map(|(line, id)| (id.to_owned(), format!("{path}:{line}"))));
    }
    let table = fs::read_to_string(Path::new(REPOSITORY).join(NO_CODE)).unwrap();
    mentions.extend(listed(&table).into_iter().map(|id| (id.to_owned(), NO_CODE.to_owned())));
    mentions
}

#[test]
fn every_id_in_the_interpreter_is_a_rule() {
    let rules = rules();
    let unknown: Vec<_> = mentions().into_iter().filter(|(id, _)| !rules.contains(id)).collect();
    assert_eq!(unknown, [], "cite rules that are in spec/");
}

#[test]
fn every_rule_is_either_cited_or_listed_as_needing_no_code() {
    let (rules, mentions) = (rules(), mentions());
    assert!(!rules.is_empty(), "no rule was found, so nothing was checked");
    let is_in = |rule: &str, list: bool| mentions.iter().any(|(id, place)| id == rule && (place == NO_CODE) == list);
    let wrong: Vec<&str> =
        rules.iter().map(String::as_str).filter(|rule| is_in(rule, true) == is_in(rule, false)).collect();
    assert_eq!(wrong, [""; 0], "cite each in src/ where it is implemented, or list it in {NO_CODE}, but not both");
}
