//! Every faulty implementation is convicted, by the cases and by generated programs alone.

use vdl_basic::conformance::{
    Case, Examiner, Implementation, Observation, Recipe, Sample, Shrunk, Verdict, generate,
};
use vdl_basic::{Dialect, Profile, Program, Requirement};

use super::bending::{Bend, Bent};
use super::faults::{BETWEEN_RUNS, FAULTS};

const DIALECT: Dialect = Dialect::Ecma55;

#[test]
#[ignore = "slow; CI runs it"]
fn the_cases_convict_each_fault_under_its_clause_alone() {
    let mut wrong = Vec::new();
    for fault in FAULTS.iter().chain([&BETWEEN_RUNS]) {
        let bent = Bent::new(fault.bend);
        let report = Examiner::probing(&bent, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap();
        let found: Vec<_> = report.violations().collect();
        let prefix = format!("{}.", fault.clause);
        let is_right = |clause: &Option<String>| clause.as_ref().unwrap().starts_with(&prefix);
        if found.is_empty() || !found.iter().all(|finding| is_right(&finding.clause)) {
            let found = found.iter().map(|each| {
                (
                    each.requirement.id(),
                    report.example(each).map(|case| (&case.name, &case.judgement.detail)),
                )
            });
            wrong.push(format!("{}: {:?}", fault.name, found.collect::<Vec<_>>()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// A half-built implementation: it refuses what it lacks, and is otherwise this one.
fn lacking_features(built: impl Implementation) -> impl Implementation {
    let lacking = ["READ ", "INPUT ", "GOSUB ", "EXP(", "TAN(", "DIM ", "DEF "];
    move |sample: &Sample| match lacking.iter().any(|word| sample.program.contains(word)) {
        true => Observation::new("", "SYNTAX ERROR"),
        false => built.run(sample).unwrap(),
    }
}

#[test]
fn missing_features_do_not_hide_a_fault_in_those_that_are_there() {
    let violating = |bend: Bend| {
        let half_built = lacking_features(Bent::new(bend));
        let report =
            Examiner::probing(&half_built, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap();
        report.violations().flat_map(|finding| finding.cases.clone()).collect::<Vec<_>>()
    };
    let sound = violating(Bend::Under(""));
    for fault in FAULTS.iter().filter(|fault| [8, 13].contains(&fault.clause)) {
        let prefix = format!("{:02}-", fault.clause);
        let is_new = |case: &String| case.starts_with(&prefix) && !sound.contains(case);
        assert!(violating(fault.bend).iter().any(is_new), "{} is hidden", fault.name);
    }
}

#[test]
fn missing_features_are_not_blamed_for_a_wrong_value() {
    let half_built = lacking_features(Bent::new(Bend::Row(r"2\^3\^2", "2^(3^2)")));
    let examiner = Examiner::probing(&half_built, DIALECT).unwrap();
    let sample = Sample::new("10 PRINT 2^3^2\n20 END\n", &[""; 0]);
    let shrunk = examiner.shrink(&sample, &examiner.examine(&sample).unwrap());
    assert_eq!(shrunk.judgement.requirement, Some(Requirement::InvolutionLeft));
}

fn first_conviction(bent: &Bent) -> Option<(u64, Shrunk)> {
    // No probe, which would find some of the faults by itself.
    let examiner = Examiner::with_profile(bent, DIALECT, &Profile::default()).unwrap();
    (0..300).find_map(|seed| {
        let sample = generate(seed, &Recipe::new(DIALECT));
        let judgement = examiner.examine(&sample).unwrap();
        (judgement.verdict == Verdict::Violates).then(|| {
            let shrunk = examiner.shrink(&sample, &judgement);
            assert_eq!(examiner.examine(&shrunk.sample).unwrap().verdict, Verdict::Violates);
            (seed + 1, shrunk)
        })
    })
}

#[test]
fn three_hundred_generated_programs_convict_each_fault_and_shrink_to_a_few_lines() {
    let (mut lengths, mut escaped) = (Vec::new(), Vec::new());
    for fault in FAULTS {
        match first_conviction(&Bent::new(fault.bend)) {
            None => escaped.push(fault.name),
            Some((tried, Shrunk { sample, judgement, .. })) => {
                Program::load(&sample.program, DIALECT).unwrap();
                println!("{}: program {tried}, {:?}\n{sample}", fault.name, judgement.requirement);
                lengths.push(sample.program.lines().count());
            }
        }
    }
    lengths.sort_unstable();
    println!("lines of the shrunk programs: {lengths:?}");
    assert!(escaped.is_empty(), "{escaped:#?}");
    assert!(lengths[lengths.len() / 2] <= 6);
}
