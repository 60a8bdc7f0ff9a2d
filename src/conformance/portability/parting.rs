//! The choice at which two runs part, found by taking them forward side by side.
//!
//! Two runs may go different ways and come to no harm. So each such place is put to a test: the first
//! run is sent the other way, there alone. If it shows the same as before, the second run is sent the
//! first one's way, and they go on together.

use std::collections::BTreeMap;

use super::trial::{Given, Trial, Way, agree, way_of};
use crate::conformance::judge::Site;
use crate::interpreter::Script;
use crate::machine::{Instruction, Lee, State, Status};

/// The most tests that are made at one site.
const MOST_TESTS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Parting {
    pub site: Site,
    pub ways: [Way; 2],
    /// The step, and which time at this site it is; unless the runs had parted harmlessly before,
    /// so that each has its own count.
    pub moment: Option<(u64, usize)>,
    /// The place of the first thing shown that this alone changes, if it is known to change any.
    pub changes: Option<usize>,
}

/// A run on its way.
#[derive(Clone)]
struct Runner {
    state: State,
    script: Script,
}

impl Runner {
    /// The instruction that it carries out next, once any request has been answered.
    fn next(&mut self) -> Option<Instruction> {
        if let Status::Waiting(_) = self.state.status() {
            self.state = self.state.clone().answered_by(&mut self.script);
        }
        self.state.components.control.last().filter(|_| self.state.status() == Status::Running)
    }

    /// The same run, about to decide on the other's numbers.
    fn with_numbers_of(&self, other: &Self) -> Self {
        let (mut sent, theirs) = (self.clone(), &other.state.components);
        sent.state.components.numbers = theirs.numbers.clone();
        if let Some(Instruction::Compare(id)) = theirs.control.last() {
            sent.state.components.own[id] = theirs.own[id];
        }
        sent
    }

    fn step(&mut self) -> Option<(Site, Way)> {
        way_of(&self.state.take_step(), self.state.text())
    }
}

fn may_decide(instruction: Instruction) -> bool {
    use Instruction::{Compare, CompareRelation, IntLibraryFunction, IntOnSt, Map};
    matches!(
        instruction,
        CompareRelation(_)
            | Compare(_)
            | IntOnSt
            | Map(_)
            | IntLibraryFunction(_)
            | Instruction::Lee(Lee::Map3(_) | Lee::Map4(_) | Lee::PassLibraryValue(_))
    )
}

/// The first parting at a site that `is_doubted` which changes what is shown, or else the first of all.
pub(super) fn parting(
    given: Given<'_>,
    runs: [&Trial; 2],
    is_doubted: impl Fn(&Site) -> bool,
) -> Option<Parting> {
    if runs[0].ways == runs[1].ways {
        return None;
    }
    let start =
        |run: &Trial| Some(Runner { state: given.start(&run.profile)?, script: given.script() });
    let (mut one, mut other) = (start(runs[0])?, start(runs[1])?);
    let (mut times, mut tests) = (BTreeMap::<Site, usize>::new(), BTreeMap::<Site, usize>::new());
    let mut first = None;
    let found = loop {
        let Some(instruction) = one.next().filter(|it| other.next() == Some(*it)) else {
            break None;
        };
        let before = may_decide(instruction).then(|| [one.clone(), other.clone()]);
        let (Some((site, ours)), Some((_, theirs)), Some(before)) =
            (one.step(), other.step(), before)
        else {
            continue;
        };
        let time = times.entry(site).or_default();
        *time += 1;
        if given.limits.is_interrupted() {
            break None;
        } else if ours == theirs {
            continue;
        }
        let moment = first.is_none().then_some((one.state.components.steps, *time));
        let here = Parting { site, ways: [ours, theirs], moment, changes: None };
        let count = tests.entry(site).or_default();
        *count += 1;
        if is_doubted(&site) && *count <= MOST_TESTS {
            let changes = first_change(given, runs[0], before[0].with_numbers_of(&before[1]));
            if changes.is_some() {
                break Some(Parting { changes, ..here });
            }
        }
        first.get_or_insert(here);
        other = before[1].with_numbers_of(&before[0]);
        other.step();
    };
    runs.iter().for_each(|run| given.spend(&run.profile, one.state.components.steps));
    found.or(first)
}

/// The place of the first thing that a run shows otherwise, if it goes on from here.
fn first_change(given: Given<'_>, run: &Trial, Runner { state, script }: Runner) -> Option<usize> {
    let earlier = run.shown.partition_point(|it| it.step <= state.components.steps);
    let changed = given.run_on(state, script, |_| false)?;
    let mut pairs = run.shown[earlier..].iter().zip(&changed.shown);
    Some(earlier + pairs.position(|(one, other)| !agree(&one.what, &other.what, true))?)
}
