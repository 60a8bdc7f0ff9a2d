//! A whole expression at once, for a run that nobody watches.
//!
//! It knows only the ordinary case, and takes its values from the same functions as the
//! instructions do. At anything exceptional it gives up, and the expression is stepped through.
//! A property test holds the two ways equal.

use super::arithmetic::prefix;
use super::transition::{Flow, Halt, Transition};
use crate::machine::{Instruction, Location, Status};
use crate::standard::{Binding, EvaluationOrder};
use crate::syntax::{Body, Call, CallId, ElementId, ExpressionId, NumericExpression};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    #[inline(always)]
    pub(super) fn evaluate_at_once(&mut self, id: ExpressionId) -> Flow {
        let seed = self.state.seed;
        match self.ordinary_value(id) {
            Some(value) => self.pass(value),
            None => {
                self.state.seed = seed;
                self.step_through(id)
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn step_through(&mut self, id: ExpressionId) -> Flow {
        let depth = self.state.control.len();
        self.schedule([Instruction::EvaluateExpression(id)]);
        let mut stepping = self.observed();
        while stepping.state.control.len() > depth && stepping.state.status == Status::Running {
            stepping.take_step();
        }
        if stepping.wants_pause() {
            self.pause();
        }
        if self.state.status == Status::Running { Ok(()) } else { Err(Halt) }
    }

    #[inline(always)]
    fn ordinary_value(&mut self, id: ExpressionId) -> Option<f64> {
        match self.text.expressions[id] {
            NumericExpression::Simple(simple) => self.ordinary_number(Location::Simple(simple)),
            NumericExpression::Constant(numeral) => self.definition.constants[numeral].ok(),
            NumericExpression::Element(element) => self.ordinary_element(element),
            ref compound => self.ordinary_compound(compound),
        }
    }

    #[inline(always)]
    fn ordinary_number(&self, location: Location) -> Option<f64> {
        self.state.storage.number(location).or_else(|| {
            std::hint::cold_path();
            self.starts_at_zero().then_some(0.0)
        })
    }

    fn ordinary_compound(&mut self, expression: &NumericExpression) -> Option<f64> {
        let NumericExpression::Infix(operator, left, right) = *expression else {
            return self.ordinary_other(expression);
        };
        let (a, b) = (self.ordinary_value(left)?, self.ordinary_value(right)?);
        self.definition.infix(operator, a, b).ok()
    }

    #[inline(never)]
    fn ordinary_other(&mut self, expression: &NumericExpression) -> Option<f64> {
        match *expression {
            NumericExpression::Prefix(sign, operand) => {
                Some(prefix(sign, self.ordinary_value(operand)?))
            }
            NumericExpression::Supplied(function, argument) => {
                let argument = self.ordinary_value(argument)?;
                self.definition.supplied(function, argument).ok()
            }
            // RND and the parameters of functions are what the order of evaluation can affect.
            NumericExpression::Random(_) if self.goes_right_to_left() => None,
            NumericExpression::Random(None) => Some(self.random(None)),
            NumericExpression::Random(Some(argument)) => {
                let argument = self.ordinary_value(argument)?;
                Some(self.random(Some(argument)))
            }
            NumericExpression::Defined(call) => self.ordinary_call(call),
            _ => None,
        }
    }

    #[inline(never)]
    fn ordinary_element(&mut self, id: ElementId) -> Option<f64> {
        let element = &self.text.elements[id];
        let first = self.ordinary_value(element.first)?;
        let second = element.second.map_or(Some(0.0), |second| self.ordinary_value(second))?;
        let place =
            self.definition.element(&self.text.arrays[element.array], first, second).ok()?;
        self.ordinary_number(Location::Element(place))
    }

    fn goes_right_to_left(&self) -> bool {
        self.definition.profile.evaluation_order == EvaluationOrder::RightToLeft
    }

    /// Sets the parameters, which a second attempt would set again before it used them.
    fn ordinary_call(&mut self, call: CallId) -> Option<f64> {
        let Call { function, ref arguments } = self.text.calls[call];
        let function = &self.text.functions[function];
        let Body::Expression(body) = function.body else { return None };
        let in_turn = self.definition.choices.binding == Binding::AfterEachArgument;
        if self.goes_right_to_left() || (arguments.len() > 1 && !in_turn) {
            return None;
        }
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            let value = self.ordinary_value(*argument)?;
            self.state.storage.set_number(Location::Simple(*parameter), value);
        }
        self.ordinary_value(body)
    }
}
