//! Numeric expressions (ECMA-55 6 and 8; Lee's rules 15 to 17).

use super::arithmetic::{Undefined, prefix};
use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{EvaluateExpression, IntInfixExpression, IntPrefixExpression};
use crate::machine::Location;
use crate::number::{OutOfRange, Rounded, plain};
use crate::standard::{Code, Requirement, ZeroPower};
use crate::syntax::{ExpressionId, NumeralId, NumericExpression, Operator, Sign};

impl Transition<'_> {
    /// Returns the value of a constant or a simple variable. Anything else expands.
    pub(super) fn evaluate_expression(&mut self, id: ExpressionId) -> Flow {
        match self.text.expressions[id] {
            NumericExpression::Constant(numeral) => self.evaluate_constant(numeral, id),
            NumericExpression::Simple(simple) => self.pass_value_at(Location::Simple(simple), id),
            NumericExpression::Element(element) => self.evaluate_element(element, id),
            NumericExpression::Prefix(sign, operand) => self.evaluate_prefix(sign, operand),
            NumericExpression::Infix(_, left, right) => self.evaluate_infix(left, right, id),
            NumericExpression::Supplied(_, argument) => self.evaluate_supplied(argument, id),
            NumericExpression::Random(argument) => self.evaluate_random(argument, id),
            NumericExpression::Defined(call) => self.evaluate_call(call),
        }
    }

    /// A constant has the value of its numeral, rounded to the number model.
    fn evaluate_constant(&mut self, numeral: NumeralId, at: ExpressionId) -> Flow {
        self.cite(Requirement::ConstantValue);
        let value = self.in_range(self.definition.constants[numeral], Origin::Constant, Some(at));
        self.pass(value)
    }

    /// The operand is evaluated before the sign is applied.
    fn evaluate_prefix(&mut self, sign: Sign, operand: ExpressionId) -> Flow {
        self.cite(Requirement::Operands);
        self.replace([EvaluateExpression(operand), IntPrefixExpression(sign)])
    }

    /// Both operands are evaluated, in the profile's order, before the operator is applied.
    fn evaluate_infix(
        &mut self,
        left: ExpressionId,
        right: ExpressionId,
        at: ExpressionId,
    ) -> Flow {
        self.cite(Requirement::Operands);
        let (one, other) = self.definition.in_order(left, right);
        self.replace([EvaluateExpression(one), EvaluateExpression(other), IntInfixExpression(at)])
    }

    /// Takes the values of two operands, and gives the left one first.
    pub(super) fn take_pair(&mut self) -> Flow<(f64, f64)> {
        let (later, earlier) = (self.take_number()?, self.take_number()?);
        Ok(self.definition.in_order(earlier, later))
    }

    /// The number itself, or what the recovery supplies for one that is out of range.
    pub(super) fn in_range(&mut self, value: Rounded, of: Origin, at: Option<ExpressionId>) -> f64 {
        value.unwrap_or_else(|trouble| self.recover(trouble, of, at))
    }

    /// Returns the operand with the sign applied.
    pub(super) fn int_prefix_expression(&mut self, sign: Sign) -> Flow {
        self.cite(Requirement::Sign);
        let operand = self.take_number()?;
        self.pass(prefix(sign, operand))
    }

    /// Returns the result of the operator on its two operands, or raises its exception.
    pub(super) fn int_infix_expression(&mut self, at: ExpressionId) -> Flow {
        let NumericExpression::Infix(operator, ..) = self.text.expressions[at] else {
            return Err(self.stuck());
        };
        let (a, b) = self.take_pair()?;
        self.cite_operator(operator, a);
        let value = match self.definition.infix(operator, a, b) {
            Ok(value) => value,
            Err(Undefined::OutOfRange(trouble)) => {
                self.recover(trouble, Origin::Operation, Some(at))
            }
            Err(Undefined::DivisionByZero) => self.divide_by_zero(a, at),
            Err(Undefined::PowerOfZero) => self.power_of_zero(b, at)?,
            Err(Undefined::NegativeToFractional | Undefined::OutsideDomain) => {
                return Err(self.negative_to_fractional(a, b, at));
            }
        };
        self.pass(value)
    }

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

    /// Division by zero is reported, and gives machine infinity with the sign of the dividend.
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

    fn negative_to_fractional(&mut self, base: f64, exponent: f64, at: ExpressionId) -> Halt {
        let (base, exponent) = (plain(base), plain(exponent));
        let message = format!("{base} is negative, so it cannot be raised to the power {exponent}");
        let rule = Requirement::NegativeToFractional;
        self.fatal(Exception::new(Code::NegativeToFractionalPower, rule, message).at(at))
    }

    /// Zero to a power that is zero or negative.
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
