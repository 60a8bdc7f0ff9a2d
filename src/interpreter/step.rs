//! The state-transition function: take the top instruction, and apply its rule.

use std::ops::ControlFlow;

use super::transition::{Flow, Transition};
use crate::machine::{Components, Definition, Instruction, State, Status, Step};
use crate::standard::Limit;
use crate::syntax::AbstractProgram;

/// Carries out the instruction on top of the control stack.
///
/// Gives the next state and what happened, or the same state and `None` if it is not
/// [`Status::Running`].
#[inline]
pub fn step(mut state: State) -> (State, Option<Step>) {
    if state.status() != Status::Running {
        return (state, None);
    }
    let record = state.take_step();
    (state, Some(record))
}

impl State {
    /// [`step`], for an owner who has no more use for this state, which must be running.
    #[inline]
    pub(crate) fn take_step(&mut self) -> Step {
        let mut record = Step::blank(self.components.line);
        take_step(&self.definition, &self.definition.text, &mut self.components, &mut record);
        record
    }
}

/// Takes steps and shows each to the observer, with the state that it led to, until the machine
/// waits or ends or the observer breaks off.
///
/// It is the same as calling [`step`] in a loop, but quicker, since it lends each
/// record rather than give it away.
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
    let mut record = Step::blank(state.components.line);
    while state.status() == Status::Running {
        record.clear();
        let State { definition, components } = &mut state;
        Transition::<true>::new(definition, &definition.text, components, &mut record).take_step();
        if observer(&record, &state).is_break() {
            break;
        }
    }
    state
}

/// The parts are separate arguments, from which the compiler can tell that they do not overlap.
#[inline(never)]
fn take_step(
    definition: &Definition,
    text: &AbstractProgram,
    state: &mut Components,
    record: &mut Step,
) {
    Transition::<true>::new(definition, text, state, record).take_step();
}

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    /// Takes one step as an observed run would, by way of the machine's stacks.
    pub(super) fn step_observed(&mut self) {
        take_step(self.definition, self.text, self.state, self.record);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn take_step(&mut self) {
        let Some(instruction) = self.state.control.pop() else {
            self.stuck();
            return;
        };
        self.record.instruction = instruction;
        if self.state.steps < self.state.most_steps {
            // A halt is already recorded in the status.
            let _: Flow = self.perform(instruction);
        } else {
            self.apart(|it| it.reach(Limit::Steps(it.state.most_steps)));
        }
        self.state.steps += 1;
        self.record.line = self.state.line;
        self.record.number = self.state.line_number;
    }

    /// The rule for each instruction.
    ///
    /// An unobserved run is quick only if this is inlined into each `replace!`. So no inlined rule
    /// that it calls may come back here, and statements and READ wait their turn instead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn perform(&mut self, instruction: Instruction) -> Flow {
        match instruction {
            Instruction::ExecuteProgram => self.apart(|it| it.execute_program()),
            Instruction::ExecuteStatement(line) if OBSERVED => self.execute_statement(line),
            Instruction::Read(n) if OBSERVED => self.read(n),
            Instruction::ExecuteStatement(_) | Instruction::Read(_) => {
                self.schedule([instruction]);
                Ok(())
            }
            Instruction::EvaluateExpression(expression) => self.evaluate_expression(expression),
            Instruction::IntPrefixExpression(sign) => self.int_prefix_expression(sign),
            Instruction::IntInfixExpression(at) => self.int_infix_expression(at),
            Instruction::IntLibraryFunction(at) => self.apart(|it| it.int_library_function(at)),
            Instruction::NextRandom => self.apart(|it| it.next_random()),
            Instruction::StorePar(parameter) => self.store_par(parameter),
            Instruction::IntFunctionDef(function) => self.apart(|it| it.int_function_def(function)),
            Instruction::Pass(_) => self.apart(|it| it.pass_result()),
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
            Instruction::Stack(block) => self.apart(|it| it.stack(block)),
            Instruction::Increment(block) => self.increment(block),
            Instruction::StoreIndex(block) => self.store_index(block),
            Instruction::Compare(block) => self.compare(block),
            Instruction::Print(n) => self.apart(|it| it.print(n)),
            Instruction::AddToOutput => self.apart(|it| it.add_to_output()),
            Instruction::Tab(at) => self.apart(|it| it.tab(at)),

            Instruction::GetDataValue => self.get_data_value(),
            Instruction::Prompt => self.apart(|it| it.prompt()),
            Instruction::ValidateReply => self.apart(|it| it.validate_reply()),
            Instruction::Assign(n) => self.apart(|it| it.assign(n)),
            Instruction::GetReplyValue(n) => self.apart(|it| it.get_reply_value(n)),
            Instruction::Reseed => self.apart(|it| it.reseed()),
        }
    }
}
