//! A [`Report`] for a terminal, for a CI server, for a browser, as a baseline, and read back from JSON.

pub(crate) mod baseline;
pub(crate) mod html;
pub(crate) mod junit;
mod marked;
pub(crate) mod origin;
pub(crate) mod properties;
pub(crate) mod saved;
pub(crate) mod score;
pub(crate) mod side_by_side;
pub(crate) mod text;

use std::collections::BTreeMap;

use crate::conformance::campaign::{Disposition, Finding, Judged, Report};
use crate::conformance::causes::Basis;
use crate::conformance::judge::Verdict;

/// How the run behind a report came to its end.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extent {
    Whole,
    /// It was given a time, and cases were left. That is no fault.
    OutOfTime,
    CutShort,
    ShardsMissing,
    /// It has some shards of each of two runs. These words say how the runs differ.
    Mixed(String),
}

impl Extent {
    /// What every form of the report says of it.
    pub fn remark(&self, report: &Report) -> Option<String> {
        Some(match self {
            Self::Whole => return None,
            Self::OutOfTime => {
                format!("The time was up before {} of the cases were run.", report.count_not_run())
            }
            Self::CutShort => "The run was cut short, so this report is not complete.".to_owned(),
            Self::ShardsMissing => {
                "Not every shard is here, so this report is not complete.".to_owned()
            }
            Self::Mixed(difference) => format!(
                "The shards are of different runs, so this report is not complete. They have different {difference}."
            ),
        })
    }

    /// Whether less was done than was asked for.
    pub fn is_fault(&self) -> bool {
        *self > Self::OutOfTime
    }
}

fn basis_in_words(basis: Basis) -> &'static str {
    match basis {
        Basis::Direct => "direct: the failure itself shows the rule",
        Basis::Ladder => {
            "ladder: a tiny program fails, and this is its only feature not seen to work"
        }
        Basis::Twin => "twin: the program that passes means the same, and does without this rule",
        Basis::Contrast => "contrast: the program that passes does without this rule",
        Basis::Likely => "likely: the failure is sure, but the rule is a guess",
    }
}

/// What every form of the report says of the failures that did not repeat.
fn unsteady_remark(report: &Report) -> Option<String> {
    let failures = match report.unsteady.as_ref()?.count {
        1 => "1 run failed in a way that did not repeat, so it counts".to_owned(),
        count => format!("{count} runs failed in ways that did not repeat, so they count"),
    };
    let cases = match report.cases.iter().filter(|case| case.is(Disposition::Unsteady)).count() {
        0 => String::new(),
        1 => " That leaves 1 case inconclusive.".to_owned(),
        count => format!(" That leaves {count} cases inconclusive."),
    };
    Some(format!("The implementation was unsteady: {failures} against nothing.{cases}"))
}

/// What every form of the report says of the failures that are under no rule.
fn unexplained_remark(report: &Report) -> Option<String> {
    match report.unexplained().count() {
        0 => None,
        1 => Some("1 case fails, and there was no time to find out why.".to_owned()),
        count => Some(format!("{count} cases fail, and there was no time to find out why.")),
    }
}

/// The heading of a finding's contrast.
fn passes(finding: &Finding) -> &'static str {
    match finding.contrast_has_wrong_layout {
        true => "This passes, but for its layout",
        false => "This passes",
    }
}

/// A clause without its subclause.
fn chapter(clause: Option<&str>) -> &str {
    clause.map_or("other", |clause| clause.split(['.', ' ']).next().unwrap_or(clause))
}

/// Where a clause stands in its document. No clause at all comes last.
fn place_of_clause(clause: Option<&str>) -> u32 {
    chapter(clause).parse().unwrap_or(if clause.is_some() { u32::MAX - 1 } else { u32::MAX })
}

/// The cases under each clause of the dialect's document, in the document's order. Cases that
/// concern no one requirement come last.
fn by_clause<'a>(cases: impl IntoIterator<Item = &'a Judged>) -> Vec<(String, Vec<&'a Judged>)> {
    let mut clauses: BTreeMap<(u32, String), Vec<&Judged>> = BTreeMap::new();
    for case in cases {
        let clause = case.clause.as_deref();
        clauses
            .entry((place_of_clause(clause), chapter(clause).to_owned()))
            .or_default()
            .push(case);
    }
    clauses.into_iter().map(|((_, clause), cases)| (clause, cases)).collect()
}

/// How many of these cases have each verdict, in the order of [`Verdict::ALL`].
fn counts(cases: &[&Judged]) -> [usize; 5] {
    Verdict::ALL
        .map(|verdict| cases.iter().filter(|case| case.judgement.verdict == verdict).count())
}

/// What a clause's requirements are about.
fn topics(cases: &[&Judged]) -> String {
    let mut topics = Vec::new();
    for topic in cases.iter().filter_map(|case| Some(case.judgement.requirement?.topic())) {
        if !topics.contains(&topic) && topics.len() < 4 {
            topics.push(topic);
        }
    }
    topics.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}
