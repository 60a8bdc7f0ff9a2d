//! Running many programs in one start of the implementation.
//!
//! A pack prints a marker between its programs. What stands between two markers is judged as the
//! output of that one. A pack can only pass a program: one that it does not pass is run alone.

use std::io;

use super::Subject;
use crate::conformance::judge::{Judgement, Observation, Sample, Verdict};
use crate::conformance::programs::{Pack, Parcel};

pub(crate) const MOST_CASES: usize = 40;
const MOST_LINES: usize = 200;
/// A parcel is offered to this many of the latest packs.
const OPEN_PACKS: usize = 100;
/// A message that gives a row of the file is then not taken to name a line.
const FIRST_NUMBER: u32 = 1_000;

/// What is printed after so many cases.
fn marker(count: usize) -> String {
    format!("Q{count}Q")
}

fn marking(count: usize) -> [String; 1] {
    [format!("PRINT \"{}\"", marker(count))]
}

/// Puts each parcel in the first pack of at most this size that has room for it. One that would be
/// alone is left out.
pub(crate) fn packs_of(
    parcels: impl Iterator<Item = (usize, Parcel)>,
    size: usize,
) -> Vec<Pack<usize>> {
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

impl Subject<'_> {
    pub fn may_pack(&self) -> bool {
        self.uses_packs && self.implementation.failure.is_none()
    }

    /// Whether all that a parcel brings about would stand between its markers. A report does so
    /// only where reports have been seen among the output.
    pub fn can_tell_apart(&self, parcel: &Parcel) -> bool {
        !parcel.has_exception || self.reports_among_output()
    }

    /// What each member has printed, as far as the run got. If no part of it can be trusted, the
    /// error has all that was said outside the markers.
    pub fn run_pack(&self, pack: &Pack<usize>) -> io::Result<Result<Vec<String>, String>> {
        let seen = self.implementation.run_apart(&pack.sample(|_| true, &[]))?;
        let outputs = outputs_of_cases(&seen.output, pack.members.len());
        Ok(outputs.map_err(|stray| stray + "\n" + seen.said().unwrap_or_default()))
    }

    /// The verdict on a program that has printed this in a pack, if that is enough for it to conform.
    pub fn on_part(&self, sample: &Sample, seen: &Observation) -> Option<Judgement> {
        let judge = self.judge(sample);
        Some(judge.judge(seen)).filter(|it| {
            it.verdict == Verdict::Conforms
                && (it.reported_from.is_none() || self.is_known_report(&judge, seen, it))
        })
    }

    /// Of these programs, each with the rules that it is about, those that pass in a pack: what each
    /// printed, and the verdict on that. The others have to be run alone.
    #[cfg(feature = "proptest")]
    pub fn passing_in_packs(
        &self,
        programs: &[(&Sample, &[crate::standard::Requirement])],
        jobs: usize,
        may_begin: impl Fn() -> bool + Sync,
    ) -> io::Result<std::collections::HashMap<Sample, (String, Judgement)>> {
        let programs = if self.may_pack() { programs } else { &[] };
        let (parcels, _) = super::parallel::each(programs.iter(), jobs, |(sample, tests)| {
            Ok(Parcel::of_test(sample, tests, &self.latitude).filter(|it| self.can_tell_apart(it)))
        });
        let parcels = parcels.into_iter().enumerate().filter_map(|(n, it)| Some((n, it?)));
        let in_time = packs_of(parcels, MOST_CASES).into_iter().take_while(|_| may_begin());
        let (passed, interruption) = super::parallel::each(in_time, jobs, |pack| {
            let outputs = self.run_pack(&pack)?.unwrap_or_default();
            let passed = pack.labels().zip(outputs).filter_map(|(n, output)| {
                let judgement = self.on_part(programs[n].0, &Observation::new(&output, ""))?;
                Some((programs[n].0.clone(), (output, judgement)))
            });
            Ok(passed.collect::<Vec<_>>())
        });
        interruption.map_or_else(|| Ok(passed.into_iter().flatten().collect()), Err)
    }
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
