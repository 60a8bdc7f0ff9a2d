//! What a branch does in one statement, kept so that a step of a trace can be held against it.

use super::memory::{Memory, Slot};
use super::output::Item;
use crate::trace::Record;

#[derive(Clone, Debug)]
pub(super) struct Transcript {
    /// The statement as the branch's own machine has carried it out.
    pub record: Record,
    /// The bounds of the stored numbers before it.
    pub before: Memory,
    /// What it prints. A number has the place that it was fetched from, if it has one.
    pub items: Vec<(Item, Option<Slot>)>,
    /// How many exceptions it must report, and how many it may in all, apart from a fatal one.
    pub reports_due: usize,
    pub reports_allowed: usize,
    /// Whether it ends the run where the document allows that, and the machine would go on.
    pub ends_by_choice: bool,
    /// Whether it uses RND or an unassigned variable, so that the machine's value is only a guess.
    pub guesses: bool,
}

impl Transcript {
    pub fn new(record: Record, before: Memory) -> Self {
        Self {
            record,
            before,
            items: Vec::new(),
            reports_due: 0,
            reports_allowed: 0,
            ends_by_choice: false,
            guesses: false,
        }
    }
}
