//! The result of judging many programs.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::conformance::judge::{Basis, Disposition, Judgement, Sample, Verdict};
use crate::conformance::subject::Unsteady;
use crate::standard::{Dialect, Requirement};

/// One program's verdict.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Judged {
    /// The name of the case or of the file.
    pub name: String,
    /// The verdict and its grounds. A built-in case that conforms names its subject.
    #[serde(flatten)]
    pub judgement: Judgement,
    /// Where the dialect's document states the requirement.
    pub clause: Option<String>,
    /// The program, unless it conforms. In a campaign it is the shrunk one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub program: Option<String>,
    /// Its replies.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub replies: Vec<String>,
    /// A command that judges it again.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub command: Option<String>,
}

impl Judged {
    pub(crate) fn new(
        name: impl Into<String>,
        judgement: Judgement,
        sample: Option<&Sample>,
    ) -> Self {
        let sample = sample.filter(|_| judgement.verdict != Verdict::Conforms).cloned();
        let (program, replies) =
            sample.map_or((None, Vec::new()), |sample| (Some(sample.program), sample.replies));
        Self { name: name.into(), judgement, clause: None, program, replies, command: None }
    }
}

/// All the cases that break one requirement in one way.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// `violates`, `departs` or `extension`.
    pub verdict: Verdict,
    /// The requirement.
    pub requirement: Requirement,
    /// Where the dialect's document states it.
    pub clause: Option<String>,
    /// The names of the cases, first the one that shows it best.
    pub cases: Vec<String>,
    /// How the requirement was arrived at.
    pub basis: Basis,
    /// How many cases cannot be judged until it is fixed.
    pub blocks: usize,
    /// The smallest failing program that was found.
    pub witness: String,
    /// A program that means the same as the witness, and passes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub twin: Option<String>,
    /// The verdict on the witness, with its replies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) shown: Option<Judged>,
}

/// It serialises as the report that `--format json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The dialect that was judged by.
    pub dialect: Dialect,
    /// How many cases have each of the five verdicts.
    pub summary: BTreeMap<Verdict, usize>,
    /// The cases that neither conform nor are inconclusive, grouped. Violations come first, and
    /// of those the one that blocks the most cases.
    pub findings: Vec<Finding>,
    /// The failures that did not repeat, if there were any. They count against nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unsteady: Option<Unsteady>,
    /// Every case.
    pub cases: Vec<Judged>,
}

impl Report {
    pub(crate) fn new(dialect: Dialect, mut cases: Vec<Judged>) -> Self {
        let mut summary = BTreeMap::from(Verdict::ALL.map(|verdict| (verdict, 0)));
        for case in &mut cases {
            case.clause = case.judgement.requirement.and_then(|rule| rule.clause(dialect));
        }
        let mut groups: BTreeMap<(Verdict, Requirement), Vec<&Judged>> = BTreeMap::new();
        for case in &cases {
            let Judgement { verdict, requirement, .. } = case.judgement;
            *summary.entry(verdict).or_default() += 1;
            if let Some(rule) = requirement
                .filter(|_| !matches!(verdict, Verdict::Conforms | Verdict::Inconclusive))
            {
                groups.entry((verdict, rule)).or_default().push(case);
            }
        }
        let finding =
            |((verdict, requirement), mut group): ((Verdict, Requirement), Vec<&Judged>)| {
                group.sort_by_key(|case| {
                    let evidence = case.judgement.evidence.as_deref();
                    let program = evidence.map(|it| &it.witness.program).or(case.program.as_ref());
                    let is_likely = evidence.is_some_and(|it| it.basis == Basis::Likely);
                    (evidence.is_none(), is_likely, program.map_or(0, String::len))
                });
                let (best, evidence) = (group[0], group[0].judgement.evidence.as_deref());
                let unconfirmed = if best.judgement.symptom.is_ambiguous() {
                    Basis::Likely
                } else {
                    Basis::Direct
                };
                let is_blocked = |case: &&Judged| case.judgement.blocked_by == Some(requirement);
                Finding {
                    verdict,
                    requirement,
                    clause: requirement.clause(dialect),
                    cases: group.iter().map(|case| case.name.clone()).collect(),
                    basis: evidence.map_or(unconfirmed, |it| it.basis),
                    blocks: cases.iter().filter(is_blocked).count(),
                    witness: evidence
                        .map(|it| it.witness.program.clone())
                        .or(best.program.clone())
                        .unwrap_or_default(),
                    twin: evidence.and_then(|it| Some(it.twin.as_ref()?.program.clone())),
                    shown: evidence.map(|it| Judged {
                        replies: it.witness.replies.clone(),
                        ..Judged::new(&best.name, it.judgement.clone(), None)
                    }),
                }
            };
        let mut findings: Vec<Finding> = groups.into_iter().map(finding).collect();
        findings.sort_by_key(|finding| (finding.verdict, std::cmp::Reverse(finding.blocks)));
        Self { dialect, summary, findings, unsteady: None, cases }
    }

    /// The case that shows a finding best, with the finding's witness in place of its own program.
    #[cfg(feature = "cli")]
    pub(crate) fn witnessed(&self, finding: &Finding) -> Option<Judged> {
        let example = self.example(finding)?.clone();
        let Some(Judged { judgement, replies, .. }) = finding.shown.clone() else {
            return Some(example);
        };
        Some(Judged { judgement, program: Some(finding.witness.clone()), replies, ..example })
    }

    /// How many cases were not run.
    pub fn count_not_run(&self) -> usize {
        self.cases.iter().filter(|case| case.judgement.is(Disposition::NotRun)).count()
    }

    /// How many cases have this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.summary.get(&verdict).copied().unwrap_or(0)
    }

    /// The findings that are violations.
    pub fn violations(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.verdict == Verdict::Violates)
    }

    /// The case that shows a finding best.
    pub fn example(&self, finding: &Finding) -> Option<&Judged> {
        self.cases.iter().find(|case| Some(&case.name) == finding.cases.first())
    }
}
