//! Shrinking, with a test of the program's text in place of an implementation.

use pretty_assertions::assert_eq;

use super::bounds::assert_within_bounds;
use super::{ALL, CORE, CORE_SAMPLE, SAMPLE};
use crate::fuzz::oracle::{Fate, Trial};
use crate::fuzz::shrink::{Answer, shrink};

fn answer(disagrees: bool) -> anyhow::Result<Answer> {
    Ok(if disagrees { Answer::Disagrees } else { Answer::Agrees })
}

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
                answer(smaller.setup.program.lines().count() > 5 && rng.bool())
            };
            shrink(trial.clone(), scope, ask).unwrap();
        }
    }
    assert!(tried > 500, "{tried}");
}

#[test]
fn only_what_matters_is_left() {
    let has_remainder = |trial: &Trial| trial.fate == Fate::LastLine && trial.setup.program.contains(" % ");
    let found: Vec<&Trial> = SAMPLE.iter().filter(|trial| has_remainder(trial)).take(5).collect();
    assert_eq!(found.len(), 5);
    for trial in found {
        let (smallest, is_shrunk) = shrink(trial.clone(), &ALL, |trial| answer(has_remainder(trial))).unwrap();
        assert_eq!((smallest.setup.program_file().as_str(), is_shrunk), ("var a = 0 % 1\n", true));
    }
}

#[test]
fn shrinking_stops_when_told_to() {
    let mut asked = 0;
    let ask = |_: &Trial| {
        asked += 1;
        Ok(Answer::Stop)
    };
    let (smallest, is_shrunk) = shrink(SAMPLE[0].clone(), &ALL, ask).unwrap();
    assert_eq!((&smallest.setup, is_shrunk, asked), (&SAMPLE[0].setup, false, 1));
}
