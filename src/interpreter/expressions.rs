//! Numeric expressions (ECMA-55 6 and 8; Lee's rules 15 to 17).

use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Transition};
use crate::machine::Instruction::{
    EvaluateExpression, Fetch, GetLocation, IntInfixExpression, IntLibraryFunction,
    IntPrefixExpression, NextRandom,
};
use crate::machine::Location;
use crate::number::{OutOfRange, Rounded, plain};
use crate::standard::{Code, EvaluationOrder, Requirement, ZeroPower};
use crate::syntax::{
    ElementId, ExpressionId, NumeralId, NumericExpression, NumericVariable, Operator, Sign,
};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    /// Returns the value of a constant or a simple variable. Anything else expands.
    #[inline(always)]
    pub(super) fn evaluate_expression(&mut self, id: ExpressionId) -> Flow {
        let expression = self.text.expressions[id];
        if !OBSERVED
            || matches!(expression, NumericExpression::Constant(_) | NumericExpression::Simple(_))
        {
            let value = self.value_of(id)?;
            return self.pass(value);
        }
        match expression {
            NumericExpression::Constant(_) | NumericExpression::Simple(_) => {}
            NumericExpression::Element(element) => {
                self.cite(Requirement::VariableValue);
                self.schedule([GetLocation(NumericVariable::Element(element)), Fetch(id)]);
            }
            NumericExpression::Prefix(sign, operand) => {
                self.cite(Requirement::Operands);
                self.schedule([EvaluateExpression(operand), IntPrefixExpression(sign)]);
            }
            NumericExpression::Infix(operator, left, right) => {
                self.cite(Requirement::Operands);
                let (one, other) = self.in_order(left, right);
                let apply = IntInfixExpression(operator, id);
                self.schedule([EvaluateExpression(one), EvaluateExpression(other), apply]);
            }
            NumericExpression::Supplied(function, argument) => {
                self.cite(Requirement::FunctionReference);
                self.schedule([EvaluateExpression(argument), IntLibraryFunction(function, id)]);
            }
            NumericExpression::Random(argument) => {
                self.cite(Requirement::FunctionReference);
                self.schedule([NextRandom]);
                argument
                    .into_iter()
                    .for_each(|argument| self.schedule([EvaluateExpression(argument)]));
            }
            NumericExpression::Defined(call) => self.int_function_ref(call),
        }
        Ok(())
    }

    /// The value of an expression, all at once. An unobserved run takes this short cut for any
    /// expression; it applies the same rules, in the same order, as the expansion above.
    #[inline(always)]
    pub(super) fn value_of(&mut self, id: ExpressionId) -> Flow<f64> {
        match self.text.expressions[id] {
            NumericExpression::Constant(numeral) => Ok(self.constant(numeral, id)),
            NumericExpression::Simple(simple) => self.number_at(Location::Simple(simple), id),
            _ => self.value_of_compound(id),
        }
    }

    fn value_of_compound(&mut self, id: ExpressionId) -> Flow<f64> {
        match self.text.expressions[id] {
            NumericExpression::Infix(operator, left, right) => {
                let (left, right) = self.values_of(left, right)?;
                self.infix(operator, left, right, id)
            }
            NumericExpression::Element(element) => self.value_of_element(element, id),
            NumericExpression::Prefix(sign, operand) => {
                self.value_of(operand).map(|operand| self.prefix(sign, operand))
            }
            NumericExpression::Supplied(function, argument) => {
                self.value_of(argument).and_then(|argument| self.supplied(function, argument, id))
            }
            NumericExpression::Random(None) => Ok(self.random(None)),
            NumericExpression::Random(Some(argument)) => {
                self.value_of(argument).map(|argument| self.random(Some(argument)))
            }
            NumericExpression::Defined(call) => self.value_of_call(call),
            NumericExpression::Constant(_) | NumericExpression::Simple(_) => self.value_of(id),
        }
    }

    #[inline(never)]
    fn value_of_element(&mut self, element: ElementId, at: ExpressionId) -> Flow<f64> {
        let element = self.text.elements[element];
        let (first, second) = match element.second {
            None => (self.value_of(element.first)?, None),
            Some(second) => self.values_of(element.first, second).map(|(a, b)| (a, Some(b)))?,
        };
        let location = self.locate(element, first, second)?;
        self.number_at(location, at)
    }

    #[inline(always)]
    fn values_of(&mut self, left: ExpressionId, right: ExpressionId) -> Flow<(f64, f64)> {
        let (one, other) = self.in_order(left, right);
        let (one, other) = (self.value_of(one)?, self.value_of(other)?);
        Ok(self.in_order(one, other))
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
    fn constant(&mut self, numeral: NumeralId, at: ExpressionId) -> f64 {
        self.cite(Requirement::ConstantValue);
        self.in_range(self.definition.constants[numeral], Origin::Constant, Some(at))
    }

    #[inline(always)]
    pub(super) fn in_range(&mut self, value: Rounded, of: Origin, at: Option<ExpressionId>) -> f64 {
        match value {
            Ok(value) => value,
            Err(trouble) => self.recover(trouble, of, at),
        }
    }

    pub(super) fn int_prefix_expression(&mut self, sign: Sign) -> Flow {
        let operand = self.take_number()?;
        let value = self.prefix(sign, operand);
        self.pass(value)
    }

    #[inline(always)]
    fn prefix(&mut self, sign: Sign, operand: f64) -> f64 {
        self.cite(Requirement::Sign);
        match sign {
            Sign::Plus => operand,
            // Unlike negation, subtraction does not make a negative zero.
            Sign::Minus => 0.0 - operand,
        }
    }

    #[inline(always)]
    pub(super) fn int_infix_expression(&mut self, operator: Operator, at: ExpressionId) -> Flow {
        let (left, right) = self.take_pair()?;
        let value = self.infix(operator, left, right, at)?;
        self.pass(value)
    }

    #[inline(always)]
    fn infix(&mut self, operator: Operator, a: f64, b: f64, at: ExpressionId) -> Flow<f64> {
        let model = &self.definition.model;
        let (rule, result) = match operator {
            Operator::Add => (Requirement::Addition, model.add(a, b)),
            Operator::Subtract => (Requirement::Subtraction, model.add(a, -b)),
            Operator::Multiply => (Requirement::Multiplication, model.multiply(a, b)),
            Operator::Divide if b == 0.0 => return Ok(self.divide_by_zero(a, at)),
            Operator::Divide => (Requirement::Division, model.divide(a, b)),
            Operator::Raise => return self.involution(a, b, at),
        };
        self.cite(rule);
        self.cite(Requirement::Accuracy);
        Ok(self.in_range(result, Origin::Operation, Some(at)))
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

    #[inline(never)]
    fn involution(&mut self, base: f64, exponent: f64, at: ExpressionId) -> Flow<f64> {
        if base == 0.0 && exponent <= 0.0 {
            return self.power_of_zero(exponent, at);
        }
        if base < 0.0 && exponent != libm::trunc(exponent) {
            let (base, exponent) = (plain(base), plain(exponent));
            let message =
                format!("{base} is negative, so it cannot be raised to the power {exponent}");
            let rule = Requirement::NegativeToFractional;
            return Err(
                self.fatal(Exception::new(Code::NegativeToFractionalPower, rule, message).at(at))
            );
        }
        self.cite(Requirement::Involution);
        self.cite_if(base < 0.0, Requirement::NegativeToInteger);
        let power = if base == 0.0 {
            Ok(0.0)
        } else {
            self.definition.model.fit_nonzero(libm::pow(base, exponent))
        };
        Ok(self.in_range(power, Origin::Operation, Some(at)))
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
                self.cite(Requirement::ZeroToZero);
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
