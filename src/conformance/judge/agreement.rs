//! Do all the allowed runs of a program agree?
//!
//! This is the record of the definition's own run, and what has been held against it. `two_walks.rs` runs the search.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::bounds::{Bounds, EXACT_BELOW};
use super::branch::Branch;
use super::choices::{Choice, Cost};
use super::found::Doubt;
use crate::standard::{Dialect, Requirement};
use crate::syntax::LineId;

/// A number that is wrong by more than this share has lost most of its six digits.
pub(crate) const LOST: f64 = 1e-3;
/// Numbers that differ by no more than this share differ only in their sixth digit.
const LAST_DIGIT: f64 = 3e-5;

/// A choice in one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site {
    /// There is none for what a translator may do before the run.
    pub line: Option<u32>,
    pub choice: Choice,
}

/// Why the definition's own run was not followed to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cut {
    TooLong,
    RepliesRunOut,
    Interrupted,
}

/// Something in the definition's own run that the runs need not agree on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Leeway {
    Zones,
    DigitsShown,
    TabColumn,
    Random,
    Recovery,
}

/// What the runs have to agree on, beside coming to an end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Concern {
    /// All that they print, or else only the strings that begin with this mark.
    pub items: bool,
    pub mark: Option<&'static str>,
    pub exceptions: bool,
    /// Whether they are given the same values of RND. If not, each may get any.
    pub same_draws: bool,
}

impl Concern {
    pub const ALL: Self = Self { items: true, mark: None, exceptions: true, same_draws: true };

    fn has(self, event: &Event) -> bool {
        match event {
            Event::End => true,
            Event::Exception(_) => self.exceptions,
            Event::Text(text) if self.mark.is_some_and(|mark| text.starts_with(mark)) => true,
            _ => self.items,
        }
    }
}

/// What the search has found.
#[derive(Debug, Default)]
pub(crate) struct Agreed {
    /// If there are none, and the run was not cut, all the allowed runs agree.
    pub doubts: BTreeSet<Site>,
    /// Each choice that a branch has come to, and how often.
    pub met: BTreeMap<Site, u64>,
    /// With the line that it had got to.
    pub cut: Option<(Cut, u32)>,
    /// The first line of each.
    pub leeway: BTreeMap<Leeway, u32>,
}

/// One thing that a run shows.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Event {
    Text(Arc<str>),
    AnyText,
    Number(Bounds),
    EndOfLine,
    Prompt,
    Exception(Requirement),
    End,
}

#[derive(Debug)]
pub(super) struct Agreement {
    pub found: Agreed,
    pub concern: Concern,
    /// Those of the definition's own run.
    pub events: Vec<Event>,
    pub is_recording: bool,
    /// The lines in which the order of operands can show: they draw twice, or raise an exception.
    pub open_lines: BTreeSet<LineId>,
    /// What the first RANDOMIZE gets.
    pub seed: u64,
    pub steps: u64,
}

/// Where a number may lie, and still agree with one that has these bounds: it keeps three digits,
/// and is no further off than rounding could take it.
fn window(own: Bounds) -> Bounds {
    let middle = own.low.midpoint(own.high);
    let size = middle.abs();
    let is_count = own.is_integer() && size < EXACT_BELOW;
    let least = (size * LAST_DIGIT).min(if is_count { 0.4 } else { f64::MAX });
    Bounds::point(middle).widened((2.0 * own.width()).max(least).min(size * LOST))
}

fn keeps_its_digits(own: Bounds) -> bool {
    own.width().is_finite() && window(own).covers(own)
}

impl Agreement {
    /// Whether an implementation may take this choice. What a document recommends is taken for
    /// granted, and so are six digits and the usual range where it is silent.
    pub fn allows(choice: Choice, dialect: Dialect) -> bool {
        choice.cost(dialect).is_some_and(|cost| cost <= Cost::Unspecified)
            && !matches!(choice, Choice::FewDigits | Choice::ShortRange)
    }

    /// A choice that is not followed, and so is in doubt. If only a branch that has strayed comes to
    /// it, the fault is with the choice by which that strayed.
    pub fn doubt(&mut self, site: Site, branch: &Branch) {
        match self.is_recording || self.found.doubts.contains(&site) {
            true => drop(self.found.doubts.insert(site)),
            false => self.blame(branch),
        }
    }

    /// Puts in doubt the choice by which a branch has come to differ.
    pub fn blame(&mut self, branch: &Branch) {
        let (choice, line) = (branch.strayed_at.or(branch.last_choice))
            .unwrap_or((Choice::PrintedDigits, branch.state.line()));
        self.found.doubts.insert(Site { line: Some(line), choice });
    }

    /// Whether a branch is to be started for an alternative here.
    pub fn follows(&mut self, site: Site) -> bool {
        *self.found.met.entry(site).or_default() += 1;
        !self.is_recording && !self.found.doubts.contains(&site)
    }

    /// Whether a branch has strayed by a choice that is already in doubt, and so can show no more.
    pub fn is_done_with(&self, branch: &Branch) -> bool {
        (branch.strayed_at).is_some_and(|(choice, line)| {
            self.found.doubts.contains(&Site { line: Some(line), choice })
        })
    }

    /// Takes the next thing that a branch shows.
    pub fn see(&mut self, event: Event, branch: &mut Branch) {
        if !self.concern.has(&event) {
            return;
        }
        let place = branch.course.events;
        branch.course.events += 1;
        if self.is_recording {
            if let Event::Number(own) = event
                && !keeps_its_digits(own)
            {
                let is_infinite = own.least() >= 1e37;
                let choice = if is_infinite { Choice::Range } else { Choice::PrintedDigits };
                self.doubt(Site { line: Some(branch.state.line()), choice }, branch);
            }
            self.steps = branch.state.components.steps;
            return self.events.push(event);
        }
        let agrees = match (self.events.get(place), &event) {
            (Some(Event::Number(own)), Event::Number(seen)) => match keeps_its_digits(*own) {
                true => window(*own).covers(*seen),
                false => own.covers(*seen) || branch.strayed_at.is_none(),
            },
            (Some(own), seen) => own == seen && *seen != Event::AnyText,
            (None, _) => self.found.cut.is_some(),
        };
        if !agrees {
            self.blame(branch);
        }
    }

    /// Takes a branch that cannot be followed further.
    pub fn lose(&mut self, why: Doubt, branch: &Branch) {
        let cut = match why {
            Doubt::Open(choice) => {
                return self.doubt(Site { line: Some(branch.state.line()), choice }, branch);
            }
            Doubt::RepliesRunOut => Cut::RepliesRunOut,
            _ => Cut::TooLong,
        };
        if self.is_recording {
            self.steps = branch.state.components.steps;
            self.found.cut = Some((cut, branch.state.line()));
        } else if self.found.cut.is_none_or(|(own, _)| own != cut) {
            self.blame(branch);
        }
    }
}
