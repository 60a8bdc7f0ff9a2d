//! No verdict rests on a guess, or on a program other than the one that it is about.

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use vdl_basic::conformance::{
    Case, Examiner, Implementation, Latitude, Observation, Reference, Sample, Trouble, Verdict,
    judge, probe,
};
use vdl_basic::{Dialect, Language, Profile, ProfileKey};

use super::free_choices::free;
use super::support::{numbered, profile};

const DIALECT: Dialect = Dialect::Ecma55;

fn sample(statements: &str) -> Sample {
    Sample::new(numbered(statements), &[""; 0])
}

#[test]
#[ignore = "slow; CI runs it"]
fn a_probed_profile_gives_the_same_verdicts_from_its_file() {
    for seed in 0..6 {
        let sound = free(DIALECT, seed);
        let silent = |sample: &Sample| Observation::new(sound.run(sample).unwrap().output, "");
        for implementation in [&sound as &dyn Implementation, &silent] {
            let file = probe(implementation, DIALECT).unwrap().profile.to_toml();
            let stated = Examiner::with_profile(implementation, DIALECT, &profile(&file)).unwrap();
            let probing = Examiner::probing(implementation, DIALECT).unwrap();
            let valid = || {
                Case::of(DIALECT)
                    .filter(|case| case.passes.is_none())
                    .filter(|case| case.output.is_some() || !case.exceptions.is_empty())
            };
            assert_eq!(
                stated.conform(valid()).unwrap(),
                probing.conform(valid()).unwrap(),
                "{file}"
            );
        }
    }
}

#[test]
fn a_margin_beyond_the_probe_is_unknown_and_its_wrapping_is_allowed() {
    let wide = Reference::new(DIALECT, profile("margin = 2000"));
    let probed = probe(&wide, DIALECT).unwrap();
    assert_eq!(probed.profile.unknown[&ProfileKey::Margin].at_least, Some(1500.0));
    let examiner =
        Examiner::with_profile(&wide, DIALECT, &profile(&probed.profile.to_toml())).unwrap();
    for statements in ["FOR I=1 TO 900 / PRINT \"ABC\"; / NEXT I", "PRINT TAB(2005);\"A\""] {
        assert_eq!(examiner.examine(&sample(statements)).unwrap().verdict, Verdict::Conforms);
    }
}

#[test]
fn a_count_of_decades_that_is_cut_short_gives_no_range() {
    let reference = Reference::new(DIALECT, Profile::default());
    for trouble in [None, Some(Trouble::Hang)] {
        let brief = |sample: &Sample| {
            let mut seen = reference.run(sample).unwrap();
            if sample.program.contains("TO 330") {
                seen.output = seen.output.split_inclusive('\n').take(20).collect();
                seen.trouble.clone_from(&trouble);
            }
            seen
        };
        let probed = probe(&brief, DIALECT).unwrap();
        assert!(
            probed.shortfalls.is_empty() && probed.unknown.contains(&"machine_infinity"),
            "{probed:?}"
        );
    }
}

#[test]
fn a_prompt_that_names_its_variable_is_unknown() {
    let naming = |sample: &Sample| {
        let mut seen = Reference::new(DIALECT, Profile::default()).run(sample).unwrap();
        seen.output = seen.output.replacen("? ", "A? ", 1);
        seen
    };
    assert!(probe(&naming, DIALECT).unwrap().unknown.contains(&"prompt"));
}

#[test]
fn impossible_bounds_are_refused_by_name() {
    for bounds in ["{ at_least = 9, at_most = 8 }", "{ at_least = nan }", "{ at_most = -1 }"] {
        let error = Profile::from_toml(&format!("[unknown]\nmargin = {bounds}")).unwrap_err();
        assert!(error.to_string().contains("unknown.margin"), "{error}");
    }
}

#[test]
fn an_implementation_gets_a_program_in_clean_form_and_standard_spelling() {
    let (strict, last) = (Reference::new(DIALECT, Profile::default()), Mutex::new(String::new()));
    let watched = |sample: &Sample| {
        last.lock().unwrap().clone_from(&sample.program);
        strict.run(sample).unwrap()
    };
    for (language, written, handed) in [
        (DIALECT.into(), "\u{feff}\r\n10 PRINT 1\r\n  \r\n20 END\r\n\x1a", "10 PRINT 1\n20 END\n"),
        (
            Language::lenient(DIALECT),
            " 10 a=1\n20 forI=aTO 2\n30 next i",
            "10 LET A=1\n20 FOR I=A TO 2\n30 NEXT I\n31 END\n",
        ),
    ] {
        let examiner = Examiner::with_profile(&watched, language, &Profile::default()).unwrap();
        assert_eq!(
            examiner.examine(&Sample::new(written, &[""; 0])).unwrap().verdict,
            Verdict::Conforms
        );
        assert_eq!(*last.lock().unwrap(), handed);
    }
}

#[test]
fn nobody_has_to_accept_what_only_a_lenient_reading_does() {
    let (strict, lenient) =
        (Reference::new(DIALECT, Profile::default()), Language::lenient(DIALECT));
    let examiner = Examiner::probing(&strict, lenient).unwrap();
    assert_eq!(examiner.conform(Case::of(DIALECT)).unwrap().findings, []);
    assert_eq!(examiner.examine(&sample("PRINT \"small\"")).unwrap().verdict, Verdict::Conforms);

    let verdict = |seen| judge(&sample("print 2+2"), &seen, &Latitude::any(lenient)).verdict;
    assert_eq!(verdict(Observation::new(" 4 \n", "")), Verdict::Conforms);
    assert_eq!(verdict(Observation::new("", "WHAT?")), Verdict::Conforms);
    assert_eq!(verdict(Observation::new(" 5 \n", "")), Verdict::Violates);
}

#[test]
fn the_search_heeds_a_limit_on_steps_and_an_interrupt() {
    let reference = Reference::new(DIALECT, Profile::default());
    let examiner = || Examiner::with_profile(&reference, DIALECT, &Profile::default()).unwrap();
    let long = sample("FOR I=1 TO 1000 / NEXT I / PRINT I");
    assert_eq!(examiner().examine(&long).unwrap().verdict, Verdict::Conforms);
    assert_eq!(
        examiner().with_max_steps(500).examine(&long).unwrap().verdict,
        Verdict::Inconclusive
    );
    let flag = AtomicBool::new(true);
    let error = examiner().with_interrupt(&flag).examine(&long).unwrap_err();
    assert_eq!(error.kind(), std::io::ErrorKind::Interrupted);
}
