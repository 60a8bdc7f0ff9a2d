//! One allowed run, as far as it has got: a state of the machine, the bounds of its numbers, and
//! the place on the page that it has printed up to.

use std::rc::Rc;

use super::bounds::{Bounds, Digits};
use super::choices::{Choice, Cost};
use super::memory::{Memory, Slot};
use super::number::{Chain, Number};
use super::output::{Reading, Wanted};
use super::transcript::Transcript;
use crate::machine::{Components, State};
use crate::number::Seed;
use crate::standard::Requirement;
use crate::syntax::{LineId, StringVariable};

#[derive(Clone, Debug)]
pub(super) struct Branch {
    /// Each of its waiting numbers lies within the bounds of the matching operand.
    pub state: State,
    pub operands: Vec<Operand>,
    pub memory: Memory,
    /// Each way in which the page so far can have been printed.
    pub readings: Rc<[Reading]>,
    pub course: Course,
    pub paid: Paid,
    /// The last choice at which it forked, and that choice's line.
    pub last_choice: Option<(Choice, u32)>,
    /// The first alternative to the definition's own way that it has taken, and its line.
    pub strayed_at: Option<(Choice, u32)>,
    /// Whether a merger has let in runs that may not be allowed.
    pub is_blurred: bool,
    pub laps: Laps,
    pub causes: Causes,
    /// What it has done in this statement, if it is to be held against a trace.
    pub transcript: Option<Box<Transcript>>,
}

/// A number that has been returned and not yet used.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Operand {
    pub number: Number,
    /// Where it was fetched from, if nothing has been done to it since.
    pub slot: Option<Slot>,
    pub chain: Option<Chain>,
}

impl From<Number> for Operand {
    fn from(number: Number) -> Self {
        Self { number, slot: None, chain: None }
    }
}

/// All else that decides what a branch can do next.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Course {
    pub digits: Digits,
    pub replies_read: usize,
    pub seeds_read: usize,
    /// Whether the current INPUT has prompted yet.
    pub has_prompted: bool,
    /// Whether the current INPUT may assign anything at all.
    pub is_reply_unknown: bool,
    /// The string variables that may hold anything at all.
    pub unknown_strings: Vec<StringVariable>,
    /// The most GOSUBs that have been pending.
    pub deepest_gosub: usize,
    /// Whether the current PRINT shows nothing, so that the run has to end within it.
    pub is_mute: bool,
    /// The numbers that were returned ahead of their turn, as the machine has them marked.
    pub early: Vec<Operand>,
    pub reports: Reports,
    /// If it is held against the other runs: how many things it has shown, and its place in the
    /// sequence of RND.
    pub events: usize,
    pub seed: Seed,
}

/// The exceptions so far.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Reports {
    /// The first of each kind that must be reported.
    pub due: Vec<Exception>,
    /// How many of those came before the current statement.
    pub due_earlier: usize,
    /// The line of the first that may be reported. Without one, there can be no message.
    pub first_line: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Exception {
    pub rule: Requirement,
    pub line: u32,
}

/// The choices with a cost that a branch has taken.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Paid {
    /// The highest cost, and how many choices had any.
    pub total: (Cost, u32),
    /// The first choice of that cost, and its line.
    pub dearest: Option<(Choice, u32)>,
}

impl Paid {
    pub fn and(self, choice: Choice, cost: Cost, line: u32) -> Self {
        let (most, count) = self.total;
        Self {
            total: (most.max(cost), count + u32::from(cost > Cost::Free)),
            dearest: if cost > most { Some((choice, line)) } else { self.dearest },
        }
    }
}

/// How often a branch has jumped backwards.
#[derive(Clone, Debug, Default)]
pub(super) struct Laps {
    pub count: u64,
    /// The last statement that it began, and how many GOSUBs and calls were pending.
    pub last: Option<(LineId, usize)>,
    /// The branch as it was at an earlier lap.
    pub earlier: Option<Rc<Branch>>,
    /// How many laps since then, how many before it is replaced, and whether it forked in them.
    pub since: u64,
    pub period: u64,
    pub has_forked: bool,
}

/// What is remembered only in order to say why a branch fails.
#[derive(Clone, Debug)]
pub(super) struct Causes {
    /// The chief rule of the last step.
    pub rule: Requirement,
    /// The last thing that it printed.
    pub previous: Option<Wanted>,
    /// Whether it has printed a string or a number.
    pub has_printed: bool,
}

impl Branch {
    pub fn new(state: State, reading: Reading) -> Self {
        let text = state.text();
        let initial = if text.dialect.has(Requirement::InitialZero) {
            Bounds::point(0.0)
        } else {
            Bounds::ANY
        };
        let causes =
            Causes { rule: Requirement::AcceptsPrograms, previous: None, has_printed: false };
        Self {
            state,
            operands: Vec::new(),
            memory: Memory::new(initial),
            readings: Rc::new([reading]),
            course: Course::default(),
            paid: Paid::default(),
            last_choice: None,
            strayed_at: None,
            is_blurred: false,
            laps: Laps::default(),
            causes,
            transcript: None,
        }
    }

    pub fn machine(&mut self) -> &mut Components {
        &mut self.state.components
    }

    /// How many GOSUBs and calls are pending.
    pub fn depth(&self) -> usize {
        self.state.components.returns.len() + self.state.components.frames.len()
    }

    /// Whether the two differ in nothing that matters but their stored numbers and their cost.
    pub fn has_met(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.state.components, &other.state.components);
        let same_string =
            |variable| ours.storage.string(variable) == theirs.storage.string(variable);
        let unfinished = |own: &crate::machine::Own| own.unfinished;
        self.readings == other.readings
            && self.course == other.course
            && self.operands == other.operands
            && (ours.data_pointer, ours.last_printed) == (theirs.data_pointer, theirs.last_printed)
            && (&ours.control, &ours.returns) == (&theirs.control, &theirs.returns)
            && (&ours.frames, &ours.locations) == (&theirs.frames, &theirs.locations)
            && (&ours.for_stack, &ours.marks) == (&theirs.for_stack, &theirs.marks)
            && ours.own.iter().map(unfinished).eq(theirs.own.iter().map(unfinished))
            && self.state.text().string_variables.ids().all(same_string)
    }
}
