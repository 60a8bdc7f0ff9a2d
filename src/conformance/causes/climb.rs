//! Climbing the ladder, as far as a failing program needs it.

use std::io;
use std::sync::Arc;

use super::inquiry::{Inquiry, lock};
use super::trial::Trial;
use crate::conformance::judge::{Symptom, Verdict};
use crate::conformance::programs::{LADDER, Rung};
use crate::standard::{Requirement, Requirements};

impl Inquiry<'_> {
    /// The heights of the failing rungs below this one that a program with these rules needs, each
    /// with its failing program. They are tried only as they are asked for.
    pub(super) fn failing_rungs(
        &self,
        below: usize,
        uses: Requirements,
    ) -> impl Iterator<Item = io::Result<(usize, Arc<Trial>)>> {
        let needed = (0..below).filter(move |height| LADDER[*height].is_needed_by(uses));
        needed.filter_map(|height| {
            self.failure_at(height).transpose().map(|trial| Ok((height, trial?)))
        })
    }

    /// These rules, less the markers of the rungs that need no run to show that they are not refused.
    pub(super) fn not_seen_to_work(&self, uses: Requirements) -> Requirements {
        let accepted = lock(&self.knowledge.passing).accepted;
        let has_failed = |rule: Requirement| {
            let mut rungs = LADDER.iter().zip(&self.knowledge.rungs);
            rungs.any(|(rung, known)| rung.marker == rule && matches!(*lock(known), Some(Some(_))))
        };
        uses.iter().filter(|rule| !accepted.contains(*rule) || has_failed(*rule)).collect()
    }

    pub(super) fn failure_at(&self, height: usize) -> io::Result<Option<Arc<Trial>>> {
        // A rung waits only for lower ones, so the locks cannot go round in a circle.
        let mut known = lock(&self.knowledge.rungs[height]);
        if known.is_none() && !self.is_late() {
            *known = Some(self.try_rung(height)?);
        }
        Ok(known.clone().flatten())
    }

    /// Whether this is the rung for numbers, and each number is known to be printed twice.
    pub(super) fn is_doubled(&self, rung: &Rung) -> bool {
        rung.marker == Requirement::PrintNumberForm && self.subject.latitude.repeats_numbers
    }

    /// Tries each way up that rests only on rungs that work.
    fn try_rung(&self, height: usize) -> io::Result<Option<Arc<Trial>>> {
        let (rung, mut first) = (&LADDER[height], None);
        for way in rung.ways(self.dialect()) {
            let mut lower = self.failing_rungs(height, self.traits(&way).rules);
            let counts = |trial: &Trial| rung.is_layout || !trial.is_of_layout();
            if lower
                .find(|it| it.as_ref().map_or(true, |(_, it)| counts(it)))
                .transpose()?
                .is_some()
            {
                continue;
            }
            let trial = self.full_trial(&way)?;
            let fails = match trial.judgement.symptom {
                _ if trial.judgement.verdict != Verdict::Violates => false,
                Symptom::Layout => rung.is_layout || self.is_doubled(rung),
                symptom => symptom != Symptom::Plain,
            };
            if !fails {
                self.learn_once_from(&trial);
                return Ok(None);
            }
            first.get_or_insert(trial);
        }
        Ok(first)
    }
}
