//! Making a failing program as small as it can be while it still conforms and fails in the same way.

use std::collections::HashSet;
use std::io;
use std::sync::Arc;

use super::inquiry::{Candidate, Effort, Inquiry};
use super::trial::Trial;
use crate::conformance::programs::{Change, Draft, Editor, Rung, restructurings, simplifications};

/// Each candidate has its own copy of the replies, so a program that needs more is left as it is.
const MOST_REPLIES: usize = 5_000;

struct Shrinker<'a> {
    inquiry: Inquiry<'a>,
    original: &'a Trial,
    best: Draft,
    trial: Arc<Trial>,
    refused: HashSet<Draft>,
    effort: Effort,
}

impl Inquiry<'_> {
    /// The smallest program found that fails alike, and what cut the work short, if anything did.
    pub(super) fn shrink(&self, failure: &Arc<Trial>) -> (Arc<Trial>, Option<io::Error>) {
        let mut shrinker = Shrinker {
            inquiry: *self,
            original: failure,
            best: Draft::new(&failure.sample, self.dialect()),
            trial: failure.clone(),
            refused: HashSet::new(),
            effort: self.effort,
        };
        let interruption = shrinker.shrink().err();
        let small = shrinker.trial;
        // A candidate had less than the full time, and may have been believed on one run.
        let confirmed = match interruption {
            Some(error) => return (small, Some(error)),
            None if self.is_late() && !small.judgement.reason.is_overrun() => return (small, None),
            None => self.full_trial(&small.sample),
        };
        match confirmed {
            Ok(trial) if trial.fails_like(failure) && failure.is_of_layout() => {
                (trial.into(), None)
            }
            Ok(trial) if trial.fails_like(failure) => (trial.apart_from_layout().into(), None),
            other => (failure.clone(), other.err()),
        }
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

impl Shrinker<'_> {
    fn shrink(&mut self) -> io::Result<()> {
        // A candidate loses the replies that it does not read.
        self.first_success([((), self.best.clone())])?;
        if self.best.replies.len() > MOST_REPLIES {
            return Ok(());
        }
        loop {
            let before = self.best.size();
            self.drop_runs_of_lines()?;
            for line in (0..self.best.len()).rev() {
                while self.smallest_success(|best| simplifications(best, line))? {}
            }
            while self.smallest_success(restructurings)? {}
            while !self.trial.is_unwieldy() && self.smallest_success(plainer)? {}
            if self.best.size() == before {
                self.effort = Effort::BRIEF;
                return self.first_success([((), self.best.renumbered())]).map(drop);
            }
        }
    }

    /// Long runs first, and from the end, since nothing earlier depends on what comes late.
    fn drop_runs_of_lines(&mut self) -> io::Result<()> {
        let mut length = self.best.len().div_ceil(2);
        while length > 0 {
            let mut below = self.best.len();
            loop {
                let best = self.best.clone();
                let starts = (0..below.min(best.len())).rev().step_by(length.div_ceil(2));
                let without =
                    |start| (start, best.without(|it| (start..start + length).contains(&it)));
                let Some(start) = self.first_success(starts.map(without))? else { break };
                below = start;
            }
            length = if length > 6 { length / 2 } else { length - 1 };
        }
        Ok(())
    }

    fn smallest_success(&mut self, make: impl Fn(&Draft) -> Vec<Draft>) -> io::Result<bool> {
        if self.effort.is_spent() || self.inquiry.is_late() {
            return Ok(false);
        }
        let mut drafts = make(&self.best);
        drafts.retain(|draft| draft.size() < self.best.size());
        drafts.sort_by_key(Draft::size);
        Ok(self.first_success(drafts.into_iter().map(|draft| ((), draft)))?.is_some())
    }

    /// Takes the first of these that fails alike, and gives its label.
    fn first_success<T>(
        &mut self,
        drafts: impl IntoIterator<Item = (T, Draft)>,
    ) -> io::Result<Option<T>> {
        let Self { inquiry, original, trial, refused, effort, .. } = self;
        let mut offered = HashSet::new();
        let candidates = drafts.into_iter().filter_map(|(label, draft)| {
            let is_new = !refused.contains(&draft) && offered.insert(draft.clone());
            let candidate = is_new.then(|| inquiry.candidate(&draft, trial))??;
            // What it did not have before could bring another fault with it.
            let is_plainer = !candidate.traits.is_richer_than(&trial.traits);
            (is_plainer && may_fail_like(&candidate, original))
                .then_some(((label, draft), candidate.sample))
        });
        let mut tried = inquiry.until(candidates, effort, |it| it.fails_like(original))?;
        let success = tried.pop_if(|(_, it)| it.fails_like(original));
        refused.extend(tried.into_iter().map(|((_, draft), _)| draft));
        let Some(((label, _), smaller)) = success else { return Ok(None) };
        self.best = Draft::new(&smaller.sample, inquiry.dialect());
        self.trial = smaller;
        Ok(Some(label))
    }
}

/// A candidate that has lost what a failure is about cannot fail in that way, and is not worth a run.
fn may_fail_like(candidate: &Candidate, failure: &Trial) -> bool {
    let (reason, rule) = (&failure.judgement.reason, failure.judgement.shown_rule());
    let is_raised = |rule| failure.outline.as_ref().is_some_and(|it| it.exceptions.contains(rule));
    let needs_exception = reason.is_about_an_exception() || rule.is_some_and(is_raised);
    (candidate.has_exception || !needs_exception)
        && (candidate.prints || !reason.is_about_an_item())
}

/// With one part spelled more plainly, or replaced by a plain value, or with LET for READ or INPUT.
fn plainer(draft: &Draft) -> Vec<Draft> {
    let is_wanted = |change| {
        use Change::{Evaluated, Renamed, Replaced, Respelled};
        matches!(change, Respelled | Evaluated | Renamed | Replaced(_))
    };
    let editor = Editor::new(draft);
    editor.edits(is_wanted).map(|edit| edit.result).chain(editor.without_data()).collect()
}
