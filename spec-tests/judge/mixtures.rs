//! Implementations with several faults at once: each is named, and nothing else is.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use vdl_basic::Dialect;
use vdl_basic::conformance::{Case, Examiner, Implementation, Latitude, Sample, Verdict, judge};

use super::bending::Bent;
use super::faults::{FAULTS, Fault, MISSING};

const DIALECT: Dialect = Dialect::Ecma55;

/// Five to eight different faults.
fn drawn(seed: u64) -> Vec<&'static Fault> {
    let bytes: Vec<u8> = seed.to_le_bytes().repeat(4);
    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &bytes);
    let mut all: Vec<&Fault> = FAULTS.iter().chain(MISSING).collect();
    all.sort_by_cached_key(|_| random.next_u64());
    all.truncate(5 + random.next_u32() as usize % 4);
    all
}

fn with<'a>(faults: impl Iterator<Item = &'a &'a Fault>) -> Bent {
    Bent::in_all(&faults.map(|fault| fault.bend).collect::<Vec<_>>())
}

/// Whether some case violates the standard, and would conform if this one fault were mended.
fn can_show(fault: &Fault, among: &[&Fault]) -> bool {
    let (all, rest) = (with(among.iter()), with(among.iter().filter(|it| it.name != fault.name)));
    Case::of(DIALECT).any(|case| {
        let sample = Sample::new(&case.program, &case.replies);
        let (faulty, mended) = (all.run(&sample).unwrap(), rest.run(&sample).unwrap());
        let verdict = |seen| judge(&sample, seen, &Latitude::any(DIALECT)).verdict;
        faulty != mended
            && verdict(&faulty) == Verdict::Violates
            && verdict(&mended) == Verdict::Conforms
    })
}

#[test]
fn the_faults_of_thirty_mixtures_are_named_under_their_own_rules() {
    let first: u64 = std::env::var("FIRST_MIXTURE").map_or(0, |seed| seed.parse().unwrap());
    let (mut named, mut findings, mut missed, mut wrong) = (0, 0, Vec::new(), Vec::new());
    for seed in first..first + 30 {
        let faults = drawn(seed);
        let bent = with(faults.iter());
        let report = Examiner::probing(&bent, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap();
        let breaks = |fault: &Fault, id: &str| fault.rules.split(' ').any(|rule| rule == id);
        for fault in &faults {
            if report.violations().any(|it| breaks(fault, it.requirement.id())) {
                named += 1;
            } else if can_show(fault, &faults) {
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
