//! Believing only what repeats.
//!
//! A failure that does not come again is *unsteady*. It may be the fault of the machine, of a
//! wrapper or of a licence server, so it convicts nobody. The more of them there have been, the
//! more often a failure has to repeat.

use std::collections::BTreeSet;
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::noise::fixed_words;
use crate::conformance::judge::{
    Judgement, Observation, Observed, Reason, Sample, Symptom, Trouble, Verdict,
};
use crate::standard::Requirement;

/// How many runs a failure needs on a steady implementation: the first of its kind, and any other.
const FIRST_OF_A_KIND: usize = 3;
const LIKE_ANOTHER: usize = 2;
/// On an unsteady one it needs so many that chance gives them once in this many programs.
const CHANCE: f64 = 1e7;
const MOST_NEEDED: usize = 12;
/// While all has been steady, one run in this many may go on repeating failures of a known kind.
const SHARE_FOR_REPEATS: u64 = 32;
/// The most runs in which an experiment may come to agree with itself.
const MOST_TRIES: usize = 8;

/// The failures that did not repeat.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unsteady {
    /// How many there were, in the cases and in all other experiments.
    pub count: u64,
    /// The first of them.
    pub recording: Recording,
}

/// One run of one program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Recording {
    /// The program.
    pub program: String,
    /// Its replies.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub replies: Vec<String>,
    /// What came of it.
    pub observed: Observed,
}

/// A run, and the verdict on it.
pub(crate) type Examined = (Judgement, Observation);

/// What two failures share if they look alike.
#[derive(Clone, PartialEq)]
struct Kind {
    verdict: Verdict,
    symptom: Symptom,
    /// The rule, if the failure itself points at one.
    rule: Option<Requirement>,
    trouble: Option<Trouble>,
    status: Option<i32>,
    is_silent: bool,
    words: BTreeSet<String>,
}

impl Kind {
    /// `None` if the verdict holds nothing against the implementation.
    fn of((judgement, seen): &Examined) -> Option<Self> {
        (judgement.fails() || judgement.verdict == Verdict::Extension).then(|| Self {
            verdict: judgement.verdict,
            symptom: judgement.symptom,
            rule: judgement
                .requirement
                .filter(|_| judgement.fails() && !judgement.symptom.is_ambiguous()),
            // Which limit a run comes to first depends on the machine.
            trouble: if seen.has_overrun() { Some(Trouble::Hang) } else { seen.trouble.clone() },
            status: seen.status,
            is_silent: seen.output.is_empty(),
            words: fixed_words(seen.messages.as_deref().unwrap_or_default()),
        })
    }
}

/// Whether a failure may be believed for being like one that has repeated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Proof {
    /// A finding may rest on this one program.
    OfItsOwn,
    /// The same, for one that has failed once already.
    AfterOne,
    /// It is one of many, and to repeat them all would double the work.
    ByLikeness,
    /// It only guides a search, and what that finds is run again.
    Later,
}

#[derive(Default)]
struct Record {
    runs: u64,
    repeats: u64,
    believed: Vec<Kind>,
    unsteady: Option<Unsteady>,
}

impl Record {
    /// How many failures in a row chance does not give, at the rate seen so far.
    fn beyond_chance(&self) -> Option<usize> {
        let rate = (self.unsteady.as_ref()?.count as f64 / self.runs.max(1) as f64).min(0.5);
        Some(((CHANCE.ln() / -rate.ln()).ceil() as usize).clamp(FIRST_OF_A_KIND, MOST_NEEDED))
    }

    /// By how many runs a failure of this kind has to outnumber the passes.
    fn needed(&self, kind: &Kind, proof: Proof) -> usize {
        let has_had_its_share = self.repeats * SHARE_FOR_REPEATS > self.runs;
        self.beyond_chance().unwrap_or(match proof {
            Proof::Later => 1,
            _ if !self.believed.contains(kind) => FIRST_OF_A_KIND,
            Proof::AfterOne => LIKE_ANOTHER - 1,
            Proof::ByLikeness if has_had_its_share => 1,
            _ => LIKE_ANOTHER,
        })
    }

    fn add_unsteady(&mut self, sample: &Sample, seen: &Observation) {
        let Sample { program, replies } = sample.clone();
        let recording = Recording { program, replies, observed: seen.into() };
        self.unsteady.get_or_insert(Unsteady { count: 0, recording }).count += 1;
    }
}

/// How steady an implementation has been.
#[derive(Default)]
pub(crate) struct Steadiness(Mutex<Record>);

impl Steadiness {
    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn unsteady(&self) -> Option<Unsteady> {
        self.record().unsteady.clone()
    }

    /// Adds to these runs of a program until they settle whether it fails. If a failure does not
    /// repeat, this gives a run that passed, and the verdict that it is not settled.
    pub fn settle(
        &self,
        sample: &Sample,
        mut runs: Vec<Examined>,
        proof: Proof,
        mut again: impl FnMut() -> io::Result<Examined>,
    ) -> io::Result<Examined> {
        self.record().runs += runs.len() as u64;
        let mut kinds: Vec<Option<Kind>> = runs.iter().map(Kind::of).collect();
        let believed = loop {
            let count = |kind: &Option<Kind>| kinds.iter().filter(|it| *it == kind).count();
            let commonest = kinds.iter().filter(|it| it.is_some()).max_by_key(|it| count(it));
            let Some(failure @ Some(kind)) = commonest else { break None };
            let (failures, passes) = (count(failure), count(&None));
            let needed = self.record().needed(kind, proof);
            let is_enough = kinds.len() >= 3 * needed;
            if failures >= passes + needed || (is_enough && passes == 0) {
                break Some(kind.clone());
            } else if passes >= failures || is_enough {
                break None;
            }
            let run = again()?;
            kinds.push(Kind::of(&run));
            runs.push(run);
            let mut record = self.record();
            (record.runs, record.repeats) = (record.runs + 1, record.repeats + 1);
        };

        let mut record = self.record();
        let is_new = |kind: &Kind| proof != Proof::Later && !record.believed.contains(kind);
        let new = believed.clone().filter(is_new);
        record.believed.extend(new);
        let strays =
            runs.iter().zip(&kinds).filter(|(_, kind)| kind.is_some() && **kind != believed);
        let strays = strays.map(|((_, seen), _)| record.add_unsteady(sample, seen)).count();
        let chosen = kinds.iter().rposition(|kind| *kind == believed).unwrap_or(0);
        let (judgement, seen) = runs.swap_remove(chosen);
        let unsettled = Judgement::new(Verdict::Inconclusive, None, Reason::Unsteady);
        Ok(match believed.is_none() && strays > 0 {
            true => (Judgement { touched: judgement.touched, ..unsettled }, seen),
            false => (judgement, seen),
        })
    }

    /// What comes of a program that is not judged, once two runs agree on it, or more if it looks
    /// like a failure. `key` is what they have to agree on.
    pub fn agree<K: PartialEq>(
        &self,
        implementation: &dyn super::Implementation,
        sample: &Sample,
        key: impl Fn(&Observation) -> K,
    ) -> io::Result<Observation> {
        let looks_sound = |seen: &Observation| {
            !seen.is_cut_short() && seen.status.is_none_or(|it| it == 0) && !seen.output.is_empty()
        };
        let mut needs_patience = false;
        let run = || {
            let seen = match needs_patience {
                true => implementation.run_patiently(sample)?,
                false => implementation.run(sample)?,
            };
            needs_patience = seen.has_overrun() != seen.needed_patience;
            Ok(seen)
        };
        let needed = |seen: &Observation| match looks_sound(seen) {
            true => LIKE_ANOTHER,
            false => self.record().beyond_chance().unwrap_or(FIRST_OF_A_KIND),
        };
        let (agreed, others) = until_agreed(run, |seen| (seen.is_cut_short(), key(seen)), needed)?;
        let mut record = self.record();
        record.runs += 1 + others.len() as u64;
        let was_hurried = |seen: &Observation| seen.has_overrun() && agreed.needed_patience;
        for seen in others.iter().filter(|it| !looks_sound(it) && !was_hurried(it)) {
            if key(seen) != key(&agreed) || seen.is_cut_short() != agreed.is_cut_short() {
                record.add_unsteady(sample, seen);
            }
        }
        Ok(agreed)
    }
}

/// Runs something until one result has come as often as it needs to, or else gives the commonest.
/// The other results come with it.
pub(super) fn until_agreed<T, K: PartialEq>(
    mut run: impl FnMut() -> io::Result<T>,
    key: impl Fn(&T) -> K,
    needed: impl Fn(&T) -> usize,
) -> io::Result<(T, Vec<T>)> {
    let (mut results, mut keys, mut commonest) = (Vec::new(), Vec::new(), (0, 0));
    loop {
        let result = run()?;
        let key = key(&result);
        let count = 1 + keys.iter().filter(|it| **it == key).count();
        if count >= needed(&result) {
            return Ok((result, results));
        }
        commonest = commonest.max((count, results.len()));
        results.push(result);
        keys.push(key);
        if results.len() >= MOST_TRIES {
            return Ok((results.swap_remove(commonest.1), results));
        }
    }
}
