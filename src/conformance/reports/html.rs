//! One HTML page: a matrix of clauses and cases, and each finding in full.

use std::collections::BTreeMap;

use minijinja::Environment;
use minijinja::value::Serde;
use serde_json::{Value, json};

use super::baseline::Changes;
use super::marked::{sides, with_visible_spaces};
use super::score::{Score, Tally};
use super::{
    Extent, basis_in_words, by_clause, counts, passes, topics, unexplained_remark, unsteady_remark,
};
use crate::conformance::campaign::{Finding, Judged, Report};
use crate::conformance::judge::Verdict;

/// The most cases that a row of the matrix draws. If there are more, those that fail go first.
const MOST_CELLS: usize = 120;

/// What `finding.html` shows of a finding.
pub(super) fn shown(finding: &Finding) -> Value {
    let (witness, contrast) = sides(finding);
    json!({
        "verdict": finding.verdict, "title": finding.title, "edit": finding.edit, "reason": finding.reason,
        "witness": witness, "contrast": contrast, "passes": passes(finding),
        "expected": finding.expected.as_deref().map(with_visible_spaces),
        "output": finding.observed.as_ref().map(|it| with_visible_spaces(&it.output)),
        "observed": finding.observed, "expected_messages": finding.expected_messages,
    })
}

pub(crate) fn render(
    report: &Report,
    implementation: &str,
    changes: Option<&Changes>,
    extent: &Extent,
) -> Result<String, minijinja::Error> {
    let score = Score::of(report);
    let clause = |(clause, cases): &(String, Vec<&Judged>)| {
        let mut cells = cases.clone();
        if cells.len() > MOST_CELLS {
            cells.sort_by_key(|case| {
                (case.judgement.verdict == Verdict::Conforms, case.judgement.verdict)
            });
            cells.truncate(MOST_CELLS);
        }
        let met = score.as_ref().and_then(|it| it.in_clause(clause)).map(Tally::share);
        json!({ "name": clause, "met": met, "topics": topics(cases), "counts": counts(cases), "cases": cells })
    };
    // The first finding on a requirement is known by that alone.
    let anchor = |n: usize| {
        let Finding { verdict, requirement, .. } = report.findings[n];
        let is_same = |it: &&Finding| (it.verdict, it.requirement) == (verdict, requirement);
        match report.findings[..n].iter().filter(is_same).count() {
            0 => format!("{verdict}-{requirement}"),
            earlier => format!("{verdict}-{requirement}-{}", earlier + 1),
        }
    };
    let finding = |(n, finding): (usize, &Finding)| {
        let rule = finding.requirement;
        json!({
            "shown": shown(finding), "anchor": anchor(n), "id": rule, "cited": rule.cited(report.dialect),
            "sentence": rule.sentence_in(report.dialect), "basis": basis_in_words(finding.basis),
            "blocks": finding.blocks, "example": report.example(finding), "count": finding.cases.len(),
            "others": finding.cases.iter().skip(1).take(20).collect::<Vec<_>>(),
        })
    };
    let findings = report.findings.iter().enumerate();
    let anchors: BTreeMap<&String, String> = findings
        .clone()
        .rev()
        .flat_map(|(n, it)| it.cases.iter().zip(std::iter::repeat(anchor(n))))
        .collect();
    let context = json!({
        "implementation": implementation,
        "cut_short": extent.remark(report),
        "unsteady": unsteady_remark(report),
        "recording": report.unsteady.as_ref().map(|it| &it.recording),
        "document": report.dialect.document(),
        "verdicts": Verdict::ALL,
        "totals": Verdict::ALL.map(|verdict| report.count(verdict)),
        "violated": report.violated().len(),
        "score": score.as_ref().map(Score::in_words),
        "met": score.as_ref().map(|it| it.all.share()),
        "changes": changes.map(Changes::in_words),
        "unexplained": unexplained_remark(report),
        "unexplained_cases": report.unexplained().take(20).map(|it| &it.name).collect::<Vec<_>>(),
        "anchors": anchors,
        "clauses": by_clause(&report.cases).iter().map(clause).collect::<Vec<_>>(),
        "findings": findings.map(finding).collect::<Vec<_>>(),
    });
    page(include_str!("report.html"), &context)
}

/// Fills a template that may include the style sheet and a finding. Whatever it is given stays text.
pub(super) fn page(template: &str, context: &Value) -> Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    environment.add_template("report.css", include_str!("report.css"))?;
    environment.add_template("finding.html", include_str!("finding.html"))?;
    let page = environment.render_named_str("page.html", template, Serde(context))?;
    let is_unfit = |each: char| each.is_control() && !"\n\t".contains(each);
    Ok(page.replace(is_unfit, "\u{FFFD}"))
}
