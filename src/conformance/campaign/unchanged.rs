//! The part of an earlier report that is still true, so that its causes need not be found again.

use std::collections::HashSet;

use super::manner::{Manner, run_once};
use super::{Examiner, Finding, Judged, Report};
use crate::conformance::causes::Trial;
use crate::conformance::judge::{Judgement, Sample, Verdict};
use crate::conformance::subject::parallel;

impl Examiner<'_> {
    /// Whether it fails now with the very output that is on record.
    fn fails_as_before(&self, case: &Judged) -> bool {
        let (Some(program), Some(was)) = (&case.program, &case.how) else { return false };
        let sample = Sample::new(program, &case.replies);
        let judge = self.subject.judge(&sample);
        let is_as_before = |run: Trial| {
            run.judgement.verdict == Verdict::Violates && Manner::of(&judge, &run) == *was
        };
        was.output.is_some() && run_once(&self.subject, &judge).is_ok_and(is_as_before)
    }

    /// Of the cases that are wanted, those that fail just as they did, with their findings. A finding
    /// stands if its best case does, and a case stands if all of its findings do.
    pub(crate) fn unchanged(&self, earlier: Report, is_wanted: impl Fn(&str) -> bool) -> Report {
        let same = |cases: Vec<Judged>| {
            let check = |case: Judged| Ok(self.fails_as_before(&case).then_some(case));
            Vec::from_iter(
                parallel::each(cases.into_iter(), self.jobs, check).0.into_iter().flatten(),
            )
        };
        let is_best = |finding: &Finding, case: &Judged| finding.cases.first() == Some(&case.name);
        let wanted = earlier.cases.into_iter().filter(|case| is_wanted(&case.name));
        let (best, mut rest): (Vec<Judged>, Vec<Judged>) =
            wanted.partition(|case| earlier.findings.iter().any(|it| is_best(it, case)));
        let mut cases = same(best);
        let (mut findings, gone): (Vec<Finding>, Vec<Finding>) =
            earlier.findings.into_iter().partition(|it| cases.iter().any(|case| is_best(it, case)));
        let may_stand = |case: &Judged| {
            let Judgement { verdict, blocked_by, requirement, .. } = case.judgement;
            let is_cause = |finding: &Finding| {
                finding.cases.contains(&case.name)
                    || verdict != Verdict::Violates
                        && blocked_by.or(requirement) == Some(finding.requirement)
            };
            findings.iter().any(is_cause) && !gone.iter().any(is_cause)
        };
        cases.retain(may_stand);
        rest.retain(may_stand);
        cases.extend(same(rest));
        let names: HashSet<&String> = cases.iter().map(|case| &case.name).collect();
        for finding in &mut findings {
            let rule = Some(finding.requirement);
            let blocked = cases.iter().filter(|it| it.judgement.blocked_by == rule);
            finding.blocks = finding.blocks.min(blocked.count());
            finding.cases.retain(|name| names.contains(name));
            finding.reason = None;
        }
        findings.retain(|finding| !finding.cases.is_empty());
        Report::new(earlier.dialect, cases, findings)
    }
}
