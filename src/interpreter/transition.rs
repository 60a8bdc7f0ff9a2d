//! What every rule has to hand.
//!
//! A rule is a method of [`Transition`]. It changes the components in place, which nobody can see:
//! `step` owns the state, and storage that an older state shares is copied before it is written.

use super::stacks::Hand;
use crate::machine::{Components, Definition, Ending, Request, Status, Step};
use crate::standard::Requirement;
use crate::syntax::{AbstractProgram, LineId, Statement};

/// The run has ended. The status says how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Halt;

pub(super) type Flow<T = ()> = Result<T, Halt>;

/// A state on its way to the next.
///
/// When nobody watches (`OBSERVED` is false) the same rules run, but nothing is cited and an
/// expansion is carried out on the spot, without its trip through the control stack.
pub(super) struct Transition<'a, const OBSERVED: bool> {
    pub definition: &'a Definition,
    pub text: &'a AbstractProgram,
    pub state: &'a mut Components,
    pub record: &'a mut Step,
    pub hand: Hand,
}

/// Replaces the current instruction by these, to be carried out from left to right.
///
/// Only the last may itself leave work on the control stack.
macro_rules! replace {
    ($this:ident => $($instruction:expr),+ $(,)?) => {{
        if OBSERVED {
            $this.schedule([$($instruction),+]);
        } else {
            $($this.perform($instruction)?;)+
        }
        Ok(())
    }};
}
pub(super) use replace;

impl<'a, const OBSERVED: bool> Transition<'a, OBSERVED> {
    #[inline(always)]
    pub fn new(
        definition: &'a Definition,
        text: &'a AbstractProgram,
        state: &'a mut Components,
        record: &'a mut Step,
    ) -> Self {
        Self { definition, text, state, record, hand: Hand::EMPTY }
    }

    /// Calls a rule that is rare or long. It works on a copy of the transition, so that the
    /// compiler can keep this one in registers. That makes no difference to what the rule does.
    #[inline(always)]
    pub fn apart<T>(&mut self, rule: impl FnOnce(&mut Transition<'_, OBSERVED>) -> T) -> T {
        let mut copy = Transition::new(self.definition, self.text, self.state, self.record);
        if !OBSERVED {
            copy.hand = self.hand;
        }
        let result = rule(&mut copy);
        self.hand = copy.hand;
        result
    }

    /// Suspends the machine until the caller answers.
    pub fn request(&mut self, request: Request) -> Flow {
        self.state.status = Status::Waiting(request);
        Ok(())
    }

    /// Records a rule that this step applies, if the dialect has it. The first is the chief one.
    #[inline(always)]
    pub fn cite(&mut self, requirement: Requirement) {
        if OBSERVED && self.has(requirement) {
            self.record.cited.try_push(requirement).unwrap_or_default();
        }
    }

    #[inline(always)]
    pub fn cite_if(&mut self, applies: bool, requirement: Requirement) {
        if applies {
            self.cite(requirement);
        }
    }

    #[inline(always)]
    pub fn has(&self, requirement: Requirement) -> bool {
        self.definition.dialect.has(requirement)
    }

    /// Makes this the line that is being executed.
    #[inline(always)]
    pub fn enter(&mut self, line: LineId) {
        (self.state.line, self.state.line_number) = (line, self.text.lines[line].number);
    }

    /// The statement being executed.
    #[inline(always)]
    pub fn statement(&self) -> &'a Statement {
        &self.text.lines[self.state.line].statement
    }

    /// Ends the run, and with it any line that is partly printed.
    #[cold]
    pub fn halt(&mut self, ending: Ending) -> Halt {
        if self.state.column > 1 {
            self.end_line();
        }
        self.state.status = Status::Ended(ending);
        Halt
    }

    #[inline(always)]
    pub fn stuck(&mut self) -> Halt {
        self.apart(|it| it.halt(Ending::Stuck))
    }
}
