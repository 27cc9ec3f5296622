//! The programs in `examples/`.

use pretty_assertions::assert_eq;

use crate::support::{Ran, program};

fn example(source: &str, stdin: &str) -> Ran {
    program(source).file("in", stdin).run()
}

#[test]
fn the_calendar_knows_a_leap_february() {
    example(include_str!("../../examples/calendar.dash"), "2024\n2\n").exits(0).prints(concat!(
        " Mo Tu We Th Fr Sa Su\n",
        "           1  2  3  4\n",
        "  5  6  7  8  9 10 11\n",
        " 12 13 14 15 16 17 18\n",
        " 19 20 21 22 23 24 25\n",
        " 26 27 28 29\n",
    ));
}

#[test]
fn the_mandelbrot_set_is_symmetric_and_meets_the_real_axis_from_minus_2_to_a_quarter() {
    let picture = example(include_str!("../../examples/mandelbrot.dash"), "").exits(0).stdout;
    let rows: Vec<&str> = picture.lines().collect();
    assert_eq!(rows, picture.lines().rev().collect::<Vec<_>>());
    assert_eq!(rows[10].trim_end_matches(['+', '.']), "#".repeat(46));
}

#[test]
fn the_mind_reader_halves() {
    let ran = example(include_str!("../../examples/mind-reader.dash"), "lower\nwhat\nhigher\nyes\n").exits(0);
    assert_eq!(ran.stdout.lines().last(), Some("Is it 50? Is it 25? Is it 25? Is it 37? I knew it was 37."));
}
