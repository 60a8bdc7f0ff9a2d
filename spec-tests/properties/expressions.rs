//! Clauses 8 to 11 and 20: expressions, functions and LET.

use proptest::prelude::*;
use vdl_basic::conformance::strategies::expressions;
use vdl_basic::{Ending, State, Status, step};

use super::support::{load, number, reported, run, run_under};
use super::{config, profiles};

fn value(expression: &str) -> f64 {
    number(&run(&format!("LET A={expression}")).state, "A")
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs().max(b.abs())
}

/// Brackets a flat expression by the rules of 8.4: split at the last operator of the loosest kind.
fn bracketed(flat: &str) -> String {
    let last = |operators: &[char]| flat.rfind(operators);
    match last(&['+', '-']).or(last(&['*', '/'])).or(last(&['^'])) {
        Some(0) => format!("({}{})", &flat[..1], bracketed(&flat[1..])),
        Some(at) => {
            format!("({}{}{})", bracketed(&flat[..at]), &flat[at..=at], bracketed(&flat[at + 1..]))
        }
        None => flat.to_owned(),
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn expression_precedence_equals_full_bracketing(flat in "[+-]?[1-4]([-+*/^][1-4]){1,6}", profile in profiles()) {
        let state = run_under(&format!("LET A={flat} / LET B={}", bracketed(&flat)), &profile, &[]).state;
        prop_assert_eq!(number(&state, "A"), number(&state, "B"));
    }

    #[test]
    fn expression_operands_combine_as_in_ieee_754(a in -1e6..1e6_f64, b in 1e-6..1e6_f64) {
        for (sign, expected) in [('+', a + b), ('-', a - b), ('*', a * b), ('/', a / b)] {
            prop_assert_eq!(value(&format!("({a:E}){sign}{b:E}")), expected);
        }
    }

    #[test]
    fn expression_sign_is_subtraction_from_zero(expression in expressions()) {
        prop_assert_eq!(value(&format!("-({expression})")).to_bits(), (0.0 - value(&expression)).to_bits());
    }

    #[test]
    fn expression_involution_is_repeated_multiplication(base in -9..=9_i64, power in 0..12_u32) {
        prop_assert_eq!(value(&format!("({base})^{power}")), base.pow(power) as f64);
    }

    #[test]
    fn expression_division_by_zero_recovery_follows_the_dividend(dividend in -5..5_i32) {
        let run = run(&format!("LET A=({dividend})/(-0)"));
        prop_assert_eq!(number(&run.state, "A"), if dividend < 0 { f64::MIN } else { f64::MAX });
        prop_assert!(reported(&run.exceptions).into_iter().eq(["division-by-zero@10"]));
    }

    #[test]
    fn function_reference_agrees_with_the_standard_library(x in -20.0..20.0_f64) {
        type Function = fn(f64) -> f64;
        let functions: [(&str, Function); 6] =
            [("ABS", f64::abs), ("ATN", f64::atan), ("COS", f64::cos), ("EXP", f64::exp), ("SIN", f64::sin), ("TAN", f64::tan)];
        for (name, function) in functions {
            let found = value(&format!("{name}({x:E})"));
            prop_assert!(close(found, function(x)), "{}", name);
        }
    }

    #[test]
    fn function_int_is_the_greatest_integer_not_above(x in -1e5..1e5_f64) {
        let int = value(&format!("INT({x:E})"));
        prop_assert!(int.fract() == 0.0 && int <= x && x < int + 1.0);
    }

    #[test]
    fn function_sgn_times_abs_is_the_argument(expression in expressions()) {
        prop_assert_eq!(value(&format!("SGN({expression})*ABS({expression})")), value(&expression));
    }

    #[test]
    fn function_log_and_sqr_invert_exp_and_squaring(x in 1e-3..1e9_f64) {
        let (there_and_back, root) = (value(&format!("EXP(LOG({x:E}))")), value(&format!("SQR({x:E})")));
        prop_assert!(close(there_and_back, x) && root > 0.0 && close(root * root, x));
    }

    #[test]
    fn randomize_new_start_gives_other_numbers_in_range(seed in any::<u64>(), profile in profiles()) {
        let draw = |seed: u64| {
            let mut state = State::with_profile(&load("RANDOMIZE / LET A=RND / LET B=RND"), &profile).unwrap();
            while !matches!(state.status(), Status::Ended(_)) {
                state = step(state.seed(seed)).0;
            }
            [number(&state, "A"), number(&state, "B")]
        };
        prop_assert!(draw(seed).iter().all(|each| (0.0..1.0).contains(each)));
        prop_assert_ne!(draw(seed), draw(seed.wrapping_add(1)));
    }

    #[test]
    fn function_rnd_repeatable_even_when_an_exception_interrupts(draws in 1..5_usize) {
        let sum = ["RND"; 5][..draws].join("+");
        let (quiet, interrupted) = (format!("LET B={sum}+1 / LET A=RND"), format!("LET B={sum}+1/0 / LET A=RND"));
        prop_assert_eq!(number(&run(&quiet).state, "A"), number(&run(&interrupted).state, "A"));
    }

    #[test]
    fn let_store_behaves_like_a_map(assignments in prop::collection::vec(("[A-C][01]?", -99..99_i32), 1..12)) {
        let lines: Vec<String> = assignments.iter().map(|(name, value)| format!("LET {name}={value}")).collect();
        let state = run(&lines.join(" / ")).state;
        let model: std::collections::BTreeMap<_, _> = assignments.into_iter().collect();
        prop_assert_eq!(state.variables().count(), model.len());
        prop_assert!(model.iter().all(|(name, value)| number(&state, name) == f64::from(*value)));
    }

    #[test]
    fn let_string_overflow_starts_past_the_longest_string(length in 0..40_usize, longest in 18..30_u32) {
        let profile = super::support::profile(&format!("max_string = {longest}"));
        let run = run_under(&format!("LET A$=\"{}\"", "X".repeat(length)), &profile, &[]);
        prop_assert_eq!(run.ending == Ending::Fatal, length > longest as usize);
        prop_assert_eq!(run.state.variable("A$").is_none(), length > longest as usize);
    }
}
