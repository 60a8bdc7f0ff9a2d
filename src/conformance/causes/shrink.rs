//! Making a failing program as small as it can be while it still conforms and fails in the same way.

use std::collections::HashSet;
use std::io;
use std::sync::Arc;

use super::inquiry::{Candidate, Effort, Inquiry};
use super::trial::Trial;
use crate::conformance::programs::{
    Change, Draft, Editor, Role, cuts, replacements, restructurings, straightenings,
};

/// Each candidate has its own copy of the replies, so a program that needs more is left as it is.
const MOST_REPLIES: usize = 5_000;
/// The most lines of a short program.
const SHORT: usize = 20;

/// Where the values of a smaller program come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Values {
    /// It does only what the failure does, so a known fault that shows in it was there before.
    Own,
    Other,
}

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
        (shrinker.trial.counted_like(failure), interruption)
    }

    /// A candidate, unless it has something new, which could bring another fault with it.
    pub(super) fn worth_a_run(
        &self,
        draft: &Draft,
        of: &Trial,
        values: Values,
    ) -> Option<Candidate> {
        self.candidate_or_known(draft, of).filter(|it| {
            !it.traits.is_richer_than(&of.traits)
                && (values == Values::Own || !it.has_gained_trigger)
        })
    }
}

impl Shrinker<'_> {
    fn shrink(&mut self) -> io::Result<()> {
        // A candidate loses the replies that it does not read.
        self.first_success([((), self.best.clone(), Values::Own)])?;
        if self.best.replies.len() > MOST_REPLIES {
            return Ok(());
        }
        loop {
            let before = self.best.size();
            self.renumber_if_short()?;
            self.drop_runs_of_lines()?;
            self.renumber_if_short()?;
            self.smallest_success(|best| (straightenings(best), Vec::new()))?;
            for line in (0..self.best.len()).rev() {
                while self.smallest_success(|best| (cuts(best, line), replacements(best, line)))? {}
            }
            while self.smallest_success(|best| (restructurings(best), Vec::new()))? {}
            while !self.trial.is_unwieldy() && self.smallest_success(plainer)? {}
            if self.best.size() == before {
                self.effort = Effort::BRIEF;
                return self.first_success([((), self.best.renumbered(), Values::Own)]).map(drop);
            }
        }
    }

    fn renumber_if_short(&mut self) -> io::Result<()> {
        let renumbered = Some(self.best.renumbered()).filter(is_in_tens);
        self.first_success(renumbered.map(|it| ((), it, Values::Own))).map(drop)
    }

    /// Long runs first, and from the end, since nothing earlier depends on what comes late.
    fn drop_runs_of_lines(&mut self) -> io::Result<()> {
        let mut length = self.best.len().div_ceil(2);
        while length > 0 {
            let mut below = self.best.len();
            loop {
                let best = self.best.clone();
                let starts = (0..below.min(best.len())).rev().step_by(length.div_ceil(2));
                let without = |start| {
                    (start, best.without(|it| (start..start + length).contains(&it)), Values::Own)
                };
                let Some(start) = self.first_success(starts.map(without))? else { break };
                below = start;
            }
            length = if length > 6 { length / 2 } else { length - 1 };
        }
        Ok(())
    }

    fn smallest_success(&mut self, make: impl Fn(&Draft) -> Drafts) -> io::Result<bool> {
        if self.effort.is_spent() || self.inquiry.is_late() {
            return Ok(false);
        }
        let drafts = by_size(make(&self.best)).filter(|(it, _)| it.size() < self.best.size());
        let drafts = Vec::from_iter(drafts.map(|(draft, values)| ((), draft, values)));
        Ok(self.first_success(drafts)?.is_some())
    }

    /// Takes the first of these that fails alike, and gives its label.
    fn first_success<T>(
        &mut self,
        drafts: impl IntoIterator<Item = (T, Draft, Values)>,
    ) -> io::Result<Option<T>> {
        let Self { inquiry, original, best, trial, refused, effort } = self;
        let (mut offered, renumbers) = (HashSet::new(), is_in_tens(best));
        let candidates = drafts.into_iter().filter_map(|(label, draft, values)| {
            let draft = if renumbers { draft.renumbered() } else { draft };
            let is_new = !refused.contains(&draft) && offered.insert(draft.clone());
            let candidate = is_new.then(|| inquiry.worth_a_run(&draft, trial, values))??;
            may_fail_like(&candidate, original).then_some(((label, draft), candidate.sample))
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

/// A short program that fails with its lines numbered in tens is taken to fail whatever they are.
/// Its parts are then numbered so too, and none is run under several numberings.
pub(super) fn is_in_tens(draft: &Draft) -> bool {
    draft.len() <= SHORT && *draft == draft.renumbered()
}

/// Programs with a failure's own values, and programs with others.
pub(super) type Drafts = (Vec<Draft>, Vec<Draft>);

pub(super) fn by_size((own, others): Drafts) -> impl Iterator<Item = (Draft, Values)> {
    let own = own.into_iter().map(|it| (it, Values::Own));
    let mut all = Vec::from_iter(others.into_iter().map(|it| (it, Values::Other)).chain(own));
    all.sort_by_key(|(it, _)| it.size());
    all.into_iter()
}

/// A candidate that has lost what a failure is about cannot fail in that way, and is not worth a run.
fn may_fail_like(candidate: &Candidate, failure: &Trial) -> bool {
    let (reason, rule) = (&failure.judgement.reason, failure.judgement.shown_rule());
    let is_raised = |rule| failure.outline.as_ref().is_some_and(|it| it.exceptions.contains(rule));
    let needs_exception = reason.is_about_an_exception() || rule.is_some_and(is_raised);
    (candidate.has_exception || !needs_exception)
        && (candidate.prints || !reason.is_about_an_item())
}

/// With one part spelled more plainly, or else with a plain string, datum or relation, or with LET
/// for READ or INPUT.
fn plainer(draft: &Draft) -> Drafts {
    use Change::{Evaluated, Renamed, Replaced, Respelled};
    let editor = Editor::new(draft);
    let own = editor.edits(|change| matches!(change, Respelled | Evaluated | Renamed));
    let others = editor.edits(|change| matches!(change, Replaced(_)));
    let others = others.filter(|edit| edit.site.as_ref().is_some_and(|it| it.role != Role::Number));
    let others = others.map(|edit| edit.result).chain(editor.without_data());
    (own.map(|edit| edit.result).collect(), others.collect())
}
