//! What to fix first.

use pretty_assertions::assert_eq;
use serde_json::{Value, json};

use super::{Reports, case, cases, with};

fn complaining(case: Value, stderr: &str, status: u8) -> Value {
    with(case, json!({ "failure": { "stderr": [stderr], "ending": format!("exit status {status}") } }))
}

#[test]
fn the_rule_that_explains_most_leads_whatever_its_level() {
    let reports = Reports::of_cases(&[
        cases(1, "a/rare", "fail", "core.rare"),
        cases(2, "a/root", "fail", "x.root"),
        cases(3, "a/leaf", "fail", "x.leaf | x.root"),
    ]);
    assert_eq!(reports.leads(), ["x.root", "core.rare"]);
    assert!(reports.terminal.contains("fails 2 of its 2 cases, and 3 more that lean on it; see a/root0"));
}

#[test]
fn a_rule_whose_plain_cases_pass_is_not_blamed() {
    let reports = Reports::of_cases(&[
        cases(3, "a/divide", "pass", "core.divide"),
        cases(1, "a/divide-text", "fail", "core.divide | x.text"),
        cases(1, "a/both", "fail", "core.divide x.text"),
        cases(1, "a/text", "fail", "x.text"),
        cases(3, "a/loop", "pass", "core.loop"),
        vec![with(case("a/whole-program", "fail", "core.loop"), json!({ "program": "echo\n".repeat(30) }))],
        cases(1, "a/print", "pass", "core.print"),
        cases(5, "a/prints", "fail", "x.text | core.print"),
    ]);
    assert_eq!(reports.leads(), ["x.text"]);
    assert!(!reports.terminal.contains("Then these"));
    assert!(reports.detailed().contains(&"a/whole-program"));
}

#[test]
fn a_small_fault_in_a_much_used_rule_does_not_hide_another() {
    let reports = Reports::of_cases(&[
        cases(1, "a/loop", "fail", "core.loop"),
        cases(50, "a/loops", "pass", "core.other | core.loop"),
        cases(4, "a/jump", "fail", "x.jump | core.loop"),
    ]);
    assert_eq!(reports.leads(), ["x.jump", "core.loop"]);
}

#[test]
fn a_lone_failure_goes_to_the_first_rule_that_it_names() {
    let reports = Reports::of_cases(&[cases(1, "a/both", "fail", "x.z x.a"), cases(3, "a/z", "pass", "x.z")]);
    assert_eq!(reports.leads(), ["x.z"]);
}

#[test]
fn shared_failures_go_to_the_rule_that_they_name_first() {
    let reports = Reports::of_cases(&[
        cases(3, "a/both", "fail", "x.wide x.narrow"),
        cases(9, "a/wide", "pass", "x.wide"),
        cases(1, "a/narrow", "pass", "x.narrow"),
    ]);
    assert_eq!(reports.leads(), ["x.wide"]);
}

#[test]
fn of_two_rules_that_are_cited_together_the_one_whose_own_cases_fail_is_blamed() {
    let reports = Reports::of_cases(&[
        cases(5, "a/comment", "fail", "x.comment | x.trim"),
        cases(1, "a/trim-comment", "fail", "x.trim | x.comment"),
        cases(3, "a/trim", "pass", "x.trim"),
        cases(6, "a/other", "pass", "x.other | x.comment"),
    ]);
    assert_eq!(reports.leads(), ["x.comment"]);
}

#[test]
fn the_ten_detailed_failures_are_ten_problems() {
    let rule = |n: usize| cases(20 - n, &format!("r{n}/"), "fail", &format!("x.r{n}"));
    let reports = Reports::of_cases(&(0..12).map(rule).collect::<Vec<_>>());
    assert_eq!(reports.detailed(), (0..10).map(|n| format!("r{n}/0")).collect::<Vec<_>>());
    assert!(reports.terminal.contains("same complaint\n  x.r10 x.r11\n"), "{}", reports.terminal);
    assert_eq!(Reports::of_cases(&[rule(17)]).detailed().len(), 3);
}

#[test]
fn one_complaint_is_one_problem_but_a_banner_is_no_complaint() {
    let failing = |n: usize, stderr: &str, status| {
        complaining(case(&format!("a/{n}"), "fail", &format!("x.r{n:02}")), stderr, status)
    };
    let no_for = (0..12).map(|n| failing(n, &format!("Error on line {n}: Unknown command 'for'"), 1)).collect();
    let reports = Reports::of_cases(&[no_for, vec![failing(12, "Error on line 1: Other", 1)]]);
    assert_eq!((reports.leads(), reports.detailed()), (vec!["x.r00", "x.r12"], vec!["a/0", "a/12"]));
    assert_eq!(Reports::of_cases(&[(0..12).map(|n| failing(n, "banner", 0)).collect()]).detailed().len(), 10);
}

#[test]
fn failures_by_crlf_alone_are_one_problem_and_blame_no_rule() {
    for number in [3, 30] {
        let crlf =
            |n| with(case(&format!("a/{n}"), "fail", &format!("x.r{n}")), json!({ "failure": { "only_crlf": true } }));
        let reports = Reports::of_cases(&[(0..number).map(crlf).collect(), cases(1, "b/", "fail", "x.real")]);
        assert_eq!((reports.leads(), reports.detailed()), (vec!["x.real"], vec!["a/0", "b/0"]));
        reports.all_say(&format!("{number} cases would pass if"));
        assert_eq!(reports.terminal.matches("CRLF").count(), 1);
        let rules = &reports.json["implementations"][0]["score"]["clarified"]["rules"];
        assert_eq!(*rules, json!({ "hold": 0, "fail": 1, "unjudged": number }));
    }
}
