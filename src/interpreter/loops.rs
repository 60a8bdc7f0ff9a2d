//! FOR and NEXT (ECMA-55 13; UMass 7.1.2.3; Lee's rules 3 to 7).

use triomphe::Arc;

use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Halt, Transition, replace};
use crate::machine::Instruction::{Compare, EvaluateExpression, Increment, Stack, StoreIndex};
use crate::machine::{Location, Own};
use crate::standard::{Code, Loops, Requirement};
use crate::syntax::{ForBlock, LoopId, SimpleId};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    #[inline(never)]
    pub(super) fn execute_for_st(&mut self, id: LoopId) -> Flow {
        let ForBlock { variable, initial, limit, increment, .. } = self.text.loops[id];
        let [initial, limit, increment] = [initial, limit, increment].map(EvaluateExpression);
        let test = Compare(id);
        self.cite(Requirement::ForLimitFirst);
        match self.definition.choices.loops {
            Loops::AssignThenTest => {
                replace!(self => limit, increment, Stack(id), initial, StoreIndex(id), test)
            }
            Loops::TestThenAssign => replace!(self => initial, limit, increment, Stack(id), test),
            Loops::Stacked if self.depth_on_stack(variable).is_some() => {
                let name = &self.text.simples[variable].name;
                let message = format!("the last loop on {name} was left before it finished");
                Err(self.fatal(Exception::new(
                    Code::ForVariableActive,
                    Requirement::ForActive,
                    message,
                )))
            }
            Loops::Stacked => {
                replace!(self => initial, limit, increment, Stack(id), StoreIndex(id), test)
            }
        }
    }

    /// Keeps the limit and the increment for as long as the loop runs.
    pub(super) fn stack(&mut self, id: LoopId) -> Flow {
        let (increment, limit) = (self.take_number()?, self.take_number()?);
        self.cite(Requirement::ForLimitOnce);
        self.cite(Requirement::ForOwnVariables);
        match self.definition.choices.loops {
            Loops::TestThenAssign if increment == 0.0 => {
                let (rule, message) = (Requirement::ForZeroStepFatal, "the increment is zero");
                return Err(self.fatal(Exception::new(Code::ZeroStep, rule, message)));
            }
            Loops::Stacked => {
                self.cite(Requirement::ForStack);
                self.cite_if(!self.state.for_stack.is_empty(), Requirement::ForNested);
                self.state.for_stack.push(id);
            }
            Loops::AssignThenTest | Loops::TestThenAssign => {}
        }
        Arc::make_mut(&mut self.state.own)[id] = Own { limit, increment, unfinished: true };
        Ok(())
    }

    #[inline(always)]
    pub(super) fn execute_next_st(&mut self, id: LoopId) -> Flow {
        self.cite(Requirement::NextIncrements);
        let test = Compare(id);
        match self.definition.choices.loops {
            Loops::TestThenAssign => replace!(self => Increment(id), test),
            Loops::AssignThenTest | Loops::Stacked => {
                replace!(self => Increment(id), StoreIndex(id), test)
            }
        }
    }

    /// Finds the loop on the stack, and drops the loops above it.
    #[inline(never)]
    pub(super) fn execute_next_on_stack(&mut self, variable: SimpleId) -> Flow {
        let Some(depth) = self.depth_on_stack(variable) else {
            let message = format!("no loop on {} is running", self.text.simples[variable].name);
            return Err(self.fatal(Exception::new(
                Code::NextWithoutFor,
                Requirement::NextNeedsFor,
                message,
            )));
        };
        self.cite_if(depth + 1 < self.state.for_stack.len(), Requirement::NextDropsInner);
        self.state.for_stack.truncate(depth + 1);
        self.execute_next_st(self.state.for_stack[depth])
    }

    fn depth_on_stack(&self, variable: SimpleId) -> Option<usize> {
        self.state.for_stack.iter().rposition(|id| self.text.loops[*id].variable == variable)
    }

    /// Returns the control variable plus the increment.
    #[inline(always)]
    pub(super) fn increment(&mut self, id: LoopId) -> Flow {
        self.cite(Requirement::NextIncrements);
        let variable = Location::Simple(self.text.loops[id].variable);
        let value = self.state.storage.number(variable).unwrap_or(0.0);
        let sum = self.definition.model.add(value, self.state.own[id].increment);
        let sum = self.in_range(sum, Origin::Operation, None);
        self.pass(sum)
    }

    /// Sets the control variable, and passes the value on to the test.
    #[inline(always)]
    pub(super) fn store_index(&mut self, id: LoopId) -> Flow {
        let value = self.take_number()?;
        self.set_index(id, value);
        self.pass(value)
    }

    #[inline(always)]
    fn set_index(&mut self, id: LoopId, value: f64) {
        let block = &self.text.loops[id];
        self.cite_if(self.state.line == block.for_line, Requirement::ForInitialValue);
        self.cite(Requirement::Store);
        self.set_number(Location::Simple(block.variable), value);
    }

    /// The test (v - limit) * SGN(increment) > 0, made without a subtraction that could overflow.
    #[inline(always)]
    pub(super) fn compare(&mut self, id: LoopId) -> Flow {
        let (value, Own { limit, increment, .. }) = (self.take_number()?, self.state.own[id]);
        if (increment > 0.0 && value > limit) || (increment < 0.0 && value < limit) {
            return self.apart(|it| it.leave_loop(id));
        }
        self.cite(Requirement::ForRepeats);
        self.cite_if(increment < 0.0, Requirement::ForNegativeStep);
        self.cite_if(increment == 0.0, Requirement::ForZeroStep);
        if self.definition.choices.loops == Loops::TestThenAssign {
            self.set_index(id, value);
        }
        self.continue_at(self.text.loops[id].for_line.following());
        Ok(())
    }

    #[inline(never)]
    fn leave_loop(&mut self, id: LoopId) -> Flow {
        let on_entry = self.state.line == self.text.loops[id].for_line;
        self.cite_if(on_entry, Requirement::ForNoPasses);
        self.cite(Requirement::ForFinalValue);
        self.cite(Requirement::ForLastValue);
        self.cite_if(self.state.own[id].increment < 0.0, Requirement::ForNegativeStep);
        Arc::make_mut(&mut self.state.own)[id].unfinished = false;
        self.state.for_stack.pop();
        let next_line = match self.text.loops[id].next_line {
            _ if !on_entry => self.state.line,
            Some(line) => line,
            None => return Err(self.no_next(id)),
        };
        self.continue_at(next_line.following());
        Ok(())
    }

    #[cold]
    fn no_next(&mut self, id: LoopId) -> Halt {
        let name = &self.text.simples[self.text.loops[id].variable].name;
        let message =
            format!("the loop makes no pass, and there is no later NEXT {name} to skip to");
        self.fatal(Exception::new(Code::ForWithoutNext, Requirement::ForNeedsNext, message))
    }
}
