//! Holding a failure against the faults that are known.

use std::io;
use std::sync::Arc;

use super::failure::{Failure, Progress};
use super::fault::{Basis, Fault};
use super::inquiry::{Candidate, Inquiry, lock};
use super::repair::Kinship;
use super::trial::Trial;
use crate::conformance::judge::{Judgement, Reason, Sample, Verdict};
use crate::conformance::programs::{Case, LADDER, Pairs, Traits, statements_named};

impl Inquiry<'_> {
    /// Holds a failure against the ladder and the known faults, until none of them explains more.
    pub fn compare(&self, failure: &mut Failure) -> io::Result<()> {
        while failure.is_open() {
            let Some(compared) = failure.compared else {
                failure.compared = Some(0);
                self.compare_with_rungs(failure)?;
                if failure.is_open() && !failure.trial.judgement.fails() {
                    failure.progress = Progress::Closed;
                }
                continue;
            };
            let Some(fault) = lock(&self.knowledge.faults).get(compared).cloned() else { break };
            failure.compared = Some(compared + 1);
            if fault.rung.is_none() && !failure.has(&fault) {
                self.compare_with(failure, &fault)?;
            }
        }
        Ok(())
    }

    /// Finds out early whether a failure is for want of a feature, so that others need not be run.
    pub fn climb_for(&self, failure: &Failure) -> io::Result<()> {
        let mut rungs = self.failing_rungs(LADDER.len(), failure.trial.traits.rules);
        let missing = rungs.find(|it| it.as_ref().map_or(true, |(_, it)| !it.is_of_layout()));
        missing.transpose()?.map(|(height, _)| self.fault_of_rung(height)).transpose().map(drop)
    }

    pub(super) fn compare_with_rungs(&self, failure: &mut Failure) -> io::Result<()> {
        let trial = failure.trial.clone();
        let (judgement, on_items) = (&trial.judgement, trial.judgement.apart_from_layout());
        let uses = if trial.outline.is_some() {
            trial.traits.rules
        } else {
            statements_named(&trial.sample)
        };
        // Behind a run that passes, only a refusal can hide.
        let uses = if judgement.fails() { uses } else { self.not_seen_to_work(uses) };
        let mut applying = Vec::new();
        for rung in self.failing_rungs(LADDER.len(), uses) {
            let (height, witness) = rung?;
            // Whether the failure, and the rung's, lie in the form of a number.
            let ours =
                if failure.is_shrunk { trial.is_of_form() } else { judgement.reason.is_of_form() };
            let its = witness.is_of_form();
            // A wrong form can look like a wrong place, and the other way round. What a witness
            // cannot do without is the likelier cause.
            let is_same_flaw = trial.fails_like(&witness)
                || self.is_doubled(&LADDER[height])
                || if failure.is_shrunk { !ours || !its } else { !ours && !its };
            let applies = match (witness.is_of_layout(), trial.is_of_layout()) {
                (true, is_of_layout) => is_of_layout && is_same_flaw,
                (false, is_of_layout)
                    if judgement.fails() && (!is_of_layout || failure.is_shrunk) =>
                {
                    !ours
                }
                (false, _) => witness.is_stopped() && Failure::may_hide_in(on_items),
            };
            let fault = if applies { self.fault_of_rung(height)? } else { None };
            applying.extend(fault.filter(|it| it.rung.is_some() && !failure.has(it)));
            if applying.last().is_some_and(|it| !it.is_of_layout()) {
                break;
            }
        }
        let Some(fault) =
            applying.iter().min_by_key(|it| (it.is_of_layout(), !trial.fails_like(&it.witness)))
        else {
            return Ok(());
        };
        let is_wanted = judgement.fails() && !fault.is_of_layout() && !self.is_late();
        let way = if is_wanted { self.way_round(&trial, failure.case, fault)? } else { None };
        let repaired = way.map(|it| self.trial(&it.sample)).transpose()?;
        let is_blocked = repaired.is_none() && !fault.is_of_layout();
        failure.link(fault, false, repaired);
        if is_blocked {
            failure.progress = Progress::Closed;
        }
        Ok(())
    }

    /// A form of a program that does without a failing rung, and still tests what its case does.
    fn way_round(
        &self,
        trial: &Trial,
        case: Option<&Case>,
        fault: &Fault,
    ) -> io::Result<Option<Candidate>> {
        let repaired = self.repaired(trial, fault, Kinship::Unknown)?;
        Ok(repaired.filter(|it| !fault.is_surely_in(&it.traits) && self.tests_subject(it, case)))
    }

    fn tests_subject(&self, repaired: &Candidate, case: Option<&Case>) -> bool {
        case.is_none_or(|case| match case.piece {
            Some(piece) => {
                Pairs::met_by(&self.subject.judge(&repaired.sample)).contains(piece.pair)
            }
            None => case.tests.first().is_some_and(|rule| repaired.traits.rules.contains(*rule)),
        })
    }

    /// What becomes of a case with no run, if it cannot do without a feature that is known to be missing.
    pub fn blocked(&self, case: &'static Case) -> io::Result<Option<Failure>> {
        let mut missing = self.faults();
        missing.retain(|fault| fault.is_a_missing_feature());
        missing.sort_by_key(|fault| fault.rule);
        let Some(sample) = missing.first().map(|_| case.sample()) else { return Ok(None) };
        let untried = Judgement::new(Verdict::Inconclusive, None, Reason::Untried);
        let trial = Trial::new(&self.subject.judge(&sample), untried);
        for fault in missing.iter().filter(|fault| fault.is_surely_in(&trial.traits)) {
            if self.way_round(&trial, Some(case), fault)?.is_none() {
                let mut failure = Failure::new(trial, Some(case));
                failure.link(fault, false, None);
                return Ok(Some(failure));
            }
        }
        Ok(None)
    }

    /// Links a failure to a fault if it shows the same broken rule, or the fault's edit changes it.
    fn compare_with(&self, failure: &mut Failure, fault: &Arc<Fault>) -> io::Result<()> {
        let trial = failure.trial.clone();
        let is_alike =
            trial.fails_like(&fault.witness) && trial.is_of_layout() == fault.is_of_layout();
        if is_alike && trial.judgement.shown_rule() == Some(fault.rule) {
            failure.link(fault, !trial.is_of_layout(), None);
            return Ok(());
        } else if fault.basis == Basis::Direct
            || trial.judgement.reason.is_measured()
            || self.is_late()
        {
            return Ok(());
        }
        let kinship = if failure.is_shrunk { Kinship::Witness } else { Kinship::Unknown };
        let is_sure = fault.is_surely_in(&trial.traits)
            && (is_alike || !trial.is_of_layout() && !fault.is_of_layout());
        let Some(repaired) = self.repaired(&trial, fault, kinship)? else {
            let has_trigger = !fault.has_faithful_edit() && fault.trigger().is_in(&trial.traits);
            if is_alike
                && (is_sure || has_trigger && self.is_stopped_alike(&trial, &fault.witness)?)
            {
                failure.link(fault, false, None);
            }
            return Ok(());
        };
        let after = self.trial(&repaired.sample)?;
        let is_cured =
            after.passes_beside(&trial) || after.judgement.fails() && !after.fails_like(&trial);
        let keeps_values = fault.has_faithful_edit();
        // With a fault that is surely there repaired, another may still fail in the same way.
        if is_cured || is_sure && keeps_values && after.judgement.fails() {
            self.link_repaired(failure, fault, false, &repaired, after);
        }
        Ok(())
    }

    pub(super) fn link_repaired(
        &self,
        failure: &mut Failure,
        fault: &Arc<Fault>,
        is_instance: bool,
        repaired: &Candidate,
        after: Arc<Trial>,
    ) {
        let keeps_values = fault.has_faithful_edit();
        let tests_subject = keeps_values && self.tests_subject(repaired, failure.case);
        // A derived case is there for the one thing that the edit has taken out.
        let is_derived = failure.case.is_some_and(|case| case.piece.is_some());
        let is_its_subject = is_derived && keeps_values && failure.keeps_subject && !tests_subject;
        failure.keeps_subject &= tests_subject;
        failure.link(fault, is_instance || is_its_subject, Some(after));
    }

    /// Whether a program surely has one of the known faults that count, other than those of layout.
    pub fn is_known_to_fail(&self, sample: &Sample, counts: impl Fn(&Fault) -> bool) -> bool {
        let mut faults = self.faults();
        faults.retain(|it| !it.is_of_layout() && counts(it));
        let traits: Option<Traits> = faults.first().map(|_| self.traits(sample));
        traits.is_some_and(|traits| faults.iter().any(|fault| fault.is_surely_in(&traits)))
    }
}
