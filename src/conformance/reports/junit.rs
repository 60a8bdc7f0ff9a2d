//! JUnit XML: a suite for each clause. A violation fails, and an inconclusive case is skipped.
//! Under a baseline it is the changes that fail, as they do for the exit status.

use quick_junit::{NonSuccessKind, SerializeError, TestCase, TestCaseStatus, TestSuite};

use super::baseline::Changes;
use super::{Extent, by_clause, text, unsteady_remark};
use crate::conformance::campaign::{Judged, Report};
use crate::conformance::judge::Verdict;

pub(crate) fn render(
    report: &Report,
    implementation: &str,
    changes: Option<&Changes>,
    extent: Extent,
) -> Result<String, SerializeError> {
    let mut xml = quick_junit::Report::new(fit_for_xml(implementation));
    for (clause, cases) in by_clause(&report.cases) {
        let name = format!("{} {clause}", report.dialect.document());
        let mut suite = TestSuite::new(&name);
        suite.add_test_cases(cases.into_iter().map(|case| test_case(case, &name, changes)));
        xml.add_test_suite(suite);
    }
    let mut run = TestSuite::new("the run");
    if let Some(remark) = extent.remark(report).filter(|_| extent.is_fault()) {
        let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
        status.set_message(remark);
        run.add_test_case(TestCase::new("complete", status));
    }
    if let Some((remark, in_full)) = unsteady_remark(report).zip(text::unsteadiness(report)) {
        let mut status = TestCaseStatus::skipped();
        status.set_message(remark).set_description(fit_for_xml(&in_full));
        run.add_test_case(TestCase::new("steady", status));
    }
    xml.add_test_suites((run.tests > 0).then_some(run));
    xml.to_string()
}

fn test_case(case: &Judged, suite: &str, changes: Option<&Changes>) -> TestCase {
    let (judgement, failure) =
        (&case.judgement, || TestCaseStatus::non_success(NonSuccessKind::Failure));
    let (mut status, standing) = match (changes.map(|changes| changes.of(case)), judgement.verdict)
    {
        (Some(Some(change)), _) => (failure(), Some(change)),
        (Some(None), Verdict::Violates) => {
            (TestCaseStatus::skipped(), changes.map(|changes| changes.excuse(case)))
        }
        (None, Verdict::Violates) => (failure(), None),
        (_, Verdict::Inconclusive) => (TestCaseStatus::skipped(), None),
        (_, Verdict::Conforms | Verdict::Departs | Verdict::Extension) => {
            (TestCaseStatus::success(), None)
        }
    };
    let message = standing
        .map_or(judgement.detail.clone(), |standing| format!("{standing}: {}", judgement.detail));
    status.set_type(judgement.requirement.map_or("", |rule| rule.id()));
    status
        .set_message(fit_for_xml(&message))
        .set_description(fit_for_xml(&text::grounds(case).join("\n")));
    let mut test = TestCase::new(fit_for_xml(&case.name), status);
    test.set_classname(suite);
    if matches!(judgement.verdict, Verdict::Departs | Verdict::Extension) {
        test.set_system_out(fit_for_xml(&format!("{}: {}", judgement.verdict, judgement.detail)));
    }
    test
}

/// XML 1.0 has no way to write these characters, even escaped.
fn fit_for_xml(text: &str) -> String {
    text.replace(
        |each: char| each.is_control() && each != '\n' || matches!(each, '\u{FFFE}' | '\u{FFFF}'),
        "\u{FFFD}",
    )
}
