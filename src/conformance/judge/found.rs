//! What a search finds: the cheapest run that explains the observation, or where the best failed.

use super::branch::{Branch, Exception, Paid};
use super::choices::{Choice, Cost};
use super::output::{Item, Reading, Wanted};
use super::survey::Survey;
use crate::machine::Ending;
use crate::standard::Requirement;

#[derive(Debug, Default)]
pub(super) struct Found {
    pub best: Option<Explanation>,
    /// The furthest point at which a branch died.
    pub mismatch: Option<Mismatch>,
    /// The same, among the branches that cost nothing.
    pub without_cost: Option<Mismatch>,
    /// Whether some allowed run can go on for ever.
    pub may_not_end: bool,
    /// If one is asked for, only the definition's own run is followed.
    pub survey: Option<Survey>,
}

/// A run that gives the whole observation, or that may.
#[derive(Clone, Debug)]
pub(super) struct Explanation {
    pub paid: Paid,
    pub doubt: Option<Doubt>,
    /// What is wrong although the output is the run's.
    pub fault: Option<Fault>,
    /// The line that the run had got to.
    pub line: u32,
    /// If it needs a message, the line of the first exception that can have caused one.
    pub reported_from: Option<u32>,
}

/// Why it is not sure that a run is allowed and gives the observation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    /// The search ran out of its budget, after this choice.
    Budget(Option<(Choice, u32)>),
    /// Branches were blurred, after this choice.
    Blurred(Option<(Choice, u32)>),
    /// The document does not say what follows this choice.
    Open(Choice),
    /// Only the output was watched, and the report of this exception is not in it.
    Unobserved(Exception),
    /// There is a message that no exception calls for, and the output does not show how far it got.
    MessageWithoutCause,
    /// What passes for a message may be a part of one of the program's strings.
    MessageOrString,
    RepliesRunOut,
    TooLong,
    TooManyLayouts,
    Interrupted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    Unreported(Exception),
    /// The zones on the page have this width, and d and e are at least these.
    NarrowZones {
        width: u32,
        least: u32,
        d: u32,
        e: u32,
    },
}

/// A place where a branch cannot have printed what is on the page.
#[derive(Clone, Debug)]
pub(super) struct Mismatch {
    pub next: Next,
    pub line: u32,
    /// The rule that calls for it.
    pub rule: Requirement,
    /// What the branch printed before it.
    pub previous: Option<Wanted>,
    pub has_printed: bool,
    pub reading: Reading,
    /// The first exception so far that must be reported.
    pub due: Option<Exception>,
}

/// What a branch does next.
#[derive(Clone, Debug)]
pub(super) enum Next {
    Prints(Item),
    Ends(Ending),
}

impl Next {
    /// Whether it prints a string or a number.
    pub fn is_item(&self) -> bool {
        matches!(self, Self::Prints(Item::Text(_) | Item::Number { .. }))
    }
}

impl Explanation {
    /// A branch that is not followed to its end.
    pub fn open(branch: &Branch, doubt: Doubt) -> Self {
        let (paid, line) = (branch.paid, branch.state.line());
        Self { paid, doubt: Some(doubt), fault: None, line, reported_from: None }
    }

    /// Whether it is surely allowed.
    pub fn is_free(&self) -> bool {
        self.rank() == ((Cost::Free, 0), false)
    }

    fn rank(&self) -> ((Cost, u32), bool) {
        let (cost, count) = self.paid.total;
        ((if self.fault.is_some() { Cost::Violation } else { cost }, count), self.doubt.is_some())
    }
}

impl Found {
    pub fn add(&mut self, explanation: Explanation) {
        if self.best.as_ref().is_none_or(|best| explanation.rank() < best.rank()) {
            self.best = Some(explanation);
        }
    }

    /// Whether a sure explanation at this cost would be better than the best so far.
    pub fn could_be_bettered_at(&self, total: (Cost, u32)) -> bool {
        self.best.as_ref().is_none_or(|best| (total, false) < best.rank())
    }
}
