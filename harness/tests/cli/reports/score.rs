//! The cases that pass and the rules that hold.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::{Reports, cases, run_of, with};

/// One mistake, `x.root`, on which all of one rule's cases lean and some of another's.
fn one_mistake(failing: &str) -> Value {
    let groups = [
        cases(2, "x/root", failing, "x.root"),
        cases(3, "x/hidden", failing, "x.hidden | x.root"),
        cases(4, "x/leans", failing, "core.sound | x.root"),
        cases(1, "core/sound", "pass", "core.sound"),
        cases(1, "core/skipped", "skip", "core.skipped"),
        cases(2, "x/fine", "pass", "x.fine"),
    ];
    run_of(groups.concat())
}

fn score(run: Value) -> Value {
    Reports::of(&[run]).json["implementations"][0]["score"].clone()
}

fn tally(passed: u8, ran: u8, [hold, fail, unjudged]: [u8; 3]) -> Value {
    json!({ "cases": { "passed": passed, "ran": ran }, "rules": { "hold": hold, "fail": fail, "unjudged": unjudged } })
}

#[test]
fn one_mistake_costs_one_rule_and_none_holds_without_evidence() {
    let expected =
        json!({ "core": tally(1, 1, [1, 0, 2]), "clarified": tally(2, 11, [1, 1, 1]), "all": tally(3, 12, [2, 1, 3]) });
    assert_eq!(score(one_mistake("fail")), expected);
    assert_eq!(score(one_mistake("known-failure")), expected);
    assert_eq!(score(with(one_mistake("fail"), json!({ "score": { "all": "everything" } }))), expected);
}

#[test]
fn a_rule_with_a_failure_that_nothing_explains_does_not_hold() {
    let mut all = cases(4, "a/", "pass", "x.a");
    all[0] = with(all[0].clone(), json!({ "status": "fail", "program": "echo\n".repeat(30) }));
    assert_eq!(score(run_of(all))["clarified"], tally(3, 4, [0, 1, 0]));
}

#[test]
fn no_rule_holds_when_the_simplest_case_fails() {
    assert_eq!(score(with(one_mistake("fail"), json!({ "simplest_fails": true })))["all"], tally(3, 12, [0, 1, 5]));
}

#[test]
fn every_report_has_the_same_numbers() {
    let reports = Reports::of(&[one_mistake("fail")]);
    let words = |text: &str| text.replace('|', " ").split_whitespace().collect::<Vec<_>>().join(" ");
    let untagged: Vec<&str> = reports.html.split('<').filter_map(|piece| Some(piece.split_once('>')?.1)).collect();
    // The chapter `x` has cases of a rule of `core`, and is scored by its folder.
    let rows = [
        "cases that pass 1/1 2/11 3/12 25%",
        "rules that hold 1/1 1/2 2/3",
        "rules not judged 2 1 3",
        "x - 2/11 2/11 18%",
    ];
    for report in [&reports.terminal, &reports.markdown, &untagged.join(" ")].map(|report| words(report)) {
        assert!(rows.iter().all(|row| report.contains(row)), "{report}");
    }
    let xml = roxmltree::Document::parse(&reports.junit).unwrap();
    let properties: Vec<_> = xml.descendants().filter(|node| node.has_tag_name("property")).collect();
    assert_eq!(properties.len(), 15);
    for property in properties {
        let path = format!("/implementations/0/score/{}", property.attribute("name").unwrap().replace('.', "/"));
        assert_eq!(property.attribute("value").unwrap(), reports.json.pointer(&path).unwrap().to_string());
    }
}
