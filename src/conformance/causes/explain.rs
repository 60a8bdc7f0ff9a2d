//! The loop itself: each failure is put with a known fault, or else gives a new one.

use std::collections::HashSet;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Instant;

use super::failure::Failure;
use super::fault::{Basis, Fault, FindingId};
use super::inquiry::{Inquiry, lock};
use super::repair::Kinship;
use super::trial::Trial;
use crate::conformance::programs::{Change, LADDER, Rung};
use crate::conformance::subject::parallel;
use crate::standard::Requirement;

/// Runs are made ahead only for so many of the next failures.
const MOST_AHEAD: usize = 40;

impl Inquiry<'_> {
    /// Finds the faults of all these programs, for as long as there is time.
    pub fn explain(&self, failures: &mut [Failure]) -> io::Result<()> {
        loop {
            let open = failures.iter_mut().filter(|it| it.is_open());
            let alone = Inquiry { jobs: 1, ..*self };
            let (_, interruption) = parallel::each(open, self.jobs, |it| alone.compare(it));
            interruption.map_or(Ok(()), Err)?;
            let mut open = Vec::from_iter(failures.iter_mut().filter(|it| it.is_open()));
            open.sort_by_cached_key(|it| it.turn());
            let Some((next, later)) = open.split_first_mut().filter(|_| !self.is_late()) else {
                return Ok(());
            };
            self.investigate_before(next, later)?;
        }
    }

    /// Investigates one failure. Meanwhile the other jobs make the runs that later ones will need,
    /// taking one for each rule under suspicion, since the rest are likely to be explained with it.
    fn investigate_before(&self, next: &mut Failure, later: &mut [&mut Failure]) -> io::Result<()> {
        let suspect = |it: &Failure| {
            let Trial { judgement, traits, .. } = &*it.trial;
            judgement.shown_rule().or_else(|| self.usage().rarest(traits.rules.iter()))
        };
        let mut suspects = HashSet::from([suspect(next)]);
        let later =
            later.iter_mut().take(if self.jobs > 1 { MOST_AHEAD } else { 0 }).filter(|it| {
                let reason = &it.trial.judgement.reason;
                !reason.is_measured()
                    && !reason.is_overrun()
                    && suspects.insert(suspect(it))
                    && !it.is_prepared
            });
        let later = Vec::from_iter(later);
        if later.is_empty() {
            return self.investigate(next);
        }
        let (is_done, alone) = (AtomicBool::new(false), Inquiry { jobs: 1, ..*self });
        let ahead = Inquiry { ahead_until: Some(&is_done), ..alone };
        let all = [(next, true)].into_iter().chain(later.into_iter().map(|it| (&mut **it, false)));
        let (_, interruption) = parallel::each(all, self.jobs, |(failure, is_next)| {
            if is_next {
                let done = alone.investigate(failure);
                is_done.store(true, Relaxed);
                return done;
            } else if !ahead.is_late() {
                let witness = ahead.witness_of(&failure.trial)?;
                let witness = ahead.confirmed_or(witness, &failure.trial)?;
                ahead.contrast(&witness, None)?;
                failure.is_prepared = !ahead.is_late();
            }
            Ok(())
        });
        interruption.map_or(Ok(()), Err)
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
                None => match self.conclude(
                    self.confirmed_or(witness, &trial)?,
                    None,
                    about.copied(),
                )? {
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

    fn known_fault_of(&self, witness: &Trial) -> io::Result<Option<Arc<Fault>>> {
        let mut small = Failure::of_witness(witness);
        self.compare(&mut small)?;
        Ok(small.links.first().map(|link| link.fault.clone()))
    }

    /// Shrinks a program of the user's as far as it goes, and names its fault.
    pub fn shrunk(&self, failure: Trial) -> (Arc<Trial>, io::Result<Arc<Fault>>) {
        let failure = Arc::new(failure);
        let (mut witness, mut interruption) = self.shrink(&failure);
        if interruption.is_none() {
            match self.confirmed_or(witness.clone(), &failure) {
                Ok(confirmed) => witness = confirmed,
                Err(error) => interruption = Some(error),
            }
        }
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
