//! The order in which to run cases when there may not be time for them all.

use std::collections::HashMap;

use super::suite::{Case, Outcome};

/// The places of these cases, in the order of running.
///
/// The written cases are first, with one for each rule before a second for any. The derived cases
/// follow, then the tests of endurance from the shortest on, and last the faulty programs, which an implementation is
/// free to accept.
pub(crate) fn in_order_of_running(cases: &[&Case]) -> Vec<usize> {
    let (mut places, mut earlier) = (Vec::from_iter(0..cases.len()), HashMap::new());
    places.sort_by_cached_key(|n| match cases[*n] {
        Case { outcome: Outcome::Rejected, .. } => (3, 0),
        Case { passes: Some(_), program, .. } => (2, program.len()),
        Case { piece: Some(_), .. } => (1, 0),
        case => (0, *earlier.entry(case.tests.first()).and_modify(|it| *it += 1).or_insert(0)),
    });
    places
}
