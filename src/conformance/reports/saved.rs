//! JSON reports, read back and merged.

use std::collections::HashMap;

use serde::Deserialize;

use super::Extent;
use super::origin::Origin;
use crate::conformance::campaign::{Disposition, Finding, Judged, Manner, Report};
use crate::conformance::causes::Basis;
use crate::conformance::judge::{
    Judge, Judgement, Latitude, Limits, Observed, Sample, Symptom, Verdict,
};
use crate::conformance::subject::Unsteady;
use crate::standard::{Dialect, Requirement};

#[derive(Deserialize)]
struct Comparison {
    reports: Option<Vec<File>>,
}

#[derive(Deserialize)]
struct File {
    #[serde(default)]
    implementation: String,
    complete: Option<bool>,
    #[serde(default)]
    cut_short: Option<bool>,
    dialect: Dialect,
    findings: Vec<SavedFinding>,
    unsteady: Option<Unsteady>,
    #[serde(default)]
    packed: bool,
    cases: Vec<SavedCase>,
    #[serde(flatten)]
    origin: Origin,
}

#[derive(Deserialize)]
struct SavedFinding {
    verdict: Verdict,
    requirement: Requirement,
    cases: Vec<String>,
    basis: Option<Basis>,
    #[serde(default)]
    blocks: usize,
    witness: Option<String>,
    twin: Option<String>,
    shown: Option<SavedCase>,
    title: Option<String>,
    expected: Option<String>,
    #[serde(default)]
    expected_messages: Vec<String>,
    contrast: Option<String>,
    #[serde(default)]
    contrast_replies: Vec<String>,
    #[serde(default)]
    contrast_has_wrong_layout: bool,
    edit: Option<String>,
    reason: Option<String>,
}

#[derive(Deserialize)]
struct SavedCase {
    name: String,
    verdict: Verdict,
    requirement: Option<Requirement>,
    line: Option<u32>,
    detail: String,
    allowed: Option<String>,
    seen: Option<String>,
    observed: Option<Box<Observed>>,
    blocked_by: Option<Requirement>,
    #[serde(default)]
    symptom: Symptom,
    #[serde(flatten)]
    disposition: Disposition,
    program: Option<String>,
    #[serde(default)]
    replies: Vec<String>,
    command: Option<String>,
    #[serde(default)]
    pack: bool,
    how: Option<Manner>,
}

impl From<SavedCase> for Judged {
    fn from(case: SavedCase) -> Self {
        let SavedCase { name, line, allowed, seen, observed, blocked_by, symptom, .. } = case;
        let judgement = Judgement::new(case.verdict, case.requirement, case.detail);
        let judgement =
            Judgement { line, allowed, seen, observed, blocked_by, symptom, ..judgement };
        Self {
            disposition: case.disposition,
            program: case.program,
            replies: case.replies,
            command: case.command,
            pack: case.pack,
            how: case.how,
            ..Self::new(name, judgement, None)
        }
    }
}

impl SavedFinding {
    /// An older report has fewer keys, and its first case stands in for what is missing.
    fn restored(self, cases: &[Judged], dialect: Dialect) -> Option<Finding> {
        let first = cases.iter().find(|case| Some(&case.name) == self.cases.first())?;
        let shown = self.shown.map_or_else(|| first.clone(), Judged::from);
        let usual = Finding::of_case(&shown, dialect);
        Some(Finding {
            verdict: self.verdict,
            title: self.title.unwrap_or(usual.title),
            requirement: self.requirement,
            clause: self.requirement.clause(dialect),
            cases: self.cases,
            basis: self.basis.unwrap_or(Basis::Likely),
            blocks: self.blocks,
            witness: self.witness.or(first.program.clone()).unwrap_or_default(),
            expected: self.expected,
            expected_messages: self.expected_messages,
            contrast: self.contrast,
            contrast_replies: self.contrast_replies,
            contrast_has_wrong_layout: self.contrast_has_wrong_layout,
            edit: self.edit,
            twin: self.twin,
            reason: self.reason,
            ..usual
        })
    }
}

/// Adds the findings of another part. Each goes with one on its requirement that has not been
/// matched yet, best one with the same witness or edit.
fn merge(mine: &mut Vec<Finding>, theirs: Vec<Finding>) {
    let mut unmatched: Vec<usize> = (0..mine.len()).collect();
    for finding in theirs {
        let is_akin = |n: &&usize| {
            (mine[**n].verdict, mine[**n].requirement) == (finding.verdict, finding.requirement)
        };
        let unlike =
            |n: &&usize| (mine[**n].witness != finding.witness, mine[**n].edit != finding.edit);
        let Some(n) = unmatched.iter().filter(is_akin).min_by_key(unlike).copied() else {
            mine.push(finding);
            continue;
        };
        unmatched.retain(|it| *it != n);
        let rank = |it: &Finding| (it.basis == Basis::Likely, it.witness.len());
        let mut other = match rank(&finding) < rank(&mine[n]) {
            true => std::mem::replace(&mut mine[n], finding),
            false => finding,
        };
        let best = &mut mine[n];
        let is_repeat = other.cases.iter().all(|case| best.cases.contains(case));
        best.blocks =
            if is_repeat { best.blocks } else { best.blocks.saturating_add(other.blocks) };
        other.cases.retain(|case| !best.cases.contains(case));
        best.cases.extend(other.cases);
    }
}

/// A report, with the cases and the findings that still stand of an earlier one.
pub(crate) fn joined(fresh: Report, mut standing: Report) -> Report {
    merge(&mut standing.findings, fresh.findings);
    standing.cases.extend(fresh.cases);
    let all = Report::new(fresh.dialect, standing.cases, standing.findings);
    Report { unsteady: fresh.unsteady, packed: fresh.packed, ..all }
}

/// One report, or several on one implementation.
pub(crate) struct Saved {
    pub implementation: String,
    pub origin: Origin,
    dialect: Dialect,
    cases: Vec<Judged>,
    findings: Vec<Finding>,
    unsteady: Option<Unsteady>,
    packed: bool,
    is_cut_short: bool,
}

impl Saved {
    /// The one report in a file, or the several of a comparison.
    pub fn from_json(text: &str) -> Result<Vec<Self>, String> {
        let not_one = |error| format!("it is not a JSON report: {error}");
        let files = match serde_json::from_str(text).map_err(not_one)? {
            Comparison { reports: Some(files) } if !files.is_empty() => files,
            _ => vec![serde_json::from_str(text).map_err(not_one)?],
        };
        Ok(files.into_iter().map(Self::of).collect())
    }

    fn of(mut file: File) -> Self {
        let cases: Vec<Judged> =
            std::mem::take(&mut file.cases).into_iter().map(Judged::from).collect();
        let findings =
            file.findings.into_iter().filter_map(|it| it.restored(&cases, file.dialect)).collect();
        let File { implementation, origin, dialect, unsteady, packed, .. } = file;
        let origin = origin.restored();
        let is_cut_short = file.cut_short.unwrap_or(file.complete == Some(false));
        Self { implementation, origin, dialect, cases, findings, unsteady, packed, is_cut_short }
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub fn cases(&self) -> &[Judged] {
        &self.cases
    }

    /// Whether the two can be parts of one report. If a case has another verdict in each, they are
    /// on two versions of the implementation.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let verdicts = |it: &Self| -> HashMap<String, Verdict> {
            let run = it.cases.iter().filter(|case| case.disposition.is_settled());
            run.map(|case| (case.name.clone(), case.judgement.verdict)).collect()
        };
        let (mine, theirs) = (verdicts(self), verdicts(other));
        self.implementation == other.implementation
            && mine.iter().all(|(name, verdict)| theirs.get(name).is_none_or(|it| it == verdict))
    }

    /// Adds another part. A case that is in both is kept once.
    pub fn add(&mut self, other: Self) {
        let places = self.cases.iter().enumerate().map(|(n, case)| (case.name.clone(), n));
        let places: HashMap<String, usize> = places.collect();
        for case in other.cases {
            match places.get(&case.name) {
                Some(n)
                    if !self.cases[*n].disposition.is_settled()
                        && !case.is(Disposition::NotRun) =>
                {
                    self.cases[*n] = case
                }
                Some(_) => {}
                None => self.cases.push(case),
            }
        }
        merge(&mut self.findings, other.findings);
        match (&mut self.unsteady, other.unsteady) {
            (Some(mine), Some(theirs)) if *mine != theirs => {
                mine.count = mine.count.saturating_add(theirs.count)
            }
            (mine, theirs) => *mine = mine.take().or(theirs),
        }
        self.is_cut_short |= other.is_cut_short;
        self.packed |= other.packed;
        self.origin.add(other.origin);
    }

    pub fn extent(&self) -> Extent {
        if self.is_cut_short {
            Extent::CutShort
        } else if !self.origin.has_every_shard() {
            self.origin.mixture().map_or(Extent::ShardsMissing, Extent::Mixed)
        } else if self.cases.iter().any(|case| case.is(Disposition::NotRun)) {
            Extent::OutOfTime
        } else {
            Extent::Whole
        }
    }

    /// The report, with each fault once.
    pub fn report(&self) -> Report {
        let (latitude, mut cases) = (Latitude::any(self.dialect), self.cases.clone());
        // A baseline asks which rules a failing program uses.
        let limits = Limits { most_steps: 100_000, ..Limits::default() };
        for case in
            cases.iter_mut().filter(|case| case.judgement.fails() || case.is(Disposition::SetAside))
        {
            let sample = Sample::new(case.program.clone().unwrap_or_default(), &case.replies);
            let judge = Judge::new(&sample, &latitude, limits);
            case.judgement.touched = judge.outline().map(|it| it.touched).unwrap_or_default();
        }
        Report {
            unsteady: self.unsteady.clone(),
            packed: self.packed,
            ..Report::new(self.dialect, cases, self.findings.clone())
        }
    }
}
