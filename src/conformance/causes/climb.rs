//! Climbing the ladder, as far as a failing program needs it.

use std::io;
use std::sync::PoisonError;

use super::inquiry::Inquiry;
use super::learnt::{Climb, Fault};
use crate::conformance::judge::{Basis, Evidence, Judgement, Sample, Symptom, Verdict};
use crate::conformance::programs::{Ingredients, LADDER, Rung};
use crate::standard::{Requirement, Requirements};

impl Inquiry<'_> {
    /// The failing rung that accounts for a failure of this kind, in a program with these constructs.
    pub fn rung_at_fault(&self, uses: Requirements, symptom: Symptom) -> io::Result<Option<Fault>> {
        self.learnt.climb.fault(*self, uses, symptom == Symptom::Layout)
    }

    /// The fault of the rung at this height, if it has one.
    pub fn fault_of_rung(&self, height: usize) -> io::Result<Option<Fault>> {
        self.learnt.climb.fault_at(height, *self)
    }
}

impl Climb {
    /// The lowest failing rung that a program with these constructs needs.
    pub(super) fn fault(
        &self,
        inquiry: Inquiry<'_>,
        uses: Requirements,
        blemishes: bool,
    ) -> io::Result<Option<Fault>> {
        self.fault_below(LADDER.len(), inquiry, uses, |fault| fault.is_blemish == blemishes)
    }

    fn fault_below(
        &self,
        height: usize,
        inquiry: Inquiry<'_>,
        uses: Requirements,
        counts: impl Fn(&Fault) -> bool,
    ) -> io::Result<Option<Fault>> {
        for index in (0..height).filter(|index| LADDER[*index].is_needed_by(uses)) {
            if let Some(fault) = self.fault_at(index, inquiry)?.filter(&counts) {
                return Ok(Some(fault));
            }
        }
        Ok(None)
    }

    pub(super) fn fault_at(&self, index: usize, inquiry: Inquiry<'_>) -> io::Result<Option<Fault>> {
        // A rung waits only for lower ones, so the locks cannot go round in a circle.
        let mut known = self.0[index].lock().unwrap_or_else(PoisonError::into_inner);
        if known.is_none() && !inquiry.is_late() {
            *known = Some(self.try_rung(index, inquiry)?);
        }
        Ok(known.clone().flatten())
    }

    /// Tries each way up that rests only on rungs that work.
    fn try_rung(&self, index: usize, inquiry: Inquiry<'_>) -> io::Result<Option<Fault>> {
        let (rung, subject, dialect) = (&LADDER[index], inquiry.subject, inquiry.dialect());
        let is_doubled =
            rung.marker == Requirement::PrintNumberForm && subject.latitude.repeats_numbers;
        let mut first = None;
        for way in rung.ways(dialect) {
            let judge = subject.judge(&way);
            let uses = Ingredients::of(&judge);
            if self
                .fault_below(index, inquiry, uses.rules, |fault| {
                    rung.is_layout || !fault.is_blemish
                })?
                .is_some()
            {
                continue;
            }
            let (judgement, seen) = subject.examine(&judge)?;
            let is_blemish = judgement.symptom == Symptom::Layout;
            if judgement.verdict != Verdict::Violates
                || !(judgement.symptom.is_ambiguous()
                    || judgement.symptom == Symptom::Unnoticed
                    || is_blemish && (rung.is_layout || is_doubled))
            {
                inquiry.learn_from(&judge, &judgement, &seen);
                return Ok(None);
            }
            first.get_or_insert_with(|| Fault {
                rung,
                is_blemish,
                evidence: evidence(rung, way.clone(), judgement, is_doubled),
            });
        }
        Ok(first)
    }
}

fn evidence(rung: &Rung, witness: Sample, seen: Judgement, is_doubled: bool) -> Evidence {
    let contrast = seen.both_sides();
    let (requirement, detail) = match seen.symptom {
        Symptom::Layout if is_doubled => {
            (Some(rung.marker), format!("each number is printed twice{contrast}"))
        }
        Symptom::Layout => (seen.requirement, seen.detail.clone()),
        Symptom::Refusal => (Some(rung.refused), format!("missing: {}{contrast}", rung.name)),
        _ => (Some(rung.wrong), format!("{} does not work{contrast}", rung.name)),
    };
    Evidence {
        basis: Basis::Ladder,
        witness,
        twin: None,
        judgement: Judgement { requirement, detail, ..seen },
    }
}
