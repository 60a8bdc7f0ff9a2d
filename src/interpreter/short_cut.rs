//! A whole expression at once, for a run that nobody watches.
//!
//! It knows only the ordinary case, and takes its values from the same functions as the
//! instructions do. At anything exceptional it gives up, and the expression is stepped through.
//! A property test holds the two ways equal.

use super::arithmetic::prefix;
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{self, EvaluateExpression, GetElementLocation};
use crate::machine::{Components, Definition, Location, Status};
use crate::number::Seed;
use crate::standard::{Binding, EvaluationOrder};
use crate::syntax::{
    AbstractProgram, Body, Call, CallId, ElementId, ExpressionId, NumericExpression, Operator,
};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    /// The value of an expression, if nobody watches and nothing exceptional happens in it.
    #[inline(always)]
    pub(super) fn at_once(&mut self, id: ExpressionId) -> Option<f64> {
        if OBSERVED {
            return None;
        }
        let seed = self.state.seed;
        let value = self.definition.ordinary_value(self.text, self.state, id);
        self.undo_unless(value, seed)
    }

    #[inline(always)]
    pub(super) fn evaluate_on_the_spot(&mut self, id: ExpressionId) -> Flow {
        let value = match self.at_once(id) {
            Some(value) => value,
            None => self
                .apart(|it| it.step_through(EvaluateExpression(id), |state| state.numbers.pop()))?,
        };
        self.pass(value)
    }

    #[inline(always)]
    pub(super) fn locate_on_the_spot(&mut self, id: ElementId) -> Flow {
        let seed = self.state.seed;
        let location = self.definition.ordinary_location(self.text, self.state, id);
        let location = match self.undo_unless(location, seed) {
            Some(location) => location,
            None => self.apart(|it| {
                it.step_through(GetElementLocation(id), |state| state.locations.pop())
            })?,
        };
        self.pass_location(location)
    }

    /// If a short cut gave up, RND goes back to where it was before.
    #[inline(always)]
    fn undo_unless<T>(&mut self, result: Option<T>, seed: Seed) -> Option<T> {
        if result.is_none() {
            self.state.seed = seed;
        }
        result
    }

    /// Carries out an instruction and all that it expands into, and takes what it returns.
    #[cold]
    #[inline(never)]
    fn step_through<T>(
        &mut self,
        instruction: Instruction,
        take: fn(&mut Components) -> Option<T>,
    ) -> Flow<T> {
        self.schedule([instruction]);
        let depth = self.state.control.len();
        while self.state.control.len() >= depth {
            self.step_observed();
            if self.state.status != Status::Running {
                return Err(Halt);
            }
        }
        take(self.state).ok_or_else(|| self.stuck())
    }
}

impl Definition {
    /// Sorts expressions into few kinds at a time, the commonest first. A comparison or two is
    /// quicker than a jump through a table.
    #[inline(always)]
    fn ordinary_value(
        &self,
        text: &AbstractProgram,
        state: &mut Components,
        id: ExpressionId,
    ) -> Option<f64> {
        match text.expressions[id] {
            NumericExpression::Simple(simple) => {
                self.ordinary_number(state, Location::Simple(simple))
            }
            NumericExpression::Constant(numeral) => self.constants[numeral].ok(),
            NumericExpression::Infix(operator, left, right) => {
                self.ordinary_infix(text, state, operator, left, right)
            }
            ref other => self.ordinary_other(text, state, other),
        }
    }

    #[inline(always)]
    fn ordinary_number(&self, state: &Components, location: Location) -> Option<f64> {
        match state.storage.number(location) {
            None => self.initial_number(),
            assigned => assigned,
        }
    }

    #[cold]
    #[inline(never)]
    fn initial_number(&self) -> Option<f64> {
        self.starts_at_zero().then_some(0.0)
    }

    fn ordinary_infix(
        &self,
        text: &AbstractProgram,
        state: &mut Components,
        operator: Operator,
        left: ExpressionId,
        right: ExpressionId,
    ) -> Option<f64> {
        let a = self.ordinary_value(text, state, left)?;
        let b = self.ordinary_value(text, state, right)?;
        self.infix(operator, a, b).ok()
    }

    #[inline(always)]
    fn ordinary_other(
        &self,
        text: &AbstractProgram,
        state: &mut Components,
        expression: &NumericExpression,
    ) -> Option<f64> {
        match *expression {
            NumericExpression::Element(element) => self.ordinary_element(text, state, element),
            _ => self.ordinary_application(text, state, expression),
        }
    }

    /// A sign or a function, applied.
    #[inline(never)]
    fn ordinary_application(
        &self,
        text: &AbstractProgram,
        state: &mut Components,
        expression: &NumericExpression,
    ) -> Option<f64> {
        match *expression {
            NumericExpression::Prefix(sign, operand) => {
                Some(prefix(sign, self.ordinary_value(text, state, operand)?))
            }
            NumericExpression::Supplied(function, argument) => {
                let argument = self.ordinary_value(text, state, argument)?;
                self.supplied(function, argument).ok()
            }
            // RND and the parameters of functions are what the order of evaluation can affect.
            NumericExpression::Random(_) if self.goes_right_to_left() => None,
            NumericExpression::Random(None) => Some(self.random(&mut state.seed, None)),
            NumericExpression::Random(Some(argument)) => {
                let argument = self.ordinary_value(text, state, argument)?;
                Some(self.random(&mut state.seed, Some(argument)))
            }
            NumericExpression::Defined(call) => self.ordinary_call(text, state, call),
            _ => None,
        }
    }

    #[inline(never)]
    fn ordinary_element(
        &self,
        text: &AbstractProgram,
        state: &mut Components,
        id: ElementId,
    ) -> Option<f64> {
        let location = self.ordinary_location(text, state, id)?;
        self.ordinary_number(state, location)
    }

    #[inline(always)]
    fn ordinary_location(
        &self,
        text: &AbstractProgram,
        state: &mut Components,
        id: ElementId,
    ) -> Option<Location> {
        let element = &text.elements[id];
        let first = self.ordinary_value(text, state, element.first)?;
        let second = match element.second {
            Some(second) => self.ordinary_value(text, state, second)?,
            None => 0.0,
        };
        self.element(&text.arrays[element.array], first, second).ok().map(Location::Element)
    }

    fn goes_right_to_left(&self) -> bool {
        self.profile.evaluation_order == EvaluationOrder::RightToLeft
    }

    /// Sets the parameters, which a second attempt would set again before it used them.
    fn ordinary_call(
        &self,
        text: &AbstractProgram,
        state: &mut Components,
        call: CallId,
    ) -> Option<f64> {
        let Call { function, ref arguments } = text.calls[call];
        let function = &text.functions[function];
        let Body::Expression(body) = function.body else { return None };
        let in_turn = self.choices.binding == Binding::AfterEachArgument;
        if self.goes_right_to_left() || (arguments.len() > 1 && !in_turn) {
            return None;
        }
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            let value = self.ordinary_value(text, state, *argument)?;
            state.storage.set_number(Location::Simple(*parameter), value);
        }
        self.ordinary_value(text, state, body)
    }
}
