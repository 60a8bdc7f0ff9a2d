//! Making a failing program as small as it can be while it still conforms and still fails.

use std::collections::HashSet;
use std::io;

use super::edits;
use super::inquiry::Inquiry;
use super::likeliest::with_likeliest;
use crate::conformance::judge::{Judge, Judgement, Limits, Sample, Symptom};
use crate::conformance::programs::Draft;
use crate::conformance::subject::{Patience, Proof};
use crate::standard::Requirements;

/// How far to go with one program.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// The most runs of the implementation, and the most that may end in a hang, a crash or a flood.
    runs: u32,
    troubles: u32,
    /// Whether a refusal has to keep its words, so that it cannot turn into another.
    keeps_message: bool,
}

impl Effort {
    pub const THOROUGH: Self = Self { runs: 3_000, troubles: 40, keeps_message: false };
    /// For a program that is small already.
    pub const BRIEF: Self = Self { runs: 80, troubles: 3, keeps_message: true };
}

/// Each candidate has its own copy of the replies, so a program that needs more is left as it is.
const MOST_REPLIES: usize = 5_000;

/// Whether a smaller program, whose run touches these rules, may be tried.
type IsFit<'a> = &'a dyn Fn(&Sample, Requirements) -> io::Result<bool>;

struct Shrinker<'a> {
    inquiry: Inquiry<'a>,
    original: &'a Judgement,
    most_steps: u64,
    /// Whether the original is, so that the smaller one has to be.
    is_portable: bool,
    best: Draft,
    judgement: Judgement,
    tried: HashSet<Draft>,
    runs: u32,
    troubles: u32,
    effort: Effort,
    is_fit: IsFit<'a>,
}

/// The smallest program found that fails alike, its judgement, and what cut the work short.
pub(super) fn shrink(
    inquiry: Inquiry<'_>,
    sample: &Sample,
    judgement: &Judgement,
    effort: Effort,
    is_fit: IsFit<'_>,
) -> (Sample, Judgement, Option<io::Error>) {
    let subject = inquiry.subject;
    let Some(outline) = subject.judge(sample).outline().cloned() else {
        return (sample.clone(), judgement.clone(), None);
    };
    let mut shrinker = Shrinker {
        inquiry,
        is_portable: outline.is_portable(),
        original: judgement,
        most_steps: outline.steps + 10_000,
        best: Draft::new(sample, subject.latitude.dialect()),
        judgement: judgement.clone(),
        tried: HashSet::new(),
        runs: 0,
        troubles: 0,
        effort,
        is_fit,
    };
    let interruption = shrinker.shrink(outline.replies_read).err();
    let small = shrinker.best.sample();
    // The candidates had less than the full time, in which this one might have ended.
    if judgement.symptom == Symptom::Trouble && interruption.is_none() && shrinker.runs > 0 {
        return match subject.examine(&subject.judge(&small)) {
            Ok((again, _)) if again.symptom == Symptom::Trouble => (small, again, None),
            other => (sample.clone(), judgement.clone(), other.err()),
        };
    }
    (small, shrinker.judgement, interruption)
}

impl Shrinker<'_> {
    fn shrink(&mut self, replies_read: usize) -> io::Result<()> {
        let mut without_unread = self.best.clone();
        without_unread.replies.truncate(replies_read);
        self.attempt(without_unread)?;
        if self.best.replies.len() > MOST_REPLIES {
            return Ok(());
        }
        loop {
            let before = self.best.size();
            self.drop_runs_of_lines()?;
            self.simplify_lines()?;
            while self.first_success(edits::restructurings(&self.best))? {}
            if self.best.size() == before {
                return self.attempt(self.best.renumbered()).map(drop);
            }
        }
    }

    /// Long runs first, and from the end, since nothing earlier depends on what comes late.
    fn drop_runs_of_lines(&mut self) -> io::Result<()> {
        let mut length = self.best.len().div_ceil(2);
        while length > 0 {
            for start in (0..self.best.len()).rev().step_by(length.div_ceil(2)) {
                if start < self.best.len() {
                    self.attempt(
                        self.best.without(|line| (start..start + length).contains(&line)),
                    )?;
                }
            }
            length = if length > 6 { length / 2 } else { length - 1 };
        }
        Ok(())
    }

    fn simplify_lines(&mut self) -> io::Result<()> {
        for line in (0..self.best.len()).rev() {
            while self.first_success(edits::simplifications(&self.best, line))? {}
        }
        Ok(())
    }

    fn first_success(&mut self, mut candidates: Vec<Draft>) -> io::Result<bool> {
        candidates.retain(|candidate| candidate.size() < self.best.size());
        candidates.sort_by_key(Draft::size);
        for candidate in candidates {
            if self.attempt(candidate)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn attempt(&mut self, mut candidate: Draft) -> io::Result<bool> {
        if self.runs >= self.effort.runs
            || self.troubles >= self.effort.troubles
            || self.inquiry.is_late()
            || candidate == self.best
            || !self.tried.insert(candidate.clone())
        {
            return Ok(false);
        }
        let (sample, subject) = (candidate.sample(), self.inquiry.subject);
        let limits = Limits { most_steps: self.most_steps, ..subject.limits };
        let judge = Judge::new(&sample, &subject.latitude, limits);
        let outline = judge
            .outline()
            .filter(|it| it.steps < self.most_steps && (it.is_portable() || !self.is_portable));
        let Some(outline) = outline else { return Ok(false) };
        // An implementation may take replies that nothing reads for commands, and fail on those.
        if outline.replies_read < sample.replies.len() {
            candidate.replies.truncate(outline.replies_read);
            return self.attempt(candidate);
        }
        if !(self.is_fit)(&sample, outline.touched)? {
            return Ok(false);
        }
        self.runs += 1;
        let patience = Patience::UpTo(subject.implementation.ample_time());
        let attempt = || {
            let (judgement, seen) = subject.examine_once(&judge, patience)?;
            Ok((with_likeliest(judgement, subject.latitude.dialect()), seen))
        };
        let mut run = attempt()?;
        // To pass over a candidate by chance does no harm, but to take one would. A hang is
        // confirmed at the end, with the full time.
        if self.fails_alike(&run.0) && !run.1.has_overrun() {
            let steadiness = &subject.implementation.steadiness;
            run = steadiness.settle(&sample, vec![run], Proof::ByLikeness, attempt)?;
        }
        let (judgement, seen) = run;
        self.inquiry.learn_from(&judge, &judgement, &seen);
        self.troubles += u32::from(judgement.symptom == Symptom::Trouble);
        let fails_alike = self.fails_alike(&judgement);
        if fails_alike {
            (self.best, self.judgement) = (candidate, judgement);
        }
        Ok(fails_alike)
    }

    fn fails_alike(&self, judgement: &Judgement) -> bool {
        let original = self.original;
        let same_rule =
            original.symptom.is_ambiguous() || judgement.requirement == original.requirement;
        let words = |it: &Judgement| -> String {
            it.seen.iter().flat_map(|seen| seen.chars()).filter(char::is_ascii_alphabetic).collect()
        };
        let same_message = !self.effort.keeps_message
            || original.symptom != Symptom::Refusal
            || words(judgement) == words(original);
        judgement.verdict == original.verdict
            && judgement.symptom == original.symptom
            && same_rule
            && same_message
    }
}
