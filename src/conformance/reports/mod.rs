//! A [`Report`] for a terminal, for a CI server, for a browser, as a baseline, and read back from JSON.

pub(crate) mod baseline;
pub(crate) mod html;
pub(crate) mod junit;
pub(crate) mod saved;
pub(crate) mod side_by_side;
pub(crate) mod text;

use std::collections::BTreeMap;

use crate::conformance::campaign::{Judged, Report};
use crate::conformance::judge::{Basis, Disposition, Verdict};

/// How the run behind a report came to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Extent {
    Whole,
    /// It was given a time, and cases were left. That is no fault.
    OutOfTime,
    CutShort,
    ShardsMissing,
}

impl Extent {
    /// What every form of the report says of it.
    pub fn remark(self, report: &Report) -> Option<String> {
        Some(match self {
            Self::Whole => return None,
            Self::OutOfTime => {
                format!("The time was up before {} of the cases were run.", report.count_not_run())
            }
            Self::CutShort => "The run was cut short, so this report is not complete.".to_owned(),
            Self::ShardsMissing => {
                "Not every shard is here, so this report is not complete.".to_owned()
            }
        })
    }

    /// Whether less was done than was asked for.
    pub fn is_fault(self) -> bool {
        self > Self::OutOfTime
    }
}

/// What happened in a case, less what was allowed and what was seen.
fn headline(case: &Judged) -> &str {
    case.judgement.detail.split(": allowed ").next().unwrap_or_default()
}

fn basis_in_words(basis: Basis) -> &'static str {
    match basis {
        Basis::Direct => "direct: the failure itself shows the rule",
        Basis::Ladder => {
            "ladder: a tiny program fails, and this is its only feature not seen to work"
        }
        Basis::Twin => "twin: this program means the same, and passes",
        Basis::Likely => "likely: the failure is sure, but no experiment confirmed the rule",
    }
}

/// What every form of the report says of the failures that did not repeat.
fn unsteady_remark(report: &Report) -> Option<String> {
    let failures = match report.unsteady.as_ref()?.count {
        1 => "1 run failed in a way that did not repeat, so it counts".to_owned(),
        count => format!("{count} runs failed in ways that did not repeat, so they count"),
    };
    let cases =
        match report.cases.iter().filter(|case| case.judgement.is(Disposition::Unsteady)).count() {
            0 => String::new(),
            1 => " That leaves 1 case inconclusive.".to_owned(),
            count => format!(" That leaves {count} cases inconclusive."),
        };
    Some(format!("The implementation was unsteady: {failures} against nothing.{cases}"))
}

/// The first few replies of a case, and then how many more it has.
fn listed_replies(case: &Judged) -> Vec<String> {
    const MOST: usize = 10;
    let more = case.replies.len().saturating_sub(MOST);
    case.replies
        .iter()
        .take(MOST)
        .cloned()
        .chain((more > 0).then(|| format!("(and {more} more)")))
        .collect()
}

/// A clause without its subclause.
fn chapter(clause: Option<&str>) -> &str {
    clause.map_or("other", |clause| clause.split(['.', ' ']).next().unwrap_or(clause))
}

/// The cases under each clause of the dialect's document, in the document's order. Cases that
/// concern no one requirement come last.
fn by_clause<'a>(cases: impl IntoIterator<Item = &'a Judged>) -> Vec<(String, Vec<&'a Judged>)> {
    let mut clauses: BTreeMap<(u32, String), Vec<&Judged>> = BTreeMap::new();
    for case in cases {
        let clause = chapter(case.clause.as_deref());
        let order =
            clause.parse().unwrap_or(if case.clause.is_some() { u32::MAX - 1 } else { u32::MAX });
        clauses.entry((order, clause.to_owned())).or_default().push(case);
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
