//! The loop itself: each failure is put with a known fault, or else gives a new one.

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::failure::Failure;
use super::fault::{Basis, Fault, FindingId};
use super::inquiry::{Effort, Inquiry, lock};
use super::repair::Kinship;
use super::trial::Trial;
use crate::conformance::judge::Verdict;
use crate::conformance::parallel;
use crate::conformance::programs::{Change, LADDER, Rung};
use crate::standard::Requirement;

/// How many programs with fewer exceptions than a witness are tried.
const MOST_CALMER: usize = 8;

impl Inquiry<'_> {
    /// Finds the faults of all these programs, for as long as there is time.
    pub fn explain(&self, failures: &mut [Failure]) -> io::Result<()> {
        loop {
            let open = failures.iter_mut().filter(|it| it.is_open());
            let alone = Inquiry { jobs: 1, ..*self };
            let (_, interruption) = parallel::each(open, self.jobs, |it| alone.compare(it));
            interruption.map_or(Ok(()), Err)?;
            let open = failures.iter_mut().filter(|it| it.is_open() && !self.is_late());
            let Some(next) = open.min_by_key(|it| it.turn()) else { return Ok(()) };
            self.investigate(next)?;
        }
    }

    /// Takes an open failure once round the loop.
    pub fn investigate(&self, failure: &mut Failure) -> io::Result<()> {
        let trial = failure.trial.clone();
        let about =
            failure.case.filter(|case| case.piece.is_none()).and_then(|case| case.tests.first());
        let (fault, is_instance) = if trial.judgement.reason.is_measured() {
            (self.file(Fault::measured(trial.clone()))?, true)
        } else {
            // A third of the time that is left is kept for the contrast.
            let left = self.deadline.map(|it| it.saturating_duration_since(Instant::now()));
            let deadline = left.map(|left| Instant::now() + left * 2 / 3);
            let witness = Inquiry { deadline, ..*self }.witness_of(&trial)?;
            match self.known_fault_of(&witness)? {
                Some(known) => (known, false),
                None => match self.conclude(witness, None, about.copied())? {
                    _ if self.is_late() => return Ok(()),
                    new => (self.file(new)?, true),
                },
            }
        };
        // It shrinks to this fault, and may have another too.
        let is_new = failure.links.iter().all(|it| it.fault.finding != fault.finding);
        let may_go_on =
            is_new && !trial.is_of_layout() && fault.basis != Basis::Direct && !self.is_late();
        match self.repaired(&trial, &fault, Kinship::Unknown)?.filter(|_| may_go_on) {
            Some(repaired) => {
                let after = self.trial(&repaired.sample)?;
                self.link_repaired(failure, &fault, is_instance, &repaired, after);
            }
            None => failure.link(&fault, is_instance, None),
        }
        Ok(())
    }

    /// Shrinks a failure. An exception can disguise a wrong value as a wrong recovery, and its message
    /// can pass for another's. So if the program also violates without one, that is the witness.
    fn witness_of(&self, failure: &Arc<Trial>) -> io::Result<Arc<Trial>> {
        let (witness, interruption) = self.shrink(failure);
        interruption.map_or(Ok(()), Err)?;
        let exceptions = witness.outline.as_ref().map_or(0, |it| it.exceptions.iter().count());
        let is_plain = witness.judgement.verdict == Verdict::Violates
            && witness.judgement.shown_rule().is_some();
        if exceptions <= usize::from(is_plain) {
            return Ok(witness);
        }
        let calmer = self
            .neighbours(&witness)
            .into_iter()
            .filter(|(_, it)| !it.keeps_exceptions && it.prints);
        let violates = |it: &Trial| it.judgement.verdict == Verdict::Violates && !it.is_of_layout();
        let mut effort = Effort { runs: MOST_CALMER, overruns: 1 };
        match self.until(calmer.map(|(_, it)| ((), it.sample)), &mut effort, violates)?.pop() {
            Some(((), trial)) if violates(&trial) => self.witness_of(&trial),
            _ => Ok(witness),
        }
    }

    fn known_fault_of(&self, witness: &Trial) -> io::Result<Option<Arc<Fault>>> {
        let mut small = Failure::of_witness(witness);
        self.compare(&mut small)?;
        Ok(small.links.first().map(|link| link.fault.clone()))
    }

    /// Shrinks a program of the user's as far as it goes, and names its fault.
    pub fn shrunk(&self, failure: Trial) -> (Arc<Trial>, io::Result<Arc<Fault>>) {
        let (witness, interruption) = self.shrink(&Arc::new(failure));
        let conclude = || {
            let rung = self.known_fault_of(&witness)?.and_then(|fault| fault.rung);
            Ok(Arc::new(self.conclude(witness.clone(), rung, None)?))
        };
        let fault = interruption.map_or_else(conclude, Err);
        (witness, fault)
    }

    /// The fault of the rung at this height, if it has one.
    pub fn fault_of_rung(&self, height: usize) -> io::Result<Option<Arc<Fault>>> {
        let Some(witness) = self.failure_at(height)? else { return Ok(None) };
        let mut known = lock(&self.knowledge.rung_faults[height]);
        if known.is_none() {
            let witness = self.without_idle_lines(witness, &LADDER[height])?;
            *known = Some(self.file(self.conclude(witness, Some(&LADDER[height]), None)?)?);
        }
        Ok(known.clone())
    }

    /// Contrasts, generalises and names.
    fn conclude(
        &self,
        witness: Arc<Trial>,
        rung: Option<&'static Rung>,
        about: Option<Requirement>,
    ) -> io::Result<Fault> {
        let (contrast, trigger) = self.contrast(&witness, rung)?;
        // If the feature works when something else is written another way, it is not the feature that fails.
        let works = |rung: &Rung| {
            contrast.as_ref().is_some_and(|it| {
                matches!(it.edit.change, Change::Respelled | Change::Moved | Change::Assigned)
                    && it.edit.site.as_ref().is_some_and(|site| site.construct.rule != rung.marker)
                    && it.trial.traits.rules.contains(rung.marker)
            })
        };
        let rung = rung.filter(|rung| !works(rung));
        let (rule, basis) = match rung {
            Some(rung) => (self.name_of_rung(rung, &witness), Basis::Ladder),
            None => self.name(&witness, contrast.as_ref(), &trigger, about),
        };
        let (finding, trigger) = (FindingId(0), Mutex::new(trigger));
        Ok(Fault { finding, witness, contrast, rung, rule, basis, trigger })
    }
}
