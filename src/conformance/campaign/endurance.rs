//! The tests of endurance, which a slow implementation must not fail for lack of time.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::conformance::judge::{Judgement, Observation, Sample, Trouble, Verdict};
use crate::conformance::programs::Case;
use crate::conformance::subject::{Implementation, Subject};

/// The lightest tests go first. If so many run out of time and none ends, the others are not tried.
const MOST_TIMEOUTS: usize = 2;
/// The pace is taken from one pass in this many.
const PART_FOR_PACE: u32 = 50;

/// How the tests have fared so far.
#[derive(Default)]
pub(super) struct Endurance {
    has_ended_one: AtomicBool,
    /// Whether one has ended so soon that the pace of the others need not be taken.
    is_quick: AtomicBool,
    timeouts: AtomicUsize,
}

pub(super) enum LongRun {
    Passed(Judgement),
    /// With the words for why it is not settled.
    TooSlow(String),
    Failed,
}

impl Endurance {
    /// Runs a case that makes this many passes, once.
    pub fn run(&self, subject: &Subject<'_>, case: &Case, passes: u32) -> io::Result<LongRun> {
        if self.timeouts.load(Relaxed) >= MOST_TIMEOUTS && !self.has_ended_one.load(Relaxed) {
            let why = "were not tried, since shorter tests of endurance ran out of time";
            return Ok(LongRun::TooSlow(format!("its {passes} passes {why}")));
        }
        let limit = subject.implementation.time_limit();
        if let Some(limit) = limit.filter(|_| !self.is_quick.load(Relaxed))
            && is_too_slow(subject, case, passes, limit)?
        {
            self.timeouts.fetch_add(1, Relaxed);
            let why = "would take longer than the time limit, at the pace of a shorter run";
            return Ok(LongRun::TooSlow(format!("its {passes} passes {why}")));
        }
        let (seen, time) = timed(subject, &case.sample())?;
        // The short form prints the same, and takes far less time to judge by.
        let judgement = subject.judge(&case.short_form()).judge(&seen);
        Ok(if judgement.verdict == Verdict::Conforms {
            self.has_ended_one.store(true, Relaxed);
            self.is_quick.fetch_or(limit.is_some_and(|it| time < it / 10), Relaxed);
            LongRun::Passed(judgement)
        } else if seen.trouble == Some(Trouble::Hang) {
            self.timeouts.fetch_add(1, Relaxed);
            LongRun::TooSlow(format!("the time limit came before the end of its {passes} passes"))
        } else {
            LongRun::Failed
        })
    }
}

fn timed(subject: &Subject<'_>, sample: &Sample) -> io::Result<(Observation, Duration)> {
    let started = Instant::now();
    Ok((subject.implementation.run_apart(sample)?, started.elapsed()))
}

/// Whether a part of the passes, timed twice, shows that they would not all be made within the limit.
fn is_too_slow(
    subject: &Subject<'_>,
    case: &Case,
    passes: u32,
    limit: Duration,
) -> io::Result<bool> {
    let (part, short) = (case.with_passes(passes / PART_FOR_PACE), case.short_form());
    let is_over = |start: Duration| {
        let (seen, time) = timed(subject, &part)?;
        let is_sound = seen.trouble == Some(Trouble::Hang)
            || subject.judge(&short).judge(&seen).verdict == Verdict::Conforms;
        io::Result::Ok(is_sound && start + time.saturating_sub(start) * PART_FOR_PACE > limit)
    };
    Ok(is_over(Duration::ZERO)? && is_over(timed(subject, &short)?.1)?)
}
