//! The order in which to run cases when there may not be time for them all.

use std::collections::HashMap;

use super::suite::{Case, Outcome};
use crate::standard::Requirement as R;

/// The rules on which two or more of the implementations in `adapters/` have a finding,
/// the commonest first.
#[rustfmt::skip]
const OFTEN_BROKEN: &[R] = &[
    R::OnRounded, R::OnRange, R::DivisionByZeroRecovery, R::DimBounds, R::SubscriptRange, R::ReadType,
    R::TabRange, R::TabReduced, R::PrintScaled, R::PrintComma, R::OptionBase, R::InputUnquoted,
    R::InputQuoted, R::InputAskAgain, R::GoSpaces, R::ForNoPasses, R::ZeroToNegative, R::DefNoParameter,
    R::SubscriptRounded, R::ReadExhausted, R::TabRounded, R::Tab, R::PrintNumberForm, R::PrintNullItems,
    R::InputNumber, R::SqrDomain, R::Rnd, R::FunctionOverflowRecovery, R::LogDomain, R::ForZeroStep,
    R::SignAfterInvolution, R::Sign, R::OverflowRecovery, R::NegativeToFractional, R::DimPassedOver,
    R::DimImplicit, R::DefPassedOver, R::DefOtherVariables, R::DefArgument, R::ConstantOverflow,
];

/// The places of these cases, in two lists that are each in the order of running.
///
/// The first has the written cases that conform: one for each rule before a second for any, and
/// the rules that are often broken first. The second has the derived cases, and last the faulty
/// programs, which an implementation is free to accept.
pub(crate) fn likeliest_first(cases: &[&Case]) -> [Vec<usize>; 2] {
    let is_first = |n: &usize| cases[*n].piece.is_none() && cases[*n].outcome != Outcome::Rejected;
    let (mut first, mut second): (Vec<usize>, Vec<usize>) = (0..cases.len()).partition(is_first);
    let mut earlier = HashMap::new();
    first.sort_by_cached_key(|n| {
        let subject = cases[*n].tests.first();
        let round = *earlier.entry(subject).and_modify(|count| *count += 1).or_insert(0);
        let rank = OFTEN_BROKEN.iter().position(|rule| Some(rule) == subject);
        (round, rank.unwrap_or(OFTEN_BROKEN.len()))
    });
    second.sort_by_key(|n| cases[*n].piece.is_none());
    [first, second]
}
