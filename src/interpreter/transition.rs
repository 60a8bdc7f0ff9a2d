//! `step`, and what every rule has to hand.
//!
//! A rule is a method of [`Transition`]. It changes the components in place, which nobody can see:
//! `step` owns the state, and storage that an older state shares is copied before it is written.

use crate::machine::Location;
use crate::machine::{
    Components, Definition, Ending, Instruction, Request, Returned, State, Status, Step,
};
use crate::standard::{Limit, Requirement};
use crate::syntax::{AbstractProgram, Statement};

/// Carries out the instruction on top of the control stack.
///
/// Gives the next state and what happened, or the same state and `None` if it is not
/// [`Status::Running`].
#[inline]
pub fn step(mut state: State) -> (State, Option<Step>) {
    if state.status() != Status::Running {
        return (state, None);
    }
    let mut record = Step::blank(Instruction::ExecuteProgram, state.components.line);
    Transition::<true>::new(&mut state, &mut record).take_step();
    (state, Some(record))
}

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
    /// How many more instructions to carry out before handing back to the caller.
    pub budget: u32,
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
    pub fn new(state: &'a mut State, record: &'a mut Step) -> Self {
        let definition = &*state.definition;
        Self { definition, text: &definition.text, state: &mut state.components, record, budget: 1 }
    }

    /// The same transition, with every expansion going through the control stack.
    pub fn observed(&mut self) -> Transition<'_, true> {
        let Self { definition, text, .. } = *self;
        Transition { definition, text, state: self.state, record: self.record, budget: 1 }
    }

    /// Hands back to the caller after this instruction, because there is something to tell it.
    pub fn pause(&mut self) {
        self.budget = 0;
    }

    pub fn wants_pause(&self) -> bool {
        self.budget == 0
    }

    /// Suspends the machine until the caller answers.
    pub fn request(&mut self, request: Request) -> Flow {
        self.state.status = Status::Waiting(request);
        self.pause();
        Ok(())
    }

    #[inline]
    pub fn take_step(&mut self) {
        self.record.cited.clear();
        let Some(instruction) = self.state.control.pop() else {
            self.stuck();
            return;
        };
        self.record.instruction = instruction;
        if self.state.steps < self.state.most_steps {
            // A halt is already recorded in the status.
            let _: Flow = self.perform(instruction);
        } else {
            self.reach(Limit::Steps(self.state.most_steps));
        }
        self.state.steps += 1;
        self.record.line = self.state.line;
        self.record.number = self.text.lines[self.state.line].number;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn perform(&mut self, instruction: Instruction) -> Flow {
        match instruction {
            Instruction::ExecuteProgram => self.execute_program(),
            Instruction::ExecuteStatement(line) => self.execute_statement_apart(line),
            Instruction::EvaluateExpression(expression) => self.evaluate_expression(expression),
            Instruction::IntPrefixExpression(sign) => self.int_prefix_expression(sign),
            Instruction::IntInfixExpression(at) => self.int_infix_expression(at),
            Instruction::IntLibraryFunction(at) => self.int_library_function(at),
            Instruction::NextRandom => self.next_random(),
            Instruction::StorePar(parameter) => self.store_par(parameter),
            Instruction::IntFunctionDef(function) => self.int_function_def(function),
            Instruction::Pass(_) => self.pass_result(),
            Instruction::GetLocation(simple) => self.get_location(simple),
            Instruction::GetElementLocation(element) => self.get_element_location(element),
            Instruction::Map(element) => self.map(element),
            Instruction::Fetch(at) => self.fetch(at),
            Instruction::Store => self.store().map(drop),
            Instruction::StoreAndPass => self.store().and_then(|value| self.pass(value)),
            Instruction::StoreString(variable) => self.store_string(variable),
            Instruction::CompareRelation(relation) => self.compare_relation(relation),
            Instruction::CompareStrings(equality) => self.compare_strings(equality),
            Instruction::IntOnSt => self.int_on_st(),
            Instruction::Stack(block) => self.stack(block),
            Instruction::Increment(block) => self.increment(block),
            Instruction::StoreIndex(block) => self.store_index(block),
            Instruction::Compare(block) => self.compare(block),
            Instruction::Print(n) => self.print(n),
            Instruction::AddToOutput => self.add_to_output(),
            Instruction::Tab(at) => self.tab(at),
            Instruction::Read(n) => self.read(n),
            Instruction::GetDataValue => self.get_data_value(),
            Instruction::Prompt => self.prompt(),
            Instruction::ValidateReply => self.validate_reply(),
            Instruction::Assign(n) => self.assign(n),
            Instruction::GetReplyValue(n) => self.get_reply_value(n),
            Instruction::Reseed => self.reseed(),
        }
    }

    /// Puts instructions on the control stack, to be carried out from left to right, before
    /// whatever is there already.
    #[inline(always)]
    pub fn schedule<const N: usize>(&mut self, instructions: [Instruction; N]) {
        for instruction in instructions.into_iter().rev() {
            self.state.control.push(instruction);
        }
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

    /// The statement being executed.
    #[inline(always)]
    pub fn statement(&self) -> &'a Statement {
        &self.text.lines[self.state.line].statement
    }

    /// Returns a value: Lee's PASS.
    #[inline(always)]
    pub fn pass(&mut self, value: f64) -> Flow {
        if OBSERVED {
            self.record.returned = Some(Returned::Number(value));
        }
        self.state.numbers.push(value);
        Ok(())
    }

    #[inline(always)]
    pub fn take_number(&mut self) -> Flow<f64> {
        self.state.numbers.pop().ok_or_else(|| self.stuck())
    }

    #[inline(always)]
    pub fn take_location(&mut self) -> Flow<Location> {
        self.state.locations.pop().ok_or_else(|| self.stuck())
    }

    /// Ends the run, and with it any line that is partly printed.
    #[cold]
    pub fn halt(&mut self, ending: Ending) -> Halt {
        if self.state.column > 1 {
            self.end_line();
        }
        self.state.status = Status::Ended(ending);
        self.pause();
        Halt
    }

    #[cold]
    pub fn stuck(&mut self) -> Halt {
        self.halt(Ending::Stuck)
    }
}
