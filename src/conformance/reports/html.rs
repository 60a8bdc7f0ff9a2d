//! One HTML page: a matrix of clauses and cases, and each finding in full.

use minijinja::Environment;
use minijinja::value::Serde;
use serde_json::{Value, json};

use super::{
    Extent, basis_in_words, by_clause, counts, headline, listed_replies, topics, unsteady_remark,
};
use crate::conformance::campaign::{Finding, Judged, Report};
use crate::conformance::judge::Verdict;
use crate::syntax::leading_number;

/// The most cases that a row of the matrix draws. If there are more, those that fail go first.
const MOST_CELLS: usize = 120;

/// Each row of a case's program, and whether it is the one at fault.
fn rows(case: &Judged) -> Vec<(&str, bool)> {
    let rows = case.program.iter().flat_map(|program| program.lines());
    rows.map(|row| {
        (row, case.judgement.line.is_some() && leading_number(row) == case.judgement.line)
    })
    .collect()
}

pub(crate) fn render(
    report: &Report,
    implementation: &str,
    extent: Extent,
) -> Result<String, minijinja::Error> {
    let clause = |(clause, cases): &(String, Vec<&Judged>)| {
        let mut cells = cases.clone();
        if cells.len() > MOST_CELLS {
            cells.sort_by_key(|case| {
                (case.judgement.verdict == Verdict::Conforms, case.judgement.verdict)
            });
            cells.truncate(MOST_CELLS);
        }
        json!({ "name": clause, "topics": topics(cases), "counts": counts(cases), "cases": cells })
    };
    let finding = |finding: &Finding| {
        let (rule, example) = (finding.requirement, report.witnessed(finding));
        json!({
            "verdict": finding.verdict, "id": rule, "cited": rule.cited(report.dialect), "sentence": rule.sentence_in(report.dialect),
            "basis": basis_in_words(finding.basis), "blocks": finding.blocks, "twin": finding.twin,
            "what": example.as_ref().map(headline), "rows": example.as_ref().map(rows),
            "example": example, "others": finding.cases.iter().skip(1).take(20).collect::<Vec<_>>(),
            "count": finding.cases.len(), "replies": example.as_ref().map(listed_replies),
        })
    };
    let context = json!({
        "implementation": implementation,
        "cut_short": extent.remark(report),
        "unsteady": unsteady_remark(report),
        "recording": report.unsteady.as_ref().map(|it| &it.recording),
        "document": report.dialect.document(),
        "verdicts": Verdict::ALL,
        "totals": Verdict::ALL.map(|verdict| report.count(verdict)),
        "violated": report.violations().count(),
        "clauses": by_clause(&report.cases).iter().map(clause).collect::<Vec<_>>(),
        "findings": report.findings.iter().map(finding).collect::<Vec<_>>(),
    });
    page(include_str!("report.html"), &context)
}

/// Fills a template that may include the style sheet. Whatever it is given stays text.
pub(super) fn page(template: &str, context: &Value) -> Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    environment.add_template("report.css", include_str!("report.css"))?;
    let page = environment.render_named_str("page.html", template, Serde(context))?;
    let is_unfit = |each: char| each.is_control() && !"\n\t".contains(each);
    Ok(page.replace(is_unfit, "\u{FFFD}"))
}
