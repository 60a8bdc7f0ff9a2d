//! What a finding holds, and which failures it takes for its own.

use std::time::Duration;

use regex_lite::Regex;
use vdl_basic::conformance::{
    Basis, Campaign, Case, Examiner, Finding, Implementation, Latitude, Observation, Recipe,
    Report, Sample, Verdict, judge,
};
use vdl_basic::{Dialect, Profile, Requirement};

use super::bending::Bend::{self, Abort, Bracket, Code, Halt, Lack, Output, Reply};
use super::bending::Bent;
use super::support::numbered;

const DIALECT: Dialect = Dialect::Ecma55;

fn report_on(implementation: &impl Implementation) -> Report {
    Examiner::probing(implementation, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap()
}

/// The violations and the departures.
fn faults(report: Report) -> Vec<Finding> {
    report.findings.into_iter().filter(|it| it.verdict != Verdict::Extension).collect()
}

#[track_caller]
fn only_finding(bend: Bend) -> Finding {
    let mut findings = faults(report_on(&Bent::new(bend)));
    assert_eq!(findings.len(), 1, "{findings:#?}");
    findings.remove(0)
}

fn shrunk(bend: Bend, statements: &str, replies: &[&str]) -> Finding {
    let bent = Bent::new(bend);
    let examiner = Examiner::probing(&bent, DIALECT).unwrap();
    let sample = Sample::new(numbered(statements), replies);
    examiner.shrink(&sample, &examiner.examine(&sample).unwrap()).finding.unwrap()
}

#[test]
fn a_finding_has_both_programs_both_outputs_and_the_edit() {
    let finding =
        shrunk(Output(r"([ -])\.(\d)", "${1}0.$2"), "LET A=2 / PRINT \"X\" / PRINT .5", &[]);
    assert_eq!(finding.title, "With `PRINT .5`, expected ` .5 `, but it printed ` 0.5 `");
    assert_eq!(finding.witness, "10 PRINT .5\n20 END\n");
    assert_eq!(finding.contrast.as_deref(), Some("10 PRINT 1\n20 END\n"));
    assert_eq!(finding.edit.as_deref(), Some("`PRINT .5` becomes `PRINT 1`"));
    assert_eq!(finding.expected.as_deref(), Some(" .5 \n"));
    assert_eq!(finding.observed.unwrap().output, " 0.5 \n");
}

#[test]
fn a_title_gives_the_column_the_width_or_the_message_where_that_is_the_point() {
    let titles = [
        (
            Bracket(r"TAB *\(", "TAB((#)+1)"),
            "PRINT TAB(3);\"A\"",
            "expected the `A` in column 3, but it is in column 4",
        ),
        (
            Output(r" 1\.E\+20 ", " 100000000000000000000 "),
            "PRINT 1E20",
            "expected ` 1.E+20 ` (with d = 6), but it printed ` 1000",
        ),
        (
            Abort(r"ON .*ABS", "OUT OF MEMORY"),
            "ON ABS(1) GOTO 20 / PRINT \"A\"",
            "it stopped with `OUT OF MEMORY IN 10`",
        ),
        (
            Halt("division"),
            "PRINT 1/0 / PRINT 1",
            "it should print a message and go on, but it stopped",
        ),
    ];
    for (bend, statements, words) in titles {
        let title = shrunk(bend, statements, &[]).title;
        assert!(title.contains(words), "{title}");
    }
}

#[test]
fn what_is_expected_is_under_the_implementations_own_profile() {
    let wide = Bent::in_all(&[Bend::Under("significance_width = 9"), Code("ATN", "COS")]);
    let findings = faults(report_on(&wide));
    assert_eq!(findings[0].witness, "10 PRINT ATN(2)\n20 END\n");
    assert_eq!(findings[0].expected.as_deref(), Some(" 1.10714872 \n"));
}

#[test]
fn a_fault_that_crosses_many_rules_is_one_finding_with_a_contrast_that_shows_it() {
    let minus = only_finding(Code(r"\( *-", "("));
    assert!(minus.witness.contains("(-") && !minus.contrast.unwrap().contains("(-"));

    // The exceptions in these selectors are no faults of their own.
    let on = only_finding(Abort(r"^\d+ +ON .*(ABS|EXP|INT|SGN) *\(", "BAD SELECTOR"));
    assert_eq!((on.verdict, on.basis), (Verdict::Violates, Basis::Likely));
    assert!(on.edit.unwrap().ends_with("is first put in a variable"));

    let datum = only_finding(Reply(r"^([^,\x22]*),[-+.\dE ]+$", "$1,0"));
    assert!(datum.witness.contains("INPUT A,B") && datum.contrast_replies.len() == 2);
}

#[test]
fn two_faults_under_one_rule_are_two_findings() {
    let both = Bent::in_all(&[Output(r"(\d)\.E-", "${1}E-"), Output(r"([\d.])E\+", "${1}E")]);
    let rules: Vec<&str> = faults(report_on(&both)).iter().map(|it| it.requirement.id()).collect();
    assert_eq!(rules, ["print.scaled"; 2]);
}

#[test]
fn a_missing_semicolon_does_not_hide_the_arithmetic() {
    let report =
        report_on(&Bent::in_all(&[Lack(";"), Bracket(r"\bINT *\(", "(SGN(#)*INT(ABS(#)))")]));
    let is_blocked = |name: &str| {
        let cases = report.cases.iter().filter(|case| case.name.starts_with(name));
        cases.filter(|case| case.judgement.blocked_by == Some(Requirement::PrintSemicolon)).count()
    };
    assert_eq!((is_blocked("08-"), is_blocked("18-")), (0, 0));
    assert!(report.violated().into_iter().eq([Requirement::Int, Requirement::PrintSemicolon]));
}

#[test]
fn a_case_whose_own_run_is_allowed_is_not_convicted_by_its_repaired_form() {
    let lax = Bent::new(Code(r"DIM A\(10\)", "DIM A(11)"));
    let stops = Bent::new(Code(r"LET A\(.*", "STOP"));
    let store = Regex::new(r"(\d+) LET A\(").unwrap();
    // Its message names the line, so it passes for the report of the exception.
    let needs_dim = |sample: &Sample| match store.captures(&sample.program) {
        Some(it) if !sample.program.contains("DIM") => {
            let message = format!("NO SUCH ARRAY IN LINE {}", &it[1]);
            Observation::new(&stops.run(sample).unwrap().output, &message)
        }
        _ => lax.run(sample).unwrap(),
    };
    let report = report_on(&needs_dim);
    let case =
        report.cases.iter().find(|it| it.name == "07-variables/subscript-above-ten").unwrap();
    assert_eq!(case.judgement.blocked_by, Some(Requirement::DimImplicit), "{case:?}");
}

#[test]
fn a_case_is_not_blocked_by_a_fault_whose_trigger_it_lacks() {
    let (bent, jump) = (
        Bent::new(Code(r"(DEF FN[A-Z]\([A-Z]\)=[A-Z])\*[A-Z]\b", "$1")),
        Regex::new(r"GOTO \d+\n\d+ DEF").unwrap(),
    );
    let must_reach = |sample: &Sample| match jump.is_match(&sample.program) {
        true => Observation::new("", "NO SUCH FUNCTION"),
        false => bent.run(sample).unwrap(),
    };
    let report = report_on(&must_reach);
    let blocked = report
        .cases
        .iter()
        .filter(|it| it.judgement.blocked_by == Some(Requirement::DefPassedOver));
    assert!(blocked.into_iter().all(|case| jump.is_match(case.program.as_ref().unwrap())));
    assert_eq!(faults(report).len(), 2);
}

#[test]
fn to_refuse_a_variable_that_nothing_assigns_is_no_finding() {
    let (sound, array) =
        (Bent::in_all(&[]), Regex::new(r"(?m)^\d+ (?:LET \w+=|PRINT )([A-Z])\(").unwrap());
    let wary = |sample: &Sample| {
        let is_unset = |name: &str| {
            !Regex::new(&format!(r"(LET +|READ .*|INPUT .*)\b{name} *\("))
                .unwrap()
                .is_match(&sample.program)
        };
        match array.captures_iter(&sample.program).any(|it| is_unset(&it[1])) {
            true => Observation::new("", "NEVER SET"),
            false => sound.run(sample).unwrap(),
        }
    };
    let report = report_on(&wary);
    assert!(report.cases.iter().any(|case| case.judgement.detail.contains("no statement assigns")));
    assert_eq!(faults(report), []);
}

#[test]
fn a_witness_gains_no_exception() {
    let program = "FOR I=1 TO 2 / GOSUB 60 / NEXT I / PRINT \"A\" / STOP / PRINT 5 / RETURN";
    let finding = shrunk(Abort("RETURN", "RETURN WITHOUT GOSUB"), program, &[]);
    assert!(
        finding.witness.contains("GOSUB") && finding.expected_messages.is_empty(),
        "{finding:#?}"
    );
}

#[test]
fn the_findings_do_not_depend_on_the_number_of_jobs() {
    let bent = Bent::in_all(&[Code(r"\( *-", "("), Lack(r"STEP *\."), Halt("TAB")]);
    let [one, four] = [1, 4].map(|jobs| {
        let examiner = Examiner::probing(&bent, DIALECT).unwrap().with_jobs(jobs);
        let findings = faults(examiner.conform(Case::of(DIALECT)).unwrap());
        findings.into_iter().map(|it| (it.witness, it.contrast)).collect::<Vec<_>>()
    });
    assert_eq!(one, four);
}

#[test]
fn a_failure_that_there_is_no_time_for_is_under_no_rule() {
    let bent = Bent::new(Output("(?m)$", "~"));
    let slow = |sample: &Sample| match sample.program.contains("REM SEED") {
        true => {
            std::thread::sleep(Duration::from_millis(1_200));
            bent.run(sample).unwrap()
        }
        false => Bent::in_all(&[]).run(sample).unwrap(),
    };
    let mut campaign = Campaign::new(Recipe::new(DIALECT), 1, 1);
    campaign.time = Some(Duration::from_secs(3));
    let examiner = Examiner::with_profile(&slow, DIALECT, &Profile::default()).unwrap();
    let report = examiner.fuzz(&campaign, &|_| Ok(())).report;
    let left: Vec<_> =
        report.unexplained().map(|it| (it.judgement.verdict, it.judgement.requirement)).collect();
    assert_eq!((left, report.findings), (vec![(Verdict::Violates, None)], vec![]));
}

#[test]
fn a_subscript_of_input_may_be_reported_on_before_the_prompt() {
    let sample = Sample::new(numbered("INPUT Z / INPUT N(SGN(0^(-1)))"), &["7", "7"]);
    let seen = Observation::new("? Overflow\n? Overflow\n", "");
    let latitude = Latitude::of(DIALECT, &Profile::default());
    assert_eq!(judge(&sample, &seen, &latitude).verdict, Verdict::Conforms);
}

#[test]
fn a_number_in_the_wrong_form_is_named_for_what_is_wrong_with_it() {
    let latitude = Latitude::of(DIALECT, &Profile::default());
    for (constant, output) in [("1E-7", " .0000001 "), ("1E-7", "1e-07"), ("1E20", " 1.D+20 ")] {
        let sample = Sample::new(numbered(&format!("PRINT {constant}")), &[""; 0]);
        let found = judge(&sample, &Observation::new(format!("{output}\n"), ""), &latitude);
        assert_eq!(found.requirement, Some(Requirement::PrintScaled), "{found:?}");
    }
}

#[test]
fn a_recording_is_given_a_rule_only_if_it_shows_one() {
    let judged = |statements: &str, output: &str| {
        let sample = Sample::new(numbered(statements), &[""; 0]);
        judge(&sample, &Observation::of_output(output), &Latitude::any(DIALECT))
    };
    for (statements, output) in [
        ("FOR I=1 TO 3 / NEXT I / PRINT I", " 3 \n"),
        ("REM A NOTE / PRINT 1", "SOMETHING ELSE\n 2 \n"),
        ("PRINT 1", "\n 1 \n"),
    ] {
        let found = judged(statements, output);
        assert_eq!(
            (found.verdict, found.requirement),
            (Verdict::Violates, Some(Requirement::AcceptsPrograms))
        );
    }
    assert_eq!(judged("PRINT 1", " 1. \n").requirement, Some(Requirement::PrintInteger));
    let silent = judged("PRINT \"A\" / LET A=1/0 / PRINT \"B\"", "A\n");
    assert_eq!(silent.seen.as_deref(), Some("no more output"), "{silent:?}");
}
