//! What an implementation has to show for one program, in order, with no layout decided yet.

use std::sync::Arc;

use super::Verdict;
use super::bounded::Bounded;
use crate::standard::{Requirement, Requirements};

#[derive(Clone, Debug)]
pub(super) enum Event {
    Text(Arc<str>),
    /// With whether a semicolon has put a space before it (UMass 7.1.3.1).
    Number(Box<Bounded>, bool),
    Comma,
    Tab(f64),
    EndLine,
    /// With whether it is the first prompt of its INPUT, and so the usual one.
    Prompt(bool),
    Reply(Arc<str>),
    Report(Duty),
    /// The run may end here with a message, and then has this verdict.
    MayEnd(Verdict),
    /// From here on a mismatch has this verdict, for this reason, rather than being a violation.
    Doubt(Verdict, &'static str),
}

/// Whether an exception has to be reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Duty {
    Must,
    May,
}

#[derive(Clone, Debug)]
pub(super) struct Due {
    pub event: Event,
    pub line: u32,
    /// The rule that calls for it.
    pub rule: Requirement,
    /// The rules that have steered control since the last thing was printed.
    pub steered_by: Requirements,
}

/// How the cues end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Close {
    End,
    Stop,
    Fatal,
    /// What follows is not settled, for this reason.
    Open(String),
}

#[derive(Clone, Debug)]
pub(super) struct Expected {
    pub cues: Vec<Due>,
    pub close: Close,
    /// The line, the rule and the steering at the close. Its event means nothing.
    pub last: Due,
    pub touched: Requirements,
    pub steps: u64,
}

impl Expected {
    pub fn cue(&self, index: usize) -> &Due {
        self.cues.get(index).unwrap_or(&self.last)
    }
}
