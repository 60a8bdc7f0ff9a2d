//! Judging an implementation on generated programs, and shrinking those that fail.

use std::collections::HashMap;
use std::io;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::{Examiner, Judged, Report, parallel};
use crate::conformance::judge::{Judgement, Sample, Symptom, Verdict};
use crate::conformance::programs::{Recipe, generate};
use crate::standard::{Requirement, Requirements};

/// How many failures that look alike are shrunk. Later ones are put with the last of those.
const SHRUNK_PER_LOOK: u32 = 2;

/// What to generate, and how much of it. Start from [`Campaign::new`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Campaign {
    /// The kind of program.
    pub recipe: Recipe,
    /// Program number k, from 0, is the one that [`generate`] gives for `seed * 1000000000 + k`.
    pub seed: u64,
    /// How many programs the whole campaign has.
    pub count: u64,
    /// No program is begun after this long.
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
    /// A case for each program, named for its seed.
    pub report: Report,
    /// The requirements that the programs exercised.
    pub covered: Requirements,
    /// What cut it short, if anything did. The report then holds what was done.
    pub interruption: Option<io::Error>,
}

#[derive(Default)]
struct Notes {
    covered: Requirements,
    /// For each look of a failure before shrinking: how many have been shrunk, and the last.
    looks: HashMap<(Symptom, Option<Requirement>), (u32, Option<Judged>)>,
    /// The requirements that have a finding.
    found: Requirements,
}

impl Examiner<'_> {
    /// Runs a campaign. `on_finding` is called as soon as a program has been shrunk that breaks a
    /// requirement for the first time.
    pub fn fuzz(
        &self,
        campaign: &Campaign,
        on_finding: &(dyn Fn(&Judged) -> io::Result<()> + Sync),
    ) -> Campaigned {
        let (started, notes) = (Instant::now(), Mutex::new(Notes::default()));
        let count = if self.subject.implementation.failure.is_some() {
            campaign.count.min(campaign.shard.1)
        } else {
            campaign.count
        };
        let numbers = (campaign.shard.0..count).step_by(campaign.shard.1.max(1) as usize);
        let in_time =
            numbers.take_while(|_| campaign.time.is_none_or(|time| started.elapsed() < time));
        let (judged, interruption) = parallel::each(in_time, self.jobs, |k| {
            let seed = campaign.seed.wrapping_mul(1_000_000_000).wrapping_add(k);
            self.try_seed(seed, &campaign.recipe, &notes, on_finding)
                .inspect(|judged| (self.progress)(judged))
        });
        let covered = notes.into_inner().unwrap_or_else(PoisonError::into_inner).covered;
        Campaigned {
            report: self.report(judged, |rule| covered.contains(rule)),
            covered,
            interruption,
        }
    }

    fn try_seed(
        &self,
        seed: u64,
        recipe: &Recipe,
        notes: &Mutex<Notes>,
        on_finding: &(dyn Fn(&Judged) -> io::Result<()> + Sync),
    ) -> io::Result<Judged> {
        let notes = || notes.lock().unwrap_or_else(PoisonError::into_inner);
        let (name, sample): (String, Sample) = (format!("seed-{seed}"), generate(seed, recipe));
        let judgement = self.examine(&sample)?;
        notes().covered |= judgement.touched;
        if !matches!(judgement.verdict, Verdict::Violates | Verdict::Departs) {
            return Ok(Judged::new(name, judgement, Some(&sample)));
        }
        // Refusals and crashes all look alike but for the message, so more of them are shrunk.
        let look = (judgement.symptom, judgement.requirement);
        let quota = if judgement.symptom == Symptom::Refusal {
            20 * SHRUNK_PER_LOOK
        } else {
            SHRUNK_PER_LOOK
        };
        if let Some((_, Some(like))) = notes().looks.get(&look).filter(|(count, _)| *count >= quota)
        {
            let detail =
                format!("not shrunk, since it fails like {} ({})", like.name, judgement.detail);
            return Ok(Judged {
                name,
                judgement: Judgement { detail, ..like.judgement.clone() },
                ..like.clone()
            });
        }
        let shrunk = self.shrink(&sample, &judgement);
        let judged = Judged::new(name, shrunk.judgement, Some(&shrunk.sample));
        let is_new = {
            let mut notes = notes();
            let entry = notes.looks.entry(look).or_default();
            *entry = (entry.0 + 1, Some(judged.clone()));
            let new = judged.judgement.requirement.filter(|rule| {
                judged.judgement.verdict == Verdict::Violates && !notes.found.contains(*rule)
            });
            notes.found.extend(new);
            new.is_some()
        };
        if is_new {
            on_finding(&judged)?;
        }
        shrunk.interruption.map_or(Ok(judged), Err)
    }
}
