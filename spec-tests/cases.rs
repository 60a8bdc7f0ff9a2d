//! Runs every case in every dialect that it belongs to, and holds the catalogue to account.

mod support;

use std::collections::BTreeSet;

use support::{conforming_profiles, outcome_of, reported, steps, trimmed};
use vdl_basic::conformance::{Case, Check, Outcome, Rerun, UNSHOWABLE, broken, exercised};
use vdl_basic::{Dialect, Program, Requirement, Requirements, Severity, State, Status, step};

fn every_case() -> impl Iterator<Item = (&'static Case, Dialect)> {
    Dialect::ALL.iter().flat_map(|dialect| Case::of(*dialect).map(|case| (case, *dialect)))
}

fn replies(case: &Case) -> Vec<&str> {
    case.replies.iter().map(String::as_str).collect()
}

fn start(case: &Case, program: &Program) -> State {
    State::with_profile(program, &case.profile().unwrap_or_default())
        .unwrap()
        .with_max_steps(if case.passes.is_some() { 4_000_000 } else { 100_000 })
}

fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults: Vec<String> = faults.into_iter().collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn each_program_does_what_its_case_says() {
    let mut faults = Vec::new();
    for (case, dialect) in every_case().filter(|(case, _)| case.outcome != Outcome::Rejected) {
        let Ok(program) = Program::load(&case.program, dialect) else {
            faults.push(format!("{} is rejected in {dialect}", case.name));
            continue;
        };
        let run = start(case, &program).run(&replies(case));
        assert_eq!(outcome_of(run.ending), case.outcome, "{} in {dialect}", case.name);
        for profile in case.profile().map_or_else(conforming_profiles, |one| vec![one]) {
            let fast = State::with_profile(&program, &profile).unwrap().run(&replies(case));
            for run in [&run, &fast] {
                let mut raised = reported(program.notes().iter().chain(&run.exceptions));
                raised.retain(|each| case.profile().is_some() || !each.starts_with("underflow"));
                let output = Some(trimmed(&run.output))
                    .filter(|_| case.rerun.is_none() && case.check != Some(Check::Spread));
                let seen = (outcome_of(run.ending), output, raised);
                let expected =
                    (case.outcome, case.output.clone(), case.exceptions.iter().cloned().collect());
                if seen != expected {
                    faults.push(format!("{} in {dialect}: {seen:?}, not {expected:?}", case.name));
                }
            }
        }
    }
    faults.dedup();
    assert_none(faults);
}

#[test]
fn each_negative_case_has_one_fault_and_it_is_the_subject() {
    let negative = every_case().filter(|(case, _)| case.outcome == Outcome::Rejected);
    assert_none(negative.filter_map(|(case, dialect)| {
        let errors =
            Program::load(&case.program, dialect).err().map(|all| all.diagnostics().to_vec());
        let errors = errors.into_iter().flatten().filter(|each| each.severity == Severity::Error);
        let found: Vec<_> = errors.map(|error| error.requirement).collect();
        (found != [Some(case.tests[0])]).then(|| format!("{} in {dialect}: {found:?}", case.name))
    }));
}

#[test]
fn a_second_run_repeats_the_first_unless_it_is_randomized() {
    for (case, dialect) in every_case().filter(|(case, _)| case.rerun.is_some()) {
        let program = Program::load(&case.program, dialect).unwrap();
        let output = |seed: u64| {
            let (mut state, mut output) = (State::new(&program), String::new());
            while let (next, Some(record)) = step(state.seed(seed)) {
                output += record.output();
                state = next;
            }
            output
        };
        assert_eq!(output(1) == output(2), case.rerun == Some(Rerun::Same), "{}", case.name);
    }
}

#[test]
fn each_case_touches_the_requirements_that_it_names() {
    assert_none(every_case().flat_map(|(case, dialect)| {
        let touched = match Program::load(&case.program, dialect) {
            Ok(program) => exercised(start(case, &program), &case.replies),
            Err(rejection) => broken(&rejection),
        };
        let untouched = case.tests.iter().filter(move |each| !touched.contains(**each));
        untouched.map(move |each| format!("{} in {dialect} never touches {each}", case.name))
    }));
}

#[test]
fn each_requirement_has_a_case_in_each_of_its_dialects_or_a_reason() {
    assert_none(Dialect::ALL.iter().flat_map(|dialect| {
        let tested: Requirements = Case::of(*dialect).flat_map(|case| case.tests.clone()).collect();
        let excused = |each: &Requirement| UNSHOWABLE.iter().any(|(excused, _)| excused == each);
        let wrong =
            dialect.requirements().filter(move |each| tested.contains(*each) == excused(each));
        wrong.map(move |each| format!("{each} in {dialect} needs a case or a reason, and not both"))
    }));
}

#[test]
fn each_step_cites_rules_of_its_own_dialect() {
    for (case, dialect) in every_case() {
        let Ok(program) = Program::load(&case.program, dialect) else { continue };
        let (records, last) = steps(start(case, &program), &replies(case));
        assert!(matches!(last.status(), Status::Ended(_)));
        for record in records {
            let place = format!("{} in {dialect}, {}", case.name, record.instruction());
            assert!(!record.requirements().is_empty(), "{place} cites nothing");
            for each in record.requirements() {
                assert!(each.clause(dialect).is_some(), "{place} cites {each}");
            }
        }
    }
}

#[test]
fn each_title_of_the_nbs_manual_has_a_case() {
    let mapped: BTreeSet<u32> =
        Case::of(Dialect::Ecma55).flat_map(|case| case.nbs.clone()).collect();
    assert_eq!(mapped, (1..=161).collect());
}

#[test]
fn names_and_ids_are_unique_and_each_case_has_a_dialect() {
    let names: BTreeSet<&str> = every_case().map(|(case, _)| case.name.as_str()).collect();
    assert_eq!(names.len(), Case::all().len());
    for each in Requirement::ALL {
        assert_eq!(Requirement::from_id(each.id()), Some(*each));
        assert!(Dialect::ALL.iter().any(|dialect| each.applies_to(*dialect)), "{each}");
    }
}

#[test]
fn each_file_of_cases_is_built_in() {
    let folder =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/spec-tests/cases")).unwrap();
    let on_disk: BTreeSet<String> = folder
        .map(|file| file.unwrap().path().file_stem().unwrap().to_string_lossy().into())
        .collect();
    let written = Dialect::ALL.iter().flat_map(|dialect| Case::written(*dialect));
    let built_in = written.map(|case| case.name.split('/').next().unwrap().to_owned());
    assert_eq!(on_disk, built_in.collect());
}

#[test]
fn citations_follow_each_documents_numbering() {
    let clauses = |each: Requirement| {
        Dialect::ALL.iter().map(move |dialect| each.clause(*dialect).unwrap_or_default())
    };
    assert!(clauses(Requirement::ForLimitOnce).eq(["13.4", "14.4", "7.1.2.3.1", "A3.3"]));
    assert!(clauses(Requirement::PrintComma).eq(["14.4", "15.4", "7.1.3.1", "ECMA-55 14.4"]));
    assert!(clauses(Requirement::AcceptsPrograms).eq(["A3", "2", "1.1", "ECMA-55 A3"]));
    assert!(clauses(Requirement::SpaceNotInTab).eq(["", "6.4", "", ""]));
}
