//! What the generator reaches.

use std::collections::BTreeSet;

use pretty_assertions::{assert_eq, assert_ne};

use super::{ALL, CORE_SAMPLE, LARGE_SAMPLE, SAMPLE};
use crate::fuzz::generate::generate;
use crate::fuzz::oracle::{Fate, Trial};
use crate::fuzz::tree::{Kind, OPERATORS, Statement};
use crate::fuzz::{Scope, traits};
use crate::suite::case::Need;

const CORE_TRAITS: &str = "if,else if,else,while,for,break,continue,label,goto,exit,input,print,sleep,spectest-args,\
    spectest-status,negative,fraction,null,boolean,string,$?,!,(),${},odd name,ignored line,tail,\
    \\n,\\t,\\r,\\\\,\\\",\\',\\$,quoted with \"'\",quoted with \"\",SyntaxError,UndefinedVariable,UnknownCommand";
const CLARIFIED_TRAITS: &str = "end,clear,long number,$name,non-ASCII,spacing,indentation,margin,crlf,cr,bom,no-final-newline,OtherError,odd blank";

#[test]
fn every_statement_operator_type_quoting_form_and_layout_is_reached() {
    for (sample, lists) in [(&*SAMPLE, &[CORE_TRAITS, CLARIFIED_TRAITS][..]), (&*CORE_SAMPLE, &[CORE_TRAITS])] {
        let traits: BTreeSet<String> = sample.iter().flat_map(traits::of).collect();
        let wanted = lists.iter().flat_map(|list| list.split(',')).chain(OPERATORS.concat());
        assert_eq!(wanted.filter(|wanted| !traits.contains(*wanted)).collect::<Vec<_>>(), [""; 0]);
    }
}

#[test]
fn core_programs_have_no_clarified_trait() {
    let traits: BTreeSet<String> = CORE_SAMPLE.iter().flat_map(traits::of).collect();
    assert_eq!(CLARIFIED_TRAITS.split(',').filter(|other| traits.contains(*other)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_kind_of_size_is_reached() {
    let traits: BTreeSet<String> = LARGE_SAMPLE.iter().flat_map(traits::of).collect();
    let wanted = "many statements,many turns,many lines,much input,long name,long expression,long text,long layout";
    assert_eq!(wanted.split(',').filter(|wanted| !traits.contains(*wanted)).collect::<Vec<_>>(), [""; 0]);
    assert!(LARGE_SAMPLE.iter().all(|trial| trial.setup.needs.contains(&Need::Large)));
    assert!(LARGE_SAMPLE.iter().any(|trial| trial.expectation.stdout.size() > 1 << 16));
}

#[test]
fn no_program_is_large_in_core_or_without_large() {
    let without = Scope { is_core: false, without: vec![Need::Large] };
    let small: Vec<Trial> = (0..16).map(|turn| generate(1, turn * 10 + 8, &without)).collect();
    assert!(small.iter().chain(&*CORE_SAMPLE).all(|trial| trial.program.size == 0));
}

#[test]
fn near_misses_and_changes_of_meaning_are_reached() {
    let has_slip = |trial: &&Trial| trial.program.statements().iter().any(|at| matches!(at.kind, Kind::Slip(_)));
    assert!(SAMPLE.iter().filter(has_slip).count() * 10 > SAMPLE.len());
    for name in ["$u", "u-b", "3rd"] {
        let is_set = |trial: &Trial| trial.program.statements().iter().any(|at| at.kind.target() == Some(name));
        assert!(SAMPLE.iter().any(is_set), "{name}");
    }
}

#[test]
fn input_has_every_kind_of_ending() {
    let inputs =
        || SAMPLE.iter().filter(|trial| trial.setup.needs.contains(&Need::Stdin)).map(|trial| &trial.setup.stdin);
    assert!(inputs().any(String::is_empty));
    for ending in ["l\n", "\r\n", "l"] {
        assert!(inputs().any(|input| input.ends_with(ending)), "{ending:?}");
    }
}

#[test]
fn jumps_go_every_legal_way() {
    /// Each line, with the headers that hold it.
    fn walk<'p>(block: &'p [Statement], around: &[&'p Kind], lines: &mut Vec<(&'p Kind, Vec<&'p Kind>)>) {
        for statement in block {
            lines.push((&statement.kind, around.to_vec()));
            walk(&statement.body, &[around, &[&statement.kind]].concat(), lines);
        }
    }
    let word = |header: &Kind| match header {
        Kind::For(..) => "for",
        Kind::While(_) => "while",
        _ => "if",
    };
    let mut ways = BTreeSet::new();
    // As many long programs as a search of the usual length has. Few of them jump into a `while`.
    let long = (0..1000).filter(|number| [0, 1, 3, 6].contains(&(number % 10))).map(|number| generate(1, number, &ALL));
    for trial in long.filter(|trial| trial.fate == Fate::LastLine) {
        let mut lines = Vec::new();
        walk(&trial.program.body, &[], &mut lines);
        for (from, (kind, left)) in lines.iter().enumerate() {
            let Kind::Goto(label) = kind else { continue };
            let Some(to) = lines.iter().position(|(kind, _)| **kind == Kind::Label(label)) else { continue };
            let entered = &lines[to].1;
            let shared = left.iter().zip(entered).take_while(|(a, b)| std::ptr::eq(**a, **b)).count();
            ways.insert(if to < from { "backward" } else { "forward" }.to_owned());
            ways.extend(left[..shared].iter().map(|header| format!("within {}", word(header))));
            ways.extend(left[shared..].iter().map(|header| format!("out of {}", word(header))));
            ways.extend(entered[shared..].iter().map(|header| format!("into {}", word(header))));
        }
    }
    let wanted =
        "backward,forward,into if,into while,out of for,out of if,out of while,within for,within if,within while";
    assert_eq!(wanted.split(',').filter(|way| !ways.contains(*way)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn many_programs_print_much_and_run_to_their_last_line() {
    for sample in [&*SAMPLE, &*CORE_SAMPLE] {
        let is_dense = |trial: &&Trial| trial.fate == Fate::LastLine && trial.expectation.stdout.size() > 80;
        assert!(sample.iter().filter(is_dense).count() * 3 > sample.len());
        assert!(sample.iter().filter(|trial| trial.fate.is_error()).count() * 5 > sample.len());
    }
}

#[test]
fn a_program_depends_on_its_seed_and_number_alone() {
    assert_eq!(generate(1, 7, &ALL).setup, SAMPLE[7].setup);
    assert_ne!(generate(2, 7, &ALL).setup, SAMPLE[7].setup);
    assert_eq!(SAMPLE.iter().map(|trial| &trial.setup.program).collect::<BTreeSet<_>>().len(), SAMPLE.len());
}

#[test]
fn needs_that_are_left_out_are_never_used() {
    let scope = Scope { is_core: false, without: vec![Need::Stdin, Need::Time, Need::Terminal, Need::CustomCommands] };
    for setup in (0..20).map(|number| generate(u64::MAX, number, &scope).setup) {
        assert_eq!(setup.stdin, "");
        assert!(
            !["input", "sleep", "clear", "spectest"].iter().any(|word| setup.program.contains(word)),
            "{}",
            setup.program
        );
    }
}
