//! Moving forwards and backwards through one run.
//!
//! States are cheap to keep, so going back is restoring a kept one and stepping on from it. Kept
//! states lie thick just behind the present and thin out with distance: there are about two for
//! each doubling of the run's length, and going back costs about as much as the distance gone.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

#[cfg(feature = "cli")]
use crate::engine::Skipper;
use crate::interpreter::{Environment, step};
use crate::machine::{Answer, State, Status, Step};

/// The least distance between kept states.
const SPACING: u64 = 1 << 12;
/// The distance between them where the run has been skipped through.
#[cfg(feature = "cli")]
const WIDE_SPACING: u64 = 1 << 16;

/// A run, and a position in it. Replies and seeds are asked for once and then remembered, so
/// going over the same stretch again gives the same steps.
#[derive(Clone, Debug)]
pub struct Timeline {
    start: State,
    /// `None` only while a step is being taken.
    present: Option<State>,
    position: u64,
    last: Option<Step>,
    kept: BTreeMap<u64, State>,
    /// What the environment answered at each position where it was asked.
    answers: BTreeMap<u64, Option<Answer>>,
}

/// How a search backwards ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Search {
    Found,
    /// No position passed the test, and the timeline is at 0.
    NotFound,
    /// The timeline is wherever the search had got to.
    Interrupted,
}

/// The environment for steps whose answers are all remembered.
struct Past;

impl Environment for Past {
    fn reply(&mut self) -> Option<String> {
        None
    }

    fn seed(&mut self) -> u64 {
        0
    }
}

impl Timeline {
    /// A timeline at position 0, in this state.
    pub fn new(start: State) -> Self {
        let (kept, answers) = (BTreeMap::new(), BTreeMap::new());
        Self { present: Some(start.clone()), start, position: 0, last: None, kept, answers }
    }

    /// The state at the present position.
    pub fn state(&self) -> &State {
        self.present.as_ref().unwrap_or(&self.start)
    }

    /// How many steps lie behind.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The step that led here.
    pub fn last_step(&self) -> Option<&Step> {
        self.last.as_ref()
    }

    /// Takes one step, unless the run has ended.
    pub fn forward(&mut self, environment: &mut (impl Environment + ?Sized)) -> Option<&Step> {
        if let Status::Ended(_) = self.state().status() {
            return None;
        }
        let mut state = self.present.take()?;
        if let Status::Waiting(request) = state.status() {
            let ask = || state.clone().answered_by(environment).components.answer;
            let answer = self.answers.entry(self.position).or_insert_with(ask).clone();
            state = state.answer(request, answer);
        }
        (state, self.last) = step(state);
        self.position += 1;
        if self.position.is_multiple_of(SPACING) {
            self.keep(state.clone());
        }
        self.present = Some(state);
        self.last.as_ref()
    }

    /// Whether the next step needs a reply that has not been given before.
    #[cfg(feature = "cli")]
    pub(crate) fn needs_reply(&self) -> bool {
        self.state().status() == Status::Waiting(crate::machine::Request::Reply)
            && !self.answers.contains_key(&self.position)
    }

    /// Passes over at most so many steps, if the skipper can, and gives what they printed.
    #[cfg(feature = "cli")]
    pub(crate) fn skip(&mut self, skipper: &mut Skipper, most: u64) -> Option<String> {
        let before_next_kept = WIDE_SPACING - 1 - self.position % WIDE_SPACING;
        let skipped = skipper.skip(self.state(), most.min(before_next_kept))?;
        self.position += skipped.steps;
        (self.present, self.last) = (Some(skipped.state), Some(skipped.last));
        Some(skipped.output)
    }

    /// Goes back to an earlier position. A later one leaves it where it is.
    pub fn rewind(&mut self, to: u64) {
        if to < self.position {
            self.restore_before(to);
            while self.position < to && self.forward(&mut Past).is_some() {}
        }
    }

    /// Goes back to the latest earlier position that passes the test, which is given the state
    /// there and the step that led to it. If there is none it goes to 0, and gives `false`.
    pub fn rewind_until(&mut self, test: impl FnMut(&State, &Step) -> bool) -> bool {
        self.search_back(test, &AtomicBool::new(false)) == Search::Found
    }

    /// As [`rewind_until`](Self::rewind_until), but it can be interrupted.
    pub(super) fn search_back(
        &mut self,
        mut test: impl FnMut(&State, &Step) -> bool,
        interrupt: &AtomicBool,
    ) -> Search {
        let mut end = self.position.saturating_sub(1);
        while end > 0 {
            let (from, mut found) = (self.restore_before(end), None);
            while self.position < end && self.forward(&mut Past).is_some() {
                if interrupt.load(Ordering::Relaxed) {
                    return Search::Interrupted;
                }
                if self.last.as_ref().is_some_and(|last| test(self.state(), last)) {
                    found = Some(self.position);
                }
            }
            if let Some(position) = found {
                self.rewind(position);
                return Search::Found;
            }
            end = from;
        }
        self.rewind(0);
        Search::NotFound
    }

    /// Moves to the latest kept state before this position, and gives where that is.
    fn restore_before(&mut self, position: u64) -> u64 {
        self.kept.split_off(&position);
        let (at, state) = self.kept.last_key_value().unwrap_or((&0, &self.start));
        (self.position, self.present, self.last) = (*at, Some(state.clone()), None);
        self.position
    }

    /// Keeps the present, and lets go of states that are no longer round enough for their distance.
    fn keep(&mut self, state: State) {
        let now = self.position;
        self.kept.retain(|at, _| (now - at) / 4 < 1 << at.trailing_zeros());
        self.kept.insert(now, state);
    }
}
