//! Seeded properties of the parser and of number printing.

use dash_ref::{ErrorKind, Interpreter, check};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::run;

fn printed(expression: &str) -> Result<String, String> {
    let (output, result) = run(&mut Interpreter::new(), &format!("var x = {expression}\nprint $x"));
    result.map(|_| output).map_err(|error| error.message())
}

fn significant_digits(text: &str) -> usize {
    text.replace(['-', '.'], "").trim_matches('0').len()
}

/// An expression with only the parentheses that precedence needs, the same with all of them, and its level.
fn expression() -> impl Strategy<Value = (String, String, usize)> {
    const LEVELS: [&[&str]; 6] =
        [&["||"], &["&&"], &["==", "!="], &["<", ">", "<=", ">="], &["+", "-"], &["*", "/", "%"]];
    let leaf =
        select(&["0", "1", "2", "-3", "0.5", "'4'", "true"][..]).prop_map(|text| (text.to_owned(), text.to_owned(), 7));
    let at_least = |level, (bare, _, own): &(String, String, usize)| {
        if *own >= level { bare.clone() } else { format!("({bare})") }
    };
    leaf.prop_recursive(4, 12, 2, move |inner| {
        let operator = (0..6usize).prop_flat_map(|level| (Just(level), select(LEVELS[level])));
        prop_oneof![
            1 => inner.clone().prop_map(move |operand| (format!("!{}", at_least(6, &operand)), format!("(!{})", operand.1), 6)),
            5 => (inner.clone(), operator, inner).prop_map(move |(left, (level, symbol), right)| {
                let bare = format!("{} {symbol} {}", at_least(level, &left), at_least(level + 1, &right));
                (bare, format!("({} {symbol} {})", left.1, right.1), level)
            }),
        ]
    })
}

/// Dash's own tokens and awkward characters, in any order.
fn token_soup() -> impl Strategy<Value = String> {
    let tokens = "var x = |if |else|while |for i in |to |label a|goto a|break|end|exit |echo |input |\n|\n |\n\t|\r| |x|1|-|.|(|)|!|+|&&|<|\"|'|\\|$|${|}|?|#|é|\u{feff}";
    prop::collection::vec(select(tokens.split('|').collect::<Vec<_>>()), 0..16).prop_map(|tokens| tokens.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_number_prints_as_a_shortest_literal_that_reads_back(number in prop::num::f64::ANY.prop_filter("finite", |n| n.is_finite())) {
        let text = printed(&format!("{number:.1100}")).unwrap();
        prop_assert_eq!(text.parse::<f64>().unwrap(), number);
        prop_assert_eq!(significant_digits(&text), significant_digits(&number.to_string()));
        prop_assert_eq!(text.len(), (number + 0.0).to_string().len());
        prop_assert_eq!(printed(&text).unwrap(), text);
    }

    #[test]
    fn a_tie_goes_to_the_even_digit(whole in (1u64 << 50)..(1 << 51)) {
        prop_assert_eq!(printed(&format!("{whole}.25")).unwrap(), format!("{whole}.2"));
        prop_assert_eq!(printed(&format!("{whole}.75")).unwrap(), format!("{whole}.8"));
    }

    #[test]
    fn the_whole_number_remainder_agrees_with_fmod(left: i64, shift in 0..64u32, right in 1..1000i64, negative: bool) {
        let (left, right) = ((left >> shift) as f64, if negative { -right } else { right } as f64);
        prop_assert_eq!(printed(&format!("{left} % {right}")).unwrap().parse::<f64>().unwrap(), left % right);
    }

    #[test]
    fn precedence_places_the_parentheses((bare, explicit, _) in expression()) {
        prop_assert!(check(&format!("exit {bare}")).is_empty(), "{bare} is no expression");
        prop_assert_eq!(printed(&bare), printed(&explicit));
    }

    #[test]
    fn a_condition_agrees_with_its_value((condition, ..) in expression()) {
        let (output, result) = run(&mut Interpreter::new(), &format!("if {condition}\n print true\nelse\n print false"));
        let truth = printed(&condition).map(|value| (!["false", "0"].contains(&&*value)).to_string());
        prop_assert_eq!(result.map(|_| output).map_err(|error| error.message()), truth);
    }

    #[test]
    fn any_text_runs_or_gets_an_error_on_one_of_its_lines(source in token_soup()) {
        let (output, result) = run(&mut Interpreter::new().step_limit(100), &source);
        let is_syntax_error = result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Syntax);
        prop_assert_eq!(is_syntax_error, check(&source).iter().any(|error| error.kind() == ErrorKind::Syntax));
        prop_assert!(!is_syntax_error || output.is_empty());
        if let Err(error) = result {
            prop_assert!((1..=source.split(['\n', '\r']).count()).contains(&error.line()));
        }
    }

    #[test]
    fn line_endings_and_trailing_blanks_change_nothing(source in token_soup()) {
        let source = source.replace('\r', "\n");
        let outcome = |source: &str| {
            let (output, result) = run(&mut Interpreter::new().step_limit(100), source);
            (output, result.map_err(|error| error.line()))
        };
        prop_assert_eq!(outcome(&source.replace('\n', " \t\r\n")), outcome(&source));
    }
}
