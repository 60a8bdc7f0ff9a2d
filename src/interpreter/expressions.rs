//! Numeric expressions (ECMA-55 6 and 8; Lee's rules 15 to 17).

use super::arithmetic::{Undefined, prefix};
use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{
    EvaluateExpression, Fetch, GetElementLocation, IntInfixExpression, IntLibraryFunction,
    IntPrefixExpression, NextRandom,
};
use crate::machine::Location;
use crate::number::{OutOfRange, Rounded, plain};
use crate::standard::{Code, EvaluationOrder, Requirement, ZeroPower};
use crate::syntax::{ExpressionId, NumericExpression, Operator, Sign};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    /// Returns the value of a constant or a simple variable. Anything else expands.
    #[inline(always)]
    pub(super) fn evaluate_expression(&mut self, id: ExpressionId) -> Flow {
        if !OBSERVED {
            return self.evaluate_on_the_spot(id);
        }
        match self.text.expressions[id] {
            NumericExpression::Constant(numeral) => {
                self.cite(Requirement::ConstantValue);
                let value =
                    self.in_range(self.definition.constants[numeral], Origin::Constant, Some(id));
                return self.pass(value);
            }
            NumericExpression::Simple(simple) => {
                let value = self.number_at(Location::Simple(simple), id)?;
                return self.pass(value);
            }
            NumericExpression::Element(element) => {
                self.cite(Requirement::VariableValue);
                self.schedule([GetElementLocation(element), Fetch(id)]);
            }
            NumericExpression::Prefix(sign, operand) => {
                self.cite(Requirement::Operands);
                self.schedule([EvaluateExpression(operand), IntPrefixExpression(sign)]);
            }
            NumericExpression::Infix(_, left, right) => {
                self.cite(Requirement::Operands);
                let (one, other) = self.in_order(left, right);
                let apply = IntInfixExpression(id);
                self.schedule([EvaluateExpression(one), EvaluateExpression(other), apply]);
            }
            NumericExpression::Supplied(_, argument) => {
                self.cite(Requirement::FunctionReference);
                self.schedule([EvaluateExpression(argument), IntLibraryFunction(id)]);
            }
            NumericExpression::Random(argument) => {
                self.cite(Requirement::FunctionReference);
                self.schedule([NextRandom]);
                if let Some(argument) = argument {
                    self.schedule([EvaluateExpression(argument)]);
                }
            }
            NumericExpression::Defined(call) => self.apart(|it| it.int_function_ref(call)),
        }
        Ok(())
    }

    /// Puts a left and a right thing in the profile's order of evaluation, or puts them back.
    #[inline(always)]
    pub(super) fn in_order<T>(&self, left: T, right: T) -> (T, T) {
        match self.definition.profile.evaluation_order {
            EvaluationOrder::LeftToRight => (left, right),
            EvaluationOrder::RightToLeft => (right, left),
        }
    }

    /// Takes the values of two operands, and gives the left one first.
    #[inline(always)]
    pub(super) fn take_pair(&mut self) -> Flow<(f64, f64)> {
        let (later, earlier) = (self.take_number()?, self.take_number()?);
        Ok(self.in_order(earlier, later))
    }

    #[inline(always)]
    pub(super) fn in_range(&mut self, value: Rounded, of: Origin, at: Option<ExpressionId>) -> f64 {
        match value {
            Ok(value) => value,
            Err(trouble) => self.apart(|it| it.recover(trouble, of, at)),
        }
    }

    #[inline(always)]
    pub(super) fn int_prefix_expression(&mut self, sign: Sign) -> Flow {
        self.cite(Requirement::Sign);
        let operand = self.take_number()?;
        self.pass(prefix(sign, operand))
    }

    #[inline(always)]
    pub(super) fn int_infix_expression(&mut self, at: ExpressionId) -> Flow {
        let NumericExpression::Infix(operator, ..) = self.text.expressions[at] else {
            return Err(self.stuck());
        };
        let (a, b) = self.take_pair()?;
        self.cite_operator(operator, a);
        let value = match self.definition.infix(operator, a, b) {
            Ok(value) => value,
            Err(Undefined::OutOfRange(trouble)) => {
                self.apart(|it| it.recover(trouble, Origin::Operation, Some(at)))
            }
            Err(Undefined::DivisionByZero) => self.apart(|it| it.divide_by_zero(a, at)),
            Err(Undefined::PowerOfZero) => self.apart(|it| it.power_of_zero(b, at))?,
            Err(Undefined::NegativeToFractional | Undefined::OutsideDomain) => {
                return Err(self.apart(|it| it.negative_to_fractional(a, b, at)));
            }
        };
        self.pass(value)
    }

    #[inline(always)]
    fn cite_operator(&mut self, operator: Operator, left: f64) {
        match operator {
            Operator::Add => self.cite(Requirement::Addition),
            Operator::Subtract => self.cite(Requirement::Subtraction),
            Operator::Multiply => self.cite(Requirement::Multiplication),
            Operator::Divide => self.cite(Requirement::Division),
            Operator::Raise => {
                self.cite(Requirement::Involution);
                self.cite_if(left < 0.0, Requirement::NegativeToInteger);
            }
        }
        self.cite(Requirement::Accuracy);
    }

    #[cold]
    fn divide_by_zero(&mut self, dividend: f64, at: ExpressionId) -> f64 {
        let infinity = self.definition.model.recovery(OutOfRange::PositiveOverflow);
        let value = if dividend < 0.0 { -infinity } else { infinity };
        let message = format!("{} is divided by zero; {} is used", plain(dividend), plain(value));
        self.nonfatal(
            Exception::new(Code::DivisionByZero, Requirement::DivisionByZero, message).at(at),
        );
        self.cite(Requirement::DivisionByZeroRecovery);
        self.cite(Requirement::MachineInfinity);
        value
    }

    #[cold]
    fn negative_to_fractional(&mut self, base: f64, exponent: f64, at: ExpressionId) -> Halt {
        let (base, exponent) = (plain(base), plain(exponent));
        let message = format!("{base} is negative, so it cannot be raised to the power {exponent}");
        let rule = Requirement::NegativeToFractional;
        self.fatal(Exception::new(Code::NegativeToFractionalPower, rule, message).at(at))
    }

    /// Zero to a power that is zero or negative.
    #[cold]
    fn power_of_zero(&mut self, exponent: f64, at: ExpressionId) -> Flow<f64> {
        let code = if exponent == 0.0 { Code::ZeroToZeroPower } else { Code::ZeroToNegativePower };
        let message = format!("zero is raised to the power {}", plain(exponent));
        match self.definition.choices.zero_power {
            ZeroPower::Fatal => {
                Err(self.fatal(Exception::new(code, Requirement::ZeroPowerFatal, message).at(at)))
            }
            ZeroPower::Defined if exponent == 0.0 => {
                self.cite_first(Requirement::ZeroToZero);
                Ok(1.0)
            }
            ZeroPower::Defined => {
                let infinity = self.definition.model.recovery(OutOfRange::PositiveOverflow);
                let message = format!("{message}; {} is used", plain(infinity));
                self.nonfatal(Exception::new(code, Requirement::ZeroToNegative, message).at(at));
                self.cite(Requirement::ZeroToNegativeRecovery);
                Ok(infinity)
            }
        }
    }
}
