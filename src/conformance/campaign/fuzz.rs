//! Judging an implementation on generated programs, and shrinking those that fail.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::filing::Files;
use super::finding::under_rule;
use super::{Examiner, Judged, Report};
use crate::conformance::causes::{Effort, Failure, Fault, FindingId, Inquiry, Knowledge, Trial};
use crate::conformance::judge::{Sample, Verdict};
use crate::conformance::programs::{
    Feature, LADDER, PairCoverage, Pairs, Recipe, Traits, generate_round,
};
use crate::conformance::subject::{Proof, parallel};
use crate::standard::{Requirement, Requirements};

/// Shrinking may have half of the campaign's time, and this much more to start with.
const HEAD_START: Duration = Duration::from_secs(20);
/// The longest that one program is shrunk, unless the campaign has already run for longer.
const LONGEST_SHRINK: Duration = Duration::from_secs(120);
/// One program in this many may have a trigger, since only such a program can show it too wide.
const ONE_BOLD_IN: u64 = 5;

/// What to generate, and how much of it. Start from [`Campaign::new`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Campaign {
    /// The kind of program.
    pub recipe: Recipe,
    /// Program number k, from 0, is the one that [`generate`](crate::conformance::generate) gives for `seed * 1000000000 + k`,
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

struct Notes {
    /// The fault of each rung that fails.
    rungs: Vec<Arc<Fault>>,
    programs: BTreeMap<u64, Judged>,
    /// The programs that fail: those that are done with, and those whose turn has not come.
    settled: BTreeMap<u64, Failure>,
    waiting: VecDeque<(u64, Failure)>,
    announced: BTreeSet<FindingId>,
    covered: Requirements,
    pairs: PairCoverage,
    /// How many jobs are looking into a failure now, and how long they have all spent on that.
    shrinkers: usize,
    spent: Duration,
}

/// A campaign in progress.
struct Fuzzer<'a> {
    examiner: &'a Examiner<'a>,
    inquiry: Inquiry<'a>,
    campaign: &'a Campaign,
    on_finding: &'a (dyn Fn(&Judged) -> io::Result<()> + Sync),
    started: Instant,
    notes: Mutex<Notes>,
}

impl Examiner<'_> {
    /// Runs a campaign: it climbs the ladder, and then judges programs that are generated round
    /// the faults found so far. `on_finding` is called as soon as there is a small program for a
    /// violation that is new.
    pub fn fuzz(
        &self,
        campaign: &Campaign,
        on_finding: &(dyn Fn(&Judged) -> io::Result<()> + Sync),
    ) -> Campaigned {
        let notes = Mutex::new(Notes {
            rungs: Vec::new(),
            programs: BTreeMap::new(),
            waiting: VecDeque::new(),
            settled: BTreeMap::new(),
            announced: BTreeSet::new(),
            covered: Requirements::default(),
            pairs: PairCoverage::new(campaign.recipe.dialect),
            shrinkers: 0,
            spent: Duration::ZERO,
        });
        let (knowledge, started) = (Knowledge::default(), Instant::now());
        let deadline = campaign.time.and_then(|it| started.checked_add(it.saturating_add(it / 10)));
        // The jobs share out the programs, so each makes its experiments alone.
        let inquiry =
            Inquiry { jobs: 1, effort: Effort::THOROUGH, deadline, ..self.inquiry(&knowledge) };
        let fuzzer = Fuzzer { examiner: self, inquiry, campaign, on_finding, started, notes };
        let interruption = fuzzer.run().err();
        let Notes { rungs, programs, mut settled, waiting, covered, pairs, .. } =
            fuzzer.notes.into_inner().unwrap_or_else(PoisonError::into_inner);
        settled.extend(waiting);

        let (mut files, mut judged, mut failures) =
            (Files::new(inquiry, self.record.intended), Vec::new(), Vec::new());
        for fault in rungs {
            let case = witness_as_case(rung_name(&fault), files.best(&fault), campaign);
            if judged.iter().all(|it: &Judged| it.name != case.name) {
                files.add(&fault, judged.len());
                judged.push(case);
            }
        }
        for (k, case) in programs {
            failures.extend(settled.remove(&k).map(|failure| (judged.len(), failure)));
            judged.push(case);
        }
        files.file(&mut judged, &failures);
        // A finding's witness stands in for each program that has its fault.
        for (place, failure) in &failures {
            let Judged { name, judgement, .. } = &judged[*place];
            let mut faults = failure.links.iter().map(|link| files.best(&link.fault));
            if let Some(fault) = faults.find(|it| Some(it.rule) == judgement.requirement) {
                judged[*place] = witness_as_case(name.clone(), fault, campaign);
            }
        }
        let findings = files.findings(&judged);
        let report = self.report(judged, findings, |rule| covered.contains(rule));
        Campaigned { report, covered, pairs, interruption }
    }
}

fn rung_name(fault: &Fault) -> String {
    format!("ladder-{}", fault.rule.id().replace('.', "-"))
}

/// A fault's witness, as a case of this name.
fn witness_as_case(name: String, fault: &Fault, campaign: &Campaign) -> Judged {
    let Trial { judgement, sample, .. } = &*fault.witness;
    let judgement = under_rule(judgement.clone(), fault.rule, campaign.recipe.dialect);
    Judged::new(name, judgement, Some(sample))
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
        if !runs_nothing && self.climb()?.contains(Requirement::ForRepeats) {
            recipe.features.remove(&Feature::For);
        }
        let numbers =
            (part..count).step_by(parts.max(1) as usize).take_while(|_| self.is_within(1.0));
        let (_, interruption) = parallel::each(numbers, self.examiner.jobs, |k| {
            self.try_program(k, &recipe)?;
            self.shrink_while_it_may(false)
        });
        interruption.map_or_else(|| self.shrink_while_it_may(true), Err)
    }

    /// Tries the rungs that the recipe has the features for, and gives the markers of those that fail.
    fn climb(&self) -> io::Result<Requirements> {
        let (inquiry, recipe) = (self.inquiry, &self.campaign.recipe);
        let is_wanted = |height: &usize| {
            LADDER[*height]
                .ways(recipe.dialect)
                .any(|way| recipe.allows(inquiry.traits(&way).rules))
        };
        let heights = (0..LADDER.len()).filter(is_wanted).take_while(|_| self.is_within(0.5));
        let (faults, interruption) =
            parallel::each(heights, self.examiner.jobs, |height| inquiry.fault_of_rung(height));
        for fault in faults.iter().flatten() {
            self.notes().rungs.push(fault.clone());
            self.announce(rung_name(fault), fault)?;
        }
        let failing = faults.iter().flatten().filter_map(|fault| Some(fault.rung?.marker));
        interruption.map_or(Ok(failing.collect()), Err)
    }

    fn announce(&self, name: String, fault: &Fault) -> io::Result<()> {
        let case = witness_as_case(name, fault, self.campaign);
        let is_new = case.judgement.verdict == Verdict::Violates
            && self.notes().announced.insert(fault.finding);
        if is_new { (self.on_finding)(&case) } else { Ok(()) }
    }

    fn seed(&self, k: u64) -> u64 {
        self.campaign.seed.wrapping_mul(1_000_000_000).wrapping_add(k)
    }

    fn name(&self, k: u64) -> String {
        format!("seed-{}", self.seed(k))
    }

    fn program(&self, k: u64, recipe: &Recipe) -> Sample {
        let is_bold = (k / self.campaign.shard.1.max(1)).is_multiple_of(ONE_BOLD_IN);
        generate_round(self.seed(k), recipe, &|sample| {
            !self.inquiry.is_known_to_fail(sample, |fault| fault.rung.is_some() || !is_bold)
        })
    }

    fn try_program(&self, k: u64, recipe: &Recipe) -> io::Result<()> {
        let (subject, sample) = (&self.examiner.subject, self.program(k, recipe));
        let judge = subject.judge(&sample);
        let attempt = |patience| subject.examine_once(&judge, patience);
        let judgement = subject.believe(&judge, Proof::ByLikeness, attempt)?.0;
        self.inquiry.learn_from(&judgement, || Traits::of(&judge));
        let (pairs, judged) =
            (Pairs::met_by(&judge), Judged::new(self.name(k), judgement, Some(&sample)));
        (self.examiner.progress)(&judged);
        let trial = judged.judgement.fails().then(|| Trial::new(&judge, judged.judgement.clone()));
        let mut notes = self.notes();
        notes.covered |= judged.judgement.touched;
        notes.pairs.shown.add(&pairs);
        notes.programs.insert(k, judged);
        drop(notes);
        let Some(mut failure) = trial.map(|it| Failure::new(it, None)) else { return Ok(()) };
        let compared = self.inquiry.compare(&mut failure);
        self.put_by(k, failure);
        compared
    }

    /// A failure with a known fault in it waits behind those that are wholly new.
    fn put_by(&self, k: u64, failure: Failure) {
        let mut notes = self.notes();
        match (failure.is_open(), failure.links.is_empty()) {
            (true, true) => notes.waiting.push_front((k, failure)),
            (true, false) => notes.waiting.push_back((k, failure)),
            (false, _) => drop(notes.settled.insert(k, failure)),
        }
    }

    /// The next failure to look into, if that has not had its share of the time or of the jobs.
    fn next_to_shrink(&self, is_last_work: bool) -> Option<(u64, Failure)> {
        let (mut notes, jobs) = (self.notes(), self.examiner.jobs.max(1));
        let share = self.started.elapsed().mul_f64(jobs as f64 / 2.0) + HEAD_START;
        let has_had_share = notes.shrinkers >= jobs.div_ceil(2) || notes.spent > share;
        if has_had_share && !is_last_work || !self.is_within(1.0) {
            return None;
        }
        notes.waiting.pop_front().inspect(|_| notes.shrinkers += 1)
    }

    fn shrink_while_it_may(&self, is_last_work: bool) -> io::Result<()> {
        while let Some((k, mut failure)) = self.next_to_shrink(is_last_work) {
            let (began, links) = (Instant::now(), failure.links.len());
            let own_end = began + LONGEST_SHRINK.max(began - self.started);
            let deadline = Some(self.inquiry.deadline.map_or(own_end, |end| end.min(own_end)));
            let jobs = if is_last_work { self.examiner.jobs } else { 1 };
            let inquiry = Inquiry { deadline, jobs, ..self.inquiry };
            let done = inquiry.compare(&mut failure).and_then(|()| match failure.is_open() {
                true => inquiry.investigate(&mut failure),
                false => Ok(()),
            });
            let found: Vec<Arc<Fault>> =
                failure.links[links..].iter().map(|it| it.fault.clone()).collect();
            let mut notes = self.notes();
            (notes.shrinkers, notes.spent) = (notes.shrinkers - 1, notes.spent + began.elapsed());
            drop(notes);
            // One that its whole turn has not explained gets no other.
            match found.is_empty() {
                true => drop(self.notes().settled.insert(k, failure)),
                false => self.put_by(k, failure),
            }
            found.iter().try_for_each(|fault| self.announce(self.name(k), fault))?;
            done?;
        }
        Ok(())
    }
}
