//! The result of judging many programs.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use serde::Serialize;

use super::manner::Manner;
use super::{Disposition, Finding};
use crate::conformance::judge::{Judgement, Sample, Verdict};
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
    #[serde(flatten)]
    pub(crate) disposition: Disposition,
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
    /// Whether it is a pack that fails although each case in it passes alone.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub pack: bool,
    /// How its own run fails, if that is a violation. A finding may still excuse or block it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) how: Option<Manner>,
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
        let (name, clause, command) = (name.into(), None, None);
        let (disposition, pack) = (Disposition::of(&judgement), false);
        Self { name, judgement, disposition, clause, program, replies, command, pack, how: None }
    }

    pub(crate) fn is(&self, disposition: Disposition) -> bool {
        self.disposition == disposition
    }

    /// Whether it failed, even if only once, or was blocked.
    #[cfg(feature = "cli")]
    pub(crate) fn is_worth_rerunning(&self) -> bool {
        let judgement = &self.judgement;
        judgement.fails() || judgement.blocked_by.is_some() || self.is(Disposition::Unsteady)
    }
}

/// It serialises as the report that `--format json` prints.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The dialect that was judged by.
    pub dialect: Dialect,
    /// How many cases have each of the five verdicts.
    pub summary: BTreeMap<Verdict, usize>,
    /// One for each fault, and one for each kind of extension. Violations come first, and
    /// of those the one that blocks the most cases.
    pub findings: Vec<Finding>,
    /// The failures that did not repeat, if there were any. They count against nothing.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unsteady: Option<Unsteady>,
    /// Whether its cases were tried in packs, so that a pack could fail.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) packed: bool,
    /// Every case.
    pub cases: Vec<Judged>,
}

impl Report {
    /// A case that is in none of the findings, and is no failure that there was no time for, is
    /// added to one on its requirement, or else makes one.
    pub(crate) fn new(
        dialect: Dialect,
        mut cases: Vec<Judged>,
        mut findings: Vec<Finding>,
    ) -> Self {
        let mut summary = BTreeMap::from(Verdict::ALL.map(|verdict| (verdict, 0)));
        let filed: HashSet<String> = findings.iter().flat_map(|it| it.cases.clone()).collect();
        for case in &mut cases {
            let Judgement { verdict, requirement, .. } = case.judgement;
            case.clause = requirement.and_then(|rule| rule.clause(dialect));
            *summary.entry(verdict).or_default() += 1;
            let is_found = !matches!(verdict, Verdict::Conforms | Verdict::Inconclusive);
            let Some(rule) = requirement.filter(|_| is_found && !filed.contains(&case.name)) else {
                continue;
            };
            match findings.iter_mut().find(|it| (it.verdict, it.requirement) == (verdict, rule)) {
                Some(finding) => finding.cases.push(case.name.clone()),
                None => findings.push(Finding::of_case(case, dialect)),
            }
        }
        findings.sort_by_key(|it| (it.verdict, Reverse(it.blocks), it.requirement));
        Self { dialect, summary, findings, unsteady: None, packed: false, cases }
    }

    /// The failures that there was no time to look into. They are under no requirement.
    pub fn unexplained(&self) -> impl Iterator<Item = &Judged> {
        self.cases.iter().filter(|case| case.is(Disposition::Unexplained))
    }

    /// How many cases were not run.
    pub fn count_not_run(&self) -> usize {
        self.cases.iter().filter(|case| case.is(Disposition::NotRun)).count()
    }

    /// How many cases have this verdict.
    pub fn count(&self, verdict: Verdict) -> usize {
        self.summary.get(&verdict).copied().unwrap_or(0)
    }

    /// The findings that are violations.
    pub fn violations(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.verdict == Verdict::Violates)
    }

    /// The requirements that those findings are under.
    pub fn violated(&self) -> BTreeSet<Requirement> {
        self.violations().map(|finding| finding.requirement).collect()
    }

    /// The case that shows a finding best.
    pub fn example(&self, finding: &Finding) -> Option<&Judged> {
        self.cases.iter().find(|case| Some(&case.name) == finding.cases.first())
    }
}
