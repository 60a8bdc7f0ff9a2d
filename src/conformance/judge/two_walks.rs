//! The search for whether all the allowed runs agree.
//!
//! This is the judge's search with no observation. A first walk follows the definition's own run,
//! and writes down what it shows. A second takes every free alternative, and holds each branch
//! against that record. A choice after which some branch shows something else is *in doubt*.

use super::agreement::{Agreed, Agreement, Concern, Cut};
use super::output::{Matcher, Page, Strictness};
use super::search::{Round, Search};
use super::{Latitude, Limits, Observation, Outline, walk};
use crate::machine::State;
use crate::syntax::Program;
use crate::trace::orders::Orders;

/// What the second walk may spend, in steps, beyond twice those of the first.
const SPARE_STEPS: u64 = 1_000_000;
/// When it has spent that, it starts again without the choice that has forked most, so often.
const MOST_STARTS: usize = 3;

/// Searches the allowed runs of a program on these replies, each for at most `limits.most_steps`.
pub(crate) fn agreement(
    program: &Program,
    replies: &[String],
    seed: u64,
    limits: Limits<'_>,
    concern: Concern,
) -> Agreed {
    let latitude = Latitude::any(program.dialect());
    let start = State::with_profile(program, &latitude.reference_profile())
        .unwrap_or_else(|_| State::new(program))
        .with_max_steps(limits.most_steps);
    let (page, unseen, outline) = (Page::exact(""), Observation::default(), Outline::default());
    let matcher = Matcher { page: &page, latitude: &latitude, strictness: Strictness::Nothing };
    // Gives the line at which the walk gave up, if it did.
    let walk = |agreement: &mut Agreement, round: Round, budget: u64| {
        let search = Search::new(matcher, replies, &unseen, &outline, limits);
        walk::walk(search.for_agreement(agreement, round, budget), &start).best.map(|it| it.line)
    };
    let mut agreement = Agreement {
        found: Agreed::default(),
        concern,
        events: Vec::new(),
        is_recording: true,
        open_lines: Orders::of(start.text()).open_lines(start.text()).into_iter().collect(),
        seed,
        steps: 0,
    };
    let mut gave_up_at = walk(&mut agreement, Round::Own, u64::MAX);
    agreement.is_recording = false;
    let has_choice = !agreement.found.met.is_empty() || !agreement.open_lines.is_empty();
    let budget = 2 * agreement.steps + SPARE_STEPS;
    for _ in (0..MOST_STARTS).take_while(|_| has_choice && !limits.is_interrupted()) {
        gave_up_at = walk(&mut agreement, Round::Free, budget);
        if gave_up_at.is_none() {
            break;
        }
        let Agreed { doubts, met, .. } = &mut agreement.found;
        let open = met.iter().filter(|(site, _)| !doubts.contains(site));
        doubts.extend(open.max_by_key(|(_, count)| **count).map(|(site, _)| *site));
    }
    let mut found = agreement.found;
    if limits.is_interrupted() {
        found.cut = Some((Cut::Interrupted, gave_up_at.unwrap_or(start.line())));
    } else if let Some(line) = gave_up_at {
        found.doubts.extend(found.met.keys());
        found.cut = found.cut.or(found.doubts.is_empty().then_some((Cut::TooLong, line)));
    }
    found
}
