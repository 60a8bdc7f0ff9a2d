//! A campaign keeps going on an implementation that is much broken. Work is counted in runs.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use vdl_basic::conformance::{
    Basis, Campaign, Case, Examiner, Feature, Implementation, Observation, Recipe, Report, Sample,
    Trouble, Verdict,
};
use vdl_basic::{Dialect, Profile};

use super::bending::Bend::{self, Code, Lack, Output};
use super::bending::Bent;

const DIALECT: Dialect = Dialect::Ecma55;

struct Counted {
    bent: Bent,
    runs: AtomicUsize,
    /// The runs that hung until the usual time limit.
    long_waits: AtomicUsize,
}

impl Counted {
    fn new(bends: &[Bend]) -> Self {
        Self { bent: Bent::in_all(bends), runs: 0.into(), long_waits: 0.into() }
    }

    fn fuzz(&self, recipe: Recipe, seed: u64, count: u64) -> Report {
        let examiner = Examiner::with_profile(self, DIALECT, &Profile::default()).unwrap();
        examiner.fuzz(&Campaign::new(recipe, seed, count), &|_| Ok(())).report
    }
}

impl Implementation for Counted {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        self.run_within(sample, Duration::MAX)
    }

    fn run_within(&self, sample: &Sample, limit: Duration) -> io::Result<Observation> {
        let seen = self.bent.run(sample)?;
        self.runs.fetch_add(1, Relaxed);
        self.long_waits.fetch_add(
            usize::from(seen.trouble == Some(Trouble::Hang) && limit == Duration::MAX),
            Relaxed,
        );
        Ok(seen)
    }
}

fn violated(report: &Report) -> Vec<&'static str> {
    let mut rules: Vec<_> = report.violations().map(|it| it.requirement.id()).collect();
    rules.sort_unstable();
    rules
}

const HALF_BUILT: [Bend; 3] =
    [Lack("DEF"), Lack("OPTION"), Output(r"(?m)((?:^|[^A-Z]) |-)\.(\d+ )", "${1}0.$2")];

#[test]
fn shallow_faults_cost_one_climb_of_the_ladder_and_no_shrinking() {
    let half_built = Counted::new(&HALF_BUILT);
    let report = half_built.fuzz(Recipe::new(DIALECT), 1, 200);
    assert_eq!(violated(&report), ["def.form", "option.form", "print.no-leading-zero"]);
    assert!(report.violations().all(|finding| finding.basis == Basis::Ladder));
    let runs = half_built.runs.into_inner();
    // The programs, the rungs, and a contrast for each of three.
    assert!(runs < 200 + 150 + 3 * 10, "{runs}");
}

#[test]
fn a_fault_that_needs_two_features_is_found_behind_them_and_shrunk() {
    let deeper = [
        (Code(r"(FOR .* TO +)([A-Z] *\(.*\))$", "${1}1"), "FOR"),
        (Lack(r"IF +-"), "IF"),
        (Code(r"(READ .*\b[A-Z] *\()([A-Z]\d?) *\)", "${1}1)"), "READ"),
    ];
    for (bend, keyword) in deeper {
        let faulty = Counted::new(&[HALF_BUILT.as_slice(), &[bend]].concat());
        let report = faulty.fuzz(Recipe::new(DIALECT), 2, 300);
        let further: Vec<_> = report.violations().filter(|it| it.basis != Basis::Ladder).collect();
        let witnesses: Vec<_> = further.iter().map(|it| (it.requirement, &it.witness)).collect();
        println!("{} runs, {witnesses:?}", faulty.runs.load(Relaxed));
        assert!(
            further
                .iter()
                .any(|it| it.witness.contains(keyword) && it.witness.lines().count() <= 7)
        );
        assert!(faulty.runs.into_inner() < 5 * 300);
    }
}

#[test]
fn a_fault_that_depends_on_a_value_is_one_finding_and_is_not_shrunk_again_and_again() {
    let faulty = Counted::new(&[Lack(r"TAB *\( *\d\d\d")]);
    let report = faulty.fuzz(Recipe::new(DIALECT), 3, 400);
    let (failing, runs) = (report.count(Verdict::Violates), faulty.runs.into_inner());
    assert_eq!((report.findings.len(), report.findings[0].cases.len()), (1, failing));
    assert!(failing > 5 && runs < 400 + 300, "{failing} {runs}");
}

#[test]
fn a_space_after_the_name_of_a_function_is_named_as_the_cause() {
    for (refused, statement) in [("TAB +", "PRINT TAB (3)"), ("ABS +", "PRINT ABS (3)")] {
        let faulty = Counted::new(&[Lack(refused)]);
        let examiner = Examiner::with_profile(&faulty, DIALECT, &Profile::default()).unwrap();
        let sample = Sample::new(format!("10 {statement};\"A\"\n20 END\n"), &[""; 0]);
        let shrunk = examiner.shrink(&sample, &examiner.examine(&sample).unwrap());
        assert_eq!(shrunk.judgement.requirement.unwrap().id(), "space.optional");
    }
}

#[test]
fn a_form_that_fails_in_every_place_is_one_finding_under_its_own_rule() {
    let faulty = Counted::new(&[Lack(r"(PRINT|=|\() *\+ *[A-Z(]")]);
    assert_eq!(violated(&faulty.fuzz(Recipe::new(DIALECT), 1, 400)), ["expression.sign"]);
}

#[test]
fn a_rung_that_fails_only_for_how_it_is_written_is_no_finding_of_its_own() {
    let faulty = Counted::new(&[Code(r"\( *-", "(")]);
    assert_eq!(violated(&faulty.fuzz(Recipe::new(DIALECT), 3, 60)), ["expression.sign"]);
}

#[test]
fn a_feature_that_the_recipe_leaves_out_is_not_climbed_to() {
    let mut recipe = Recipe::new(DIALECT);
    recipe.features.remove(&Feature::Def);
    let report = Counted::new(&HALF_BUILT).fuzz(recipe, 1, 20);
    assert_eq!(violated(&report), ["option.form", "print.no-leading-zero"]);
}

#[test]
fn shrinking_a_hang_waits_the_full_time_only_to_confirm_it() {
    let endless = Counted::new(&[Code(r"^(\d+) +IF .*>=.*", "$1 GOTO $1")]);
    let examiner = Examiner::with_profile(&endless, DIALECT, &Profile::default()).unwrap();
    let text =
        "10 LET A=1\n20 PRINT A+2\n30 LET B=A*3\n40 IF B-A>=A+B THEN 60\n50 PRINT B\n60 END\n";
    let sample = Sample::new(text, &[""; 0]);
    let shrunk = examiner.shrink(&sample, &examiner.examine(&sample).unwrap());
    assert_eq!(shrunk.sample.program.lines().count(), 2, "{}", shrunk.sample);
    // Three runs for the first of a kind: the program, and its witness, which hangs before it
    // prints anything. The rung for >= is like the witness, and needs two.
    assert_eq!(endless.long_waits.into_inner(), 3 + 3 + 2);
}

#[test]
fn a_gosub_that_acts_as_goto_is_one_finding_and_is_then_left_alone() {
    let faulty = Counted::new(&[Code("GO *SUB", "GOTO")]);
    assert_eq!(violated(&faulty.fuzz(Recipe::new(DIALECT), 1, 137)), ["gosub.transfers"]);
    assert!(faulty.long_waits.into_inner() <= 2 && faulty.runs.into_inner() < 300);
}

#[test]
fn generated_programs_go_just_past_each_end_of_a_range() {
    let faults = [
        Code(r"BASE +1", "BASE 0"),
        Code(r"(LET [^=]*\b[A-Z]\((\d+,)?)11([,)])", "${1}10$3"),
        Code(r"(\b[A-Z]\(\d+,)-1\)", "${1}0)"),
        Code(r"ON +2\.6", "ON 2"),
        Code(r"ON +0 ", "ON 1 "),
    ];
    for (n, bend) in faults.into_iter().enumerate() {
        let bent = Bent::new(bend);
        let examiner = Examiner::with_profile(&bent, DIALECT, &Profile::default()).unwrap();
        let seeds = 4_711_000_000_000..4_711_000_000_000 + if n == 0 { 100 } else { 1_000 };
        let mut programs =
            seeds.map(|seed| vdl_basic::conformance::generate(seed, &Recipe::new(DIALECT)));
        assert!(
            programs.any(|it| examiner.examine(&it).unwrap().verdict == Verdict::Violates),
            "{n}"
        );
    }
}

#[test]
fn with_no_time_no_case_is_run_and_none_is_judged() {
    let faulty = Counted::new(&HALF_BUILT);
    let examiner = Examiner::with_profile(&faulty, DIALECT, &Profile::default()).unwrap();
    let before = faulty.runs.load(Relaxed);
    let report = examiner.with_time(Duration::ZERO).conform(Case::of(DIALECT)).unwrap();
    assert_eq!(
        (report.count_not_run(), faulty.runs.into_inner()),
        (Case::of(DIALECT).count(), before)
    );
}

#[test]
fn the_first_cases_to_run_are_each_on_another_rule() {
    let (sound, order) = (Bent::in_all(&[]), std::sync::Mutex::new(Vec::new()));
    let note =
        |judged: &vdl_basic::conformance::Judged| order.lock().unwrap().push(judged.name.clone());
    let examiner = Examiner::with_profile(&sound, DIALECT, &Profile::default()).unwrap();
    examiner.without_packs().with_progress(&note).conform(Case::of(DIALECT)).unwrap();
    let subject =
        |name: &String| Case::of(DIALECT).find(|case| case.name == *name).unwrap().tests[0].id();
    let first: Vec<&str> = order.into_inner().unwrap()[..100].iter().map(subject).collect();
    assert_eq!(first.iter().collect::<std::collections::HashSet<_>>().len(), 100);
}

#[test]
fn derived_cases_that_need_a_missing_feature_are_blocked_without_a_run() {
    let runs = |bends: &[Bend]| {
        let counted = Counted::new(bends);
        Examiner::with_profile(&counted, DIALECT, &Profile::default())
            .unwrap()
            .without_packs()
            .conform(Case::of(DIALECT))
            .unwrap();
        counted.runs.into_inner()
    };
    assert!(runs(&[Lack("DIM")]) + 200 < runs(&[]));
}
