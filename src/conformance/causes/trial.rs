//! A program that has been run, and the manner in which it failed.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use crate::conformance::judge::{
    Judge, Judgement, Outline, Reason, Sample, Symptom, Trouble, Verdict, names_line,
};
use crate::conformance::programs::Traits;
use crate::conformance::subject::fixed_words;
use crate::standard::Requirement;
use crate::syntax::leading_number;

/// A message is looked for among so many of the last rows that were said.
const LAST_ROWS: usize = 12;
const MOST_ROWS: usize = 300;

#[derive(Clone, Debug)]
pub(crate) struct Trial {
    pub sample: Sample,
    pub judgement: Judgement,
    pub traits: Traits,
    /// The definition's own run, if the program conforms.
    pub outline: Option<Outline>,
    /// The row that says the most of why it stopped, if it said anything but what the program does.
    pub message: Option<String>,
}

/// The words of a message that are not quoted from these programs, and would be the same in another run.
fn own_words(message: &str, samples: &[&Sample]) -> BTreeSet<String> {
    let texts = samples.iter().flat_map(|it| [&it.program].into_iter().chain(&it.replies));
    let quoted: BTreeSet<String> = texts.flat_map(|it| fixed_words(it)).collect();
    let is_own = |word: &String| word.len() > 1 && !quoted.contains(word);
    fixed_words(message).into_iter().filter(is_own).collect()
}

impl Trial {
    pub fn new(judge: &Judge<'_>, judgement: Judgement) -> Self {
        let sample = judge.sample.clone();
        let said = judgement.observed.as_ref().map(|it| judge.messages(it)).unwrap_or_default();
        let numbers: Vec<u32> = sample.program.lines().filter_map(leading_number).collect();
        let weight = |(row, before): &(&str, &str)| {
            let is_placed = numbers.iter().any(|line| names_line(row, *line));
            let (is_error, is_announced) =
                (row.to_lowercase().contains("error"), before.ends_with(':'));
            let words = own_words(row, &[&sample]).len();
            (words > 0).then_some(Reverse((is_error, is_error && is_announced, is_placed, words)))
        };
        let rows = said.lines().rev().zip(said.lines().rev().skip(1).chain([""])).take(LAST_ROWS);
        let message =
            rows.filter_map(|it| Some((it.0, weight(&it)?))).min_by_key(|(_, weight)| *weight);
        Self {
            message: message.map(|(row, _)| row.trim().to_owned()),
            traits: Traits::of(judge),
            outline: judge.outline().cloned(),
            sample,
            judgement,
        }
    }

    /// Whether it has too many lines or replies for every edit of it to be made.
    pub(super) fn is_unwieldy(&self) -> bool {
        self.sample.program.lines().count() + self.sample.replies.len() > MOST_ROWS
    }

    /// Whether the page itself shows the fault. A reply may be echoed, and so be taken for an item.
    pub(super) fn is_of_form(&self) -> bool {
        self.judgement.reason.is_of_form() && self.sample.replies.is_empty()
    }

    pub(super) fn is_of_layout(&self) -> bool {
        self.judgement.symptom == Symptom::Layout
    }

    /// Whether an item stands in the wrong place. The rule that the judge gives for that is only
    /// that of the item before it, so two such failures may be alike whatever their rules.
    pub(super) fn is_misplaced(&self) -> bool {
        self.is_of_layout() && !self.judgement.reason.is_of_form()
    }

    /// Whether all that is wrong is the layout, or a last digit.
    pub(super) fn is_on_page(&self) -> bool {
        self.is_of_layout() || self.judgement.verdict == Verdict::Departs && !self.has_exception()
    }

    /// Whether it did not get to its end, and said something.
    pub fn is_stopped(&self) -> bool {
        self.judgement.symptom == Symptom::Refusal
    }

    /// The same trial, with the verdict that there would be if its layout were right.
    pub(super) fn apart_from_layout(&self) -> Self {
        let Judgement { touched, observed, .. } = self.judgement.clone();
        let on_items = self.judgement.apart_from_layout().clone();
        Self { judgement: Judgement { touched, observed, ..on_items }, ..self.clone() }
    }

    /// The trial as it counts beside a failure.
    pub(super) fn counted_like(self: &Arc<Self>, failure: &Self) -> Arc<Self> {
        if failure.is_of_layout() { self.clone() } else { Arc::new(self.apart_from_layout()) }
    }

    /// Its verdict, for comparing with a failure. Layout counts only against a fault of layout.
    fn seen_beside(&self, failure: &Self) -> &Judgement {
        if failure.is_of_layout() { &self.judgement } else { self.judgement.apart_from_layout() }
    }

    pub(super) fn passes_beside(&self, failure: &Self) -> bool {
        self.seen_beside(failure).verdict == Verdict::Conforms && !self.is_ended_like(failure)
    }

    /// Whether it is ended with the status and the words of a failure. If that is allowed here, it
    /// is by chance: the message has passed for the report of another exception.
    fn is_ended_like(&self, failure: &Self) -> bool {
        let status = |it: &Self| it.judgement.observed.as_ref().and_then(|it| it.status);
        failure.is_cut_off()
            && failure.message.is_some()
            && status(self).is_some_and(|it| it != 0 && Some(it) == status(failure))
            && self.says_the_same(failure)
    }

    pub(super) fn has_exception(&self) -> bool {
        self.outline.as_ref().is_some_and(|it| it.has_exception)
    }

    /// Whether it has the same verdict for the same reason and, if it was stopped, the same words.
    pub(super) fn fails_like(&self, failure: &Self) -> bool {
        let (ours, theirs) = (self.seen_beside(failure), &failure.judgement);
        (ours.verdict, ours.shown_rule()) == (theirs.verdict, theirs.shown_rule())
            && self.kind_of(ours) == failure.kind_of(theirs)
            && (!failure.is_cut_off() || self.says_the_same(failure))
    }

    pub(super) fn says_the_same(&self, other: &Self) -> bool {
        let words = |it: &Self| {
            own_words(it.message.as_deref().unwrap_or_default(), &[&self.sample, &other.sample])
        };
        words(self) == words(other)
    }

    /// Whether the implementation ended the run early, even if the standard lets it.
    pub(super) fn is_cut_off(&self) -> bool {
        self.kind_of(&self.judgement)
            .is_some_and(|it| it == Reason::Refused || it.ends_at_exception())
    }

    /// The reason for a verdict, less what differs between two failures of one kind.
    fn kind_of(&self, judgement: &Judgement) -> Option<Reason> {
        let is_quiet = self
            .outline
            .as_ref()
            .is_some_and(|it| !it.has_exception && !it.touched.contains(Requirement::Stop));
        match &judgement.reason {
            _ if judgement.symptom == Symptom::Refusal => Some(Reason::Refused),
            // Among the output, a message that ends the run looks like a wrong item.
            Reason::WrongOutput if self.message.is_some() && is_quiet => Some(Reason::Refused),
            // Which limit a run comes to first depends on the machine.
            reason if reason.is_overrun() => Some(Reason::Trouble(Trouble::Hang)),
            Reason::Remark(_) | Reason::Measured(_) => None,
            reason => Some(reason.clone()),
        }
    }
}
