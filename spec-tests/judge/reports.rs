//! A report of an exception is a message that the exception caused.

use std::sync::atomic::{AtomicU32, Ordering};

use vdl_basic::conformance::{
    Examiner, Implementation, Judgement, Observation, Reference, Sample, Verdict,
};
use vdl_basic::{Dialect, Profile, Requirement};

use super::support::numbered;

const DIVISION: &str = "LET Z=0 / FOR I=1 TO 2 / LET A=1/Z / NEXT I / PRINT \"A\"";

fn reference(sample: &Sample) -> Observation {
    Reference::new(Dialect::Ecma55, Profile::default()).run(sample).unwrap()
}

fn examined(implementation: &dyn Implementation, statements: &str) -> Judgement {
    let examiner = Examiner::probing(implementation, Dialect::Ecma55).unwrap();
    examiner.examine(&Sample::new(numbered(statements), &[""; 0])).unwrap()
}

/// With this noise among the messages, a report still counts, and its absence still shows.
#[track_caller]
fn assert_is_no_report(noise: impl Fn(&Sample) -> String + Sync) {
    let with_report = |report: &'static str| {
        let noise = &noise;
        move |sample: &Sample| {
            let seen = reference(sample);
            let reported = if seen.messages.unwrap().is_empty() { "" } else { report };
            Observation::new(seen.output, noise(sample) + reported)
        }
    };
    for statements in [DIVISION, "PRINT 1E99999", "PRINT \"A\" / PRINT SQR(-1)"] {
        for report in ["Oops, in 30\n", "E11\n"] {
            assert_eq!(
                examined(&with_report(report), statements).verdict,
                Verdict::Conforms,
                "{statements}"
            );
        }
        let silent = examined(&with_report(""), statements);
        assert!(
            silent.verdict == Verdict::Violates && silent.detail.contains("not reported"),
            "{silent:?}"
        );
    }
}

#[test]
fn a_log_line_with_a_time_and_a_process_id() {
    let runs = AtomicU32::new(7);
    assert_is_no_report(|_| {
        let run = runs.fetch_add(13, Ordering::Relaxed);
        format!("12:{}:07 [{run}] loaded /tmp/x{}/p.bas\n", run % 60, "q".repeat(run as usize % 5))
    });
}

#[test]
fn a_parser_that_quotes_each_token() {
    assert_is_no_report(|sample| {
        let kind = |word: &str| if word.contains(['=', '(']) { "expression" } else { "keyword" };
        sample.program.split_whitespace().map(|word| format!("{}: {word}\n", kind(word))).collect()
    });
}

#[test]
fn a_warning_about_something_else() {
    assert_is_no_report(|sample| {
        let words = ["FOR", "SQR", "1E"].into_iter().filter(|word| sample.program.contains(word));
        words.map(|_| "warning: this is slow\n").collect()
    });
}

#[test]
fn a_refusal_before_the_exception_is_no_report_of_it() {
    for on_the_page in [false, true] {
        let without_option =
            |sample: &Sample| match (sample.program.contains("OPTION"), on_the_page) {
                (true, true) => Observation::new("?SYNTAX ERROR IN 10\n", ""),
                (true, false) => Observation::new("", "?SYNTAX ERROR IN 10\n"),
                (false, _) => reference(sample),
            };
        for exception in ["LET Y=0^(-2)", "LET Y=SQR(-2)", "LET Y=TAN(1.5708)"] {
            let found =
                examined(&without_option, &format!("OPTION BASE 0 / {exception} / PRINT \"A\""));
            assert_eq!(
                (found.verdict, found.requirement),
                (Verdict::Violates, Some(Requirement::AcceptsPrograms))
            );
        }
    }
}

#[test]
fn nor_is_a_refusal_of_the_very_line_that_has_the_exception() {
    let without_sqr = |sample: &Sample| match sample.program.contains("SQR") {
        true => Observation::new("", "unknown function in line 10\n"),
        false => reference(sample),
    };
    assert_eq!(examined(&without_sqr, "PRINT SQR(-1)").verdict, Verdict::Violates);
}

#[test]
fn noise_does_not_make_a_rejection_of_an_extension() {
    let noisy = |sample: &Sample| {
        let seen = reference(&Sample::new(sample.program.replace("^-2", "^(-2)"), &sample.replies));
        Observation::new(seen.output, format!("{} bytes read\n", sample.program.len()))
    };
    assert_eq!(examined(&noisy, "PRINT 4^-2").verdict, Verdict::Extension);
}

#[test]
fn a_banner_and_a_farewell_may_change_from_run_to_run() {
    let runs = AtomicU32::new(95);
    let framed = |sample: &Sample| {
        let (run, output) = (runs.fetch_add(1, Ordering::Relaxed), reference(sample).output);
        Observation::new(format!("BASIC, job {run}\n{output}done in 0.{run} s\n"), "")
    };
    assert_eq!(examined(&framed, "PRINT 7").verdict, Verdict::Conforms);
    assert_eq!(examined(&framed, DIVISION).requirement, Some(Requirement::DivisionByZero));
}
