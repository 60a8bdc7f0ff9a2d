//! The suite meets the pairs, and each derived case can fail.

use vdl_basic::conformance::{
    Case, Implementation, Latitude, Outcome, PairCoverage, Recipe, Reference, Sample, Verdict,
    generate, judge,
};
use vdl_basic::{Dialect, Profile, Program, State};

fn coverage(samples: impl Iterator<Item = Sample>, dialect: Dialect) -> PairCoverage {
    let mut coverage = PairCoverage::new(dialect);
    for sample in samples {
        if let Ok(program) = Program::load(&sample.program, dialect) {
            coverage.add(State::new(&program), &sample.replies);
        }
    }
    coverage
}

fn sample(case: &Case) -> Sample {
    Sample::new(&case.program, &case.replies)
}

fn percent(coverage: &PairCoverage) -> usize {
    let (met, missed) = (coverage.met().len(), coverage.missed().len());
    println!("{met} of {}", met + missed);
    100 * met / (met + missed)
}

#[test]
fn the_suite_meets_nearly_every_pair_and_the_written_cases_alone_do_not() {
    for dialect in Dialect::ALL {
        let whole = coverage(Case::of(*dialect).map(sample), *dialect);
        assert!(percent(&whole) >= 95, "{dialect} misses {:?}", whole.missed());
        assert!(percent(&coverage(Case::written(*dialect).map(sample), *dialect)) < 50);
    }
}

#[test]
fn five_hundred_generated_programs_meet_nine_pairs_in_ten_wherever_they_start() {
    for (dialect, first) in Dialect::ALL.iter().zip([0, 4_711_000_000_000, 77, u64::MAX - 600]) {
        let programs = (first..first + 500).map(|seed| generate(seed, &Recipe::new(*dialect)));
        let met = coverage(programs, *dialect);
        assert!(percent(&met) >= 90, "{dialect} misses {:?}", met.missed());
    }
}

#[test]
fn a_form_counts_in_its_own_place_alone() {
    let text = "10 DIM A(3)\n20 DEF FNA(X)=A(X)\n30 FOR I=1 TO -(1-3) STEP .5\n40 NEXT I\n50 END\n";
    let met = coverage([Sample::new(text, &[""; 0])].into_iter(), Dialect::Ecma55).met();
    let forms: Vec<&str> =
        met.iter().map(String::as_str).filter(|it| it.contains(" in ")).collect();
    let expected = [
        "integer in initial-value",
        "integer in parentheses",
        "integer in first-term",
        "integer in subtracted-term",
        "opening-point in step",
        "letter in subscript",
        "letter in control-variable",
        "letter in parameter",
        "list-element in def-body",
        "parentheses in negated-term",
        "minus-parentheses in limit-before-step",
        "difference in parentheses",
    ];
    assert_eq!(forms, expected);
    assert!(met.contains(&"expression.subtraction under FOR".to_owned()));
    assert!(!met.contains(&"variable.list-element under FOR".to_owned()));
}

/// Each numeric form stands where the case for the constant 2 has that constant.
#[test]
fn a_wrong_value_in_any_place_violates() {
    let (dialect, mut count, mut excused) = (Dialect::Ecma55, 0, Vec::new());
    let reference = Reference::new(dialect, Profile::default());
    for case in Case::derived(dialect).filter(|case| case.outcome == Outcome::Ends) {
        let place = case.name.split_once("-in-").map(|_| case.name.rsplit("-in-").next().unwrap());
        let twin = Case::derived(dialect)
            .find(|it| it.name == format!("pairs/leading-zeros-in-{}", place.unwrap()));
        let Some(twin) =
            twin.filter(|twin| twin.output == case.output && case.exceptions.is_empty())
        else {
            continue;
        };
        let wrong = |text: &String| text.replace("002", "1");
        let wrong =
            Sample::new(wrong(&twin.program), &twin.replies.iter().map(wrong).collect::<Vec<_>>());
        let seen = reference.run(&wrong).unwrap();
        let verdict =
            judge(&sample(case), &seen, &Latitude::of(dialect, &Profile::default())).verdict;
        excused.extend((verdict != Verdict::Violates).then_some(case.name.as_str()));
        count += 1;
    }
    // A power, or a constant with many digits, may come out just below 2.
    excused.retain(|name| !name.contains("many-digits") && !name.contains("/power-in-"));
    assert_eq!(excused, [""; 0]);
    assert!(count > 800, "{count}");
}

#[test]
fn the_names_of_derived_cases_say_what_meets() {
    let case =
        Case::derived(Dialect::Ecma55).find(|it| it.name == "pairs/minus-variable-in-if-left");
    let program =
        "10 LET Z2=1-3\n20 IF -Z2=2 THEN 40\n30 PRINT \"NO\"\n40 PRINT \"DONE\"\n50 END\n";
    assert_eq!(case.unwrap().program, program);
}
