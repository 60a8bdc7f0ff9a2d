//! Clause 14: PRINT.

use proptest::prelude::*;
use vdl_basic::conformance::strategies::{numerals, print_lists};

use super::support::{profile, run, run_under};
use super::{config, profiles};

fn doubles() -> impl Strategy<Value = f64> {
    prop_oneof![
        numerals().prop_map(|numeral| numeral.parse().unwrap()),
        (1.0..10.0_f64, -12..12_i32)
            .prop_map(|(significand, exponent)| significand * 10_f64.powi(exponent)),
    ]
}

fn printed(value: f64, settings: &str) -> String {
    run_under(&format!("PRINT {value:E}"), &profile(settings), &[]).output
}

fn digits(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_digit).count()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn print_rounded_reads_back_to_within_half_its_last_digit(value in doubles(), d in 6..14_i32) {
        let back: f64 = printed(value, &format!("significance_width = {d}")).trim().parse().unwrap();
        let unit = 10_f64.powi(value.log10().floor() as i32 + 1 - d);
        prop_assert!((back - value).abs() <= 0.501 * unit, "{} for {}", back, value);
    }

    #[test]
    fn print_number_form_is_the_first_that_serves(value in doubles(), d in 6..14_usize, zeros in any::<bool>()) {
        let text = printed(value, &format!("significance_width = {d}\ntrailing_zeros = {zeros}"));
        let text = text.trim();
        // Rust writes a double without an exponent, in as few digits as will do.
        let unscaled = text.parse::<f64>().unwrap().to_string();
        let unscaled = unscaled.trim_start_matches('0');
        match text.split_once('E') {
            None if zeros && unscaled.contains('.') => prop_assert_eq!(text, format!("{unscaled:0<0$}", d + 1)),
            None => prop_assert!(text == unscaled && digits(text) <= d, "{}", text),
            Some((significand, exrad)) => {
                prop_assert!(digits(unscaled) > d && exrad.starts_with(['+', '-']), "{}", text);
                prop_assert!(significand.find('.') == Some(1) && !significand.starts_with('0'), "{}", text);
                let tidy = if zeros { digits(significand) == d } else { !significand.ends_with('0') };
                prop_assert!(tidy, "{}", text);
            }
        }
    }

    #[test]
    fn print_integer_has_a_sign_digits_and_a_space(value in -999_999..=999_999_i32, profile in profiles()) {
        let expected = format!("{}{} \n", if value < 0 { '-' } else { ' ' }, value.abs());
        prop_assert_eq!(run_under(&format!("PRINT {value}"), &profile, &[]).output, expected);
    }

    #[test]
    fn print_exrad_width_pads_when_asked(exponent in 7..99_i32, e in 2..5_usize) {
        let text = printed(format!("2e{exponent}").parse().unwrap(), &format!("exrad_width = {e}\nexrad_zeros = true"));
        prop_assert_eq!(text, format!(" 2.E+{exponent:0e$} \n"));
    }

    #[test]
    fn print_margin_is_never_passed(lists in prop::collection::vec(print_lists(), 1..8), margin in 14..90_usize) {
        let statements: Vec<String> = lists.iter().map(|list| format!("PRINT {list}")).collect();
        let output = run_under(&statements.join(" / "), &profile(&format!("margin = {margin}")), &[]).output;
        prop_assert!(output.lines().all(|line| line.len() <= margin), "{}", output);
    }

    #[test]
    fn print_keeps_line_so_a_list_may_be_split(first in print_lists(), separator in "[,;]", second in print_lists()) {
        prop_assume!(!second.is_empty());
        let split = run(&format!("PRINT {first}{separator} / PRINT {second}")).output;
        prop_assert_eq!(split, run(&format!("PRINT {first}{separator}{second}")).output);
    }

    #[test]
    fn print_comma_finds_the_next_zone(length in 0..=80_usize, width in 14..20_usize, zones in 1..5_usize) {
        let settings = profile(&format!("margin = 80\nzone_width = {width}\nzones = {zones}"));
        let text = "A".repeat(length);
        let expected = match (1..zones).map(|zone| zone * width).find(|start| *start > length) {
            Some(start) => format!("{text:start$}B\n"),
            None => format!("{text}\nB\n"),
        };
        prop_assert_eq!(run_under(&format!("PRINT \"{text}\",\"B\""), &settings, &[]).output, expected);
    }

    #[test]
    fn print_tab_follows_the_formula(length in 0..60_usize, tenths in 5..4000_usize) {
        let n = (tenths + 5) / 10;
        let before = n - 75 * ((n - 1) / 75) - 1;
        let text = "A".repeat(length);
        let expected = if length <= before { format!("{text:before$}B\n") } else { format!("{text}\n{:before$}B\n", "") };
        prop_assert_eq!(run(&format!("PRINT \"{text}\";TAB({tenths}/10);\"B\"")).output, expected);
    }

    #[test]
    fn print_tab_beyond_margin_is_exact_for_huge_arguments(power in 60..1000_u32) {
        let remainder = (0..power).fold(1, |remainder, _| remainder * 2 % 75);
        prop_assert_eq!(run(&format!("PRINT TAB(2^{power});\"X\"")).output, format!("{:>remainder$}\n", "X"));
    }

    #[test]
    fn print_item_wraps_if_even_the_space_after_a_number_would_not_fit(length in 64..=75_usize) {
        let (text, number) = ("A".repeat(length), " 123 ");
        let between = if length + number.len() > 75 { "\n" } else { "" };
        prop_assert_eq!(run(&format!("PRINT \"{text}\";123")).output, format!("{text}{between}{number}\n"));
    }

    #[test]
    fn print_item_wraps_like_words_on_a_page(words in prop::collection::vec("[A-Z]{0,45}", 1..8), margin in 14..40_usize) {
        let mut lines = vec![String::new()];
        for word in &words {
            if !lines.last().unwrap().is_empty() && lines.last().unwrap().len() + word.len() > margin {
                lines.push(String::new());
            }
            for (n, piece) in word.as_bytes().chunks(margin).enumerate() {
                if n > 0 {
                    lines.push(String::new());
                }
                *lines.last_mut().unwrap() += std::str::from_utf8(piece).unwrap();
            }
        }
        let statement = format!("PRINT \"{}\"", words.join("\";\""));
        prop_assert_eq!(run_under(&statement, &profile(&format!("margin = {margin}")), &[]).output, lines.join("\n") + "\n");
    }
}
