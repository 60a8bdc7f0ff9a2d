//! What every rule has to hand.
//!
//! A rule is a method of [`Transition`]. It changes the components in place, which nobody can see:
//! `step` owns the state, and whatever an older state shares is copied before it is written.

use crate::machine::{
    Components, Definition, Ending, Instruction, LastPrinted, Location, Request, Returned, State,
    Status, Step,
};
use crate::standard::Requirement;
use crate::syntax::{AbstractProgram, LineId, Statement};

/// The run has ended. The status says how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Halt;

pub(super) type Flow<T = ()> = Result<T, Halt>;

/// A state on its way to the next, and the record of what happens on the way.
pub(super) struct Transition<'a> {
    pub definition: &'a Definition,
    pub text: &'a AbstractProgram,
    pub state: &'a mut Components,
    pub record: &'a mut Step,
}

impl<'a> Transition<'a> {
    pub fn new(state: &'a mut State, record: &'a mut Step) -> Self {
        let State { definition, components } = state;
        // The step that begins a statement only schedules others, so any line's profile will do for it.
        let definition = definition.in_line(components.line);
        Self { text: &definition.text, definition, state: components, record }
    }

    /// The statement being executed.
    pub fn statement(&self) -> &'a Statement {
        &self.text.lines[self.state.line].statement
    }

    /// Puts instructions on the control stack, to be carried out from left to right, before
    /// whatever is there already.
    pub fn schedule<const N: usize>(&mut self, instructions: [Instruction; N]) {
        instructions.into_iter().rev().for_each(|each| self.state.control.push(each));
    }

    /// Replaces the current instruction by these: Lee's self-replacing instruction.
    pub fn replace<const N: usize>(&mut self, instructions: [Instruction; N]) -> Flow {
        self.schedule(instructions);
        Ok(())
    }

    /// Has this line run next.
    pub fn continue_at(&mut self, line: LineId) -> Flow {
        self.replace([Instruction::ExecuteStatement(line)])
    }

    /// Returns a value to the instruction that needs it: Lee's PASS.
    pub fn pass(&mut self, value: f64) -> Flow {
        self.record.returned = Some(Returned::Number(value));
        self.state.numbers.push(value);
        Ok(())
    }

    pub fn pass_location(&mut self, location: Location) -> Flow {
        self.record.returned = Some(Returned::Location(location));
        self.state.locations.push(location);
        Ok(())
    }

    /// The number that was returned last.
    pub fn take_number(&mut self) -> Flow<f64> {
        self.state.numbers.pop().ok_or_else(|| self.stuck())
    }

    pub fn take_location(&mut self) -> Flow<Location> {
        self.state.locations.pop().ok_or_else(|| self.stuck())
    }

    /// Suspends the machine until the caller answers.
    pub fn request(&mut self, request: Request) -> Flow {
        self.state.status = Status::Waiting(request);
        Ok(())
    }

    /// Whether the dialect has this rule.
    pub fn has(&self, requirement: Requirement) -> bool {
        self.definition.dialect.has(requirement)
    }

    /// Records a rule that this step applies, if the dialect has it. The first is the chief one.
    pub fn cite(&mut self, requirement: Requirement) {
        if self.has(requirement) {
            self.record.cited.try_push(requirement).unwrap_or_default();
        }
    }

    pub fn cite_if(&mut self, applies: bool, requirement: Requirement) {
        if applies {
            self.cite(requirement);
        }
    }

    /// Records a rule as the chief one, ahead of those already cited.
    pub fn cite_first(&mut self, requirement: Requirement) {
        self.record.cited.try_insert(0, requirement).unwrap_or_default();
    }

    /// Generates an end-of-line.
    pub fn end_line(&mut self) {
        self.record.shown().output.push('\n');
        self.state.column = 1;
        self.state.last_printed = LastPrinted::Other;
    }

    /// Ends the run, and with it any line that is partly printed.
    pub fn halt(&mut self, ending: Ending) -> Halt {
        if self.state.column > 1 {
            self.end_line();
        }
        self.state.status = Status::Ended(ending);
        Halt
    }

    /// No rule applies. No accepted program gets here.
    pub fn stuck(&mut self) -> Halt {
        self.halt(Ending::Stuck)
    }
}
