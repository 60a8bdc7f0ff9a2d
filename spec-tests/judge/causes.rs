//! One fault is one finding, under the rule that it breaks, with the experiment that shows it.

use vdl_basic::conformance::{
    Basis, Campaign, Case, Examiner, Implementation, Observation, Recipe, Report, Sample, Verdict,
    exercised,
};
use vdl_basic::{Dialect, Program, Requirement, State};

use super::bending::Bend::{self, Bracket, Code, Lack, Output};
use super::bending::Bent;
use super::faults::MISSING;

const DIALECT: Dialect = Dialect::Ecma55;

fn report_on(implementation: &impl Implementation) -> Report {
    Examiner::probing(implementation, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap()
}

fn report(bend: Bend) -> Report {
    report_on(&Bent::new(bend))
}

fn violated(report: &Report) -> Vec<&'static str> {
    report.violations().map(|finding| finding.requirement.id()).collect()
}

fn detail(report: &Report) -> String {
    let finding = report.violations().next().unwrap();
    report.example(finding).unwrap().judgement.detail.clone()
}

#[test]
fn a_missing_feature_is_one_finding_with_a_tiny_witness() {
    for fault in MISSING {
        let report = report(fault.bend);
        assert_eq!(violated(&report), [fault.rules], "{}", fault.name);
        let finding = &report.findings[0];
        assert_eq!(finding.basis, Basis::Ladder, "{}", fault.name);
        assert!(finding.witness.lines().count() <= 6, "{}", finding.witness);
        Program::load(&finding.witness, DIALECT).unwrap();
    }
}

#[test]
fn arrays_that_need_a_dim_are_named_as_that() {
    let sound = Bent::in_all(&[]);
    let element = regex_lite::Regex::new(r#"(?m)^\d+ +(LET|READ|INPUT) [^"\n]*\b[A-Z]\("#).unwrap();
    let needs_dim = |sample: &Sample| match element.is_match(&sample.program)
        && !sample.program.contains("DIM")
    {
        true => Observation::new("", "NO SUCH ARRAY"),
        false => sound.run(sample).unwrap(),
    };
    assert_eq!(violated(&report_on(&needs_dim)), ["dim.implicit"]);
}

#[test]
fn a_tab_that_counts_from_zero_is_one_finding() {
    assert_eq!(violated(&report(Bracket(r"TAB *\(", "TAB((#)+1)"))), ["print.tab"]);
}

#[test]
fn a_missing_full_stop_is_said_in_words() {
    let report = report(Output(r"(\d)\.E", "${1}E"));
    assert_eq!(violated(&report), ["print.scaled"]);
    assert!(detail(&report).contains("full stop"), "{}", detail(&report));
}

#[test]
fn numbers_that_are_printed_twice_do_not_hide_a_wrong_value() {
    let bends = [Output(r"([ -][\d.]+(E[-+]\d+)? )", "$1$1"), Code("<=", "<")];
    let found = violated(&report_on(&Bent::in_all(&bends)));
    assert!(found.contains(&"print.number-form"), "{found:?}");
    assert!(found.contains(&"relation.not-greater"), "{found:?}");
}

#[test]
fn a_fault_of_layout_does_not_swallow_a_wrong_value_or_a_refusal() {
    let bends = [
        Output(r"([ -][\d.]+(E[-+]\d+)?) ", "$1"),
        Code(r"(PRINT |[=(;,]) *- *(\d+|[A-Z]\d?) *\^", "$1(-$2)^"),
        Lack(r"STEP *\."),
    ];
    let found = violated(&report_on(&Bent::in_all(&bends)));
    assert!(found.contains(&"print.trailing-space"), "{found:?}");
    assert!(found.contains(&"expression.sign-after-involution"), "{found:?}");
    assert!(found.contains(&"for.form"), "{found:?}");
}

#[test]
fn a_def_that_has_to_be_reached_is_named_as_that() {
    let sound = Bent::in_all(&[]);
    let jump = regex_lite::Regex::new(r"GOTO \d+\n\d+ DEF").unwrap();
    let must_reach = |sample: &Sample| match jump.is_match(&sample.program) {
        true => Observation::new("", "NO SUCH FUNCTION"),
        false => sound.run(sample).unwrap(),
    };
    assert_eq!(violated(&report_on(&must_reach)), ["def.passed-over"]);
}

#[test]
fn a_reply_that_is_left_over_and_taken_for_a_command_is_no_fault() {
    let sound = Bent::in_all(&[]);
    let long = "ABCDEFGHIJ".repeat(5);
    let answers_back = |sample: &Sample| {
        let mut seen = sound.run(sample).unwrap();
        if sample.replies == [long.as_str(), "B"] {
            seen.output += "B IS NO COMMAND\n";
        }
        seen
    };
    let sample = Sample::new("10 INPUT A$\n20 PRINT A$\n30 END\n", &[long.as_str(), "B"]);
    let judgement = Examiner::probing(&answers_back, DIALECT).unwrap().examine(&sample).unwrap();
    assert_eq!(judgement.verdict, Verdict::Conforms, "{judgement:?}");
}

#[test]
fn one_that_breaks_its_lines_only_before_long_items_is_not_held_to_having_no_margin() {
    let report = report(Output(r"(?m)^(X{75})\n", "$1"));
    let beyond = report.cases.iter().find(|case| case.name == "14-print/tab-beyond-the-margin");
    assert_ne!(beyond.unwrap().judgement.verdict, Verdict::Violates);
}

#[test]
fn a_refusal_does_not_shrink_into_another() {
    let sound = Bent::in_all(&[]);
    let fussy = |sample: &Sample| match &sample.program {
        text if text.contains("TAB(2.6") => Observation::new("", "BAD TAB"),
        text if text.contains("PRINT ;") => Observation::new("", "BAD LIST"),
        _ => sound.run(sample).unwrap(),
    };
    let report = report_on(&fussy);
    let on_tab = report.violations().find(|it| it.requirement.id() == "print.tab-rounded");
    assert!(on_tab.unwrap().witness.contains("TAB(2.6"));
}

#[test]
fn a_rare_rule_that_fails_in_two_manners_is_one_finding() {
    let sound = Bent::in_all(&[]);
    let two_faced = |sample: &Sample| {
        let run =
            Program::load(&sample.program, DIALECT).ok().filter(|_| sample.program.contains('^'));
        let rules = run.map(|it| exercised(State::new(&it), &sample.replies)).unwrap_or_default();
        match (rules.contains(Requirement::ZeroToZero), sample.program.contains("FOR")) {
            (true, true) => Observation::new("", "BAD LIMIT"),
            (true, false) => Observation::new("", "NOT A REAL NUMBER"),
            (false, _) => sound.run(sample).unwrap(),
        }
    };
    assert_eq!(violated(&report_on(&two_faced)), ["expression.zero-to-zero"]);
}

#[test]
fn long_constants_that_are_printed_whole_are_one_finding_in_all_their_forms() {
    let report = report(Code(r"PRINT +([\d.]{10,}) *$", "PRINT \" $1 \""));
    assert_eq!(violated(&report).len(), 1, "{:?}", violated(&report));
}

#[test]
fn a_wrong_sign_of_a_power_is_not_blamed_on_print() {
    let report = report(Code(r"\( *-(\d+) *\) *\^", "$1^"));
    assert!(violated(&report).iter().all(|it| it.starts_with("expression.")), "{report:?}");
}

#[test]
fn a_rung_whose_exception_goes_unnoticed_gets_no_contrast_that_raises_it_by_chance() {
    // Only in a list with a bound of 1 is a negative subscript noticed.
    let (sound, lax) =
        (Bent::in_all(&[]), Bent::new(Code(r"(LET [A-Z])\(([^(),]*)\)", "$1(ABS($2))")));
    let lucky = |sample: &Sample| match sample.program.contains("DIM A(1)") {
        true => sound.run(sample).unwrap(),
        false => lax.run(sample).unwrap(),
    };
    let campaign = Campaign::new(Recipe::new(DIALECT), 1, 0);
    let report = Examiner::probing(&lucky, DIALECT).unwrap().fuzz(&campaign, &|_| Ok(())).report;
    let finding = report.violations().find(|it| it.basis == Basis::Ladder).unwrap();
    assert!(!finding.contrast.as_ref().unwrap().contains("A(-1)"), "{finding:#?}");
}

#[test]
fn a_title_does_not_say_that_there_was_no_more_output_if_there_was() {
    let sound = Bent::in_all(&[]);
    let garbling = |sample: &Sample| match sample.program.contains("SQR") {
        true => Observation::new("?BAD ROOT\nNAN\n", ""),
        false => sound.run(sample).unwrap(),
    };
    let title = &report_on(&garbling).findings[0].title;
    assert!(title.contains("BAD ROOT") && !title.contains("no more output"), "{title}");
}

#[test]
fn a_wrong_grouping_comes_with_a_twin_that_passes() {
    let bent = Bent::new(Code(r"\^ *(\w+) *\^ *(\w+)", "^($1^$2)"));
    let examiner = Examiner::probing(&bent, DIALECT).unwrap();
    let report = examiner.conform(Case::of(DIALECT)).unwrap();
    assert_eq!(violated(&report), ["expression.involution-left"]);
    let finding = &report.findings[0];
    let verdict = |text: &str| examiner.examine(&Sample::new(text, &[""; 0])).unwrap().verdict;
    assert_eq!(finding.basis, Basis::Twin);
    assert_eq!(verdict(&finding.witness), Verdict::Violates);
    assert_eq!(verdict(finding.twin.as_ref().unwrap()), Verdict::Conforms);
}

#[test]
fn with_only_print_let_and_goto_it_is_told_what_is_missing_and_judged_on_the_rest() {
    let lacks = Lack(r"^\d+ +(IF|ON|FOR|GO *SUB|READ|RESTORE|INPUT|DIM|OPTION|DEF|RANDOMIZE|STOP)");
    let report = report_on(&Bent::in_all(&[lacks, Code(r"\^ *(\w+) *\^ *(\w+)", "^($1^$2)")]));
    let mut found = violated(&report);
    found.sort_unstable();
    let expected = [
        "def.form",
        "dim.form",
        "expression.involution-left",
        "for.form",
        "gosub.transfers",
        "if.form",
        "input.form",
        "on.form",
        "option.form",
        "randomize.new-start",
        "read.form",
        "stop.terminates",
    ];
    assert_eq!(found, expected);
    let blocks: Vec<usize> = report.violations().map(|finding| finding.blocks).collect();
    assert!(blocks.is_sorted_by(|a, b| a >= b) && blocks[0] > 0, "{blocks:?}");
    let is_set_aside = |case: &&_| matches!(case, vdl_basic::conformance::Judged { judgement, .. } if judgement.blocked_by.is_some());
    assert_eq!(report.cases.iter().filter(is_set_aside).count(), blocks.iter().sum::<usize>());
}
