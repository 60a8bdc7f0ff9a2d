//! From the faults that each failing program has, to the findings and to what becomes of each case.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::finding::under_rule;
use super::{Disposition, Finding, Judged};
use crate::conformance::causes::{Failure, Fault, FindingId, Inquiry, Link, Progress};
use crate::conformance::judge::{Judgement, Verdict};
use crate::conformance::subject::Subject;
use crate::standard::{Requirement, Requirements, Topic};

/// The findings so far, each by the fault that shows it best.
pub(super) struct Files<'a> {
    subject: &'a Subject<'a>,
    /// The rules that it breaks on purpose.
    intended: Requirements,
    files: BTreeMap<FindingId, File>,
}

struct File {
    best: Arc<Fault>,
    /// The places of the cases that show it.
    cases: Vec<usize>,
    blocks: usize,
}

/// The final verdict on a case, and what else has become of it.
type Disposed = (Judgement, Disposition);

fn as_judged(judgement: Judgement) -> Disposed {
    let disposition = Disposition::of(&judgement);
    (judgement, disposition)
}

fn subject(failure: &Failure) -> Option<Requirement> {
    failure.case?.tests.first().copied()
}

impl<'a> Files<'a> {
    pub fn new(inquiry: Inquiry<'a>, intended: Requirements) -> Self {
        let file = |(id, best)| (id, File { best, cases: Vec::new(), blocks: 0 });
        let files = inquiry.best_faults().into_iter().map(file).collect();
        Self { subject: inquiry.subject, intended, files }
    }

    /// The fault that stands for this one in the report.
    pub fn best(&self, fault: &Fault) -> &Arc<Fault> {
        &self.files[&fault.finding].best
    }

    /// Whether a program is an instance of a fault: it is the user's own, or tests what is broken.
    fn shows(&self, failure: &Failure, link: &Link) -> bool {
        let best = self.best(&link.fault);
        let is_about =
            |rule| best.rule == rule || best.rung.is_some_and(|rung| rung.marker == rule);
        let is_alike = link.judgement.verdict == best.witness.judgement.verdict;
        // Its repaired form cannot convict a case that its own run does not.
        let own = failure.links[0].judgement.verdict;
        match subject(failure) {
            _ if own != Verdict::Violates && own != link.judgement.verdict => false,
            None => link.judgement.fails(),
            Some(rule) => is_alike && (link.is_instance || is_about(rule)),
        }
    }

    /// Gives each of these cases its final verdict. A finding that none of them is about takes one
    /// of those that it blocks.
    pub fn file(&mut self, cases: &mut [Judged], failures: &[(usize, Failure)]) {
        let mut shown: Vec<Vec<&Link>> = failures
            .iter()
            .map(|(_, it)| it.links.iter().filter(|link| self.shows(it, link)).collect())
            .collect();
        for (id, File { best, .. }) in &self.files {
            let is_its = |link: &&Link| link.fault.finding == *id;
            if shown.iter().flatten().any(is_its) {
                continue;
            }
            let linked = failures.iter().enumerate().filter_map(|(n, (_, failure))| {
                Some((n, failure, failure.links.iter().find(is_its)?))
            });
            let nearest = linked.min_by_key(|(n, failure, link)| {
                let is_akin = subject(failure).is_some_and(|it| it.topic() == best.rule.topic());
                let is_derived = failure.case.is_some_and(|case| case.piece.is_some());
                let is_alike = link.judgement.verdict == best.witness.judgement.verdict;
                (!is_alike, shown[*n].len(), !is_akin, is_derived)
            });
            nearest.into_iter().for_each(|(n, _, link)| shown[n].push(link));
        }
        for ((place, failure), shown) in failures.iter().zip(shown) {
            shown.iter().for_each(|link| self.add(&link.fault, *place));
            let case = &mut cases[*place];
            (case.judgement, case.disposition) = self.verdict(&case.judgement, failure, &shown);
        }
    }

    /// What becomes of a case that was first judged so, and is an instance of these faults.
    fn verdict(&mut self, first: &Judgement, failure: &Failure, shown: &[&Link]) -> Disposed {
        let (about, touched) = (subject(failure), first.touched);
        let dialect = self.subject.latitude.dialect();
        let rule_of = |link: &Link| self.best(&link.fault).rule;
        let rank = |link: &&&Link| (link.judgement.verdict, about != Some(rule_of(link)));
        if let Some(link) = shown.iter().min_by_key(rank) {
            let mut judgement = Judgement { touched, ..link.judgement.clone() };
            if !judgement.fails() {
                judgement.verdict = self.best(&link.fault).witness.judgement.verdict;
            }
            let mut earlier = failure.links.iter().take_while(|it| !std::ptr::eq(*it, *link));
            if let Some(other) = earlier.find(|it| !it.fault.is_of_layout()).map(rule_of) {
                judgement.detail =
                    format!("apart from the finding on {other}, {}", judgement.detail);
            }
            let judgement = Judgement { observed: first.observed.clone(), ..judgement };
            return as_judged(under_rule(judgement, rule_of(link), dialect));
        }
        let is_open = failure.is_open() && failure.rest().fails();
        let is_of_layout = |link: &&Link| link.fault.is_of_layout();
        let is_on_print = about.is_some_and(|rule| rule.topic() == Topic::Print);
        let blocker = match failure.progress {
            Progress::Mended => failure.links.iter().find(|it| is_of_layout(it) && is_on_print),
            _ => failure.links.iter().find(|it| !is_of_layout(it) || is_on_print),
        };
        let excused = |rule: Requirement| {
            let detail = format!("it passes, apart from the finding on {rule}");
            let judgement = Judgement::new(Verdict::Conforms, about, detail);
            (Judgement { touched, ..judgement }, Disposition::Excused)
        };
        let is_intended = |link: &Link| self.intended.contains(rule_of(link));
        let is_spared = blocker.is_some_and(is_intended)
            && (failure.progress == Progress::Mended || failure.links.iter().all(is_intended))
            && failure.passes_repaired(self.subject, is_on_print.then_some(self.intended));
        match (blocker, failure.links.first().map(rule_of)) {
            (Some(link), _) if is_spared => excused(rule_of(link)),
            (Some(link), _) => {
                let rule = rule_of(link);
                let open = under_rule(link.judgement.clone(), rule, dialect);
                if link.judgement.fails() && !open.fails() {
                    return as_judged(Judgement { requirement: about, touched, ..open });
                }
                self.files
                    .get_mut(&link.fault.finding)
                    .into_iter()
                    .for_each(|file| file.blocks += 1);
                blocked(first, link, rule)
            }
            (None, _) if is_open => {
                let detail =
                    format!("there was no time to look into it ({})", failure.rest().detail);
                let judgement = Judgement { requirement: None, detail, ..failure.rest().clone() };
                (judgement, Disposition::Unexplained)
            }
            (None, Some(rule)) if failure.progress == Progress::Mended => excused(rule),
            (None, Some(_)) if !failure.rest().fails() => {
                as_judged(Judgement { touched, ..failure.rest().clone() })
            }
            (None, Some(rule)) => blocked(first, &failure.links[0], rule),
            (None, None) => as_judged(first.clone()),
        }
    }

    /// Makes a case an instance of a fault.
    pub fn add(&mut self, fault: &Fault, place: usize) {
        let file =
            self.files.get_mut(&fault.finding).filter(|file| file.cases.last() != Some(&place));
        file.into_iter().for_each(|file| file.cases.push(place));
    }

    /// The findings that have cases, and hold something against the implementation.
    pub fn findings(self, cases: &[Judged]) -> Vec<Finding> {
        let finding = |File { best, cases: mut places, blocks }: File| {
            places.sort_by_key(|place| {
                let Judged { judgement, program, .. } = &cases[*place];
                (
                    judgement.requirement != Some(best.rule),
                    judgement.verdict,
                    program.as_ref().map(String::len),
                )
            });
            let cases: Vec<String> = places.iter().map(|it| cases[*it].name.clone()).collect();
            let finding = Finding::of_fault(cases.first()?, &best, self.subject);
            Some(Finding { cases, blocks, ..finding })
                .filter(|it| it.verdict != Verdict::Inconclusive)
        };
        self.files.into_values().filter_map(finding).collect()
    }
}

fn blocked(first: &Judgement, link: &Link, rule: Requirement) -> Disposed {
    // A baseline lists the violations that are set aside, but any case can show a fault of layout.
    let is_listed = match first.verdict {
        Verdict::Violates => {
            link.judgement.verdict != Verdict::Departs && !link.fault.is_of_layout()
        }
        _ => Disposition::of(first) == Disposition::SetAside,
    };
    let judgement = Judgement {
        verdict: Verdict::Inconclusive,
        requirement: None,
        detail: format!("it is blocked by the finding on {rule} ({})", first.detail),
        blocked_by: Some(rule),
        ..first.clone()
    };
    (judgement, if is_listed { Disposition::SetAside } else { Disposition::AsJudged })
}
