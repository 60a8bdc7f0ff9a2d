//! Choosing the program that stands for a failure.

use std::io;
use std::sync::Arc;

use super::failure::Failure;
use super::inquiry::{Effort, Inquiry};
use super::shrink::{Values, by_size, is_in_tens};
use super::trial::Trial;
use crate::conformance::programs::{Draft, Rung, parts, replacements};

/// How often a witness may give way to a part of it that fails in another way.
const MOST_TURNS: usize = 10;

impl Inquiry<'_> {
    /// Shrinks a failure until no part of it fails, in whatever way. A wrong value can show as a bad
    /// subscript, and an abort as a wrong recovery, and then it is the part that shows the fault.
    pub(super) fn witness_of(&self, failure: &Arc<Trial>) -> io::Result<Arc<Trial>> {
        let mut witness = failure.clone();
        for _ in 0..MOST_TURNS {
            let (small, interruption) = self.shrink(&witness);
            match interruption.map_or_else(|| self.failing_part(&small), Err)? {
                Some(part) => witness = part,
                None => return Ok(small),
            }
        }
        Ok(witness)
    }

    /// A simpler program that fails in any way, but for no want of a feature. It may have other
    /// values only to do without an exception, or where the values are not what is wrong.
    fn failing_part(&self, witness: &Trial) -> io::Result<Option<Arc<Trial>>> {
        if witness.is_unwieldy() || self.is_late() {
            return Ok(None);
        }
        let draft = Draft::new(&witness.sample, self.dialect());
        let is_on_page = witness.is_on_page();
        let others = (0..draft.len()).flat_map(|line| replacements(&draft, line));
        let silenced = (0..draft.len()).filter_map(|line| {
            Some(draft.with_edit(line, draft.statement(line)?.range, "PRINT 1"))
        });
        let others = others.filter(|it| it.size() < draft.size());
        let others = others.chain(silenced.filter(|_| witness.has_exception()));
        let (all, renumbers) = (by_size((parts(&draft), others.collect())), is_in_tens(&draft));
        let mut programs = all.filter_map(|(draft, values)| {
            let draft = if renumbers { draft.renumbered() } else { draft };
            let it = self.worth_a_run(&draft, witness, values)?;
            // Where there was no message, a program with nothing to show will have none either.
            let may_show = it.prints || it.has_exception || witness.message.is_some();
            (may_show && (values == Values::Own || is_on_page || !it.keeps_exceptions))
                .then_some(((), it.sample))
        });
        let counted = |it: &Arc<Trial>| match is_on_page {
            true => it.clone(),
            false => it.counted_like(witness),
        };
        // What comes just the same without the exception was no report of it.
        let is_unchanged = |it: &Trial| {
            witness.has_exception()
                && !it.has_exception()
                && it.judgement.fails()
                && it.judgement.observed == witness.judgement.observed
        };
        let fails = |it: &Arc<Trial>| {
            let judgement = &counted(it).judgement;
            judgement.fails() && judgement.verdict <= witness.judgement.verdict || is_unchanged(it)
        };
        let mut effort = Effort::SLIGHT;
        while let Some(((), trial)) = self.until(&mut programs, &mut effort, fails)?.pop() {
            if is_unchanged(&trial) {
                return Ok(Some(trial));
            } else if fails(&trial) && !self.is_for_want_of_a_rung(&counted(&trial))? {
                return Ok(Some(counted(&trial)));
            }
        }
        Ok(None)
    }

    /// Runs that are made ahead may not climb the ladder, since that files what it finds.
    fn is_for_want_of_a_rung(&self, part: &Trial) -> io::Result<bool> {
        let mut part = Failure::of_witness(part);
        if self.ahead_until.is_none() {
            self.compare_with_rungs(&mut part)?;
        }
        Ok(!part.links.is_empty())
    }

    /// A shrunk program had less than the full time, and may have been believed on one run. If it
    /// does not fail as a finding needs, the failure stands as it was.
    pub(super) fn confirmed_or(
        &self,
        small: Arc<Trial>,
        failure: &Arc<Trial>,
    ) -> io::Result<Arc<Trial>> {
        if self.is_late() && !small.judgement.reason.is_overrun() {
            return Ok(small);
        }
        let trial = self.full_trial(&small.sample)?;
        Ok(if trial.fails_like(&small) { trial.counted_like(&small) } else { failure.clone() })
    }

    /// A rung's failing program, without the lines that show the same wrong layout again.
    pub(super) fn without_idle_lines(
        &self,
        mut witness: Arc<Trial>,
        rung: &Rung,
    ) -> io::Result<Arc<Trial>> {
        for line in (0..witness.sample.program.lines().count()).rev() {
            let shorter = Draft::new(&witness.sample, self.dialect()).without(|each| each == line);
            let candidate = self.candidate(&shorter.renumbered(), &witness);
            let candidate = candidate.filter(|it| it.prints && rung.is_needed_by(it.traits.rules));
            if let Some(candidate) = candidate.filter(|_| witness.is_of_layout() && !self.is_late())
            {
                witness = Some(self.trial(&candidate.sample)?)
                    .filter(|it| it.fails_like(&witness))
                    .unwrap_or(witness);
            }
        }
        Ok(witness)
    }
}
