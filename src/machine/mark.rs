//! The marks that an instruction leaves in the control when it goes ahead of its turn.

use super::place::Returned;

/// It lies on top of `height` instructions of the control.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mark {
    pub height: usize,
    pub kind: Marked,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Marked {
    /// A value that was returned early: one of Lee's dummy names, filled in.
    Value(Returned),
    /// The place that an instruction has left.
    Gap,
    /// What lies above has come from the nearest gap, and will go back there. So will any value
    /// beyond this many numbers and locations.
    Ahead { numbers: usize, locations: usize, until: Until },
}

/// When an instruction that has gone ahead is put back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Until {
    /// Once this step is taken.
    Step(u64),
    /// Once it has given its value, however many steps that takes.
    Value,
}

impl Mark {
    pub fn holds_number(&self) -> bool {
        matches!(self.kind, Marked::Value(Returned::Number(_)))
    }
}
