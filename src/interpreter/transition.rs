//! `step`, and what every rule has to hand.
//!
//! A rule is a method of [`Transition`]. It changes the components in place, which nobody can see:
//! `step` owns the state, and storage that an older state shares is copied before it is written.

use super::stacks::Hand;
use crate::machine::{Components, Definition, Ending, Instruction, Request, State, Status, Step};
use crate::standard::{Limit, Requirement};
use crate::syntax::{AbstractProgram, LineId, Statement};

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
    take_step(&state.definition, &state.definition.text, &mut state.components, &mut record);
    (state, Some(record))
}

#[inline(never)]
fn take_step(
    definition: &Definition,
    text: &AbstractProgram,
    state: &mut Components,
    record: &mut Step,
) {
    Transition::<true>::new(definition, text, state, record).take_step();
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

    pub hand: Hand,
}

/// Replaces the current instruction by these, to be carried out from left to right.
///
/// Only the last may itself leave work on the control stack, and only what the last returns may
/// outlast them.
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

    /// Takes one step as an observed run would, by way of the machine's stacks.
    pub fn step_observed(&mut self) {
        take_step(self.definition, self.text, self.state, self.record);
    }

    /// Suspends the machine until the caller answers.
    pub fn request(&mut self, request: Request) -> Flow {
        self.state.status = Status::Waiting(request);

        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_step(&mut self) {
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn perform(&mut self, instruction: Instruction) -> Flow {
        match instruction {
            Instruction::ExecuteProgram => self.apart(|it| it.execute_program()),
            Instruction::ExecuteStatement(line) if OBSERVED => self.execute_statement(line),
            Instruction::ExecuteStatement(line) => {
                self.continue_at(line);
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
            Instruction::Read(n) => self.read(n),
            Instruction::GetDataValue => self.get_data_value(),
            Instruction::Prompt => self.apart(|it| it.prompt()),
            Instruction::ValidateReply => self.apart(|it| it.validate_reply()),
            Instruction::Assign(n) => self.apart(|it| it.assign(n)),
            Instruction::GetReplyValue(n) => self.apart(|it| it.get_reply_value(n)),
            Instruction::Reseed => self.apart(|it| it.reseed()),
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
