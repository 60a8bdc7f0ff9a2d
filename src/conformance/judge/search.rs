//! The search over the allowed runs.
//!
//! It goes in rounds, each of which admits more alternatives than the last and is made only if
//! that could give a cheaper explanation. So a run like the definition's own costs one walk.
//! Within a round the branch that is furthest behind goes next, so that branches meet and merge.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::rc::Rc;

use super::agreement::Agreement;
use super::branch::{Branch, Laps, Paid};
use super::choices::Cost;
use super::found::{Doubt, Explanation, Found};
use super::memory::Overlap;
use super::outline::Outline;
use super::output::Matcher;
use super::{Limits, Observation};
use crate::syntax::LineId;

/// The work that a round may do: this many steps, and this many more for each step of the
/// definition's own run.
const BUDGET: u64 = 4_000_000;
const BUDGET_PER_STEP: u64 = 4;
/// What a fork, and holding one branch against another, count as in steps. The second counts again
/// for every 64 numbers that are stored.
const FORK: u64 = 20;
const MEETING: u64 = 4;
/// The most branches that may wait.
pub(super) const MOST_WAITING: usize = 10_000;
/// When this many branches have met and cannot be merged exactly, they are blurred into one.
const CROWD: usize = 64;
/// A branch that goes round a loop this often, and keeps forking, is blurred until it settles.
const MANY_LAPS: u64 = 2048;

/// Which alternatives a round takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Round {
    /// None: it follows the definition's own run.
    Own,
    Free,
    Costly,
}

/// How far a branch has got. A subroutine comes before what follows its call.
type Progress = (u64, Reverse<usize>, LineId);

pub(super) struct Search<'a> {
    pub matcher: Matcher<'a>,
    pub replies: &'a [String],
    pub observation: &'a Observation,
    pub outline: &'a Outline,
    pub limits: Limits<'a>,
    pub found: Found,
    /// What the branches are held against, if that is not the page.
    pub agreement: Option<&'a mut Agreement>,
    round: Round,
    /// The first round that would take an alternative which this one has passed by.
    next_round: Option<Round>,
    /// What each round may spend, and what this one has left.
    allowance: u64,
    budget: u64,
    /// Branches at the start of a statement, and those that have just forked within one.
    waiting: BTreeMap<Progress, Vec<Branch>>,
    waiting_count: usize,
    forked: Vec<Branch>,
}

impl<'a> Search<'a> {
    pub fn new(
        matcher: Matcher<'a>,
        replies: &'a [String],
        observation: &'a Observation,
        outline: &'a Outline,
        limits: Limits<'a>,
    ) -> Self {
        Self {
            matcher,
            replies,
            observation,
            outline,
            limits,
            found: Found::default(),
            agreement: None,
            allowance: BUDGET + BUDGET_PER_STEP * outline.steps,
            round: Round::Own,
            next_round: Some(Round::Own),
            budget: 0,
            waiting: BTreeMap::new(),
            waiting_count: 0,
            forked: Vec::new(),
        }
    }

    /// A search of one round, which holds its branches against each other.
    pub fn for_agreement(self, agreement: &'a mut Agreement, round: Round, allowance: u64) -> Self {
        Self { agreement: Some(agreement), next_round: Some(round), allowance, ..self }
    }

    /// Begins the next round, if one could find something cheaper than what has been found.
    pub fn begin_round(&mut self) -> bool {
        let is_wanted = |round: &Round| *round == Round::Own || self.found.survey.is_none();
        let Some(round) = self.next_round.take().filter(is_wanted) else { return false };
        let cheapest =
            if round == Round::Costly { (Cost::Unspecified, 1) } else { (Cost::Free, 0) };
        if round == Round::Costly {
            self.found.without_cost = self.found.mismatch.clone();
        }
        self.round = round;
        self.budget = self.allowance;
        self.found.could_be_bettered_at(cheapest) && !self.limits.is_interrupted()
    }

    /// Begins a round that takes the free alternatives, for a caller who follows the forks itself.
    pub fn begin_free_round(&mut self) {
        (self.round, self.budget) = (Round::Free, BUDGET);
    }

    /// The branches that have forked, the last first, unless the budget did not last for all.
    pub fn take_forks(&mut self) -> Option<impl Iterator<Item = Branch>> {
        (self.budget > 0).then(|| self.forked.drain(..).rev())
    }

    /// Whether this round takes an alternative that would bring a branch to this cost.
    pub fn admits(&mut self, total: (Cost, u32)) -> bool {
        let needed = if total.0 == Cost::Free { Round::Free } else { Round::Costly };
        if needed > self.round {
            self.next_round = Some(self.next_round.map_or(needed, |next| next.min(needed)));
        }
        needed <= self.round && self.budget > 0 && self.found.could_be_bettered_at(total)
    }

    pub fn spend(&mut self, steps: u64) {
        self.budget = self.budget.saturating_sub(steps);
    }

    pub fn add_fork(&mut self, branch: Branch) {
        self.spend(FORK);
        self.forked.push(branch);
        if self.forked.len() + self.waiting_count > MOST_WAITING {
            self.budget = 0;
        }
    }

    /// Whether the round has to stop short. If so, this branch and all the others are left open.
    pub fn gives_up(&mut self, branch: &Branch) -> bool {
        let doubt = match self.budget {
            _ if self.limits.is_interrupted() => Doubt::Interrupted,
            0 => Doubt::Budget(branch.last_choice),
            _ => return false,
        };
        let mut open = Explanation::open(branch, doubt);
        // The cheaper rounds have ruled out every run that is free, unless this is one of them.
        open.paid.total =
            if self.round == Round::Costly { (Cost::Departure, u32::MAX) } else { (Cost::Free, 0) };
        self.found.add(open);
        (self.waiting_count, self.next_round) = (0, None);
        self.waiting.clear();
        self.forked.clear();
        true
    }

    /// The branch that is to go next.
    pub fn next_branch(&mut self) -> Option<Branch> {
        loop {
            let branch = self.forked.pop().or_else(|| self.furthest_behind())?;
            if self.found.could_be_bettered_at(branch.paid.total) {
                return Some(branch);
            }
        }
    }

    fn furthest_behind(&mut self) -> Option<Branch> {
        let mut first = self.waiting.first_entry()?;
        let branch = first.get_mut().pop();
        if first.get().is_empty() {
            first.remove();
        }
        self.waiting_count -= 1;
        branch
    }

    /// Takes a branch that is about to begin this line. Gives it back if it may go straight on.
    pub fn arrive(&mut self, mut branch: Branch, line: LineId) -> Option<Branch> {
        let depth = branch.depth();
        let last = branch.laps.last.replace((line, depth));
        if last.is_some_and(|(from, was)| was == depth && from >= line) {
            branch.laps.count += 1;
            let may_not_end = self.agreement.is_none() || branch.strayed_at.is_some();
            if self.round > Round::Own && may_not_end && self.goes_in_circles(&mut branch) {
                return None;
            }
        }
        if self.waiting.is_empty() && self.forked.is_empty() {
            return Some(branch);
        }
        let here = self.waiting.entry((branch.laps.count, Reverse(depth), line)).or_default();
        let (before, size) = (here.len(), 1 + branch.memory.len() as u64 / 64);
        merge(here, branch, self.agreement.is_some());
        self.waiting_count = self.waiting_count + here.len() - before;
        self.spend(MEETING * (1 + before as u64 * size));
        None
    }

    /// Whether the branch can do nothing that it could not at an earlier lap. It remembers itself
    /// at ever longer intervals, as in Brent's way of finding a cycle.
    fn goes_in_circles(&mut self, branch: &mut Branch) -> bool {
        if let Some(earlier) = branch.laps.earlier.clone().filter(|earlier| earlier.has_met(branch))
        {
            if earlier.memory.overlap(&branch.memory) == Overlap::Covers {
                self.found.may_not_end = true;
                self.agreement.iter_mut().for_each(|it| it.blame(branch));
                return true;
            }
            if branch.laps.has_forked && (branch.laps.since >= MANY_LAPS || branch.is_blurred) {
                branch.memory.widen_since(&earlier.memory);
                (branch.is_blurred, branch.laps.period) = (true, 0);
            }
        }
        branch.laps.since += 1;
        if branch.laps.since > branch.laps.period {
            let Laps { count, last, period, .. } = std::mem::take(&mut branch.laps);
            let earlier = Some(Rc::new(branch.clone()));
            branch.laps = Laps { count, last, earlier, period: 2 * period + 1, ..Laps::default() };
        }
        false
    }
}

/// Adds a branch to those that are at the same place, and makes one of any that can be one.
/// `keeps_own_sharp` says that the definition's own run is never to be blurred.
fn merge(here: &mut Vec<Branch>, mut branch: Branch, keeps_own_sharp: bool) {
    let mut crowd = Vec::new();
    let is_sharp = |it: &Branch| keeps_own_sharp && it.strayed_at.is_none();
    for index in (0..here.len()).rev() {
        let other = &here[index];
        let would_blur = |one: &Branch, other: &Branch| is_sharp(one) && other.is_blurred;
        if would_blur(other, &branch) || would_blur(&branch, other) || !other.has_met(&branch) {
            continue;
        }
        let is_as_dear = other.paid.total == branch.paid.total;
        match other.memory.overlap(&branch.memory) {
            Overlap::Covers if other.paid.total < branch.paid.total => return,
            Overlap::Covers | Overlap::Adjoins if is_as_dear => {
                match paid_by_both(&branch, other) {
                    Some(paid) => {
                        branch.paid = paid;
                        absorb(&mut branch, &here.remove(index));
                        crowd.iter_mut().for_each(|later| *later -= 1);
                    }
                    None => crowd.push(index),
                }
            }
            Overlap::Apart if is_as_dear && !is_sharp(other) => crowd.push(index),
            _ => {}
        }
    }
    if crowd.len() >= CROWD && !is_sharp(&branch) {
        crowd.into_iter().for_each(|index| absorb(&mut branch, &here.remove(index)));
        branch.is_blurred = true;
    }
    here.push(branch);
}

/// The same, for branches that have all met. Once one is blurred it takes in all that come, since
/// a crowd would soon form again.
pub(super) fn merge_or_blur(here: &mut Vec<Branch>, branch: Branch) {
    match here.iter_mut().find(|other| other.is_blurred) {
        Some(blurred) => absorb(blurred, &branch),
        None => merge(here, branch, false),
    }
}

/// The choices of whichever branch explains all that either can go on to print. A verdict blames
/// them, so without such a branch the two cannot be one.
fn paid_by_both(ours: &Branch, theirs: &Branch) -> Option<Paid> {
    let stands_for = |one: &Branch, other: &Branch| {
        one.paid.dearest == other.paid.dearest
            || one.memory.overlap(&other.memory) == Overlap::Covers
    };
    if stands_for(ours, theirs) {
        return Some(ours.paid);
    }
    stands_for(theirs, ours).then_some(theirs.paid)
}

fn absorb(branch: &mut Branch, other: &Branch) {
    branch.memory.join(&other.memory);
    branch.is_blurred |= other.is_blurred;
    branch.strayed_at = other.strayed_at.and(branch.strayed_at);
    branch.laps.has_forked |= other.laps.has_forked;
    branch.last_choice = branch.last_choice.or(other.last_choice);
}
