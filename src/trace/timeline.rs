//! Moving forwards and backwards through one run.
//!
//! States are cheap to keep, so going back is restoring a kept one and stepping on from it. Kept
//! states lie thick just behind the present and thin out with distance: there are about two for
//! each doubling of the run's length, and going back costs about as much as the distance gone.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::engine::Skipper;
use crate::interpreter::{Environment, step};
use crate::machine::{Answer, Request, State, Status, Step};
use crate::syntax::LineId;

/// The least distance between kept states.
const SPACING: u64 = 1 << 12;
/// The distance between them where the run has been skipped through.
const WIDE_SPACING: u64 = 1 << 16;
/// Fewer steps than this are not worth compiling the program for.
const WORTH_SKIPPING: u64 = 2 * SPACING;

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
    pub(crate) fn needs_reply(&self) -> bool {
        self.state().status() == Status::Waiting(Request::Reply)
            && !self.answers.contains_key(&self.position)
    }

    /// Takes a step that has been taken before.
    pub(super) fn again(&mut self) -> Option<&Step> {
        self.forward(&mut Past)
    }

    fn next_answer(&self) -> Option<&Answer> {
        self.answers.get(&self.position)?.as_ref()
    }

    /// The reply that the next step took, the last time that it was taken.
    pub(super) fn next_reply(&self) -> Option<&str> {
        if let Answer::Reply(reply) = self.next_answer()? { Some(reply) } else { None }
    }

    /// The present state, with the answer that it was given if it asks for one.
    pub(super) fn answered_state(&self) -> State {
        match self.state().status() {
            Status::Waiting(request) => {
                self.state().clone().answer(request, self.next_answer().cloned())
            }
            _ => self.state().clone(),
        }
    }

    /// Forgets the replies and the seeds that were given from here on, so that they are asked for again.
    pub(super) fn forget_answers(&mut self) {
        self.answers.split_off(&self.position);
    }

    /// As [`skip`](Self::skip), on the way to a position. It ends early enough for a state to be kept
    /// near there. The skipper is made when it is first worth having.
    pub(super) fn skip_towards(
        &mut self,
        to: u64,
        skipper: &mut Option<Skipper>,
    ) -> Option<String> {
        let last_kept = to.saturating_sub(1) / SPACING * SPACING;
        let most = last_kept.checked_sub(self.position + 1)?;
        if skipper.is_none() && most > WORTH_SKIPPING {
            *skipper = Some(Skipper::new(self.state(), Vec::new()));
        }
        self.skip(skipper.as_mut()?, most)
    }

    /// Passes over at most so many steps, if the skipper can, and gives what they printed.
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
            let mut skipper = None;
            while self.position < to
                && (self.skip_towards(to, &mut skipper).is_some() || self.again().is_some())
            {
            }
        }
    }

    /// Goes back to the latest earlier position that passes the test, which is given the state
    /// there and the step that led to it. If there is none it goes to 0, and gives `false`.
    pub fn rewind_until(&mut self, test: impl FnMut(&State, &Step) -> bool) -> bool {
        self.search_back(test, None, &AtomicBool::new(false)) == Search::Found
    }

    /// As [`rewind_until`](Self::rewind_until), but it can be interrupted. `lines` are those to which
    /// a run must come, or else raise an exception, for the test to pass. Others may be skipped.
    pub(super) fn search_back(
        &mut self,
        mut test: impl FnMut(&State, &Step) -> bool,
        mut lines: Option<Vec<LineId>>,
        interrupt: &AtomicBool,
    ) -> Search {
        let (mut end, mut skipper) = (self.position.saturating_sub(1), None);
        while end > 0 {
            let (from, mut found) = (self.restore_before(end), None);
            if let Some(lines) = lines.take_if(|_| end - from > WORTH_SKIPPING) {
                skipper = Some(Skipper::new(self.state(), lines));
            }
            skipper.iter_mut().for_each(Skipper::go_back);
            while self.position < end
                && (skipper.as_mut().and_then(|it| self.skip(it, end - self.position)).is_some()
                    || self.again().is_some())
            {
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
