//! The result of judging many programs.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::conformance::judge::{Judgement, Sample, Verdict};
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
    /// The names of the cases, the one with the shortest program first.
    pub cases: Vec<String>,
}

/// It serialises as the report that `--format json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The dialect that was judged by.
    pub dialect: Dialect,
    /// How many cases have each of the five verdicts.
    pub summary: BTreeMap<Verdict, usize>,
    /// The cases that neither conform nor are inconclusive, grouped; violations come first.
    pub findings: Vec<Finding>,
    /// Every case.
    pub cases: Vec<Judged>,
}

impl Report {
    pub(crate) fn new(dialect: Dialect, mut cases: Vec<Judged>) -> Self {
        let mut summary = BTreeMap::from(Verdict::ALL.map(|verdict| (verdict, 0)));
        let mut groups: BTreeMap<(Verdict, Requirement), Vec<(usize, &str)>> = BTreeMap::new();
        for case in &mut cases {
            case.clause = case.judgement.requirement.and_then(|rule| rule.clause(dialect));
        }
        for case in &cases {
            let Judgement { verdict, requirement, .. } = case.judgement;
            *summary.entry(verdict).or_default() += 1;
            if let Some(rule) = requirement
                .filter(|_| !matches!(verdict, Verdict::Conforms | Verdict::Inconclusive))
            {
                groups
                    .entry((verdict, rule))
                    .or_default()
                    .push((case.program.as_ref().map_or(0, String::len), &case.name));
            }
        }
        let finding =
            |((verdict, requirement), mut cases): ((Verdict, Requirement), Vec<(usize, &str)>)| {
                cases.sort_by_key(|(length, _)| *length);
                let cases = cases.into_iter().map(|(_, name)| name.to_owned()).collect();
                Finding { verdict, requirement, clause: requirement.clause(dialect), cases }
            };
        Self { dialect, summary, findings: groups.into_iter().map(finding).collect(), cases }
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
