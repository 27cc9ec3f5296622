//! The rules that a finding suggests.

use std::collections::BTreeSet;

use pretty_assertions::assert_eq;

use super::{ALL, CORE_SAMPLE, SAMPLE, lines, program};
use crate::fuzz::oracle::vet;
use crate::fuzz::rules::{SIGNS, likely};
use crate::fuzz::tree::{Expression, Kind, Program};
use crate::suite::Suite;

#[test]
fn every_rule_that_can_be_suggested_is_in_the_specification_and_listed_once() {
    let suite = Suite::load(None).unwrap();
    let ids: BTreeSet<&str> = SIGNS.iter().map(|(id, _)| *id).collect();
    assert_eq!(ids.iter().filter(|id| suite.rule(id).is_none()).collect::<Vec<_>>(), [&""; 0]);
    assert_eq!(ids.len(), SIGNS.len());
}

#[test]
fn the_rarest_feature_leads() {
    let set = |left, operator, right| Kind::Var("a", Expression::with(left, operator, right));
    let (number, string) = (Expression::number, Expression::string);
    for (rule, kind) in [
        ("operator.remainder-sign", set(number(-1), "%", number(2))),
        ("operator.remainder", set(number(1), "%", number(2))),
        ("value.numeric-string", set(string("3"), "*", number(2))),
        ("value.not-a-number", set(string("0x10"), "*", number(2))),
        ("source.whitespace", Kind::Malformed("\u{a0}")),
        ("goto.syntax", Kind::Slip(vec!["goto", "a", "a"])),
        ("limit.name", Kind::Var("«w»", number(1))),
    ] {
        let trial = vet(Program { size: 300, ..program(lines([kind])) }, &ALL).unwrap();
        assert_eq!(likely(&trial, |_| true)[0], rule);
    }
}

#[test]
fn a_few_rules_are_suggested_and_none_that_is_out_of_scope() {
    for trial in SAMPLE.iter().chain(&*CORE_SAMPLE).step_by(7) {
        let rules = likely(trial, |id| !id.starts_with("source."));
        assert!((1..=4).contains(&rules.len()) && !rules.iter().any(|id| id.starts_with("source.")), "{rules:?}");
    }
}
