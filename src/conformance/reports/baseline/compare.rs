//! Holding a report against a baseline.

use std::collections::{HashMap, HashSet};

use super::changes::{Change, Changes, OtherManner};
use super::known::{Baseline, Known, Names, PACKS, later_cases};
use crate::conformance::campaign::{Disposition, Finding, Judged, Report, case_of_pack};
use crate::conformance::judge::{Symptom, Verdict};
use crate::standard::Requirement;

/// Whether it is a violation that is under no finding of its own.
pub(super) fn is_set_aside(case: &Judged) -> bool {
    case.is(Disposition::SetAside)
        || case.is(Disposition::Unexplained) && case.judgement.verdict == Verdict::Violates
}

impl Baseline {
    /// It goes by which cases fail and how, so that naming another cause for a failure is no change.
    pub fn compare(&self, report: &Report, names: Names) -> Changes {
        let (mut changes, later) = (Changes::default(), later_cases(report));
        let listed: HashSet<&String> = self.listed().collect();
        let lists_a_pack = listed.iter().any(|name| case_of_pack(name).is_some());
        let is_exact = self.lists_every_failure && names == Names::Stable;
        // The cases that show a finding go before those that it only touches.
        let mut cases: Vec<&Judged> = report.cases.iter().collect();
        cases.sort_by_key(|case| case.judgement.verdict != Verdict::Violates);
        for case @ Judged { name, judgement, pack, how, .. } in cases {
            let (known, was) = (self.listing(name), self.how.get(name));
            let change = |requirement: Option<&str>| Change {
                case: name.clone(),
                requirement: requirement.unwrap_or_default().to_owned(),
            };
            let rule = judgement.requirement.map(Requirement::id);
            let fails = judgement.verdict == Verdict::Violates
                || case.is(Disposition::SetAside)
                || is_exact && how.is_some();
            let is_known = known.is_some()
                || names == Names::Stable && listed.contains(name)
                || *pack && lists_a_pack
                || !is_exact && self.may_cover(case, names);
            let passes = !matches!(judgement.verdict, Verdict::Violates | Verdict::Inconclusive)
                && !case.is(Disposition::Excused)
                && how.is_none();
            if fails && !is_known {
                let is_newer = match pack {
                    true => !self.seen.contains(PACKS),
                    false => later.contains(name.as_str()) && !self.seen.contains(name),
                };
                if is_newer { &mut changes.in_newer_cases } else { &mut changes.new }
                    .push(change(rule));
            } else if let Some((was, now)) = was.zip(how.as_ref()).filter(|(a, b)| !a.admits(b)) {
                let (case, was, now) = (name.clone(), was.clone(), now.clone());
                changes.changed.push(OtherManner { case, was, now });
            } else if passes && (known.is_some() || was.is_some()) {
                changes.now_passing.push(change(known.map(|it| it.requirement.as_str()).or(rule)));
            }
        }
        changes
    }

    fn listing(&self, case: &str) -> Option<&Known> {
        self.finding.iter().find(|known| known.cases.contains(case))
    }

    /// Where there is no whole list to go by, whether a listed rule may be what a failure was put down to.
    fn may_cover(&self, case @ Judged { judgement, .. }: &Judged, names: Names) -> bool {
        let has_rule =
            |rule: Requirement| self.finding.iter().any(|known| known.requirement == rule.id());
        let has_own_rule = judgement.requirement.is_some_and(has_rule);
        let is_used = |rule| rule != Requirement::AcceptsPrograms && has_rule(rule);
        let uses_rule = judgement.symptom.is_ambiguous() && judgement.touched.iter().any(is_used);
        match (names, &self.set_aside) {
            (Names::Changing, _) => has_own_rule || uses_rule,
            // Any case that prints can show a fault of layout.
            _ if judgement.symptom == Symptom::Layout => has_own_rule,
            (Names::Stable, Some(_)) => false,
            (Names::Stable, None) => is_set_aside(case) || uses_rule && !has_own_rule,
        }
    }

    /// For each finding of a report, the place of the entry that is about the same fault.
    pub(super) fn entries_for(&self, report: &Report, names: Names) -> Vec<Option<usize>> {
        let listed: HashSet<&String> = self.listed().collect();
        let manners: HashMap<&String, _> =
            report.cases.iter().map(|case| (&case.name, case.how.as_ref())).collect();
        // A case that now fails in another way may well show another fault.
        let is_unchanged = |name: &&String| {
            let both = self.how.get(*name).zip(manners.get(*name).copied().flatten());
            listed.contains(name) && both.is_none_or(|(was, now)| was.admits(now))
        };
        let entry = |finding: &Finding| {
            let unchanged: Vec<&String> = finding.cases.iter().filter(is_unchanged).collect();
            let fit = |known: &Known| {
                let shared = unchanged.iter().filter(|name| known.cases.contains(**name)).count();
                let goes_by_rule = known.cases.is_empty()
                    || names == Names::Changing
                    || unchanged.iter().any(|name| self.listing(name).is_none());
                let has_rule = goes_by_rule && known.requirement == finding.requirement.id();
                // The title has the smallest program that shows the fault, and what that printed.
                let is_same = known.requirement == finding.requirement.id()
                    && known.title.as_ref() == Some(&finding.title);
                let fit = (is_same, shared, known.reason.is_some(), has_rule);
                (is_same || shared > 0 || has_rule).then_some(fit)
            };
            let fits = self.finding.iter().zip(0..).filter_map(|(it, n)| Some((fit(it)?, n)));
            fits.max().map(|(_, n)| n)
        };
        report.findings.iter().map(entry).collect()
    }

    /// The report, with the reason for each finding that is intended.
    pub fn with_reasons(&self, report: &Report, names: Names) -> Report {
        let (entries, mut report) = (self.entries_for(report, names), report.clone());
        for (finding, entry) in report.findings.iter_mut().zip(entries) {
            finding.reason = entry.and_then(|n| self.finding[n].reason.clone());
        }
        report
    }
}
