//! What every conforming implementation must have where the definition has one number.

use std::num::NonZeroU64;

use super::bounds::{Bounds, Digits, EXACT_BELOW, exact_scale};
use crate::syntax::Operator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number {
    pub bounds: Bounds,
    /// Whether it is an integer, wherever in its bounds it lies.
    pub is_whole: bool,
    /// The bits of a constant that not every machine holds exactly, if it is known to be just what
    /// the machine makes of that constant.
    constant: Option<NonZeroU64>,
}

impl Number {
    pub fn new(bounds: Bounds) -> Self {
        Self { bounds, is_whole: bounds.is_integer(), constant: None }
    }

    /// The same, known to be a machine's value for this constant.
    pub fn of_constant(self, value: f64) -> Self {
        let is_inexact = self.bounds.exact().is_none();
        Self { constant: NonZeroU64::new(value.to_bits()).filter(|_| is_inexact), ..self }
    }

    /// Whether the two are equal on any one machine, although their bounds do not show it.
    pub fn is_same_constant(&self, other: &Self) -> bool {
        self.constant.is_some() && self.constant == other.constant
    }

    pub fn negated(self) -> Self {
        let negated = |bits: NonZeroU64| NonZeroU64::new((-f64::from_bits(bits.get())).to_bits());
        Self { bounds: self.bounds.map(|x| -x), constant: self.constant.and_then(negated), ..self }
    }

    /// The same, if it is known to be an integer and its bounds hold one.
    pub fn whole(&self) -> Option<Self> {
        Some(Self { bounds: self.bounds.integers()?, is_whole: true, ..*self })
    }

    /// The same, if it is known to lie within these bounds too and can do so.
    pub fn within(&self, bounds: Bounds) -> Option<Self> {
        let narrowed = Self { constant: self.constant, ..Self::new(self.bounds.within(bounds)?) };
        if self.is_whole { narrowed.whole() } else { Some(narrowed) }
    }

    /// Whether it can be everything that the other can.
    pub fn covers(&self, other: &Self) -> bool {
        self.bounds.covers(other.bounds)
            && (other.is_whole || !self.is_whole)
            && (self.constant.is_none() || self.constant == other.constant)
    }

    /// The narrowest number that covers both.
    pub fn hull(&self, other: &Self) -> Self {
        let bounds = self.bounds.including(other.bounds.low).including(other.bounds.high);
        let constant = self.constant.filter(|_| self.is_same_constant(other));
        Self { bounds, is_whole: self.is_whole && other.is_whole, constant }
    }

    /// Whether their hull can be nothing that neither of them can.
    pub fn adjoins(&self, other: &Self) -> bool {
        let after = |end: f64| if self.is_whole { end + 1.0 } else { end.next_up() };
        self.is_whole == other.is_whole
            && other.bounds.low <= after(self.bounds.high)
            && self.bounds.low <= after(other.bounds.high)
    }

    /// The value nearest to this one that it can have.
    pub fn nearest(&self, value: f64) -> f64 {
        let value = if self.is_whole { libm::round(value) } else { value };
        value.max(self.bounds.low).min(self.bounds.high).clamp(f64::MIN, f64::MAX)
    }
}

/// A run of like operations with no brackets, which an implementation may regroup (ECMA-55 8.4).
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Chain {
    pub is_sum: bool,
    pub operands: u32,
    /// The result, if no operation of the chain were rounded.
    ideal: Bounds,
    /// The greatest magnitude that a grouping could reach.
    greatest: f64,
    /// For a product, the least magnitude above zero that a grouping could reach.
    least: f64,
    /// For a sum, the power of ten that makes every term an integer. For a product, the greatest
    /// integer that any grouping's digits could form. Infinite if an operand is inexact.
    grain: f64,
}

impl Chain {
    /// The chain that a number starts, or else goes on with.
    pub fn of(number: &Number, so_far: Option<Self>, operator: Operator) -> Self {
        let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
        so_far.filter(|chain| chain.is_sum == is_sum).unwrap_or_else(|| {
            let (bounds, size) = (number.bounds, number.bounds.greatest());
            let scale = match bounds.exact() {
                Some(value) => exact_scale(value),
                None => number.is_whole.then_some(1.0),
            };
            let greatest = if is_sum { size } else { size.max(1.0) };
            let grain = scale.unwrap_or(f64::INFINITY) * if is_sum { 1.0 } else { greatest };
            let least = if size == 0.0 { 1.0 } else { size.min(1.0) };
            Self { is_sum, operands: 1, ideal: bounds, greatest, least, grain }
        })
    }

    pub fn negated(self) -> Self {
        Self { ideal: self.ideal.map(|value| -value), ..self }
    }

    /// With one more operand. A divisor cannot be zero.
    pub fn then(self, operator: Operator, right: &Number) -> Self {
        let next = Self::of(right, None, operator);
        let ideal = self.ideal.combine(right.bounds, |a, b| match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide | Operator::Raise => a / b,
        });
        let (greatest, least, grain) = match operator {
            _ if self.is_sum => (self.greatest + next.greatest, 1.0, self.grain.max(next.grain)),
            Operator::Multiply => {
                (self.greatest * next.greatest, self.least * next.least, self.grain * next.grain)
            }
            _ => {
                let inverse = right.bounds.exact().map(|value| Bounds::point(1.0 / value));
                let grain = inverse.map_or(f64::INFINITY, |inverse| {
                    Self::of(&Number::new(inverse), None, operator).grain
                });
                (self.greatest / next.least, self.least / next.greatest, self.grain * grain)
            }
        };
        Self { operands: self.operands + 1, ideal, greatest, least, grain, ..self }
    }

    /// The greatest magnitude, or its inverse, that a grouping could reach.
    pub fn reach(self) -> f64 {
        if self.is_sum { self.greatest } else { self.greatest.max(1.0 / self.least) }
    }

    /// Where the result lies, however the chain is grouped. `last` are the last two operands.
    pub fn bounds(self, last: [&Number; 2], digits: Digits) -> Bounds {
        let (ideal, roundings) = (self.ideal, f64::from(self.operands - 1));
        let is_pair = self.operands == 2;
        let has_zero = last.iter().any(|operand| operand.bounds.exact() == Some(0.0));
        let are_exact = last.iter().all(|operand| operand.bounds.exact().is_some());
        let is_held = are_exact && ideal.exact().and_then(exact_scale).is_some();
        match self.is_sum {
            _ if is_pair && has_zero => ideal,
            true if self.greatest * self.grain < EXACT_BELOW => ideal,
            true => {
                let six = Digits::default();
                let sum = ideal.widened(roundings * six.unit(self.greatest * (1.0 + six.worst())));
                if digits == six { sum } else { sum.rounded_anywhere(roundings, digits) }
            }
            false if self.grain < EXACT_BELOW || (is_pair && is_held) => ideal,
            false if is_pair => ideal.rounded(digits),
            false => ideal.rounded_anywhere(roundings, digits),
        }
    }
}
