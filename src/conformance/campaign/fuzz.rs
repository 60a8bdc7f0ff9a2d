//! Judging an implementation on generated programs, and shrinking those that fail.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::known::{Avoid, KnownFaults};
use super::{Examiner, Judged, Report, parallel};
use crate::conformance::causes::{Inquiry, with_likeliest};
use crate::conformance::judge::{Judgement, Sample, Symptom, Verdict};
use crate::conformance::programs::{
    Feature, Ingredients, LADDER, PairCoverage, Recipe, Rung, generate, generate_round,
};
use crate::conformance::subject::Proof;
use crate::standard::{Requirement, Requirements};

/// Shrinking may have half of the campaign's time, and this much more to start with.
const HEAD_START: Duration = Duration::from_secs(20);
/// The longest that one program is shrunk, unless the campaign has already run for longer.
const LONGEST_SHRINK: Duration = Duration::from_secs(120);
/// One program in this many may have what a shrunk fault's programs had.
const ONE_BOLD_IN: u64 = 5;

/// What to generate, and how much of it. Start from [`Campaign::new`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Campaign {
    /// The kind of program.
    pub recipe: Recipe,
    /// Program number k, from 0, is the one that [`generate`] gives for `seed * 1000000000 + k`,
    /// unless that has a known fault in it. Then it is made anew, round the faults.
    pub seed: u64,
    /// How many programs the whole campaign has.
    pub count: u64,
    /// No program is begun after this long, and shrinking ends a tenth later.
    pub time: Option<Duration>,
    /// This part of the campaign takes the programs whose k leaves the first number as its
    /// remainder on division by the second.
    pub shard: (u64, u64),
}

impl Campaign {
    /// This many programs, in one part, with no time limit.
    pub fn new(recipe: Recipe, seed: u64, count: u64) -> Self {
        Self { recipe, seed, count, time: None, shard: (0, 1) }
    }
}

/// What a campaign found.
#[derive(Debug)]
#[non_exhaustive]
pub struct Campaigned {
    /// A case for each rung of the ladder that fails, and for each program, named for its seed.
    pub report: Report,
    /// The requirements that the programs exercised.
    pub covered: Requirements,
    /// The pairs that they met.
    pub pairs: PairCoverage,
    /// What cut it short, if anything did. The report then holds what was done.
    pub interruption: Option<io::Error>,
}

/// A program that fails, and whose cause is not yet named.
struct Failure {
    k: u64,
    name: String,
    sample: Sample,
    ingredients: Ingredients,
    judgement: Judgement,
}

/// A failing program as one more case of a known fault, whose witness stands in for it.
fn instance_of(like: &Judged, name: String, failure: &Judgement) -> Judged {
    let detail = format!("it fails like {} ({})", like.name, failure.detail);
    Judged {
        name,
        judgement: Judgement { detail, evidence: None, ..like.judgement.clone() },
        ..like.clone()
    }
}

struct Notes {
    rungs: Vec<Judged>,
    programs: BTreeMap<u64, Judged>,
    waiting: VecDeque<Failure>,
    known: KnownFaults,
    /// The requirements that have a finding.
    found: Requirements,
    covered: Requirements,
    pairs: PairCoverage,
    /// How many jobs are shrinking now, and how long they have all spent on it.
    shrinkers: usize,
    spent: Duration,
}

/// A campaign in progress.
struct Fuzzer<'a> {
    examiner: &'a Examiner<'a>,
    campaign: &'a Campaign,
    on_finding: &'a (dyn Fn(&Judged) -> io::Result<()> + Sync),
    started: Instant,
    notes: Mutex<Notes>,
}

impl Examiner<'_> {
    /// Runs a campaign: it climbs the ladder, and then judges programs that are generated round
    /// the faults found so far. `on_finding` is called as soon as there is a small program that
    /// breaks a requirement for the first time.
    pub fn fuzz(
        &self,
        campaign: &Campaign,
        on_finding: &(dyn Fn(&Judged) -> io::Result<()> + Sync),
    ) -> Campaigned {
        let notes = Mutex::new(Notes {
            rungs: Vec::new(),
            programs: BTreeMap::new(),
            waiting: VecDeque::new(),
            known: KnownFaults::default(),
            found: Requirements::default(),
            covered: Requirements::default(),
            pairs: PairCoverage::new(campaign.recipe.dialect),
            shrinkers: 0,
            spent: Duration::ZERO,
        });
        let fuzzer =
            Fuzzer { examiner: self, campaign, on_finding, started: Instant::now(), notes };
        let interruption = fuzzer.run().err();
        fuzzer.give_up_on_the_rest();
        let Notes { rungs, programs, covered, pairs, .. } =
            fuzzer.notes.into_inner().unwrap_or_else(PoisonError::into_inner);
        let judged = rungs.into_iter().chain(programs.into_values()).collect();
        let report = self.report(judged, |rule| covered.contains(rule));
        Campaigned { report, covered, pairs, interruption }
    }
}

impl Fuzzer<'_> {
    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_within(&self, share_of_time: f64) -> bool {
        let elapsed = self.started.elapsed().as_secs_f64();
        self.campaign.time.is_none_or(|time| elapsed < share_of_time * time.as_secs_f64())
    }

    fn run(&self) -> io::Result<()> {
        let Campaign { count, shard: (part, parts), .. } = *self.campaign;
        let runs_nothing = self.examiner.fails_the_simplest();
        let count = if runs_nothing { count.min(parts) } else { count };
        let mut recipe = self.campaign.recipe.clone();
        // Arrays are set up by FOR if it is there, and could otherwise not be used without it.
        if !runs_nothing && self.climb()?.iter().any(|rung| rung.marker == Requirement::ForRepeats)
        {
            recipe.features.remove(&Feature::For);
        }
        let numbers =
            (part..count).step_by(parts.max(1) as usize).take_while(|_| self.is_within(1.0));
        let (_, interruption) = parallel::each(numbers, self.examiner.jobs, |k| {
            self.try_program(k, &recipe)?;
            self.shrink_while_it_may()
        });
        interruption.map_or_else(|| self.shrink_while_it_may(), Err)
    }

    /// Tries the rungs that the recipe has the features for, and gives those that fail.
    fn climb(&self) -> io::Result<Vec<&'static Rung>> {
        let (inquiry, recipe) = (self.examiner.inquiry(), &self.campaign.recipe);
        let is_wanted = |height: &usize| {
            LADDER[*height].ways(recipe.dialect).any(|way| recipe.allows(inquiry.uses(&way)))
        };
        let heights = (0..LADDER.len()).filter(is_wanted).take_while(|_| self.is_within(0.5));
        let (faults, interruption) =
            parallel::each(heights, self.examiner.jobs, |height| inquiry.fault_of_rung(height));
        for fault in faults.iter().flatten() {
            let evidence = inquiry.placed(fault.evidence.clone(), Some(fault.rung.marker));
            let name = format!("ladder-{}", fault.rule().id().replace('.', "-"));
            let mut judgement = evidence.judgement.clone().shown_by(evidence);
            if fault.rule().is_borrowed(recipe.dialect) {
                judgement = judgement.left_open_by(recipe.dialect);
            }
            let judged = Judged::new(name, judgement, Some(&fault.evidence.witness));
            let mut notes = self.notes();
            notes.known.add_rung(fault, judged.clone());
            if notes.rungs.iter().all(|other| other.name != judged.name) {
                notes.rungs.push(judged.clone());
            }
            drop(notes);
            self.announce(&judged)?;
        }
        interruption.map_or(Ok(faults.iter().flatten().map(|fault| fault.rung).collect()), Err)
    }

    fn announce(&self, judged: &Judged) -> io::Result<()> {
        let mut notes = self.notes();
        let is_new = |rule: &Requirement| {
            judged.judgement.verdict == Verdict::Violates && !notes.found.contains(*rule)
        };
        let Some(rule) = judged.judgement.requirement.filter(is_new) else { return Ok(()) };
        notes.found.insert(rule);
        drop(notes);
        (self.on_finding)(judged)
    }

    fn program(&self, k: u64, seed: u64, recipe: &Recipe) -> Sample {
        let turn = k / self.campaign.shard.1.max(1);
        let avoid = if turn.is_multiple_of(ONE_BOLD_IN) { Avoid::BrokenRungs } else { Avoid::All };
        if !self.notes().known.has_any(avoid) {
            return generate(seed, recipe);
        }
        generate_round(seed, recipe, &|sample| {
            let ingredients = Ingredients::of(&self.examiner.subject.judge(sample));
            !self.notes().known.is_any_in(&ingredients, avoid, &self.examiner.learnt.signatures())
        })
    }

    fn try_program(&self, k: u64, recipe: &Recipe) -> io::Result<()> {
        let seed = self.campaign.seed.wrapping_mul(1_000_000_000).wrapping_add(k);
        let (name, sample) = (format!("seed-{seed}"), self.program(k, seed, recipe));
        let judge = self.examiner.subject.judge(&sample);
        let subject = &self.examiner.subject;
        let attempt = |patience| subject.examine_once(&judge, patience);
        let (judgement, seen) = subject.believe(&judge, Proof::ByLikeness, attempt)?;
        let judgement = with_likeliest(judgement, recipe.dialect).unless_unsteady();
        self.examiner.inquiry().learn_from(&judge, &judgement, &seen);
        let (ingredients, judged) =
            (Ingredients::of(&judge), Judged::new(&name, judgement.clone(), Some(&sample)));
        (self.examiner.progress)(&judged);
        let mut notes = self.notes();
        notes.covered |= judgement.touched;
        notes.pairs.shown.add(&ingredients.pairs);
        if !judgement.fails() {
            notes.programs.insert(k, judged);
        } else if let Some(new) =
            self.unless_known(Failure { k, name, sample, ingredients, judgement }, &mut notes)
        {
            notes.waiting.push_back(new);
        }
        Ok(())
    }

    /// Puts a failure with the known fault that accounts for it, or else gives it back.
    fn unless_known(&self, failure: Failure, notes: &mut Notes) -> Option<Failure> {
        let signatures = self.examiner.learnt.signatures();
        let Some(like) =
            notes.known.recognise(&failure.judgement, &failure.ingredients, &signatures)
        else {
            return Some(failure);
        };
        let judged = instance_of(like, failure.name, &failure.judgement);
        notes.programs.insert(failure.k, judged);
        None
    }

    /// The next failure to shrink, if shrinking has not had its share of the time or of the jobs.
    fn next_to_shrink(&self) -> Option<Failure> {
        let (mut notes, jobs) = (self.notes(), self.examiner.jobs.max(1));
        let share = self.started.elapsed().mul_f64(jobs as f64 / 2.0) + HEAD_START;
        if notes.shrinkers >= jobs.div_ceil(2) || notes.spent > share || !self.is_within(1.0) {
            return None;
        }
        while let Some(failure) = notes.waiting.pop_front() {
            if let Some(failure) = self.unless_known(failure, &mut notes) {
                notes.shrinkers += 1;
                return Some(failure);
            }
        }
        None
    }

    fn shrink_while_it_may(&self) -> io::Result<()> {
        while let Some(Failure { k, name, sample, ingredients, judgement }) = self.next_to_shrink()
        {
            let began = Instant::now();
            let end = self
                .campaign
                .time
                .and_then(|time| self.started.checked_add(time.saturating_add(time / 10)));
            let own_end = began + LONGEST_SHRINK.max(began - self.started);
            let deadline = Some(end.map_or(own_end, |end| end.min(own_end)));
            let shrunk =
                Inquiry { deadline, ..self.examiner.inquiry() }.investigate(&sample, &judgement);
            let witness = Ingredients::of(&self.examiner.subject.judge(&shrunk.sample));
            let mut judged = Judged::new(name, shrunk.judgement, Some(&shrunk.sample));
            let mut notes = self.notes();
            let mut signatures = self.examiner.learnt.signatures();
            // It may take the witness to show that this is a known fault.
            if let Some(like) = notes.known.recognise(&judged.judgement, &witness, &signatures) {
                judged = instance_of(like, judged.name, &judged.judgement);
            }
            let signature = signatures.learn(&ingredients, &witness);
            drop(signatures);
            (notes.shrinkers, notes.spent) = (notes.shrinkers - 1, notes.spent + began.elapsed());
            notes.known.add(signature, judgement, judged.clone());
            notes.programs.insert(k, judged.clone());
            drop(notes);
            self.announce(&judged)?;
            shrunk.interruption.map_or(Ok(()), Err)?;
        }
        Ok(())
    }

    /// A failure that was never shrunk comes under its own rule only if it points at one.
    fn give_up_on_the_rest(&self) {
        let mut notes = self.notes();
        for failure in std::mem::take(&mut notes.waiting) {
            let Some(Failure { k, name, sample, mut judgement, .. }) =
                self.unless_known(failure, &mut notes)
            else {
                continue;
            };
            judgement.detail = format!("not shrunk, for want of time; {}", judgement.detail);
            if judgement.symptom != Symptom::Plain {
                judgement.requirement = Some(Requirement::AcceptsPrograms);
            }
            notes.programs.insert(k, Judged::new(name, judgement, Some(&sample)));
        }
    }
}
