//! Single observations, with the verdicts that the standard's text calls for.

use vdl_basic::conformance::{Judgement, Latitude, Observation, Sample, Verdict, judge};
use vdl_basic::{Dialect, Requirement};

use super::support::numbered;

fn judged(statements: &str, seen: &Observation) -> Judgement {
    judge(&Sample::new(numbered(statements), &[""; 0]), seen, &Latitude::any(Dialect::Ecma55))
}

fn verdict(statements: &str, output: &str) -> Verdict {
    judged(statements, &Observation::of_output(output)).verdict
}

#[test]
fn every_allowed_form_of_a_number_conforms() {
    let allowed = [
        ("1/4", " .25 \n"),
        ("1/4", " .250000 \n"),
        ("1E10", " 1.E+10 \n"),
        ("1E10", " 1.00000E+010 \n"),
        ("1E10", " 10000000000 \n"),
        ("9.9999999", " 10 \n"),
        ("9.9999999", " 10. \n"),
        ("9.9999999", " 9.9999999 \n"),
        ("-1/3", "-.333333333333\n"),
    ];
    for (number, output) in allowed {
        assert_eq!(verdict(&format!("PRINT {number}"), output), Verdict::Conforms, "{output}");
    }
}

#[test]
fn a_fault_of_layout_names_its_own_rule() {
    let long = "PRINT \"AAAAAAAAAAAAAAAAAAAA\";\"BBBBBBBBBB\"";
    let faults = [
        ("PRINT 1/4", " 0.25 \n", Requirement::PrintNoLeadingZero),
        ("PRINT 5", "5 \n", Requirement::PrintLeadingSpace),
        ("PRINT -0", "-0 \n", Requirement::PrintLeadingSpace),
        ("PRINT -0", " -0\n", Requirement::PrintLeadingSpace),
        ("PRINT -5", " -5 \n", Requirement::PrintMinus),
        ("PRINT 5;\"A\"", " 5A\n", Requirement::PrintTrailingSpace),
        ("PRINT \"A\";\"B\"", "A B\n", Requirement::PrintSemicolon),
        ("PRINT TAB(3);\"A\"", "   A\n", Requirement::Tab),
        (long, "AAAAAAAAAAAAAAAAAAAABBBBB\nBBBBB\n", Requirement::PrintItemWraps),
    ];
    for (statement, output, rule) in faults {
        let Judgement { verdict, requirement, .. } =
            judged(statement, &Observation::of_output(output));
        assert_eq!((verdict, requirement), (Verdict::Violates, Some(rule)), "{output:?}");
    }
}

#[test]
fn the_greatest_double_may_be_rounded_up() {
    let sample = Sample::new(numbered("PRINT 1/0"), &[""; 0]);
    let profile = super::support::profile("significance_width = 15\nzone_width = 24");
    let latitude = Latitude::of(Dialect::Ecma55, &profile);
    let verdict = |output| judge(&sample, &Observation::new(output, "ZERO"), &latitude).verdict;
    assert_eq!(verdict(" 1.79769313486232E+308 \n"), Verdict::Conforms);
    assert_eq!(verdict(" 1.9E+308 \n"), Verdict::Departs);
}

#[test]
fn cancellation_widens_the_tolerance() {
    assert_eq!(verdict("PRINT (1+1/3000)-1", " .00033 \n"), Verdict::Conforms);
    assert_ne!(verdict("PRINT 1/3000", " .00033 \n"), Verdict::Conforms);
}

#[test]
fn a_report_may_have_any_words_and_come_by_any_stream() {
    let program = "PRINT \"A\" / PRINT SQR(-1) / PRINT \"B\"";
    let verdict = |seen| judged(program, &seen).verdict;
    assert_eq!(verdict(Observation::new("A\n", "oops")), Verdict::Conforms);
    assert_eq!(verdict(Observation::new("A\n?FC ERROR IN 20\n", "")), Verdict::Conforms);
    assert_eq!(verdict(Observation::new("A\n", "")), Verdict::Violates);
    assert_eq!(verdict(Observation::new("A\n 1 \nB\n", "oops")), Verdict::Violates);
    assert_eq!(verdict(Observation::of_output("A\n")), Verdict::Inconclusive);
}

#[test]
fn another_recovery_only_departs() {
    let seen = Observation::new(" 0 \n", "division by zero");
    assert_eq!(judged("PRINT 1/0", &seen).verdict, Verdict::Departs);
}

#[test]
fn running_a_program_outside_the_standard_is_an_extension() {
    assert_eq!(
        judged("PRINT 4^-2", &Observation::new(" .0625 \n", "")).verdict,
        Verdict::Extension
    );
    assert_eq!(judged("PRINT 4^-2", &Observation::new("", "no")).verdict, Verdict::Conforms);
}

#[test]
fn a_wrong_string_is_not_taken_for_a_refusal() {
    let found = judged("READ A$ / PRINT A$ / DATA AB CD", &Observation::new("AB\n", ""));
    assert_eq!(found.verdict, Verdict::Violates);
    assert!(found.detail.starts_with("the output is wrong"), "{found:?}");
}

#[test]
fn a_refusal_is_not_taken_for_a_loss_of_accuracy() {
    let close = "IF ABS(TAN(1)-1.5574)<.001 THEN 30 / PRINT \"FAR\" / PRINT \"DONE\"";
    assert_eq!(judged(close, &Observation::new("FAR\nDONE\n", "")).verdict, Verdict::Departs);
    assert_eq!(judged(close, &Observation::new("", "NO TAN")).verdict, Verdict::Violates);
}

#[test]
fn blank_rows_before_a_prompt_do_not_turn_a_wrong_form_into_a_wrong_value() {
    let sample = Sample::new("10 PRINT\n20 PRINT\n30 INPUT A\n40 PRINT .71\n50 END\n", &["1"]);
    let seen = Observation::new("\n\n?  0.71 \n", "");
    let judgement =
        judge(&sample, &seen, &Latitude::of(Dialect::Ecma55, &vdl_basic::Profile::default()));
    assert_eq!(judgement.requirement.unwrap().id(), "print.no-leading-zero");
}

#[test]
fn a_wrong_number_that_starts_with_the_right_one_is_blamed_whole() {
    for wrong in ["44", "4.4"] {
        let found = judged("PRINT 4", &Observation::of_output(format!(" {wrong} \n")));
        assert_eq!((found.line, found.allowed.as_deref()), (Some(10), Some("the number 4")));
        assert!(found.seen.unwrap().contains(wrong));
    }
}
