//! What may pass for a right run and is none, and the other way round.

use vdl_basic::conformance::{
    Case, Examiner, Implementation, Judgement, Latitude, Observation, Reference, Report, Sample,
    Verdict, judge,
};
use vdl_basic::{Dialect, Profile, Requirement};

use super::support::{conforming_profiles, numbered};

const DIALECT: Dialect = Dialect::Ecma55;

fn sample(statements: &str) -> Sample {
    Sample::new(numbered(statements), &[""; 0])
}

fn judged(statements: &str, seen: &Observation) -> Judgement {
    judge(&sample(statements), seen, &Latitude::any(DIALECT))
}

#[test]
fn every_profile_accepts_its_own_runs_at_the_ends_of_its_range() {
    let expressions = [
        "10^400",
        "-(10^400)",
        "(-10)^401",
        "10^(-400)",
        "1E300*1E300",
        "1E300/1E-300",
        "EXP(1000)",
        "1.7E308+1.7E308",
        "1E99999",
        "1/0",
        "0^(-1)",
        "2^1024",
        "2^128",
        "1E-300*1E-300",
    ];
    for profile in conforming_profiles() {
        let (reference, latitude) =
            (Reference::new(DIALECT, profile.clone()), Latitude::of(DIALECT, &profile));
        for sample in expressions.map(|expression| sample(&format!("PRINT {expression}"))) {
            let judgement = judge(&sample, &reference.run(&sample).unwrap(), &latitude);
            assert_eq!(judgement.verdict, Verdict::Conforms, "{sample}{profile:?}\n{judgement:?}");
        }
    }
}

#[test]
fn only_a_notice_may_follow_stop() {
    for (said, passes) in [
        ("SYNTAX ERROR IN 10", false),
        ("SYNTAX ERROR IN 20", false),
        ("WHAT NOW", false),
        ("BREAK IN 20", true),
        ("Program interrupted at line 20", true),
        ("STOP", true),
    ] {
        for seen in [Observation::of_output(said), Observation::new("", said)] {
            let verdict = judged("GOSUB 30 / STOP / RETURN", &seen).verdict;
            assert_eq!(
                verdict,
                if passes { Verdict::Conforms } else { Verdict::Inconclusive },
                "{seen:?}"
            );
        }
    }
}

#[test]
fn a_program_that_prints_nothing_does_not_pass_by_being_refused() {
    let verdict = |said| judged("LET A=1", &Observation::new("", said)).verdict;
    assert_eq!(
        ["", "warning: A is not used", "bad line 10"].map(verdict),
        [Verdict::Conforms, Verdict::Conforms, Verdict::Inconclusive]
    );
}

#[test]
fn what_is_left_of_a_long_string_is_no_message() {
    for length in [160, 200] {
        let string: String = ('A'..='Z').cycle().take(length).collect();
        let (sample, dialect) = (sample(&format!("PRINT \"{string}\"")), Dialect::Umass73);
        let whole = Reference::new(dialect, Profile::default()).run(&sample).unwrap().output;
        let rows: Vec<&str> = whole.split_inclusive('\n').collect();
        let passes = |output: String| {
            judge(&sample, &Observation::of_output(output), &Latitude::any(dialect)).verdict
                == Verdict::Conforms
        };
        assert!(rows.len() == 3 && passes(whole.clone()));
        for kept in [&[0, 1][..], &[0, 2], &[1, 2], &[0], &[1], &[2]] {
            assert!(!passes(kept.iter().map(|row| rows[*row]).collect()), "{length}: {kept:?}");
        }
    }
}

#[test]
fn an_endless_program_whose_output_stops_has_lost_an_item_and_not_a_space() {
    for count in [3, 2_000] {
        let output: String = (1..=count).map(|n| format!(" {n} ")).collect();
        let judgement = judged("LET I=I+1 / PRINT I; / GOTO 10", &Observation::of_output(output));
        assert_eq!(judgement.verdict, Verdict::Violates);
        assert!(judgement.detail.starts_with("the output is wrong"), "{judgement:?}");
    }
}

#[test]
fn the_verdict_on_a_program_that_is_not_standard_says_that_its_output_was_not_checked() {
    for output in ["banana\n", " .5 \n", ""] {
        let sample = Sample::new("10 PRINT 1/2\n", &[""; 0]);
        let detail =
            judge(&sample, &Observation::of_output(output), &Latitude::any(DIALECT)).detail;
        assert!(
            detail.contains("not standard, so its output was not checked")
                && !detail.contains("is reported")
        );
    }
}

/// The report on our own interpreter with a zero before each fraction, and with this fault too.
fn with_leading_zeros(fault: impl Fn(&Sample, &Reference) -> Observation + Sync) -> Report {
    let reference = Reference::new(DIALECT, Profile::default());
    let faulty = |sample: &Sample| {
        let mut seen = fault(sample, &reference);
        seen.output = seen.output.replace(" .", " 0.").replace("-.", "-0.");
        seen
    };
    Examiner::probing(&faulty, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap()
}

fn violates(report: &Report, rule: Requirement) -> bool {
    report.violations().any(|finding| finding.requirement == rule)
}

#[test]
fn a_fault_of_layout_does_not_excuse_a_sequence_that_changes() {
    let report = with_leading_zeros(|sample, reference| {
        let program = match sample.program.contains("RND") && !sample.program.starts_with("1 ") {
            true => format!("1 RANDOMIZE\n{}", sample.program),
            false => sample.program.clone(),
        };
        reference.run(&Sample::new(program, &sample.replies)).unwrap()
    });
    assert!(
        violates(&report, Requirement::RndRepeatable)
            && violates(&report, Requirement::PrintNoLeadingZero)
    );
}

#[test]
fn a_fault_of_layout_does_not_excuse_spaces_that_are_kept_in_a_string() {
    let kept = |text: &str| match text.contains(['"', ',']) || text == text.trim() {
        false if text.contains(char::is_alphabetic) => format!("\"{text}\""),
        _ => text.to_owned(),
    };
    let report = with_leading_zeros(|sample, reference| {
        let replies: Vec<String> = sample.replies.iter().map(|reply| kept(reply)).collect();
        let row = |row: &str| match row.split_once(" DATA ") {
            Some((number, data)) if !data.contains('"') => {
                format!(
                    "{number} DATA {}\n",
                    data.split(',').map(kept).collect::<Vec<_>>().join(",")
                )
            }
            _ => format!("{row}\n"),
        };
        reference
            .run(&Sample::new(sample.program.lines().map(row).collect::<String>(), &replies))
            .unwrap()
    });
    let rules: Vec<&str> = report.violations().map(|finding| finding.requirement.id()).collect();
    assert!(
        ["input.unquoted-string", "string.unquoted-trimmed"].iter().all(|id| rules.contains(id)),
        "{rules:?}"
    );
}

#[test]
fn a_fault_of_layout_does_not_excuse_an_exception_that_is_not_reported() {
    let reference = Reference::new(DIALECT, Profile::default());
    let mut seen = reference.run(&sample("PRINT .5 / LET A=1/0 / PRINT \"A\"")).unwrap();
    (seen.output, seen.messages) = (seen.output.replace(" .", " 0."), Some(String::new()));
    let judgement = judged("PRINT .5 / LET A=1/0 / PRINT \"A\"", &seen);
    assert_eq!(
        (judgement.verdict, judgement.requirement),
        (Verdict::Violates, Some(Requirement::DivisionByZero))
    );
}

#[test]
fn no_case_of_a_missing_statement_passes_on_its_syntax_error() {
    let reference = Reference::new(DIALECT, Profile::default());
    let faulty = |sample: &Sample| match sample.program.contains(" INPUT") {
        true => Observation::new("MALFORMED STATEMENT\n", ""),
        false => reference.run(sample).unwrap(),
    };
    let cases = || Case::of(DIALECT).filter(|case| case.name.starts_with("15-"));
    let report = Examiner::probing(&faulty, DIALECT).unwrap().conform(cases()).unwrap();
    assert_eq!(report.findings.len(), 1, "{:?}", report.findings);
    for case in report.cases.iter().filter(|case| case.judgement.verdict != Verdict::Violates) {
        assert_eq!(case.judgement.blocked_by, Some(report.findings[0].requirement), "{case:?}");
    }
}

#[test]
fn the_range_of_the_doubles_is_found_where_the_precision_is_not() {
    let reference = Reference::new(DIALECT, Profile::default());
    // It never reports an overflow, and the test of its precision goes wrong.
    let faulty = |sample: &Sample| match sample.program.contains("IF B-A<>1") {
        true => Observation::new("", ""),
        false => Observation::new(reference.run(sample).unwrap().output, ""),
    };
    let examiner = Examiner::probing(&faulty, DIALECT).unwrap();
    let judgement = examiner.examine(&sample("LET A=1E99999")).unwrap();
    assert_eq!(
        (judgement.verdict, judgement.requirement),
        (Verdict::Violates, Some(Requirement::ConstantOverflow))
    );
}

#[test]
fn a_number_with_no_space_before_it_is_not_taken_for_the_echo_of_its_reply() {
    let sample = Sample::new(numbered("INPUT A / PRINT A"), &["7"]);
    let latitude = Latitude::of(DIALECT, &Profile::default());
    let judgement = judge(&sample, &Observation::new("? 7\n", ""), &latitude);
    assert!(!judgement.detail.starts_with("the output is wrong"), "{judgement:?}");
}
