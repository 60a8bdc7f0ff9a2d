//! Faults that lie where two features meet, at a boundary, or after many repetitions.

use std::ops::ControlFlow;

use regex_lite::Regex;
use vdl_basic::conformance::{
    Case, Examiner, Implementation, Observation, Report, Sample, Verdict,
};
use vdl_basic::{Dialect, Program, Requirement, State, observe};

use super::bending::Bend::{Code, Lack, Refuse, Reply, Row};
use super::bending::Bent;

const DIALECT: Dialect = Dialect::Ecma55;

fn report_on(implementation: &impl Implementation) -> Report {
    Examiner::probing(implementation, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap()
}

fn found(implementation: &impl Implementation) -> Vec<&'static str> {
    let report = report_on(implementation);
    report
        .findings
        .iter()
        .filter(|it| it.verdict != Verdict::Extension)
        .map(|it| it.requirement.id())
        .collect()
}

/// The sound interpreter, with something done to each program first and to each run afterwards.
fn wrapped(
    before: impl Fn(&str) -> String + Sync,
    after: impl Fn(&Sample, &mut Observation) + Sync,
) -> impl Implementation {
    let sound = Bent::in_all(&[]);
    move |sample: &Sample| {
        let mut seen = sound.run(&Sample::new(before(&sample.program), &sample.replies)).unwrap();
        after(sample, &mut seen);
        seen
    }
}

#[test]
fn each_fault_in_one_line_is_one_finding_under_its_rule() {
    let faults = [
        (Lack(r"IF +-"), "expression.sign"),
        (Lack(r"DEF .*=.*\b[A-Z] *\("), "def.form"),
        (Lack(r"DIM +[A-Z] +\("), "space.optional"),
        (Lack(r" ON .*GO +TO"), "goto.spaces"),
        (Lack(r"STEP +[A-Z] *\("), "for.form"),
        (Lack(r"TAB *\( *FN"), "print.tab"),
        (Lack(r"GOSUB +0"), "program.line-number-leading-zeros"),
        (Code(r"(READ .*)SIN", "${1}TAN"), "function.sin"),
        (Lack(r"DIM .*\(0\)"), "dim.bounds"),
        (Refuse(r"PRINT \d{20}"), "constant.many-digits"),
        (Code(r"/\(-Z\)", "/Z*(-1)"), "expression.division-by-zero-recovery"),
        (Row(r"DATA 0X10$", "DATA 16"), "read.type"),
        (Row(r"DATA 1E$", "DATA 1"), "read.type"),
        (Row(r"DATA INF$", "DATA 1E38"), "read.type"),
        (Reply("^0X10$", "16"), "input.type"),
        (Reply("^1E$", "1"), "input.type"),
        (Reply("^INF$", "1E38"), "input.type"),
    ];
    let wrong = faults.into_iter().map(|(bend, rule)| (found(&Bent::new(bend)), rule));
    let wrong: Vec<_> = wrong.filter(|(found, rule)| found != &[*rule]).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn a_form_that_is_refused_in_one_place_comes_with_a_twin() {
    let report = report_on(&Bent::new(Lack(r"IF +-")));
    let finding = &report.findings[0];
    assert!(finding.witness.contains("IF -") && finding.twin.as_ref().unwrap().contains("IF 0-"));
}

#[test]
fn a_line_whose_number_is_a_multiple_of_256_ends_the_run() {
    let row = |row: &str| match row.split(' ').next().and_then(|it| it.parse::<u32>().ok()) {
        Some(number) if number % 256 == 0 && !row.ends_with("END") => format!("{number} STOP\n"),
        _ => format!("{row}\n"),
    };
    assert_eq!(
        found(&wrapped(|text| text.lines().map(row).collect(), |_, _| {})),
        ["program.sequential"]
    );
}

#[test]
fn an_option_that_is_jumped_over_is_ignored() {
    let jump = Regex::new(r"(GOTO \d+\n\d+) OPTION BASE 1").unwrap();
    let must_reach = wrapped(|text| jump.replace(text, "$1 REM").into_owned(), |_, _| {});
    assert_eq!(found(&must_reach), ["option.base"]);
}

#[test]
#[ignore = "slow; CI runs it"]
fn loops_that_are_left_by_a_jump_overflow_a_stack() {
    let overflow = |sample: &Sample, seen: &mut Observation| {
        let Ok(program) = Program::load(&sample.program, DIALECT) else { return };
        let mut left = 0;
        observe(State::new(&program).with_max_steps(1_000_000), |step, _| {
            left += usize::from(step.requirements().contains(&Requirement::ForEarlyExit));
            ControlFlow::Continue(())
        });
        if left > 500 {
            *seen = Observation::new("", "FOR STACK FULL");
        }
    };
    assert_eq!(found(&wrapped(str::to_owned, overflow)), ["for.early-exit"]);
}

#[test]
fn a_warning_follows_every_valid_reply() {
    let warn = |sample: &Sample, seen: &mut Observation| {
        let warnings = "WARNING: EXTRA IGNORED\n".repeat(sample.replies.len());
        seen.messages = seen.messages.take().map(|messages| messages + &warnings);
    };
    assert_eq!(found(&wrapped(str::to_owned, warn)), ["input.assigns-in-order"]);
}

#[test]
fn a_warning_of_the_translator_is_no_report_without_a_cause() {
    let warn = |sample: &Sample, seen: &mut Observation| {
        let warning =
            if sample.program.contains("INPUT") { "NOTE: READS THE KEYBOARD\n" } else { "" };
        seen.messages = seen.messages.take().map(|messages| messages + warning);
    };
    assert_eq!(found(&wrapped(str::to_owned, warn)), [""; 0]);
}

#[test]
fn an_rnd_that_is_far_from_even_is_found() {
    for uneven in ["(RND/2)", "(RND*RND)", "((RND+RND)/2)", "(INT(RND*50)/50)"] {
        let found = found(&wrapped(
            |text| text.replace("RND;RND;RND;RND", &[uneven; 4].join(";")),
            |_, _| {},
        ));
        assert_eq!(found, ["function.rnd-uniform"], "{uneven}");
    }
}

#[test]
fn two_hundred_fair_sequences_pass() {
    let spread = || Case::written(DIALECT).filter(|case| case.name.ends_with("/rnd-spread"));
    let reseeded = wrapped(
        |text| text.replace("10 FOR I=1 TO 250", "5 RANDOMIZE\n10 FOR I=1 TO 250"),
        |_, _| {},
    );
    let examiner = Examiner::probing(&reseeded, DIALECT).unwrap();
    let report = examiner.conform((0..200).flat_map(|_| spread())).unwrap();
    assert_eq!(report.count(Verdict::Conforms), 200);
}
