//! The ways in which a branch can go through its next statement.

use crate::conformance::judge::branch::Branch;
use crate::conformance::judge::output::{Matcher, Page, Strictness};
use crate::conformance::judge::search::{MOST_WAITING, Search};
use crate::conformance::judge::transcript::Transcript;
use crate::conformance::judge::{Latitude, Limits, Observation, Outline, walk};
use crate::interpreter::Environment;
use crate::machine::{Request, State, Status};
use crate::trace::Record;
use crate::trace::compare::Comparison;
use crate::trace::orders::Orders;

/// A branch at the end of a statement, and what it did there.
pub(super) struct Way {
    pub branch: Branch,
    pub transcript: Transcript,
}

/// There are more ways than can be followed.
pub(super) struct TooMany;

pub(super) struct Ways<'a> {
    latitude: &'a Latitude,
    comparison: &'a Comparison,
    environment: &'a mut dyn Environment,
    /// Those that any branch has asked for.
    replies: Vec<String>,
    orders: Orders,
    /// The walk is shown nothing, so that it goes every way.
    page: Page<'a>,
    observation: Observation,
    outline: Outline,
    /// Whether a branch has come to a place from which it could not be followed.
    pub has_lost_one: bool,
}

impl<'a> Ways<'a> {
    pub fn new(
        start: &State,
        latitude: &'a Latitude,
        comparison: &'a Comparison,
        environment: &'a mut dyn Environment,
    ) -> Self {
        Self {
            latitude,
            comparison,
            environment,
            replies: Vec::new(),
            orders: Orders::of(start.text()),
            page: Page::exact(""),
            observation: Observation::default(),
            outline: Outline::default(),
            has_lost_one: false,
        }
    }

    fn matcher(&self) -> Matcher<'_> {
        Matcher { page: &self.page, latitude: self.latitude, strictness: Strictness::Nothing }
    }

    pub fn first(&self, start: &State) -> Branch {
        Branch::new(start.clone(), self.matcher().start())
    }

    /// Adds each way through the next statement that a trace must show, the machine's own first.
    /// `last` is the branch's last statement, and `seen` is the trace's next.
    pub fn add(
        &mut self,
        branch: &Branch,
        last: &Record,
        seen: Option<&Record>,
        found: &mut Vec<Way>,
    ) -> Result<(), TooMany> {
        let is_answered = seen.is_some_and(|seen| !seen.replies.is_empty());
        let mut pending = vec![begun(branch.clone(), last)];
        while let Some(mut branch) = pending.pop() {
            branch.state =
                self.with_answer_ready(branch.state, branch.course.replies_read, is_answered);
            let (matcher, limits) = (self.matcher(), Limits::default());
            let mut search =
                Search::new(matcher, &self.replies, &self.observation, &self.outline, limits);
            search.begin_free_round();
            let goes_on = walk::transcribe(&mut search, &self.orders, &mut branch);
            pending.extend(search.take_forks().ok_or(TooMany)?);
            self.has_lost_one |= search.found.best.is_some();
            if pending.len() + found.len() > MOST_WAITING {
                return Err(TooMany);
            }
            match branch.transcript.take_if(|it| it.record.is_whole(&branch.state)) {
                _ if !goes_on => {}
                None => pending.push(branch),
                Some(it) if self.comparison.is_passive(&it.record) => {
                    pending.push(begun(branch, &it.record))
                }
                Some(it) => {
                    let transcript = Transcript { record: it.record.closed(), ..*it };
                    found.push(Way { branch, transcript });
                }
            }
        }
        Ok(())
    }

    /// Has the reply ready that a waiting machine needs, or else answers that there is none.
    /// RANDOMIZE is taken to ask for one only if the trace shows that it was answered.
    fn with_answer_ready(&mut self, state: State, replies_read: usize, is_answered: bool) -> State {
        let Status::Waiting(request) = state.status() else { return state };
        let asks = request == Request::Reply || is_answered;
        if asks && replies_read == self.replies.len() {
            self.replies.extend(self.environment.reply());
        }
        if asks && replies_read < self.replies.len() { state } else { state.reply(None).seed(0) }
    }
}

/// The branch, ready for the statement after this one.
fn begun(mut branch: Branch, last: &Record) -> Branch {
    let (step, at) = (last.step + 1, Some(branch.state.components.steps + 1));
    let record = Record { step, at, ..Record::default() };
    branch.transcript = Some(Box::new(Transcript::new(record, branch.memory.clone())));
    branch
}
