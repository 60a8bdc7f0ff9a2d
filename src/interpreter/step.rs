//! The state-transition function: take the top instruction, and apply its rule.

use std::ops::ControlFlow;

use super::transition::{Flow, Transition};
use crate::machine::{Instruction, State, Status, Step, Turn};
use crate::standard::{Grain, Limit};

/// Carries out the instruction on top of the control stack.
///
/// Gives the next state and what happened, or the same state and `None` if it is not
/// [`Status::Running`].
pub fn step(mut state: State) -> (State, Option<Step>) {
    if state.status() != Status::Running {
        return (state, None);
    }
    let record = state.take_step();
    (state, Some(record))
}

/// Every state that can follow this one, each with its step. The first is the one that [`step`]
/// gives. There are others where the dialect's document leaves the order of operands open, and none
/// if the state is not [`Status::Running`].
///
/// ```
/// use vdl_basic::{Dialect, Program, State, step, successors};
///
/// let mut state = State::new(&Program::load("10 PRINT 1-2\n20 END", Dialect::Ecma55)?);
/// while successors(&state).len() == 1 {
///     state = step(state).0;
/// }
/// let next: Vec<_> = successors(&state).iter().flat_map(|(it, _)| it.control().next()).collect();
/// assert_eq!(next, ["evaluate-expression(2)", "evaluate-expression(1)"]);
/// # Ok::<(), vdl_basic::Rejection>(())
/// ```
pub fn successors(state: &State) -> Vec<(State, Step)> {
    let after = |turn: Turn| {
        let mut next = state.clone();
        let record = next.take_turn(turn);
        (next, record)
    };
    state.turns().into_iter().map(after).collect()
}

/// Takes steps and shows each to the observer, with the state that it led to, until the machine
/// waits or ends or the observer breaks off.
///
/// It is the same as calling [`step`] in a loop, but lends each record rather than give it away.
///
/// ```
/// use std::ops::ControlFlow;
/// use vdl_basic::{Dialect, Program, Requirement, State, observe};
///
/// let program = Program::load("10 FOR I=1 TO 3\n20 NEXT I\n30 END", Dialect::Ecma55)?;
/// let mut passes = 0;
/// observe(State::new(&program), |step, _state| {
///     passes += usize::from(step.requirement() == Requirement::ForRepeats);
///     ControlFlow::Continue(())
/// });
/// assert_eq!(passes, 3);
/// # Ok::<(), vdl_basic::Rejection>(())
/// ```
pub fn observe(
    mut state: State,
    mut observer: impl FnMut(&Step, &State) -> ControlFlow<()>,
) -> State {
    while state.status() == Status::Running {
        let mut record = Step::blank(state.components.line);
        state.take_step_into(&mut record);
        if observer(&record, &state).is_break() {
            break;
        }
    }
    state
}

impl State {
    /// [`step`], for an owner who has no more use for this state, which must be running.
    pub(crate) fn take_step(&mut self) -> Step {
        let mut record = Step::blank(self.components.line);
        self.take_step_into(&mut record);
        record
    }

    /// The same, for any instruction that may go next.
    pub(crate) fn take_turn(&mut self, turn: Turn) -> Step {
        self.components.bring_forward(turn);
        self.take_step()
    }

    /// The same, for a caller who will settle the marks itself.
    pub(crate) fn take_unsettled_step(&mut self) -> Step {
        let mut record = Step::blank(self.components.line);
        self.apply_rule(&mut record);
        record
    }

    fn take_step_into(&mut self, record: &mut Step) {
        self.apply_rule(record);
        while !self.components.marks.is_empty() && self.components.settle_mark().is_some() {}
    }

    fn apply_rule(&mut self, record: &mut Step) {
        let mut transition = Transition::new(self, record);
        // A halt is already recorded in the status.
        if transition.take_instruction().is_ok() {
            transition.end_finished_calls();
        }
        self.components.steps += 1;
        // Only calls can make the stacks deep.
        if let Instruction::IntFunctionDef(_) = record.instruction {
            self.components.share_stacks();
        }
        (record.line, record.number) = (self.components.line, self.line());
    }
}

impl Transition<'_> {
    /// Takes the top instruction, and applies its rule.
    fn take_instruction(&mut self) -> Flow {
        let instruction = self.state.control.pop().ok_or_else(|| self.stuck())?;
        self.record.instruction = instruction;
        if self.state.steps >= self.state.most_steps {
            return Err(self.reach(Limit::Steps(self.state.most_steps)));
        }
        if self.definition.choices.grain == Grain::Lee
            && let Some(flow) = self.at_lees_grain(instruction)
        {
            return flow;
        }
        match instruction {
            Instruction::ExecuteProgram => self.execute_program(),
            Instruction::ExecuteStatement(line) => self.execute_statement(line),

            Instruction::EvaluateExpression(expression) => self.evaluate_expression(expression),
            Instruction::IntPrefixExpression(sign) => self.int_prefix_expression(sign),
            Instruction::IntInfixExpression(at) => self.int_infix_expression(at),
            Instruction::IntLibraryFunction(at) => self.int_library_function(at),
            Instruction::NextRandom(_) => self.next_random(),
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
            Instruction::Prompt => self.prompt(""),
            Instruction::PromptForRest => self.prompt("?"),
            Instruction::ValidateReply => self.validate_reply(),
            Instruction::Assign(n) => self.assign(n),
            Instruction::GetReplyValue(n) => self.get_reply_value(n),
            Instruction::Reseed => self.reseed(),

            Instruction::Lee(instruction) => self.lees_own(instruction),
        }
    }
}
