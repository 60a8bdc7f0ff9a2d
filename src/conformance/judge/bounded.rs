//! What every conforming implementation must have where our own run has one number.

use super::bounds::{Bounds, EXACT_BELOW, exact_scale, unit};
use crate::standard::{Requirement, Requirements};
use crate::syntax::Operator;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Bounded {
    pub bounds: Bounds,
    /// The greatest magnitude that arithmetic on the way here has handled; 0 if there was none.
    pub gross: f64,
    /// Whether it depends on RND.
    pub random: bool,
    /// The recommended recovery that it depends on, if any.
    pub leans_on: Option<Requirement>,
    /// The rules that went into it.
    pub from: Requirements,
    pub chain: Option<Chain>,
}

/// A run of like operations, which an implementation may regroup (ECMA-55 8.4). The abstract
/// syntax keeps no parentheses, so they are taken not to be there, which only widens the bounds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Chain {
    is_sum: bool,
    /// The greatest magnitude that any grouping could reach.
    pub reach: f64,
    /// For a sum, the power of ten that makes every term an integer. For a product, the greatest
    /// integer that any grouping's digits could form. Infinite if an operand is inexact.
    grain: f64,
    pub operands: u32,
}

impl Bounded {
    pub fn new(bounds: Bounds) -> Self {
        Self {
            bounds,
            gross: 0.0,
            random: false,
            leans_on: None,
            from: Requirements::default(),
            chain: None,
        }
    }

    /// A value worked out from this one.
    pub fn derived(&self, bounds: Bounds) -> Self {
        Self { bounds, random: self.random && bounds.exact().is_none(), chain: None, ..*self }
    }

    /// A value worked out from this one and another.
    pub fn joined(&self, other: &Self, bounds: Bounds) -> Self {
        let mut from = self.from;
        from |= other.from;
        let gross = [self.gross, other.gross, self.bounds.greatest(), other.bounds.greatest()]
            .into_iter()
            .fold(0.0, f64::max);
        let (random, leans_on) = (self.random || other.random, self.leans_on.or(other.leans_on));
        Self { bounds, gross, random, leans_on, from, chain: None }.derived(bounds)
    }

    /// A sum, a difference, a product, or a quotient whose divisor cannot be zero.
    pub fn operate(&self, operator: Operator, right: &Self) -> Self {
        let is_sum = matches!(operator, Operator::Add | Operator::Subtract);
        let (a, b) =
            (self.as_chain(is_sum, false), right.as_chain(is_sum, operator == Operator::Divide));
        let operands = a.operands + b.operands;
        let ideal = self.bounds.combine(right.bounds, |a, b| match operator {
            Operator::Add => a + b,
            Operator::Subtract => a - b,
            Operator::Multiply => a * b,
            Operator::Divide | Operator::Raise => a / b,
        });
        let chain = match is_sum {
            true => {
                Chain { is_sum, reach: a.reach + b.reach, grain: a.grain.max(b.grain), operands }
            }
            false => Chain { is_sum, reach: a.reach * b.reach, grain: a.grain * b.grain, operands },
        };
        let is_held = ideal.exact().and_then(exact_scale).is_some()
            && self.bounds.exact().and(right.bounds.exact()).is_some();
        let bounds = match (is_sum, operands) {
            (true, _) if chain.reach * chain.grain < EXACT_BELOW => ideal,
            (true, 2) if a.reach == 0.0 || b.reach == 0.0 => ideal,
            (true, _) => ideal.widened(unit(chain.reach, 6)),
            (false, _) if is_held && (operands == 2 || chain.grain < EXACT_BELOW) => ideal,
            (false, 2) => ideal.rounded(),
            (false, _) => ideal.rounded_anywhere(2.0),
        };
        let joined = self.joined(right, bounds);
        // The size of a product's error goes with the product, not with its factors.
        let gross = if is_sum { joined.gross } else { bounds.greatest() };
        Self { chain: Some(chain), gross, ..joined }
    }

    fn as_chain(&self, is_sum: bool, inverted: bool) -> Chain {
        if let Some(chain) = self.chain.filter(|chain| chain.is_sum == is_sum) {
            return Chain { grain: if inverted { f64::INFINITY } else { chain.grain }, ..chain };
        }
        let size = self.bounds.greatest();
        let exact = self.bounds.exact().map(|value| if inverted { 1.0 / value } else { value });
        let grain = exact.and_then(|value| {
            Some(exact_scale(value)? * if is_sum { 1.0 } else { value.abs().max(1.0) })
        });
        let reach = if is_sum || size == 0.0 { size } else { size.max(1.0 / size) };
        Chain { is_sum, reach, grain: grain.unwrap_or(f64::INFINITY), operands: 1 }
    }
}
