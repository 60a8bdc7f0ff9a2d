//! An inquiry into one implementation's failures: what it knows, and how it makes an experiment.

use std::collections::HashMap;
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::failure::Failure;
use super::fault::Fault;
use super::passing::Passing;
use super::trial::Trial;
use crate::conformance::judge::{Judge, Judgement, Limits, Sample, Verdict};
use crate::conformance::programs::{Draft, LADDER, Traits, Usage};
use crate::conformance::subject::{Patience, Proof, Subject, parallel};
use crate::standard::{Dialect, Requirement};

/// So many trials are remembered, and then they are all forgotten.
const MOST_TRIALS: usize = 5_000;
/// An edited program may take this many more steps than the original.
const MORE_STEPS: u64 = 10_000;

/// How far to go with one step of the loop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// The most runs of the implementation, and the most that may end in a hang or a flood.
    pub(super) runs: usize,
    pub(super) overruns: usize,
}

impl Effort {
    pub const THOROUGH: Self = Self { runs: 3_000, overruns: 40 };
    /// For a program that is small already.
    pub const BRIEF: Self = Self { runs: 120, overruns: 4 };
    /// For one that has been shrunk, so that most of its neighbours have been tried.
    pub(super) const SLIGHT: Self = Self { runs: 40, overruns: 2 };

    pub(super) fn is_spent(self) -> bool {
        self.runs == 0 || self.overruns == 0
    }
}

/// Something that is found out at most once.
pub(super) type Once<T> = Mutex<Option<T>>;

/// What experiments on one implementation have shown so far.
pub(crate) struct Knowledge {
    /// For each rung that has been tried, its failing program if it has one.
    pub(super) rungs: Vec<Once<Option<Arc<Trial>>>>,
    /// For each failing rung that has been looked into, its fault.
    pub(super) rung_faults: Vec<Once<Arc<Fault>>>,
    pub(super) faults: Mutex<Vec<Arc<Fault>>>,
    pub(super) passing: Mutex<Passing>,
    trials: Mutex<HashMap<Sample, Remembered>>,
}

struct Remembered {
    trial: Arc<Trial>,
    proof: Proof,
    /// Whether note has been taken of what it shows. A run that was only made ahead tells nothing
    /// until it is asked for, so that the findings do not depend on the number of jobs.
    is_learnt: bool,
}

impl Default for Knowledge {
    fn default() -> Self {
        Self {
            rungs: LADDER.iter().map(|_| Once::default()).collect(),
            rung_faults: LADDER.iter().map(|_| Once::default()).collect(),
            faults: Mutex::default(),
            passing: Mutex::default(),
            trials: Mutex::default(),
        }
    }
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An edited program that is worth a run.
#[derive(Clone)]
pub(super) struct Candidate {
    pub sample: Sample,
    pub traits: Traits,
    /// Whether it still comes to every exception of the original.
    pub keeps_exceptions: bool,
    pub has_exception: bool,
    pub prints: bool,
    pub has_gained_trigger: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Inquiry<'a> {
    pub subject: &'a Subject<'a>,
    pub knowledge: &'a Knowledge,
    pub jobs: usize,
    pub effort: Effort,
    /// After this it makes no more experiments, and goes by those that it has made.
    pub deadline: Option<Instant>,
    /// If it only makes runs ahead for a later turn, the flag that tells it to stop.
    pub ahead_until: Option<&'a AtomicBool>,
}

impl Inquiry<'_> {
    pub(super) fn dialect(&self) -> Dialect {
        self.subject.latitude.dialect()
    }

    pub(super) fn usage(&self) -> &'static Usage {
        Usage::of(self.dialect())
    }

    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.ahead_until.is_some_and(|flag| flag.load(Relaxed))
    }

    pub fn faults(&self) -> Vec<Arc<Fault>> {
        lock(&self.knowledge.faults).clone()
    }

    pub fn traits(&self, sample: &Sample) -> Traits {
        Traits::of(&self.subject.judge(sample))
    }

    /// Takes note of the features that a run shows not to be missing.
    pub fn learn_features_from(&self, judgement: &Judgement) {
        let is_refusal = judgement.touched.contains(Requirement::ReportsRejection);
        if judgement.verdict == Verdict::Conforms && !is_refusal && !Failure::may_hide_in(judgement)
        {
            lock(&self.knowledge.passing).accepted |= judgement.touched;
        }
    }

    /// Takes note of what a run shows to work.
    pub fn learn_from(&self, judgement: &Judgement, traits: impl FnOnce() -> Traits) {
        if judgement.apart_from_layout().verdict != Verdict::Conforms
            || judgement.touched.contains(Requirement::ReportsRejection)
        {
            return;
        }
        let (traits, faults) = (traits(), self.faults());
        let mut passing = lock(&self.knowledge.passing);
        passing.add(traits.clone(), judgement.verdict == Verdict::Conforms);
        for fault in faults.iter().filter(|it| it.rung.is_none() && it.is_surely_in(&traits)) {
            fault.trigger().tell_from(passing.against(fault.is_of_layout()));
        }
    }

    /// An edited program, if it conforms and ends, and has gained no exception, no unassigned
    /// variable and no known fault.
    pub(super) fn candidate(&self, edited: &Draft, of: &Trial) -> Option<Candidate> {
        self.candidate_or_known(edited, of).filter(|it| !it.has_gained_trigger)
    }

    /// The same, but it may have gained any known fault other than a rung's.
    pub(super) fn candidate_or_known(&self, edited: &Draft, of: &Trial) -> Option<Candidate> {
        let (original, mut sample) = (of.outline.as_ref()?, edited.sample());
        let most_steps = original.steps + MORE_STEPS;
        let limits = Limits { most_steps, ..self.subject.limits };
        let judge = Judge::new(&sample, &self.subject.latitude, limits);
        let outline = judge.outline().filter(|it| it.steps < most_steps)?.clone();
        let is_sound = (outline.ends || !original.ends)
            && outline.exceptions.iter().all(|rule| original.exceptions.contains(rule))
            && (original.touched.contains(Requirement::InitialValue)
                || !outline.touched.contains(Requirement::InitialValue));
        let mut traits = is_sound.then(|| Traits::of(&judge))?;
        // An implementation may take replies that nothing reads for commands, and fail on those.
        if outline.replies_read < sample.replies.len() {
            sample.replies.truncate(outline.replies_read);
            traits = self.traits(&sample);
        }
        let mut gained = self.faults();
        gained.retain(|it| {
            !it.is_of_layout() && it.is_surely_in(&traits) && !it.is_surely_in(&of.traits)
        });
        let is_fit = sample != of.sample
            && (of.traits.has_unassigned() || !traits.has_unassigned())
            && gained.iter().all(|it| it.rung.is_none());
        is_fit.then_some(Candidate {
            sample,
            traits,
            keeps_exceptions: outline.exceptions == original.exceptions,
            has_exception: outline.has_exception,
            prints: outline.prints,
            has_gained_trigger: !gained.is_empty(),
        })
    }

    /// Runs a program, with less than the full time. A failure other than a hang has repeated, or
    /// is like one that has.
    pub(super) fn trial(&self, sample: &Sample) -> io::Result<Arc<Trial>> {
        self.run(sample, Proof::ByLikeness).inspect(|trial| self.learn_once_from(trial))
    }

    /// Runs a program with the full time, as often as a finding needs.
    pub(super) fn full_trial(&self, sample: &Sample) -> io::Result<Arc<Trial>> {
        let has_failed =
            |it: &Remembered| it.trial.judgement.fails() && !it.trial.judgement.reason.is_overrun();
        let has_failed = lock(&self.knowledge.trials).get(sample).is_some_and(has_failed);
        self.run(sample, if has_failed { Proof::AfterOne } else { Proof::OfItsOwn })
    }

    fn run(&self, sample: &Sample, proof: Proof) -> io::Result<Arc<Trial>> {
        let is_full = matches!(proof, Proof::OfItsOwn | Proof::AfterOne);
        let is_enough = |known: &&Remembered| match known.proof {
            Proof::OfItsOwn | Proof::AfterOne => true,
            // A failure that has only guided a search may have been chance.
            Proof::Later if proof == Proof::ByLikeness => !known.trial.judgement.fails(),
            _ => !is_full,
        };
        if let Some(known) = lock(&self.knowledge.trials).get(sample).filter(is_enough) {
            return Ok(known.trial.clone());
        }
        let (judge, implementation) = (self.subject.judge(sample), &self.subject.implementation);
        let attempt = |patience| self.subject.examine_once(&judge, patience);
        let briefly = || attempt(Patience::UpTo(implementation.ample_time()));
        let mut run =
            if is_full { self.subject.believe(&judge, proof, attempt)? } else { briefly()? };
        if !is_full && !run.1.has_overrun() {
            run = implementation.steadiness.settle(sample, vec![run], proof, briefly)?;
        }
        let (judgement, seen) = run;
        let observed = Some(Box::new((&seen).into()));
        let trial = Arc::new(Trial::new(&judge, Judgement { observed, ..judgement }));
        let mut trials = lock(&self.knowledge.trials);
        if trials.len() >= MOST_TRIALS {
            trials.clear();
        }
        let is_learnt = trials.get(sample).is_some_and(|it| it.is_learnt);
        trials.insert(sample.clone(), Remembered { trial: trial.clone(), proof, is_learnt });
        Ok(trial)
    }

    pub(super) fn learn_once_from(&self, trial: &Trial) {
        let is_new = |it: &mut Remembered| !std::mem::replace(&mut it.is_learnt, true);
        if self.ahead_until.is_none()
            && lock(&self.knowledge.trials).get_mut(&trial.sample).is_some_and(is_new)
        {
            self.learn_from(&trial.judgement, || trial.traits.clone());
        }
    }

    /// Tries programs in order, on all the jobs, until one will do or the effort is spent. It gives
    /// each with its trial, up to and including that one, whatever the number of jobs.
    pub(super) fn until<T>(
        &self,
        mut programs: impl Iterator<Item = (T, Sample)>,
        effort: &mut Effort,
        will_do: impl Fn(&Arc<Trial>) -> bool,
    ) -> io::Result<Vec<(T, Arc<Trial>)>> {
        let mut tried = Vec::new();
        while !effort.is_spent() && !self.is_late() {
            let batch: Vec<(T, Sample)> = programs.by_ref().take(self.jobs.max(1)).collect();
            let samples: Vec<&Sample> = batch.iter().map(|(_, sample)| sample).collect();
            let (trials, interruption) =
                parallel::each(samples.iter(), samples.len(), |it| self.run(it, Proof::Later));
            interruption.map_or(Ok(()), Err)?;
            if trials.is_empty() {
                break;
            }
            for ((label, _), trial) in batch.into_iter().zip(trials) {
                self.learn_once_from(&trial);
                effort.runs -= 1;
                effort.overruns -= usize::from(trial.judgement.reason.is_overrun());
                let is_last = will_do(&trial) || effort.is_spent();
                tried.push((label, trial));
                if is_last {
                    return Ok(tried);
                }
            }
        }
        Ok(tried)
    }
}
