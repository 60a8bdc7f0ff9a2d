//! Every faulty implementation is convicted, by the cases and by generated programs alone.

use vdl_basic::conformance::{Case, Examiner, Recipe, Shrunk, Verdict, generate};
use vdl_basic::{Dialect, Profile, Program};

use super::bending::Bent;
use super::faults::{BETWEEN_RUNS, FAULTS};

const DIALECT: Dialect = Dialect::Ecma55;

#[test]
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
