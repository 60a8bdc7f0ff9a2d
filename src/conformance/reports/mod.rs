//! A [`Report`] for a terminal, for a CI server, for a browser, and as a baseline.

pub(crate) mod baseline;
pub(crate) mod html;
pub(crate) mod junit;
pub(crate) mod text;

use std::collections::BTreeMap;

use crate::conformance::campaign::{Judged, Report};
use crate::conformance::judge::{Basis, Verdict};

/// What every form of a report says if its run did not come to its end.
pub(crate) const CUT_SHORT: &str = "The run was cut short, so this report is not complete.";

/// What happened in a case, less what was allowed and what was seen.
fn headline(case: &Judged) -> &str {
    case.judgement.detail.split(": allowed ").next().unwrap_or_default()
}

fn basis_in_words(basis: Basis) -> &'static str {
    match basis {
        Basis::Direct => "direct: the failure itself shows the rule",
        Basis::Ladder => "ladder: all else in the simplest program with this feature works",
        Basis::Twin => "twin: this program means the same, and passes",
        Basis::Likely => "likely: the failure is sure, but no experiment confirmed the rule",
    }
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

/// The cases under each clause of the dialect's document, in the document's order. Cases that
/// concern no one requirement come last.
fn by_clause(report: &Report) -> Vec<(String, Vec<&Judged>)> {
    let mut clauses: BTreeMap<(u32, String), Vec<&Judged>> = BTreeMap::new();
    for case in &report.cases {
        let clause = case
            .clause
            .as_deref()
            .map_or("other", |clause| clause.split(['.', ' ']).next().unwrap_or(clause));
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

/// What a clause's requirements are about, from the first words of their ids.
fn topics(cases: &[&Judged]) -> String {
    let mut topics: Vec<&str> = Vec::new();
    for topic in cases.iter().filter_map(|case| case.judgement.requirement?.id().split('.').next())
    {
        if !topics.contains(&topic) && topics.len() < 4 {
            topics.push(topic);
        }
    }
    topics.join(", ")
}
