//! JUnit XML: a suite for each clause. A violation fails, and an inconclusive case is skipped.
//! Under a baseline it is the changes that fail, as they do for the exit status.

use quick_junit::{NonSuccessKind, SerializeError, TestCase, TestCaseStatus, TestSuite};

use super::baseline::Changes;
use super::score::Score;
use super::{Extent, by_clause, text, unsteady_remark};
use crate::conformance::campaign::{Judged, Report};
use crate::conformance::judge::Verdict;

pub(crate) fn render(
    report: &Report,
    implementation: &str,
    changes: Option<&Changes>,
    extent: &Extent,
) -> Result<String, SerializeError> {
    let mut xml = quick_junit::Report::new(fit_for_xml(implementation));
    let score = Score::of(report);
    for (clause, cases) in by_clause(&report.cases) {
        let name = format!("{} {clause}", report.dialect.document());
        let mut suite = TestSuite::new(&name);
        if let Some(tally) = score.as_ref().and_then(|it| it.in_clause(&clause)) {
            suite.add_property(("requirements met".to_owned(), tally.share()));
        }
        let cases = cases.into_iter().map(|case| test_case(report, case, &name, changes));
        suite.add_test_cases(cases);
        xml.add_test_suite(suite);
    }
    let mut run = TestSuite::new("the run");
    if let Some(remark) = extent.remark(report).filter(|_| extent.is_fault()) {
        let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
        status.set_message(fit_for_xml(&remark)).set_description(fit_for_xml(&remark));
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

fn test_case(report: &Report, case: &Judged, suite: &str, changes: Option<&Changes>) -> TestCase {
    let (judgement, failure) =
        (&case.judgement, || TestCaseStatus::non_success(NonSuccessKind::Failure));
    let (mut status, standing) = match (changes.map(|changes| changes.of(case)), judgement.verdict)
    {
        (Some(Some(change)), _) => (failure(), Some(change)),
        (Some(None), Verdict::Violates) => {
            let own = report.findings.iter().filter(|it| it.cases.contains(&case.name));
            let reason = own.filter_map(|it| it.reason.as_ref()).next();
            let excuse = changes.map(|changes| changes.excuse(case).to_owned());
            (TestCaseStatus::skipped(), reason.map(|it| format!("intended ({it})")).or(excuse))
        }
        (None, Verdict::Violates) => (failure(), None),
        (_, Verdict::Inconclusive) => (TestCaseStatus::skipped(), None),
        (_, Verdict::Conforms | Verdict::Departs | Verdict::Extension) => {
            (TestCaseStatus::success(), None)
        }
    };
    let heading = standing.as_ref().and_then(|it| it.lines().next());
    let message =
        heading.map_or(judgement.detail.clone(), |it| format!("{it}: {}", judgement.detail));
    // Some CI services show only the body.
    let body: Vec<String> = standing.into_iter().chain(text::grounds(case)).collect();
    status.set_type(judgement.requirement.map_or("", |rule| rule.id()));
    status.set_message(fit_for_xml(&message)).set_description(fit_for_xml(&body.join("\n")));
    let mut test = TestCase::new(fit_for_xml(&case.name), status);
    test.set_classname(suite);
    if matches!(judgement.verdict, Verdict::Departs | Verdict::Extension) {
        test.set_system_out(fit_for_xml(&format!("{}: {}", judgement.verdict, judgement.detail)));
    }
    test
}

/// XML 1.0 has no way to write these characters, even escaped.
pub(super) fn fit_for_xml(text: &str) -> String {
    text.replace(
        |each: char| each.is_control() && each != '\n' || matches!(each, '\u{FFFE}' | '\u{FFFF}'),
        "\u{FFFD}",
    )
}
