//! The judge against implementations that take each open choice at random. They are in `free/`,
//! and were written from the documents alone.

use std::collections::BTreeMap;

use vdl_basic::Dialect;
use vdl_basic::conformance::{
    Case, Examiner, Implementation, Latitude, Observation, Outcome, Recipe, Sample, Verdict,
    generate, judge,
};

use super::free::{Document, Free};
use super::generated_programs;
use super::uncertain::uncertain_program;

pub fn document(dialect: Dialect) -> Document {
    match dialect {
        Dialect::Iso6373 => Document::Iso6373,
        Dialect::Umass73 => Document::Umass73,
        Dialect::Lee72 => Document::Lee72,
        _ => Document::Ecma55,
    }
}

pub fn free(dialect: Dialect, seed: u64) -> impl Implementation {
    let free = Free::new(document(dialect), seed);
    move |sample: &Sample| {
        let (output, messages) = free.run(&sample.program, &sample.replies);
        Observation::new(output.replace("\r\n", "\n"), messages)
    }
}

/// Judges each program on one of many implementations, as a bare recording and after a probe.
fn assert_acquitted(programs: impl Fn(Dialect, u64) -> Vec<Sample>, implementations: u64) {
    let (mut accused, mut fewest) = (BTreeMap::new(), 100);
    for dialect in Dialect::ALL.iter().copied() {
        let mut verdicts: BTreeMap<Verdict, usize> = BTreeMap::new();
        for seed in 0..implementations {
            let implementation = free(dialect, seed);
            let examiner = Examiner::probing(&implementation, dialect).unwrap();
            for sample in programs(dialect, seed) {
                let seen = implementation.run(&sample).unwrap();
                let probed = examiner.examine(&sample).unwrap();
                for judgement in [judge(&sample, &seen, &Latitude::any(dialect)), probed] {
                    *verdicts.entry(judgement.verdict).or_default() += 1;
                    if !matches!(judgement.verdict, Verdict::Conforms | Verdict::Inconclusive) {
                        let (why, replies) = (&judgement.detail, &sample.replies);
                        let case = format!(
                            "{dialect}, {seed}, {:?}: {why}\n{sample}{replies:?}\n{seen:?}",
                            judgement.line
                        );
                        accused
                            .insert((dialect.name(), judgement.requirement, judgement.seen), case);
                    }
                }
            }
        }
        println!("{dialect}: {verdicts:?}");
        let all: usize = verdicts.values().sum();
        fewest = fewest.min(verdicts[&Verdict::Conforms] * 100 / all);
    }
    assert!(accused.is_empty(), "{}", accused.into_values().collect::<Vec<_>>().join("\n\n"));
    assert!(fewest >= 95, "only {fewest}% conform");
}

const EACH: u64 = 20;

#[test]
fn generated_programs_accuse_none() {
    let programs = |dialect, seed: u64| {
        (0..EACH).map(|k| generate(seed * EACH + k, &Recipe::new(dialect))).collect()
    };
    assert_acquitted(programs, generated_programs().div_ceil(EACH));
}

#[test]
#[ignore = "slow; CI runs it"]
fn programs_that_meet_open_choices_accuse_none() {
    let programs = |dialect, seed: u64| {
        (0..EACH).map(|k| uncertain_program(seed * EACH + k, dialect).sample).collect()
    };
    assert_acquitted(programs, generated_programs().div_ceil(EACH));
}

#[test]
#[ignore = "slow; CI runs it"]
fn the_cases_accuse_none() {
    let cases = |dialect, _| {
        let valid = Case::of(dialect).filter(|case| case.outcome != Outcome::Rejected);
        let valid = valid.filter(|case| case.passes.is_none());
        valid.map(|case| Sample::new(&case.program, &case.replies)).collect()
    };
    assert_acquitted(cases, generated_programs().div_ceil(100));
}
