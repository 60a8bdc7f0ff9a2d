//! Which program stands for a fault, and which passing program stands beside it.

use vdl_basic::conformance::{
    Case, Examiner, Finding, Implementation, Observation, Report, Sample, Verdict,
};
use vdl_basic::{Dialect, Requirement};

use super::bending::Bend::{self, Code, Output, Refuse, Reply, Row, Silence};
use super::bending::Bent;
use super::support::numbered;

const DIALECT: Dialect = Dialect::Ecma55;
const SIGN_FIRST: Bend = Code(r"(PRINT |[=(]) *-(\d+)\^", "$1(-$2)^");

/// The violations and the departures.
fn faults(report: Report) -> Vec<Finding> {
    report.findings.into_iter().filter(|it| it.verdict != Verdict::Extension).collect()
}

fn faults_in_cases(implementation: &impl Implementation) -> Vec<Finding> {
    faults(Examiner::probing(implementation, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap())
}

#[track_caller]
fn finding_on(implementation: &impl Implementation, program: &str) -> Finding {
    let programs = [("mine".to_owned(), Sample::new(program, &[""; 0]))];
    let examiner = Examiner::probing(implementation, DIALECT).unwrap();
    let mut findings = faults(examiner.conform_on(&programs).unwrap());
    assert_eq!(findings.len(), 1, "{findings:#?}");
    findings.remove(0)
}

#[test]
fn a_wrong_value_that_shows_as_a_bad_subscript_is_shown_as_the_value() {
    let finding =
        finding_on(&Bent::new(SIGN_FIRST), &numbered("DIM N(3) / LET N(-2^2+6)=7 / PRINT N(2)"));
    assert_eq!(finding.witness, numbered("PRINT -2^2"));
    assert_eq!(finding.requirement.id(), "expression.sign-after-involution");
}

#[test]
fn jumps_that_only_lead_to_the_fault_are_not_in_the_witness() {
    let program = "GOSUB 60 / PRINT Z / STOP / LET Z=-3^2 / RETURN / GOSUB 40 / RETURN";
    let finding = finding_on(&Bent::new(SIGN_FIRST), &numbered(program));
    assert_eq!(finding.witness, numbered("PRINT -3^2"));
}

#[test]
fn an_overflow_in_a_late_pass_is_shown_with_the_value_that_overflows() {
    let program = numbered("LET A=1E30 / FOR I=1 TO 12 / LET A=A*A / NEXT I / PRINT \"B\"");
    let finding = finding_on(&Bent::new(Silence("overflow")), &program);
    assert_eq!(finding.witness, numbered("LET A=1E240 / LET A=A*A"));
    assert_eq!(finding.title, "With `LET A=A*A`, it did not report an exception (overflow)");
}

#[test]
fn a_contrast_gives_up_the_rarest_rule_and_does_not_pass_by_luck() {
    let program = "LET C=0 / FOR I=0 TO 1 STEP 0 / LET C=C+1 / IF C=3 THEN 60 / NEXT I / PRINT C";
    let finding =
        finding_on(&Bent::new(Code(r"STEP (.*)", "STEP ($1)+1-ABS(SGN($1))")), &numbered(program));
    assert_eq!(finding.edit.unwrap(), "`FOR I=0 TO 1 STEP 0` becomes `FOR I=0 TO 1 STEP 1`");
    assert_eq!(finding.requirement, Requirement::ForZeroStep);
}

#[test]
fn a_datum_that_is_misread_in_data_and_in_a_reply_is_one_finding() {
    let (in_data, in_reply) = (Row(r"(DATA \d+)E$", "$1"), Reply(r"^(\d+)E$", "$1"));
    let count = |bends: &[Bend]| faults_in_cases(&Bent::in_all(bends)).len();
    assert_eq!([count(&[in_data]), count(&[in_reply]), count(&[in_data, in_reply])], [1, 1, 1]);
    assert_eq!(count(&[in_data, Reply(r"^0X(\d+)$", "$1")]), 2);
}

#[test]
fn a_digit_in_the_place_of_a_space_is_one_finding_however_it_shows() {
    let findings = faults_in_cases(&Bent::new(Output(r"( \.\d{5})([59]) ", "$1$2$2")));
    assert_eq!(findings.len(), 1, "{findings:#?}");
}

#[test]
fn output_that_comes_without_the_exception_too_is_not_taken_for_its_report() {
    let tabs = Bent::in_all(&[Output(r"(?m)^ 1 +A", "1\tA"), Silence("underflow")]);
    let finding = finding_on(&tabs, &numbered("LET N=1E-9999 / PRINT 1, / PRINT \"A\""));
    assert_eq!(finding.verdict, Verdict::Violates);
    assert!(!finding.witness.contains("E-"), "{finding:#?}");
}

#[test]
fn of_a_message_with_several_rows_the_title_has_the_one_that_gives_the_cause() {
    let sound = Bent::in_all(&[]);
    let said = "Error in line 1:\nError: bad sign\nError: the program was not run at all\n";
    let wordy = |sample: &Sample| match sample.program.contains(" +") {
        true => Observation::new("", said),
        false => sound.run(sample).unwrap(),
    };
    let title = finding_on(&wordy, &numbered("PRINT +4")).title;
    assert!(title.contains("`Error: bad sign`"), "{title}");
}

#[test]
fn a_title_shows_the_line_number_if_that_is_the_point() {
    let title = finding_on(&Bent::new(Refuse("^0")), "010 PRINT 1\n20 END\n").title;
    assert!(title.starts_with("With `010 PRINT"), "{title}");
}
