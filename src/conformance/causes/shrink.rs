//! Making a failing program as small as it can be while it still conforms and still fails.

use std::collections::HashSet;
use std::io;

use super::edits;
use super::likeliest::{likeliest, with_likeliest};
use crate::conformance::judge::{Judge, Judgement, Limits, Sample, Symptom, Verdict};
use crate::conformance::programs::Draft;
use crate::conformance::target::Subject;
use crate::standard::{Dialect, Requirement, Requirements};

/// The most runs of the implementation for one program; fewer when each success is a time-out.
const MOST_RUNS: u32 = 3_000;
const MOST_HANGS: u32 = 25;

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

struct Shrinker<'a> {
    subject: &'a Subject<'a>,
    original: &'a Judgement,
    most_steps: u64,
    /// Whether the original is, so that the smaller one has to be.
    is_portable: bool,
    best: Draft,
    judgement: Judgement,
    tried: HashSet<Draft>,
    runs: u32,
    successes: u32,
}

/// Shrinks a failing program. `convicted` gives the rules that are known to be broken.
pub(crate) fn shrink(
    subject: &Subject<'_>,
    sample: &Sample,
    judgement: &Judgement,
    convicted: impl Fn() -> io::Result<Requirements>,
) -> Shrunk {
    let unchanged =
        || Shrunk { sample: sample.clone(), judgement: judgement.clone(), interruption: None };
    let Some(outline) = subject.judge(sample).outline().copied() else {
        return unchanged();
    };
    let mut shrinker = Shrinker {
        subject,
        is_portable: outline.is_portable(),
        original: judgement,
        most_steps: outline.steps + 10_000,
        best: Draft::new(sample, subject.latitude.dialect()),
        judgement: judgement.clone(),
        tried: HashSet::new(),
        runs: 0,
        successes: 0,
    };
    let mut interruption = shrinker.shrink().err();
    let Shrinker { best, mut judgement, successes, .. } = shrinker;
    if judgement.symptom.is_ambiguous()
        && judgement.verdict == Verdict::Violates
        && interruption.is_none()
    {
        match convicted().map(|convicted| cause(&judgement, convicted, subject.latitude.dialect()))
        {
            Ok(cause) => judgement.requirement = cause,
            Err(error) => interruption = Some(error),
        }
    }
    Shrunk {
        sample: if successes == 0 { sample.clone() } else { best.sample() },
        judgement,
        interruption,
    }
}

/// Every rule that a shrunk program still uses is a suspect. Those whose own cases fail too come first.
fn cause(judgement: &Judgement, convicted: Requirements, dialect: Dialect) -> Option<Requirement> {
    let convicted = convicted.iter().filter(|rule| judgement.touched.contains(*rule)).collect();
    let otherwise = match judgement.symptom {
        Symptom::Content => judgement.requirement,
        _ => likeliest(judgement.touched, dialect, true).or(judgement.requirement),
    };
    likeliest(convicted, dialect, true).or(otherwise)
}

impl Shrinker<'_> {
    fn shrink(&mut self) -> io::Result<()> {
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
        let is_slow = self.original.symptom == Symptom::Trouble && self.successes >= MOST_HANGS;
        if self.runs >= MOST_RUNS
            || is_slow
            || candidate == self.best
            || !self.tried.insert(candidate.clone())
        {
            return Ok(false);
        }
        let sample = candidate.sample();
        let limits = Limits { most_steps: self.most_steps, ..self.subject.limits };
        let judge = Judge::new(&sample, &self.subject.latitude, limits);
        let outline = judge
            .outline()
            .filter(|it| it.steps < self.most_steps && (it.is_portable() || !self.is_portable));
        let Some(outline) = outline else { return Ok(false) };
        // An implementation may take replies that nothing reads for commands, and fail on those.
        if outline.replies_read < sample.replies.len() {
            candidate.replies.truncate(outline.replies_read);
            return self.attempt(candidate);
        }
        self.runs += 1;
        let judgement =
            with_likeliest(self.subject.examine(&judge)?.0, self.subject.latitude.dialect());
        let original = self.original;
        let same_rule =
            original.symptom.is_ambiguous() || judgement.requirement == original.requirement;
        let fails_alike = judgement.verdict == original.verdict
            && judgement.symptom == original.symptom
            && same_rule;
        if fails_alike {
            (self.best, self.judgement) = (candidate, judgement);
            self.successes += 1;
        }
        Ok(fails_alike)
    }
}
