//! The programs that check themselves pass wherever the standard is kept, and catch wrong values.

use std::sync::LazyLock;

use vdl_basic::conformance::{Case, Implementation, Reference, SelfChecking};
use vdl_basic::{Dialect, Profile, Program};

use super::acquittals::profiles;
use super::bending::{Bend, Bent};
use super::faults::{CROSSING, FAULTS};
use super::free_choices::free;
use super::other_faults::OTHERS;

const DIALECT: Dialect = Dialect::Ecma55;

static SERIES: LazyLock<Vec<SelfChecking>> =
    LazyLock::new(|| SelfChecking::series(Case::of(DIALECT), DIALECT));

/// The rows that start with PASS or FAIL.
fn results(program: &SelfChecking, implementation: &impl Implementation) -> Vec<String> {
    let output = implementation.run(&program.sample).unwrap().output;
    let rows = output.lines().filter(|row| row.starts_with("PASS") || row.starts_with("FAIL"));
    rows.map(str::to_owned).collect()
}

#[track_caller]
fn assert_all_pass(series: &[SelfChecking], implementation: &impl Implementation, name: &str) {
    for program in series {
        assert_eq!(results(program, implementation), [format!("PASS {}", program.name)], "{name}");
    }
}

#[test]
fn there_are_at_most_60_conforming_programs_of_at_most_300_lines_of_72_characters() {
    assert!((30..=60).contains(&SERIES.len()));
    for SelfChecking { sample, .. } in SERIES.iter() {
        Program::load(&sample.program, DIALECT).unwrap();
        assert!(sample.program.lines().count() <= 300);
        assert!(sample.program.lines().all(|line| line.len() <= 72));
    }
}

#[test]
fn the_checks_add_no_statement_but_print_let_goto_and_if_and_the_simplest_cases_are_first() {
    let keywords = |text: &str| -> Vec<String> {
        let others = text.lines().filter_map(|line| line.split(' ').nth(1));
        let others = others.filter(|it| !["PRINT", "LET", "GOTO", "IF", "END"].contains(it));
        others.map(str::to_owned).collect()
    };
    for SelfChecking { sample, cases, .. } in SERIES.iter() {
        let own: Vec<String> = cases.iter().flat_map(|case| keywords(&case.program)).collect();
        assert_eq!(keywords(&sample.program), own);
    }
    let is_late = |word: &String| ["FOR", "READ", "INPUT", "DIM", "DEF"].contains(&word.as_str());
    assert!(!keywords(&SERIES[0].sample.program).iter().any(is_late));
}

#[test]
fn they_pass_under_every_conforming_profile_and_wherever_the_choices_are_taken_at_random() {
    for profile in profiles() {
        assert_all_pass(&SERIES, &Reference::new(DIALECT, profile.clone()), &profile.to_toml());
    }
    (0..25).for_each(|seed| assert_all_pass(&SERIES, &free(DIALECT, seed), &seed.to_string()));
}

#[test]
fn so_do_those_of_the_other_dialects() {
    for dialect in Dialect::ALL.iter().copied().filter(|it| *it != DIALECT) {
        let series = SelfChecking::series(Case::of(dialect), dialect);
        assert!(series.len() >= 30, "{dialect}");
        assert_all_pass(&series, &Reference::new(dialect, Profile::default()), dialect.name());
    }
}

#[test]
fn a_wrong_value_gives_a_row_with_its_clause_and_its_case_and_a_last_row() {
    let wrong = Bent::new(Bend::Bracket(r"SGN *\(", "SGN(SGN(#)+.5)"));
    let has_case =
        |it: &&SelfChecking| it.cases.iter().any(|case| case.name == "09-supplied-functions/sgn");
    let program = SERIES.iter().find(has_case).unwrap();
    let expected =
        ["FAIL 9.4 09-SUPPLIED-FUNCTIONS/SGN".to_owned(), format!("FAIL {}", program.name)];
    assert_eq!(results(program, &wrong), expected);
}

/// Whether some case with no exception still runs in silence, and prints other words or values.
fn changes_a_value_or_the_flow(bend: Bend) -> bool {
    let (sound, bent) = (Bent::in_all(&[]), Bent::new(bend));
    let plain = |case: &&Case| case.exceptions.is_empty() && case.output.is_some();
    let is_of_print = matches!(bend, Bend::Output(..) | Bend::Under(_));
    !is_of_print
        && Case::of(DIALECT).filter(plain).filter(|case| case.passes.is_none()).any(|case| {
            let sample = vdl_basic::conformance::Sample::new(&case.program, &case.replies);
            let [due, seen] = [&sound, &bent].map(|it| it.run(&sample).unwrap());
            let marks = |output: &str| output.replace([' ', '\n'], "");
            seen.messages == due.messages && marks(&seen.output) != marks(&due.output)
        })
}

#[test]
#[ignore = "slow; CI runs it"]
fn they_catch_nine_in_ten_of_the_faults_that_change_a_value_or_the_flow() {
    let by_rule = FAULTS.iter().map(|fault| (fault.name, fault.bend));
    let all = by_rule.chain(CROSSING.iter().chain(OTHERS).copied());
    let faults: Vec<_> = all.filter(|(_, bend)| changes_a_value_or_the_flow(*bend)).collect();
    let is_missed = |(_, bend): &&(&str, Bend)| {
        let bent = Bent::new(*bend);
        !SERIES.iter().flat_map(|it| results(it, &bent)).any(|row| row.starts_with("FAIL"))
    };
    let missed: Vec<&str> = faults.iter().filter(is_missed).map(|(name, _)| *name).collect();
    println!("{} of {} are missed: {missed:?}", missed.len(), faults.len());
    assert!(faults.len() >= 20 && 10 * missed.len() <= faults.len());
}
