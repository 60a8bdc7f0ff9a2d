//! Deciding which cases share a pack, and what becomes of those that it does not pass.

use std::collections::HashSet;
use std::io;

use super::checks::is_as_likely;
use super::{Examiner, Judged};
use crate::conformance::causes::{Fault, Inquiry};
use crate::conformance::judge::{Observation, Sample, names_line};
use crate::conformance::programs::{Case, Pack, Parcel};
use crate::conformance::subject::{MOST_CASES, packs_of, parallel};

/// Fewer cases than this are not worth a pack of their own, if packs keep breaking.
const FEWEST_CASES: usize = 4;
/// The most packs that are run again, to see whether they fail although their cases pass.
const MOST_DOUBTS: usize = 6;
/// So many of them may have had a case that fails alone, and that most likely spoilt those after it.
const MOST_SPOILT: usize = 2;

/// A failing pack has this before the name of the case at which it goes wrong.
const FOLDER: &str = "packs/";

/// If this is the name of a pack, the case at which it goes wrong.
pub(crate) fn case_of_pack(name: &str) -> Option<&str> {
    name.strip_prefix(FOLDER)
}

/// What became of some cases in one round of packs. Each is known by its place in the list.
#[derive(Default)]
pub(super) struct Round {
    pub passed: Vec<(usize, Judged)>,
    pub alone: Vec<usize>,
    /// Those that a broken pack did not come to. Each group is packed apart from the others.
    pub again: Vec<Vec<usize>>,
}

pub(super) struct PackRun {
    pack: Pack<usize>,
    /// For each case that it got through, the verdict if that passed; or else what was said.
    passed: Result<Vec<Option<Judged>>, String>,
}

/// A pack that did not pass one of its cases.
struct Doubt {
    pack: Pack<usize>,
    /// The case at which it went wrong, and the last that can have had a part in that.
    at: usize,
    last: usize,
}

/// A pack that fails, although each case in it passes alone.
pub(super) struct FailingPack {
    pub judged: Judged,
    pub sample: Sample,
}

pub(super) struct Packer<'a> {
    examiner: &'a Examiner<'a>,
    inquiry: Inquiry<'a>,
    cases: &'a [&'static Case],
    /// How many packs have not come to their ends.
    broken: usize,
    doubts: Vec<Doubt>,
    pub has_packed: bool,
}

impl<'a> Packer<'a> {
    pub fn new(
        examiner: &'a Examiner<'a>,
        inquiry: Inquiry<'a>,
        cases: &'a [&'static Case],
    ) -> Self {
        Self { examiner, inquiry, cases, broken: 0, doubts: Vec::new(), has_packed: false }
    }

    /// The packs that can be made of each group, and the cases that have to go alone. `sound` is
    /// how many cases have had the right items so far.
    pub fn packs(&self, groups: &[Vec<usize>], sound: usize) -> (Vec<Pack<usize>>, Vec<usize>) {
        // A pack gets as many cases as have passed for each pack that broke.
        let size = Some(((MOST_CASES + sound) / (1 + self.broken)).min(MOST_CASES));
        let size = size.filter(|size| *size >= FEWEST_CASES && self.examiner.subject.may_pack());
        let (mut packs, mut alone) = (Vec::new(), Vec::new());
        for group in groups {
            let (full, rest) = size.map_or((Vec::new(), group.clone()), |it| self.pack(group, it));
            packs.extend(full);
            alone.extend(rest);
        }
        (packs, alone)
    }

    pub fn run(&self, pack: Pack<usize>) -> io::Result<PackRun> {
        let passed = self.examiner.subject.run_pack(&pack)?.map(|outputs| {
            let judged = pack.labels().zip(outputs);
            judged.map(|(n, output)| self.passed(self.cases[n], &output)).collect()
        });
        Ok(PackRun { pack, passed })
    }

    /// What becomes of the cases of these packs.
    pub fn round(&mut self, runs: Vec<PackRun>) -> Round {
        let mut round = Round::default();
        self.has_packed |= !runs.is_empty();
        for PackRun { pack, passed } in runs {
            let is_whole = passed.as_ref().is_ok_and(|it| it.len() == pack.members.len());
            self.broken += usize::from(!is_whole);
            match passed {
                Ok(passed) => self.take_run(&pack, passed, &mut round),
                Err(said) => self.take_complaint(&pack, &said, &mut round),
            }
        }
        round
    }

    /// The packs, and the cases that have to go alone.
    fn pack(&self, group: &[usize], size: usize) -> (Vec<Pack<usize>>, Vec<usize>) {
        let (parcels, _) = parallel::each(group.iter(), self.examiner.jobs, |n| {
            let subject = &self.examiner.subject;
            let parcel = Parcel::of_case(self.cases[*n], &subject.latitude)
                .filter(|it| subject.can_tell_apart(it));
            Ok(parcel.filter(|_| {
                !self
                    .inquiry
                    .is_known_to_fail(&self.cases[*n].sample(), Fault::is_a_missing_feature)
            }))
        });
        let packs = packs_of(group.iter().zip(parcels).filter_map(|(n, it)| Some((*n, it?))), size);
        let packed: HashSet<usize> = packs.iter().flat_map(Pack::labels).collect();
        (packs, group.iter().copied().filter(|n| !packed.contains(n)).collect())
    }

    /// The verdict on a case that has printed this, if that is enough for it to conform.
    fn passed(&self, case: &Case, output: &str) -> Option<Judged> {
        let seen = Observation::new(output, "");
        let judgement = self.examiner.subject.on_part(&case.sample(), &seen)?;
        is_as_likely(case, &seen).then(|| Judged::new(&case.name, judgement, None))
    }

    /// `passed` has an entry for each case that the run got through.
    fn take_run(&mut self, pack: &Pack<usize>, passed: Vec<Option<Judged>>, round: &mut Round) {
        let mut members = pack.labels();
        // The case in which it stopped, if it did, is not passed either.
        for (judged, n) in passed.into_iter().chain([None]).zip(members.by_ref()) {
            match judged {
                Some(judged) => round.passed.push((n, judged)),
                None => {
                    round.alone.push(n);
                    self.doubts.push(Doubt { pack: pack.clone(), at: n, last: n });
                }
            }
        }
        round.again.push(members.collect());
    }

    /// The cases whose lines a refusal or a warning names go alone. If it names none, the pack is halved.
    fn take_complaint(&mut self, pack: &Pack<usize>, said: &str, round: &mut Round) {
        let (mut named, mut others) = (Vec::new(), Vec::new());
        for member in &pack.members {
            let is_named = member.numbers.clone().step_by(10).any(|line| names_line(said, line));
            if is_named { &mut named } else { &mut others }.push(member.label);
        }
        if let Some(last) = pack.labels().last() {
            let at = named.first().copied().unwrap_or(last);
            self.doubts.push(Doubt { pack: pack.clone(), at, last });
        }
        match named.is_empty() || others.is_empty() {
            true => {
                let all: Vec<usize> = pack.labels().collect();
                round.again.extend(all.chunks(all.len().div_ceil(2)).map(<[usize]>::to_vec));
            }
            false => {
                round.alone.extend(named);
                round.again.push(others);
            }
        }
    }

    /// Runs again each pack that went wrong at a case which conforms alone, with only such cases.
    pub fn failing_packs(
        mut self,
        conforms: impl Fn(usize) -> bool,
        may_begin: impl Fn() -> bool + Sync,
    ) -> io::Result<Vec<FailingPack>> {
        let suspects = |doubt: &Doubt| {
            let count = doubt.pack.labels().position(|n| n == doubt.last).unwrap_or_default();
            doubt.pack.labels().take(count + 1).collect::<Vec<usize>>()
        };
        self.doubts.retain(|doubt| conforms(doubt.at));
        self.doubts.sort_by_cached_key(|doubt| suspects(doubt).len());
        let (clean, spoilt): (Vec<&Doubt>, Vec<&Doubt>) =
            self.doubts.iter().partition(|doubt| suspects(doubt).into_iter().all(&conforms));
        let doubts = clean.into_iter().chain(spoilt.into_iter().take(MOST_SPOILT));
        let doubts = doubts.take(MOST_DOUBTS).map(|doubt| {
            let kept: HashSet<usize> =
                suspects(doubt).into_iter().filter(|n| conforms(*n)).collect();
            (doubt.at, doubt.pack.sample(|n| kept.contains(n), &[]), kept)
        });
        let in_time = Vec::from_iter(doubts).into_iter().take_while(|_| may_begin());
        let subject = &self.examiner.subject;
        let (runs, interruption) =
            parallel::each(in_time, self.examiner.jobs, |(at, sample, kept)| {
                Ok((at, subject.examine(&subject.judge(&sample))?.0, sample, kept))
            });
        interruption.map_or(Ok(()), Err)?;
        let (mut failing, mut blamed) = (Vec::new(), HashSet::new());
        for (at, judgement, sample, kept) in runs {
            if judgement.fails() && kept.is_disjoint(&blamed) {
                let name = format!("{FOLDER}{}", self.cases[at].name);
                let judged = Judged { pack: true, ..Judged::new(name, judgement, Some(&sample)) };
                failing.push(FailingPack { judged, sample });
                blamed.insert(at);
            }
        }
        Ok(failing)
    }
}
