//! JUnit XML: a suite for each clause. A violation fails, and an inconclusive case is skipped.

use quick_junit::{NonSuccessKind, SerializeError, TestCase, TestCaseStatus, TestSuite};

use super::{by_clause, text};
use crate::conformance::campaign::{Judged, Report};
use crate::conformance::judge::Verdict;

pub(crate) fn render(report: &Report, implementation: &str) -> Result<String, SerializeError> {
    let mut xml = quick_junit::Report::new(fit_for_xml(implementation));
    for (clause, cases) in by_clause(report) {
        let name = format!("{} {clause}", report.dialect.document());
        let mut suite = TestSuite::new(&name);
        suite.add_test_cases(cases.into_iter().map(|case| test_case(case, &name)));
        xml.add_test_suite(suite);
    }
    xml.to_string()
}

fn test_case(case: &Judged, suite: &str) -> TestCase {
    let judgement = &case.judgement;
    let mut status = match judgement.verdict {
        Verdict::Violates => TestCaseStatus::non_success(NonSuccessKind::Failure),
        Verdict::Inconclusive => TestCaseStatus::skipped(),
        Verdict::Conforms | Verdict::Departs | Verdict::Extension => TestCaseStatus::success(),
    };
    status.set_type(judgement.requirement.map_or("", |rule| rule.id()));
    status
        .set_message(fit_for_xml(&judgement.detail))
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
