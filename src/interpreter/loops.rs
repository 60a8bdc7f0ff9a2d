//! FOR and NEXT (ECMA-55 13; UMass 7.1.2.3; Lee's rules 3 to 7).

use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{Compare, EvaluateExpression, Increment, Stack, StoreIndex};
use crate::machine::{Effect, Lee, Location, Own};
use crate::standard::{Code, Loops, Requirement};
use crate::syntax::{ForBlock, LoopId};

impl Transition<'_> {
    /// FOR evaluates its three expressions, keeps the limit and the increment, and makes the first
    /// test. The documents differ on the order, and on when the control variable is set.
    pub(super) fn execute_for(&mut self, id: LoopId) -> Flow {
        let ForBlock { initial, limit, increment, .. } = self.text.loops[id];
        let [initial, limit, increment] = [initial, limit, increment].map(EvaluateExpression);
        let (keep, assign, test) = (Stack(id), StoreIndex(id), Compare(id));
        self.cite(Requirement::ForLimitFirst);
        match self.definition.choices.loops {
            Loops::AssignThenTest => self.replace([limit, increment, keep, initial, assign, test]),
            Loops::TestThenAssign => self.replace([initial, limit, increment, keep, test]),
            Loops::Stacked => self.replace([Lee::ExecuteForSt(id).into()]),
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
                self.cite_first(Requirement::ForStack);
                self.cite_if(!self.state.for_stack.is_empty(), Requirement::ForNested);
                self.state.for_stack.push_back(id);
            }
            Loops::AssignThenTest | Loops::TestThenAssign => {}
        }
        self.state.own[id] = Own { limit, increment, unfinished: true };
        Ok(())
    }

    /// NEXT adds the increment, and tests again.
    pub(super) fn execute_next(&mut self, id: LoopId) -> Flow {
        self.cite(Requirement::NextIncrements);
        match self.definition.choices.loops == Loops::TestThenAssign {
            true => self.replace([Increment(id), Compare(id)]),
            false => self.replace([Increment(id), StoreIndex(id), Compare(id)]),
        }
    }

    /// Returns the control variable plus the increment.
    pub(super) fn increment(&mut self, id: LoopId) -> Flow {
        self.cite(Requirement::NextIncrements);
        let variable = Location::Simple(self.text.loops[id].variable);
        let value = self.state.storage.number(variable).unwrap_or(0.0);
        let sum = self.definition.model.add(value, self.state.own[id].increment);
        let sum = self.in_range(sum, Origin::Operation, None);
        self.pass(sum)
    }

    /// Sets the control variable, and passes the value on to the test.
    pub(super) fn store_index(&mut self, id: LoopId) -> Flow {
        let value = self.take_number()?;
        self.set_index(id, value);
        self.pass(value)
    }

    pub(super) fn set_index(&mut self, id: LoopId, value: f64) {
        let block = &self.text.loops[id];
        self.cite_if(self.state.line == block.for_line, Requirement::ForInitialValue);
        self.cite(Requirement::Store);
        self.set_number(Location::Simple(block.variable), value);
    }

    /// Ends the loop once the value has passed the limit; otherwise starts another pass.
    pub(super) fn compare(&mut self, id: LoopId) -> Flow {
        let value = self.take_number()?;
        let is_passed = self.state.own[id].is_passed_by(value);
        self.record.effect = Effect::Tested(!is_passed);
        match is_passed {
            true => self.leave_loop(id),
            false => self.repeat_loop(id, value),
        }
    }

    /// Continues at the first line of the body.
    fn repeat_loop(&mut self, id: LoopId, value: f64) -> Flow {
        let increment = self.state.own[id].increment;
        self.cite(Requirement::ForRepeats);
        self.cite_if(increment < 0.0, Requirement::ForNegativeStep);
        self.cite_if(increment == 0.0, Requirement::ForZeroStep);
        if self.definition.choices.loops == Loops::TestThenAssign {
            self.set_index(id, value);
        }
        self.continue_at(self.text.loops[id].for_line.following())
    }

    /// Continues after the loop's NEXT.
    fn leave_loop(&mut self, id: LoopId) -> Flow {
        let on_entry = self.state.line == self.text.loops[id].for_line;
        self.cite_if(on_entry, Requirement::ForNoPasses);
        self.cite(Requirement::ForFinalValue);
        self.cite(Requirement::ForLastValue);
        self.cite_if(self.state.own[id].increment < 0.0, Requirement::ForNegativeStep);
        self.state.own[id].unfinished = false;
        self.state.for_stack.pop_back();
        let next_line = match self.text.loops[id].next_line {
            _ if !on_entry => self.state.line,
            Some(line) => line,
            None => return Err(self.no_next(id)),
        };
        self.continue_at(next_line.following())
    }

    fn no_next(&mut self, id: LoopId) -> Halt {
        let name = &self.text.simples[self.text.loops[id].variable].name;
        let message =
            format!("the loop makes no pass, and there is no later NEXT {name} to skip to");
        self.fatal(Exception::new(Code::ForWithoutNext, Requirement::ForNeedsNext, message))
    }
}
