//! Clauses 4, 5 and 19: what may change in a program's text without changing its meaning.

use proptest::prelude::*;
use vdl_basic::conformance::{Feature, Recipe, Sample, strategies};
use vdl_basic::{Dialect, Language, Program, Requirement, State};

use super::support::{numbered, run};
use super::{config, ecma_programs};

/// The output, and the codes of the exceptions.
fn behaviour(
    text: impl AsRef<[u8]>,
    language: impl Into<Language>,
    of: &Sample,
) -> (String, Vec<String>) {
    let program = Program::load(text, language).unwrap_or_else(|errors| panic!("{errors}"));
    let run = State::new(&program).run(&of.replies.iter().map(String::as_str).collect::<Vec<_>>());
    (run.output, run.exceptions.into_iter().map(|exception| exception.code).collect())
}

fn same_as(sample: &Sample, text: impl AsRef<[u8]>) -> bool {
    behaviour(text, Language::lenient(Dialect::Ecma55), sample)
        == behaviour(&sample.program, Dialect::Ecma55, sample)
}

/// Programs with one space between words, numbered 10, 20 and so on.
fn plain_programs() -> impl Strategy<Value = Sample> {
    let mut recipe = Recipe::new(Dialect::Ecma55);
    recipe.features.remove(&Feature::Spelling);
    strategies::programs(recipe)
}

/// Rewrites every line number of a plain program, where it labels a line and where it is named.
fn renumbered(text: &str, new: impl Fn(u32) -> String) -> String {
    let line = |line: &str| {
        let (number, statement) = line.split_once(' ').unwrap();
        let jumps = ["GOTO", "GOSUB", "IF", "ON"].iter().any(|word| statement.starts_with(word));
        let (head, targets) =
            if jumps { statement.rsplit_once(' ').unwrap() } else { (statement, "") };
        let targets: Vec<String> =
            targets.split_terminator(',').map(|each| new(each.parse().unwrap())).collect();
        format!(
            "{} {head}{}{}\n",
            new(number.parse().unwrap()),
            if jumps { " " } else { "" },
            targets.join(",")
        )
    };
    text.lines().map(line).collect()
}

/// Rewrites the parts of each line that are outside strings, data and remarks.
fn respelled(text: &str, change: impl Fn(&str) -> String) -> String {
    let line = |line: &str| {
        let parts = line
            .split('"')
            .enumerate()
            .map(|(n, part)| if n % 2 == 0 { change(part) } else { part.to_owned() });
        let free = line.contains(" DATA ") || line.contains(" REM");
        (if free { line.to_owned() } else { parts.collect::<Vec<_>>().join("\"") }) + "\n"
    };
    text.lines().map(line).collect()
}

fn errors(text: &str) -> Vec<Requirement> {
    let rejection = Program::load(text, Dialect::Ecma55).err();
    rejection
        .iter()
        .flat_map(|all| all.diagnostics())
        .filter_map(|error| error.requirement)
        .collect()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn string_quoted_characters_are_printed_as_they_are(text in "[ !#-?A-Z^_]{0,55}") {
        prop_assert_eq!(run(&format!("PRINT \"{text}\"")).output, text + "\n");
    }

    #[test]
    fn character_set_is_that_of_the_code_table(code in 1..=126_u8) {
        prop_assume!(![b'\n', b'\r'].contains(&code));
        let (column, row) = (code / 16, code % 16);
        let in_set = matches!((column, row), (2 | 3, _) | (4, 1..) | (5, ..=10 | 14 | 15));
        prop_assert_eq!(errors(&format!("10 REM A{}B\n20 END\n", char::from(code))).is_empty(), in_set);
    }

    #[test]
    fn program_sequential_order_survives_renumbering(sample in plain_programs(), scale in 1..20_u32, shift in 0..500_u32) {
        prop_assert!(same_as(&sample, renumbered(&sample.program, |n| (n / 10 * scale + shift).to_string())));
    }

    #[test]
    fn program_line_number_leading_zeros_change_nothing(sample in plain_programs()) {
        let padded = renumbered(&sample.program, |n| format!("{n:04}"));
        prop_assert!(same_as(&sample, padded));
    }

    #[test]
    fn program_lines_ascending_is_enforced(sample in plain_programs(), at in any::<prop::sample::Index>()) {
        let mut lines: Vec<&str> = sample.program.lines().collect();
        let at = at.index(lines.len() - 1);
        lines.swap(at, at + 1);
        prop_assert!(errors(&lines.join("\n")).contains(&Requirement::LinesAscending));
    }

    #[test]
    fn program_line_length_is_72(length in 60..85_usize) {
        let text = format!("10 REM {}\n20 END\n", "X".repeat(length - 7));
        prop_assert_eq!(errors(&text), if length > 72 { vec![Requirement::LineLength] } else { vec![] });
    }

    #[test]
    fn program_end_of_line_may_be_any_of_three(sample in ecma_programs(), end in "\r\n|\r|\n\n", utf16 in any::<bool>()) {
        let text = format!("\u{FEFF}{}\x1A", sample.program.replace('\n', &end));
        let bytes = if utf16 { text.encode_utf16().flat_map(u16::to_be_bytes).collect() } else { text.into_bytes() };
        prop_assert!(same_as(&sample, bytes));
    }

    #[test]
    fn space_optional_changes_nothing(sample in plain_programs()) {
        let spaced = |part: &str| ["(", ")", "*", "/", "^", ",", ";", " "].iter().fold(part.to_owned(), |text, mark| text.replace(mark, &format!(" {mark} ")));
        prop_assert!(same_as(&sample, respelled(&sample.program, spaced)));
    }

    #[test]
    fn lenient_reading_undoes_small_letters_and_missing_spaces(sample in plain_programs()) {
        let careless = |part: &str| part.replace("LET ", "").replace(' ', "").to_lowercase();
        prop_assert!(same_as(&sample, respelled(&sample.program, careless)));
    }

    #[test]
    fn remark_passed_over_wherever_it_stands(sample in plain_programs(), remark in "[ -?A-Z]{0,40}") {
        let before = |line: &str| {
            let number: u32 = line.split(' ').next().unwrap().parse().unwrap();
            format!("{} REM {remark}\n{line}\n", number - 5)
        };
        prop_assert!(same_as(&sample, sample.program.lines().map(before).collect::<String>()));
    }

    #[test]
    fn iso_6373_is_the_same_language(sample in ecma_programs()) {
        prop_assert_eq!(behaviour(&sample.program, Dialect::Iso6373, &sample), behaviour(&sample.program, Dialect::Ecma55, &sample));
    }

    #[test]
    fn conformance_reports_rejection_with_a_rule_of_the_dialect(
        sample in ecma_programs(),
        dialect in prop::sample::select(Dialect::ALL),
        at in any::<prop::sample::Index>(),
        junk in "[ -~↑é]{0,3}",
    ) {
        let mut text = sample.program;
        let at = at.index(text.len());
        text.replace_range(at..=at, &junk);
        for error in Program::load(&text, dialect).err().iter().flat_map(|all| all.diagnostics()) {
            prop_assert!(error.is_limit() || error.clause.is_some(), "{error}");
            prop_assert!(error.row.is_some_and(|row| row as usize <= text.lines().count()), "{error}");
        }
    }
}

#[test]
fn program_line_length_is_reported_at_the_first_column_too_many() {
    let rejection =
        Program::load(numbered(&format!("REM {}", "A".repeat(80))), Dialect::Ecma55).unwrap_err();
    assert_eq!(rejection.diagnostics()[0].column, Some(73));
}
