//! Shrinking, with a test of the program's text in place of an implementation.

use pretty_assertions::assert_eq;

use super::bounds::assert_within_bounds;
use super::{ALL, CORE, CORE_SAMPLE, LARGE_SAMPLE, SAMPLE, shrunk};
use crate::fuzz::case_text::case_text;
use crate::fuzz::oracle::{Fate, Trial};
use crate::fuzz::shrink::{Answer, shrink};

#[test]
fn every_program_tried_is_within_bounds() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut tried = 0;
    for (sample, scope) in [(&SAMPLE[..10], &ALL), (&CORE_SAMPLE[..10], &CORE)] {
        for trial in sample {
            let ask = |smaller: &Trial| {
                assert_within_bounds(smaller, scope.is_core);
                assert!(!smaller.fate.is_error() || smaller.fate == trial.fate, "{}", smaller.setup.program);
                tried += 1;
                // Keeping some lines gives the finer edits their turn.
                if smaller.setup.program.lines().count() > 5 && rng.bool() { Answer::Disagrees } else { Answer::Agrees }
            };
            shrink(trial.clone(), scope, ask);
        }
    }
    assert!(tried > 500, "{tried}");
}

#[test]
fn only_what_matters_is_left() {
    // One by zero can only stand where it never runs, and so would show no fault.
    let is_shown = |text: &str| text.contains(" % ") && !text.contains(" % 0");
    let has_remainder = |trial: &Trial| trial.fate == Fate::LastLine && is_shown(&trial.setup.program);
    let found: Vec<&Trial> = SAMPLE.iter().filter(|trial| has_remainder(trial)).take(5).collect();
    assert_eq!(found.len(), 5);
    for trial in found {
        let (smallest, is_shrunk) = shrunk(trial, has_remainder);
        assert_eq!((smallest.setup.program_file().as_str(), is_shrunk), ("var a = 0 % 1\n", true));
    }
}

#[test]
fn shrinking_stops_when_told_to() {
    let mut asked = 0;
    let ask = |_: &Trial| {
        asked += 1;
        Answer::Stop
    };
    let is_shrunk = shrink(SAMPLE[0].clone(), &ALL, ask);
    assert_eq!((is_shrunk, asked), (false, 1));
}

#[test]
fn a_large_program_shrinks_to_the_size_that_overflows_and_is_stated_briefly() {
    let has_257th = |trial: &Trial| trial.setup.program.matches("var v").count() > 256;
    let found = LARGE_SAMPLE.iter().find(|trial| has_257th(trial)).unwrap();
    assert_eq!(
        case_text(&shrunk(found, has_257th).0, &[]),
        "<<many>>\n#--- TODO: say what this shows.\n# rule: TODO\n# needs: large\n\
         # repeat: many 257 \"var v<<n>> = 0\\n\"\n"
    );
}

#[test]
fn a_size_that_does_not_matter_leaves_no_trace() {
    let has_branch = |trial: &Trial| trial.setup.program.contains("else if r == 1\n");
    let found = LARGE_SAMPLE.iter().find(|trial| has_branch(trial)).unwrap();
    let text = case_text(&shrunk(found, has_branch).0, &[]);
    assert!(!text.contains("repeat") && !text.contains("large") && text.lines().count() < 12, "{text}");
}
