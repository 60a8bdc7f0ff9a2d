//! Reports on several implementations, as one table by clause.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::{Value, json};

use super::score::{self, Score};
use super::{by_clause, chapter, counts, html, topics};
use crate::conformance::campaign::{Judged, Report};
use crate::conformance::judge::Verdict;
use crate::standard::{Dialect, Requirement};

/// The report on one implementation.
pub(crate) struct Column<'a> {
    pub name: &'a str,
    pub report: &'a Report,
    pub score: Option<Score>,
    /// Why it is not complete, if it is not.
    pub remark: Option<String>,
}

/// A clause, with an entry for each implementation in each list.
#[derive(Serialize)]
pub(crate) struct Clause {
    clause: String,
    topics: String,
    cases: Vec<Tally>,
    /// How many of its requirements are met. A report with no built-in case has no score.
    scores: Vec<Option<score::Tally>>,
    /// Those of its requirements that some implementation violates or departs from.
    requirements: Vec<Row>,
}

#[derive(Serialize)]
struct Tally {
    conform: usize,
    all: usize,
}

#[derive(Serialize)]
struct Row {
    requirement: Requirement,
    cited: String,
    sentence: &'static str,
    findings: Vec<Option<Cell>>,
}

/// The first of an implementation's findings on one requirement, and then all of them in full.
#[derive(Serialize)]
struct Cell {
    verdict: Verdict,
    what: String,
    allowed: Option<String>,
    seen: Option<String>,
    witness: String,
    shown: Vec<Value>,
}

fn cell(report: &Report, rule: Requirement) -> Option<Cell> {
    let own = report
        .findings
        .iter()
        .filter(|it| it.requirement == rule && it.verdict != Verdict::Extension);
    let first = own.clone().next()?;
    let judgement = first.shown.as_ref().map(|it| &it.judgement);
    Some(Cell {
        verdict: first.verdict,
        what: first.title.clone(),
        allowed: judgement.and_then(|it| it.allowed.clone()),
        seen: judgement.and_then(|it| it.seen.clone()),
        witness: first.witness.clone(),
        shown: own.map(html::shown).collect(),
    })
}

pub(crate) fn clauses(columns: &[Column<'_>], dialect: Dialect) -> Vec<Clause> {
    let findings = columns.iter().flat_map(|column| &column.report.findings);
    let broken: BTreeSet<Requirement> =
        findings.filter(|it| it.verdict != Verdict::Extension).map(|it| it.requirement).collect();
    let clause = |(clause, cases): (String, Vec<&Judged>)| {
        let tally = |column: &Column<'_>| {
            let own =
                column.report.cases.iter().filter(|case| chapter(case.clause.as_deref()) == clause);
            let counts = counts(&own.collect::<Vec<_>>());
            Tally { conform: counts[0], all: counts.iter().sum() }
        };
        let row = |rule: &Requirement| Row {
            requirement: *rule,
            cited: rule.cited(dialect),
            sentence: rule.sentence_in(dialect),
            findings: columns.iter().map(|column| cell(column.report, *rule)).collect(),
        };
        let own = broken.iter().filter(|rule| chapter(rule.clause(dialect).as_deref()) == clause);
        Clause {
            topics: topics(&cases),
            cases: columns.iter().map(tally).collect(),
            scores: columns.iter().map(|it| it.score.as_ref()?.in_clause(&clause)).collect(),
            requirements: own.map(row).collect(),
            clause,
        }
    };
    by_clause(columns.iter().flat_map(|column| &column.report.cases))
        .into_iter()
        .map(clause)
        .collect()
}

pub(crate) fn as_text(columns: &[Column<'_>], dialect: Dialect) -> String {
    let row = |first: String, cells: Vec<String>| {
        let cells: String = cells.iter().map(|cell| format!("{cell:>12}")).collect();
        format!("{first:48}{cells}").trim_end().to_owned()
    };
    let key = columns.iter().zip(1..).map(|(column, n)| {
        format!("[{n}] {} {}", column.name, column.remark.as_deref().unwrap_or_default())
            .trim_end()
            .to_owned()
    });
    let is_scored = columns.iter().all(|column| column.score.is_some());
    let counted =
        if is_scored { "the requirements that are met" } else { "the cases that conform" };
    let heading = format!("{}: {counted}", dialect.document());
    let mut lines: Vec<String> = key.collect();
    lines.extend([
        String::new(),
        row(heading, (1..=columns.len()).map(|n| format!("[{n}]")).collect()),
    ]);
    for Clause { clause, topics, cases, scores, requirements } in clauses(columns, dialect) {
        let tallies =
            cases.iter().zip(scores).map(|(Tally { conform, all }, score)| match is_scored {
                true => score.map(score::Tally::share).unwrap_or_default(),
                false => format!("{conform}/{all}"),
            });
        lines.push(row(format!("{clause:6}{topics}"), tallies.collect()));
        for Row { requirement, findings, .. } in requirements {
            let verdict = |cell: &Option<Cell>| {
                cell.as_ref().map_or("-".to_owned(), |it| it.verdict.to_string())
            };
            lines.push(row(format!("      {requirement}"), findings.iter().map(verdict).collect()));
        }
    }
    let met = columns.iter().filter_map(|column| Some(column.score.as_ref()?.all.share()));
    lines.extend(is_scored.then(|| row("requirements met".to_owned(), met.collect())));
    let violated = columns.iter().map(|column| column.report.violated().len().to_string());
    lines.push(row("requirements violated".to_owned(), violated.collect()));
    lines.join("\n") + "\n"
}

pub(crate) fn as_html(
    columns: &[Column<'_>],
    dialect: Dialect,
) -> Result<String, minijinja::Error> {
    let heading = |Column { name, report, score, remark }: &Column<'_>| {
        let violated = report.violated().len();
        json!({ "name": name, "remark": remark, "score": score, "violated": violated })
    };
    let context = json!({
        "document": dialect.document(),
        "columns": columns.iter().map(heading).collect::<Vec<_>>(),
        "clauses": clauses(columns, dialect),
    });
    html::page(include_str!("side_by_side.html"), &context)
}
