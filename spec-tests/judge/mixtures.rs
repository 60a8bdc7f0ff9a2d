//! Implementations with several faults at once: each is named, and nothing else is.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use vdl_basic::Dialect;
use vdl_basic::conformance::{
    Case, Examiner, Finding, Implementation, Latitude, Sample, Verdict, judge,
};

use super::bending::{Bend, Bent};
use super::faults::{CROSSING, DEPARTING, FAULTS, Fault, MISSING};

const DIALECT: Dialect = Dialect::Ecma55;

fn first_seed(usual: u64) -> u64 {
    std::env::var("FIRST_MIXTURE").map_or(usual, |seed| seed.parse().unwrap())
}

/// Five to eight different faults.
fn drawn<T>(seed: u64, pool: impl Iterator<Item = T>) -> Vec<T> {
    let bytes: Vec<u8> = seed.to_le_bytes().repeat(4);
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &bytes);
    let mut all: Vec<T> = pool.collect();
    all.sort_by_cached_key(|_| random.next_u64());
    all.truncate(5 + random.next_u32() as usize % 4);
    all
}

fn verdict(sample: &Sample, bent: &Bent) -> Verdict {
    judge(sample, &bent.run(sample).unwrap(), &Latitude::any(DIALECT)).verdict
}

fn fails(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::Violates | Verdict::Departs)
}

fn without(n: usize, bends: &[Bend]) -> Bent {
    Bent::in_all(&[&bends[..n], &bends[n + 1..]].concat())
}

/// Whether some case fails, and would conform if the fault at this place were mended.
fn can_show(n: usize, bends: &[Bend]) -> bool {
    let (all, rest) = (Bent::in_all(bends), without(n, bends));
    let short = Case::of(DIALECT).filter(|case| case.passes.is_none());
    short.map(|case| Sample::new(&case.program, &case.replies)).any(|sample| {
        all.run(&sample).unwrap() != rest.run(&sample).unwrap()
            && fails(verdict(&sample, &all))
            && verdict(&sample, &rest) == Verdict::Conforms
    })
}

/// Whether a witness fails with that fault alone, and does something else once it is mended.
fn shows(finding: &Finding, n: usize, bends: &[Bend]) -> bool {
    let witness = Sample::new(&finding.witness, &finding.replies);
    let alone = Bent::new(bends[n]);
    let is_wrong = fails(verdict(&witness, &alone))
        || fails(Examiner::probing(&alone, DIALECT).unwrap().examine(&witness).unwrap().verdict);
    Bent::in_all(bends).run(&witness).unwrap() != without(n, bends).run(&witness).unwrap()
        && is_wrong
}

#[test]
#[ignore = "slow; CI runs it"]
fn every_witness_fails_every_contrast_passes_and_nearly_every_fault_has_a_finding_of_its_own() {
    let (mut found, mut missed, first) = (0, Vec::new(), first_seed(2_400));
    for seed in first..first + 40 {
        let by_rule = FAULTS.iter().chain(MISSING).map(|fault| (fault.name, fault.bend));
        let (names, bends): (Vec<&str>, Vec<Bend>) =
            drawn(seed, by_rule.chain(CROSSING.iter().chain(DEPARTING).copied()))
                .into_iter()
                .unzip();
        let bent = Bent::in_all(&bends);
        let examiner = Examiner::probing(&bent, DIALECT).unwrap();
        let mut findings = examiner.conform(Case::of(DIALECT)).unwrap().findings;
        findings.retain(|it| fails(it.verdict));
        let has_wrong_layout = findings.iter().any(|it| it.clause.as_deref() == Some("14.4"));
        for it in &findings {
            let witness = Sample::new(&it.witness, &it.replies);
            let again = examiner.examine(&witness).unwrap().verdict;
            assert!(fails(again) || fails(verdict(&witness, &bent)), "{seed}: {it:#?}");
            let Some(contrast) = &it.contrast else { continue };
            let again = examiner.examine(&Sample::new(contrast, &it.contrast_replies)).unwrap();
            let is_excused = it.contrast_has_wrong_layout && has_wrong_layout;
            assert!(again.verdict == Verdict::Conforms || is_excused, "{seed}: {it:#?}");
        }
        for (n, name) in names.iter().enumerate() {
            if let Some(own) = findings.iter().position(|it| shows(it, n, &bends)) {
                findings.remove(own);
                found += 1;
            } else if can_show(n, &bends) {
                missed.push(format!("{seed}: {name}, among {names:?}"));
            }
        }
    }
    println!(
        "{found} have a finding of their own, and {} do not\n{}",
        missed.len(),
        missed.join("\n")
    );
    assert!(missed.len() * 100 <= 5 * (found + missed.len()));
}

#[test]
#[ignore = "slow; CI runs it"]
fn the_faults_of_thirty_mixtures_are_named_under_their_own_rules() {
    let first = first_seed(0);
    let (mut named, mut findings, mut missed, mut wrong) = (0, 0, Vec::new(), Vec::new());
    for seed in first..first + 30 {
        let faults = drawn(seed, FAULTS.iter().chain(MISSING));
        let bends: Vec<Bend> = faults.iter().map(|fault| fault.bend).collect();
        let bent = Bent::in_all(&bends);
        let report = Examiner::probing(&bent, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap();
        let breaks = |fault: &Fault, id: &str| fault.rules.split(' ').any(|rule| rule == id);
        for (n, fault) in faults.iter().enumerate() {
            if report.violations().any(|it| breaks(fault, it.requirement.id())) {
                named += 1;
            } else if can_show(n, &bends) {
                missed.push(format!("{seed}: {}", fault.name));
            }
        }
        for finding in report.violations() {
            findings += 1;
            if !faults.iter().any(|fault| breaks(fault, finding.requirement.id())) {
                let names: Vec<&str> = faults.iter().map(|fault| fault.name).collect();
                let (rule, basis) = (finding.requirement, finding.basis);
                wrong
                    .push(format!("{seed}: {rule} ({basis:?}) {:?} of {names:?}", finding.witness));
            }
        }
    }
    let tally = format!(
        "{named} named, {} missed; {findings} findings, {} under another rule\n{}\n{}",
        missed.len(),
        wrong.len(),
        missed.join("\n"),
        wrong.join("\n")
    );
    println!("{tally}");
    assert!(missed.len() * 100 <= 5 * (named + missed.len()));
    assert!(wrong.len() * 100 <= 2 * findings);
}
