//! One fault gives one finding, whichever rules it crosses.

use vdl_basic::Dialect;
use vdl_basic::conformance::{Case, Examiner, Finding, Verdict};

use super::bending::{Bend, Bent};
use super::faults::{CROSSING, DEPARTING, FAULTS, MISSING};
use super::other_faults::OTHERS;

const DIALECT: Dialect = Dialect::Ecma55;

/// The violations and the departures.
fn findings(bend: Bend) -> Vec<Finding> {
    let bent = Bent::new(bend);
    let report = Examiner::probing(&bent, DIALECT).unwrap().with_jobs(2).conform(Case::of(DIALECT));
    report.unwrap().findings.into_iter().filter(|it| it.verdict != Verdict::Extension).collect()
}

#[track_caller]
fn assert_nine_in_ten_give_one_finding(faults: impl Iterator<Item = (&'static str, Bend)>) {
    let mut counts = Vec::new();
    for (name, bend) in faults {
        let findings = findings(bend);
        println!("{} {name}", findings.len());
        for Finding { requirement, basis, witness, replies, edit, .. } in &findings {
            println!("    {requirement} ({basis:?}) {witness:?} {replies:?} {edit:?}");
        }
        counts.push(findings.len());
    }
    let ones = counts.iter().filter(|count| **count == 1).count();
    println!("{ones} of {} give one finding", counts.len());
    assert!(counts.iter().all(|count| (1..=2).contains(count)));
    assert!(ones * 10 >= counts.len() * 9);
}

#[test]
#[ignore = "slow; CI runs it"]
fn nine_seeded_faults_in_ten_give_one_finding_and_none_gives_more_than_two() {
    let by_rule = FAULTS.iter().chain(MISSING).map(|fault| (fault.name, fault.bend));
    assert_nine_in_ten_give_one_finding(by_rule.chain(CROSSING.iter().chain(DEPARTING).copied()));
}

#[test]
#[ignore = "slow; CI runs it"]
fn so_do_the_faults_that_were_written_apart_from_the_loop() {
    assert_nine_in_ten_give_one_finding(OTHERS.iter().copied());
}
