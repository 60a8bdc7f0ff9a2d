//! The values of the operators and the supplied functions (ECMA-55 8.4 and 9.4).
//!
//! These are functions of numbers alone. What to do about an exception is the instruction's job.

use std::f64::consts::FRAC_PI_2;

use crate::machine::Definition;
use crate::number::{OutOfRange, Seed};
use crate::standard::{EvaluationOrder, IntFunction, RndArgument, Ties, ToInteger};
use crate::syntax::{Array, Operator, Sign, Supplied};

/// Why an operation has no ordinary value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Undefined {
    OutOfRange(OutOfRange),
    DivisionByZero,
    /// Zero to a power that is zero or negative.
    PowerOfZero,
    NegativeToFractional,
    OutsideDomain,
}

impl From<OutOfRange> for Undefined {
    fn from(trouble: OutOfRange) -> Self {
        Self::OutOfRange(trouble)
    }
}

/// Which subscript is out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subscript {
    First,
    Second,
}

pub(crate) fn prefix(sign: Sign, operand: f64) -> f64 {
    match sign {
        Sign::Plus => operand,
        // Unlike negation, subtraction does not make a negative zero.
        Sign::Minus => 0.0 - operand,
    }
}

pub(super) fn is_fractional(value: f64) -> bool {
    value != libm::trunc(value)
}

impl Definition {
    /// Puts a left and a right thing in the profile's order of evaluation, or puts them back.
    pub(crate) fn in_order<T>(&self, left: T, right: T) -> (T, T) {
        match self.profile.evaluation_order {
            EvaluationOrder::LeftToRight => (left, right),
            EvaluationOrder::RightToLeft => (right, left),
        }
    }

    /// The result of an operator, rounded to the number model.
    pub(crate) fn infix(&self, operator: Operator, a: f64, b: f64) -> Result<f64, Undefined> {
        Ok(match operator {
            Operator::Add => self.model.add(a, b)?,
            Operator::Subtract => self.model.add(a, -b)?,
            Operator::Multiply => self.model.multiply(a, b)?,
            Operator::Divide if b == 0.0 => return Err(Undefined::DivisionByZero),
            Operator::Divide => self.model.divide(a, b)?,
            Operator::Raise => self.involution(a, b)?,
        })
    }

    fn involution(&self, base: f64, exponent: f64) -> Result<f64, Undefined> {
        if base == 0.0 {
            return if exponent > 0.0 { Ok(0.0) } else { Err(Undefined::PowerOfZero) };
        }
        if base.is_sign_negative() && is_fractional(exponent) {
            return Err(Undefined::NegativeToFractional);
        }
        let power = libm::pow(base, exponent);
        let power = if exponent == 0.0 { power } else { self.model.as_computed(power, f64::MAX) };
        Ok(self.model.fit_nonzero(power)?)
    }

    /// The value of a supplied function, rounded to the number model.
    pub(crate) fn supplied(&self, function: Supplied, x: f64) -> Result<f64, Undefined> {
        let within = |most: f64, value: f64| self.model.as_computed(value, most);
        let value = match function {
            Supplied::Log if x <= 0.0 => return Err(Undefined::OutsideDomain),
            Supplied::Sqr if x < 0.0 => return Err(Undefined::OutsideDomain),
            Supplied::Abs => x.abs(),
            Supplied::Atn => within(FRAC_PI_2, libm::atan(x)),
            Supplied::Cos => within(1.0, libm::cos(x)),
            Supplied::Exp => return Ok(self.model.fit_nonzero(within(f64::MAX, libm::exp(x)))?),
            Supplied::Int => match self.choices.int {
                IntFunction::Floor => libm::floor(x),
                IntFunction::TowardZero => libm::trunc(x),
            },
            Supplied::Log => within(f64::MAX, libm::log(x)),
            Supplied::Sgn if x == 0.0 => 0.0,
            Supplied::Sgn => x.signum(),
            Supplied::Sin => within(1.0, libm::sin(x)),
            Supplied::Sqr => within(f64::MAX, libm::sqrt(x)),
            Supplied::Tan => within(f64::MAX, libm::tan(x)),
        };
        Ok(self.model.fit(value)?)
    }

    /// The next value of RND, which moves the seed on.
    pub(crate) fn random(&self, seed: &mut Seed, argument: Option<f64>) -> f64 {
        let seeds = self.choices.rnd == RndArgument::Seeds;
        if let Some(start) = argument.filter(|argument| seeds && *argument != 0.0) {
            *seed = Seed(start.to_bits());
        }
        loop {
            let value = self.model.fraction(seed.next_bits());
            if value > 0.0 || !seeds {
                return value;
            }
        }
    }

    /// The place, among all elements, that these subscripts select: Lee's map-1 and map-2.
    pub(crate) fn element(&self, array: &Array, first: f64, second: f64) -> Result<u32, Subscript> {
        let base = self.text.base;
        let mut offset =
            self.integer(first, base, array.first_bound).ok_or(Subscript::First)? - base;
        if let Some(bound) = array.second_bound {
            let column = self.integer(second, base, bound).ok_or(Subscript::Second)? - base;
            offset = offset * (bound + 1 - base) + column;
        }
        Ok(array.origin + offset)
    }

    /// The integer that the dialect makes of a value, if it lies within these bounds.
    pub(crate) fn integer(&self, value: f64, least: u32, most: u32) -> Option<u32> {
        let shifted = match self.choices.to_integer {
            ToInteger::Nearest if self.profile.ties == Ties::Up => value + 0.5,
            ToInteger::Nearest => self.profile.ties.nearest(value),
            ToInteger::Floor => value,
        };
        let integer = shifted as u32;
        (shifted >= 0.0 && integer >= least && integer <= most).then_some(integer)
    }
}
