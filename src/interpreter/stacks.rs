//! How an instruction passes work and values on to later ones.
//!
//! Between steps they wait on the machine's stacks. When nobody watches, an expansion is carried
//! out on the spot, so its values and the next statement are only held in a [`Hand`].

use super::transition::{Flow, Transition};
use crate::machine::{Instruction, Location, Returned};
use crate::syntax::LineId;

/// What would be on top of the stacks, if the run were observed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hand {
    /// The statement on top of the control stack.
    next: Option<LineId>,
    /// The latest first. No expansion has more numbers waiting than FOR, which has three.
    numbers: [f64; 3],
    location: Location,
}

impl Hand {
    pub const EMPTY: Self = Self { next: None, numbers: [0.0; 3], location: Location::Element(0) };
}

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    /// Puts instructions on the control stack, to be carried out from left to right, before
    /// whatever is there already.
    #[inline(always)]
    pub(super) fn schedule<const N: usize>(&mut self, instructions: [Instruction; N]) {
        self.put_down();
        self.state.control.push_all(instructions);
    }

    /// Schedules the statement that follows the current one.
    #[inline(always)]
    pub(super) fn continue_at(&mut self, line: LineId) {
        if OBSERVED {
            self.schedule([Instruction::ExecuteStatement(line)]);
        } else {
            self.hand.next = Some(line);
        }
    }

    /// Moves the statement in hand to the control stack.
    #[inline(always)]
    pub(super) fn put_down(&mut self) {
        if !OBSERVED && let Some(line) = self.hand.next.take() {
            self.state.control.push(Instruction::ExecuteStatement(line));
        }
    }

    #[inline(always)]
    pub(super) fn take_statement(&mut self) -> Option<LineId> {
        self.hand.next.take()
    }

    /// Returns a value: Lee's PASS.
    #[inline(always)]
    pub(super) fn pass(&mut self, value: f64) -> Flow {
        if OBSERVED {
            self.record.returned = Some(Returned::Number(value));
            self.state.numbers.push(value);
        } else {
            let [first, second, _] = self.hand.numbers;
            self.hand.numbers = [value, first, second];
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn take_number(&mut self) -> Flow<f64> {
        if OBSERVED {
            let Some(number) = self.state.numbers.pop() else { return Err(self.stuck()) };
            return Ok(number);
        }
        let [first, second, third] = self.hand.numbers;
        self.hand.numbers = [second, third, third];
        Ok(first)
    }

    #[inline(always)]
    pub(super) fn pass_location(&mut self, location: Location) -> Flow {
        if OBSERVED {
            self.record.returned = Some(Returned::Location(location));
            self.state.locations.push(location);
        } else {
            self.hand.location = location;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn take_location(&mut self) -> Flow<Location> {
        if OBSERVED {
            let Some(location) = self.state.locations.pop() else { return Err(self.stuck()) };
            return Ok(location);
        }
        Ok(self.hand.location)
    }
}
