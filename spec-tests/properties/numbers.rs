//! Clause 6, and the number models.

use proptest::prelude::*;
use vdl_basic::conformance::strategies::numerals;

use super::config;
use super::support::{number, profile, reported, run, run_under};

fn value_under(name: &str, expression: &str) -> f64 {
    number(&run_under(&format!("LET A={expression}"), &profile(name), &[]).state, "A")
}

/// Long division by hand: the quotient's first six digits, rounded half up, as a numeral.
fn six_digits(mut numerator: u128, mut denominator: u128) -> f64 {
    let mut exponent = 0;
    while numerator / denominator >= 1_000_000 {
        (denominator, exponent) = (denominator * 10, exponent + 1);
    }
    while numerator > 0 && numerator / denominator < 100_000 {
        (numerator, exponent) = (numerator * 10, exponent - 1);
    }
    format!("{}e{exponent}", (2 * numerator + denominator) / (2 * denominator)).parse().unwrap()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn constant_value_is_the_nearest_number(numeral in numerals()) {
        prop_assert_eq!(value_under("default", &numeral), numeral.parse::<f64>().unwrap());
        prop_assert_eq!(value_under("single", &numeral), f64::from(numeral.parse::<f32>().unwrap()));
    }

    #[test]
    fn constant_explicit_point_scaled_equals_moving_the_point(digits in 1..999_999_u32, point in 0..6_usize, name in "default|minimal|single") {
        let text = format!("{digits:06}");
        let moved = format!("{}.{}E{}", &text[..point], &text[point..], 6 - point);
        prop_assert_eq!(value_under(&name, &moved), f64::from(digits));
    }

    #[test]
    fn constant_many_digits_round_to_the_precision(digits in 1..u64::MAX, more in 1..1_000_000_000_u64, places in 0..29_u32) {
        let whole = u128::from(digits) * 1_000_000_000 + u128::from(more);
        prop_assert_eq!(value_under("minimal", &format!("{whole}E-{places}")), six_digits(whole, 10_u128.pow(places)));
    }

    #[test]
    fn constant_overflow_and_underflow_start_at_the_models_limits(exponent in -330..330_i32, name in "default|minimal|single") {
        let (least, most) = match &*name { "default" => (-308, 307), "minimal" => (-38, 37), _ => (-45, 37) };
        let run = run_under(&format!("LET A=5E{exponent}"), &profile(&name), &[]);
        let expected = if exponent > most { Some("overflow@10") } else if exponent < least { Some("underflow@10") } else { None };
        prop_assert!(reported(&run.exceptions).into_iter().eq(expected));
        prop_assert_eq!(number(&run.state, "A") == 0.0, exponent < least);
    }

    #[test]
    fn expression_accuracy_of_binary32_is_that_of_f32(a in -1e9..1e9_f32, b in 1e-9..1e9_f32) {
        for (sign, expected) in [('+', a + b), ('-', a - b), ('*', a * b), ('/', a / b)] {
            prop_assert_eq!(value_under("single", &format!("({a:E}){sign}{b:E}")), f64::from(expected));
        }
    }

    #[test]
    fn expression_accuracy_of_decimal_is_one_rounding(a in 1..1_000_000_u128, b in 1..1_000_000_u128, shift in 0..24_u32) {
        let high = a * 10_u128.pow(shift);
        let value = |sign: char| value_under("minimal", &format!("{a}E{shift}{sign}{b}"));
        prop_assert_eq!(value('+'), six_digits(high + b, 1));
        prop_assert_eq!(value('-').abs(), six_digits(high.abs_diff(b), 1));
        prop_assert_eq!(value('*'), six_digits(high * b, 1));
        prop_assert_eq!(value('/'), six_digits(high, b));
    }

    #[test]
    fn expression_accuracy_rounds_decimal_ties_away_from_zero(a in 100_000..999_999_u32) {
        prop_assert_eq!(value_under("minimal", &format!("{a}+.5")), f64::from(a + 1));
        prop_assert_eq!(value_under("minimal", &format!("(-{a})-.5")), -f64::from(a + 1));
    }

    #[test]
    fn expression_overflow_recovery_has_the_right_sign(a in prop::bool::ANY, b in prop::bool::ANY, name in "default|minimal|single") {
        let infinity = profile(&name).range().1;
        let signed = |negative: bool, value: f64| if negative { -value } else { value };
        let product = format!("({:E})*({:E})", signed(a, infinity / 2.0), signed(b, 3.0));
        prop_assert_eq!(value_under(&name, &product), signed(a != b, infinity));
    }

    #[test]
    fn expression_underflow_gives_zero_but_zero_is_no_underflow(exponent in 160..300_i32) {
        let tiny = run(&format!("LET A=1E-{exponent}*1E-{exponent} / LET B=1E-{exponent}/1E{exponent}"));
        prop_assert_eq!((number(&tiny.state, "A"), number(&tiny.state, "B"), tiny.exceptions.len()), (0.0, 0.0, 2));
        let zero = run(&format!("LET A=0*1E-{exponent}+1E-{exponent}*0+0/1E{exponent}+(1E-{exponent}-1E-{exponent})"));
        prop_assert!(zero.exceptions.is_empty());
    }
}

#[test]
fn decimal_zero_is_neutral_however_small_the_other_term() {
    let run = run_under("PRINT 0+1E-30;1E-30+0;0-1E30", &profile("minimal"), &[]);
    assert_eq!(run.output, " 1.00000E-30  1.00000E-30 -1.00000E+30 \n");
}

/// The first outputs of SplitMix64 from the state 0, of which a double keeps 53 bits.
#[test]
fn rnd_is_the_sequence_that_the_manual_names() {
    let state = run("LET A=RND / LET B=RND / LET C=RND").state;
    let published = [0xE220_A839_7B1D_CDAF_u64, 0x6E78_9E6A_A1B9_65F4, 0x06C4_5D18_8009_454F];
    let fractions = published.map(|bits| (bits >> 11) as f64 / (1_u64 << 53) as f64);
    assert_eq!(["A", "B", "C"].map(|name| number(&state, name)), fractions);
}
