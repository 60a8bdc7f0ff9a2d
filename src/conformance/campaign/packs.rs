//! Running many cases in one start of the implementation.
//!
//! A pack prints a marker between its cases. What stands between two markers is judged as the
//! output of that case. A pack can only pass a case: one that it does not pass is run alone.

use std::collections::HashSet;
use std::io;

use super::checks::is_as_likely;
use super::{Examiner, Judged};
use crate::conformance::causes::{Fault, Inquiry};
use crate::conformance::judge::{Judgement, Observation, Sample, Verdict, names_line};
use crate::conformance::parallel;
use crate::conformance::programs::{Case, Pack, Parcel};

const MOST_CASES: usize = 40;
/// Fewer cases than this are not worth a pack of their own, if packs keep breaking.
const FEWEST_CASES: usize = 4;
const MOST_LINES: usize = 200;
/// A parcel is offered to this many of the latest packs.
const OPEN_PACKS: usize = 100;
/// A message that gives a row of the file is then not taken to name a line.
const FIRST_NUMBER: u32 = 1_000;
/// The most packs that are run again, to see whether they fail although their cases pass.
const MOST_DOUBTS: usize = 6;

/// A failing pack has this before the name of the case at which it goes wrong.
const FOLDER: &str = "packs/";

/// If this is the name of a pack, the case at which it goes wrong.
pub(crate) fn case_of_pack(name: &str) -> Option<&str> {
    name.strip_prefix(FOLDER)
}

/// What is printed after so many cases.
fn marker(count: usize) -> String {
    format!("Q{count}Q")
}

fn marking(count: usize) -> [String; 1] {
    [format!("PRINT \"{}\"", marker(count))]
}

/// What became of some cases in one round of packs. Each is known by its place in the list.
#[derive(Default)]
pub(super) struct Round {
    pub passed: Vec<(usize, Judged)>,
    pub alone: Vec<usize>,
    /// Those that a broken pack did not come to. Each group is packed apart from the others.
    pub again: Vec<Vec<usize>>,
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

    /// Packs what it can of each group, and runs the packs for as long as `may_begin` says.
    /// `sound` is how many cases have had the right items so far.
    pub fn round(
        &mut self,
        groups: &[Vec<usize>],
        sound: usize,
        may_begin: impl Fn() -> bool + Sync,
    ) -> (Round, Option<io::Error>) {
        // A pack gets as many cases as have passed for each pack that broke.
        let size = Some(((MOST_CASES + sound) / (1 + self.broken)).min(MOST_CASES));
        let size = size.filter(|size| *size >= FEWEST_CASES && self.examiner.may_pack());
        let (mut round, mut packs) = (Round::default(), Vec::new());
        for group in groups {
            let (full, alone) = size.map_or((Vec::new(), group.clone()), |it| self.pack(group, it));
            packs.extend(full);
            round.alone.extend(alone);
        }
        let in_time = packs.into_iter().take_while(|_| may_begin());
        let (runs, interruption) = parallel::each(in_time, self.examiner.jobs, |pack| {
            let sample = pack.sample(|_| true, &[]);
            let seen = self.examiner.subject.implementation.run_apart(&sample)?;
            let outputs = outputs_of_cases(&seen.output, pack.members.len());
            let passed = outputs.map(|outputs| {
                let judged = pack.members.iter().zip(outputs);
                judged.map(|(it, output)| self.passed(self.cases[it.label], &output)).collect()
            });
            Ok((pack, passed.map_err(|stray| stray + "\n" + seen.said().unwrap_or_default())))
        });
        self.has_packed |= !runs.is_empty();
        for (pack, passed) in runs {
            let is_whole = passed.as_ref().is_ok_and(|it: &Vec<_>| it.len() == pack.members.len());
            self.broken += usize::from(!is_whole);
            match passed {
                Ok(passed) => self.take_run(&pack, passed, &mut round),
                Err(said) => self.take_complaint(&pack, &said, &mut round),
            }
        }
        (round, interruption)
    }

    /// The packs, and the cases that have to go alone.
    fn pack(&self, group: &[usize], size: usize) -> (Vec<Pack<usize>>, Vec<usize>) {
        let (parcels, _) = parallel::each(group.iter(), self.examiner.jobs, |n| {
            let parcel = Parcel::of_case(self.cases[*n], &self.examiner.subject.latitude);
            Ok(parcel.filter(|_| {
                !self
                    .inquiry
                    .is_known_to_fail(&self.cases[*n].sample(), Fault::is_a_missing_feature)
            }))
        });
        let packs = packs_of(group.iter().zip(parcels).filter_map(|(n, it)| Some((*n, it?))), size);
        let packed: HashSet<usize> = packs.iter().flat_map(labels).collect();
        (packs, group.iter().copied().filter(|n| !packed.contains(n)).collect())
    }

    /// The verdict on a case that has printed this, if that is enough for it to conform.
    fn passed(&self, case: &Case, output: &str) -> Option<Judged> {
        let seen = Observation::new(output, "");
        let judgement = self.examiner.on_part(&case.sample(), &seen)?;
        is_as_likely(case, &seen).then(|| Judged::new(&case.name, judgement, None))
    }

    /// `passed` has an entry for each case that the run got through.
    fn take_run(&mut self, pack: &Pack<usize>, passed: Vec<Option<Judged>>, round: &mut Round) {
        let mut members = labels(pack);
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
        if let Some(last) = labels(pack).last() {
            let at = named.first().copied().unwrap_or(last);
            self.doubts.push(Doubt { pack: pack.clone(), at, last });
        }
        match named.is_empty() || others.is_empty() {
            true => {
                let all: Vec<usize> = labels(pack).collect();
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
            let count = labels(&doubt.pack).position(|n| n == doubt.last).unwrap_or_default();
            labels(&doubt.pack).take(count + 1).collect::<Vec<usize>>()
        };
        self.doubts.retain(|doubt| conforms(doubt.at));
        // A case that fails alone has most likely spoilt those after it.
        self.doubts.sort_by_cached_key(|doubt| {
            let suspects = suspects(doubt);
            (suspects.iter().any(|n| !conforms(*n)), suspects.len())
        });
        let doubts = self.doubts.iter().take(MOST_DOUBTS).map(|doubt| {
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

/// Puts each parcel in the first pack of at most this size that has room for it. One that would be
/// alone is left out.
fn packs_of(parcels: impl Iterator<Item = (usize, Parcel)>, size: usize) -> Vec<Pack<usize>> {
    let mut packs: Vec<Pack<usize>> = Vec::new();
    for (n, parcel) in parcels {
        let add_to = |pack: &mut Pack<usize>| {
            pack.members.len() < size
                && pack.len() + parcel.len() < MOST_LINES
                && pack.add(n, &parcel, &marking(pack.members.len() + 1))
        };
        if !packs.iter_mut().rev().take(OPEN_PACKS).rev().any(add_to) {
            let mut pack = Pack::new(FIRST_NUMBER, &marking(0), &[]);
            packs.extend(add_to(&mut pack).then_some(pack));
        }
    }
    packs.retain(|pack| pack.members.len() > 1);
    packs
}

#[cfg(feature = "proptest")]
impl Examiner<'_> {
    /// Of these programs, each with the rules that it is about, those that pass in a pack: what each
    /// printed, and the verdict on that. The others have to be run alone.
    pub(crate) fn passing_in_packs(
        &self,
        programs: &[(&Sample, &[crate::standard::Requirement])],
        may_begin: impl Fn() -> bool + Sync,
    ) -> io::Result<std::collections::HashMap<Sample, (String, Judgement)>> {
        let programs = if self.may_pack() { programs } else { &[] };
        let (parcels, _) = parallel::each(programs.iter(), self.jobs, |(sample, tests)| {
            Ok(Parcel::of_test(sample, tests, &self.subject.latitude))
        });
        let parcels = parcels.into_iter().enumerate().filter_map(|(n, it)| Some((n, it?)));
        let in_time = packs_of(parcels, MOST_CASES).into_iter().take_while(|_| may_begin());
        let (passed, interruption) = parallel::each(in_time, self.jobs, |pack| {
            let seen = self.subject.implementation.run_apart(&pack.sample(|_| true, &[]))?;
            let outputs = outputs_of_cases(&seen.output, pack.members.len()).unwrap_or_default();
            let passed = labels(&pack).zip(outputs).filter_map(|(n, output)| {
                let judgement = self.on_part(programs[n].0, &Observation::new(&output, ""))?;
                Some((programs[n].0.clone(), (output, judgement)))
            });
            Ok(passed.collect::<Vec<_>>())
        });
        interruption.map_or_else(|| Ok(passed.into_iter().flatten().collect()), Err)
    }
}

impl Examiner<'_> {
    /// The verdict on a program that has printed this in a pack, if that is enough for it to conform.
    fn on_part(&self, sample: &Sample, seen: &Observation) -> Option<Judgement> {
        let judgement = self.subject.judge(sample).judge(seen);
        Some(judgement).filter(|it| it.verdict == Verdict::Conforms && it.reported_from.is_none())
    }
}

fn labels(pack: &Pack<usize>) -> impl Iterator<Item = usize> {
    pack.members.iter().map(|member| member.label)
}

/// What each of so many cases has printed, for as long as the markers come in order. If the run has
/// not begun, or has printed something outside the markers, that is the error: any case may have
/// caused it.
fn outputs_of_cases(output: &str, count: usize) -> Result<Vec<String>, String> {
    let (mut parts, mut rest) = (Vec::new(), String::new());
    for row in output.split_inclusive('\n') {
        match row.trim() == marker(parts.len()) {
            true => parts.push(std::mem::take(&mut rest)),
            false => rest += row,
        }
    }
    match parts.first() {
        None => Err(rest),
        Some(before) if !before.is_empty() => Err(before.clone()),
        Some(_) if parts.len() > count && !rest.trim().is_empty() => Err(rest),
        Some(_) => Ok(parts.split_off(1)),
    }
}
