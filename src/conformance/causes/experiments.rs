//! Naming the cause of one failure, by asking the implementation.

use std::io;
use std::sync::PoisonError;

use super::inquiry::Inquiry;
use super::likeliest::{by_rarity, likeliest};
use super::shrink::{Effort, shrink};
use crate::conformance::judge::{Basis, Evidence, Judgement, Sample, Symptom, Verdict};
use crate::conformance::programs::{Case, Law, Outcome, constructs, constructs_by_line};
use crate::standard::{Force, Requirement, Requirements};

/// How many suspects have their own cases tried, the most particular first.
const SUSPECTS_TRIED: usize = 12;

/// A twin that has been run.
pub(super) struct Twin {
    pub sample: Sample,
    /// The rules that the original uses and it does not.
    pub removed: Requirements,
    pub passes: bool,
}

impl Inquiry<'_> {
    /// Runs each twin that takes out something of interest, and needs no feature that is broken.
    pub(super) fn twins(
        &self,
        sample: &Sample,
        failure: &Judgement,
        is_of_interest: impl Fn(&Requirements) -> bool,
    ) -> io::Result<Vec<Twin>> {
        let (uses, mut twins) = (self.uses(sample), Vec::new());
        for (law, twin) in
            Law::ALL.iter().filter_map(|law| Some((law, law.twin(sample, self.dialect())?)))
        {
            let kept = self.uses(&twin);
            let mut removed: Requirements =
                uses.iter().filter(|rule| !kept.contains(*rule)).collect();
            // No rule marks the value of a line number, which renumbering always changes.
            if removed == Requirements::default() || *law == Law::Renumbering {
                removed.insert(law.requirement(self.dialect()));
            }
            if is_of_interest(&removed)
                && !self.is_late()
                && self.rung_at_fault(kept, Symptom::Content)?.is_none()
            {
                let (judgement, _) = self.subject.examine(&self.subject.judge(&twin))?;
                let has_right_items =
                    judgement.symptom == Symptom::Layout && failure.symptom != Symptom::Layout;
                twins.push(Twin {
                    sample: twin,
                    removed,
                    passes: judgement.verdict == Verdict::Conforms || has_right_items,
                });
            }
        }
        Ok(twins)
    }

    /// Whether a built-in case on this rule fails, and not for want of some other feature.
    pub(super) fn own_case_fails(&self, rule: Requirement) -> io::Result<bool> {
        let known = || self.learnt.own_cases.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(fails) = known().get(&rule) {
            return Ok(*fails);
        }
        let mut fails = false;
        for case in Case::written(self.dialect())
            .filter(|it| it.tests[0] == rule && it.outcome != Outcome::Rejected)
        {
            if fails {
                break;
            } else if self.is_late() {
                return Ok(false);
            }
            let sample = case.sample();
            let (judgement, _) = self.subject.examine(&self.subject.judge(&sample))?;
            fails |= judgement.verdict == Verdict::Violates
                && self.rung_at_fault(self.uses(&sample), judgement.symptom)?.is_none();
        }
        known().insert(rule, fails);
        Ok(fails)
    }

    /// Whether the failure itself shows which rule is broken. Stray spaces look like a fault of
    /// layout, and a wrong subscript like an exception that goes unnoticed, so those count only if
    /// the rule's own cases fail too.
    pub(super) fn is_direct(&self, failure: &Judgement) -> io::Result<bool> {
        match (failure.symptom, failure.requirement) {
            (Symptom::Plain, _) => Ok(true),
            (Symptom::Layout | Symptom::Unnoticed, Some(rule)) => self.own_case_fails(rule),
            _ => Ok(false),
        }
    }

    /// Shrinks a failing program without bringing in a broken feature, or any of these rules.
    pub(super) fn shrunk(
        &self,
        sample: &Sample,
        failure: &Judgement,
        avoid: Requirements,
        effort: Effort,
    ) -> (Sample, Judgement, Option<io::Error>) {
        let had = self.uses(sample);
        let is_fit = |candidate: &Sample, touched: Requirements| {
            let uses = constructs(candidate, self.dialect(), touched);
            let new: Requirements = uses.iter().filter(|rule| !had.contains(*rule)).collect();
            Ok(new.iter().all(|rule| !avoid.contains(rule))
                && self.rung_at_fault(new, Symptom::Content)?.is_none())
        };
        shrink(*self, sample, failure, effort, &is_fit)
    }

    /// The cause of a shrunk program's failure. `about` is the subject of the case that it came from.
    pub(super) fn cause(
        &self,
        witness: Sample,
        failure: Judgement,
        about: Option<Requirement>,
    ) -> io::Result<Evidence> {
        let (uses, dialect) = (self.uses(&witness), self.dialect());
        let is_direct = self.is_direct(&failure)?;
        let twins = if is_direct { Vec::new() } else { self.twins(&witness, &failure, |_| true)? };
        let about = about.filter(|rule| rule.force(dialect) == Force::Required);
        let rank = |twin: &Twin| {
            (!about.is_some_and(|rule| twin.removed.contains(rule)), twin.removed.iter().count())
        };
        let twin = twins.into_iter().filter(|twin| twin.passes).min_by_key(rank);
        let suspects = twin.as_ref().map_or(uses, |twin| twin.removed);

        let mut rule = if is_direct {
            failure.requirement
        } else {
            about.filter(|rule| suspects.contains(*rule))
        };
        if rule.is_none() {
            rule = self.rule_of_failing_pair(&witness)?;
        }
        for suspect in by_rarity(suspects, dialect, true).into_iter().take(SUSPECTS_TRIED) {
            if rule.is_none() && self.own_case_fails(suspect)? {
                rule = Some(suspect);
            }
        }
        // A rule may leave no mark on a run, as when a DEF is never reached.
        let is_near = |rule| suspects.iter().any(|it| self.chapter(it) == self.chapter(rule));
        let rule = rule.or(about.filter(|rule| uses.contains(*rule) || is_near(*rule)));
        let (narrowed, with_spelling) = match failure.symptom {
            Symptom::Layout | Symptom::Unnoticed if twin.is_none() => {
                (Requirements::default(), false)
            }
            Symptom::Content if twin.is_none() => (failure.suspects, false),
            _ => (suspects, true),
        };
        let requirement =
            rule.or_else(|| likeliest(narrowed, dialect, with_spelling)).or(failure.requirement);
        let basis = match twin {
            _ if is_direct => Basis::Direct,
            Some(_) => Basis::Twin,
            None => Basis::Likely,
        };
        let judgement = Judgement { requirement, ..failure };
        Ok(self.placed(
            Evidence { basis, witness, twin: twin.map(|twin| twin.sample), judgement },
            requirement,
        ))
    }

    /// A refusal shows where output was due. This moves it to the line that the message names, or
    /// else to the first that has the construct.
    pub fn placed(&self, mut evidence: Evidence, construct: Option<Requirement>) -> Evidence {
        if evidence.judgement.symptom == Symptom::Refusal {
            let lines = constructs_by_line(&evidence.witness, self.dialect());
            let said = evidence
                .judgement
                .seen
                .as_deref()
                .and_then(|seen| Some(&seen[seen.find('"')?..seen.rfind('"')?]));
            let numbers = said
                .unwrap_or_default()
                .split(|each: char| !each.is_ascii_digit())
                .filter_map(|it| it.parse().ok());
            let named =
                numbers.into_iter().find(|number| lines.iter().any(|(line, _)| line == number));
            let holder =
                lines.iter().find(|(_, rules)| construct.is_some_and(|rule| rules.contains(rule)));
            evidence.judgement.line =
                named.or(holder.map(|(line, _)| *line)).or(evidence.judgement.line);
        }
        evidence
    }

    /// Shrinks one failing program as far as it goes, and names its cause.
    pub fn investigate(&self, sample: &Sample, failure: &Judgement) -> Shrunk {
        let (sample, judgement, interruption) =
            self.shrunk(sample, failure, Requirements::default(), Effort::THOROUGH);
        let named = || match self.rung_at_fault(self.uses(&sample), judgement.symptom)? {
            Some(fault) => {
                let own = Judgement { requirement: Some(fault.rule()), ..judgement.clone() };
                Ok(self.placed(
                    Evidence { witness: sample.clone(), judgement: own, ..fault.evidence },
                    Some(fault.rung.marker),
                ))
            }
            None => self.cause(sample.clone(), judgement.clone(), None),
        };
        match interruption.map_or_else(named, Err) {
            Ok(evidence) => Shrunk {
                judgement: evidence.judgement.clone().shown_by(evidence),
                sample,
                interruption: None,
            },
            Err(error) => Shrunk { sample, judgement, interruption: Some(error) },
        }
    }
}

/// A program that has been shrunk.
#[derive(Debug)]
#[non_exhaustive]
pub struct Shrunk {
    /// The smallest failing program that was found.
    pub sample: Sample,
    /// The judgement on it.
    pub judgement: Judgement,
    /// What cut the work short, if anything did.
    pub interruption: Option<io::Error>,
}
