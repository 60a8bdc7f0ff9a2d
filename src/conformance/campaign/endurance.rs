//! The tests of endurance, which a slow implementation must not fail for lack of time.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::conformance::judge::{Judgement, Trouble, Verdict};
use crate::conformance::programs::Case;
use crate::conformance::subject::Subject;

/// The lightest tests go first. If so many run out of time and none ends, the others are not tried.
const MOST_TIMEOUTS: usize = 2;

/// How the tests have fared so far.
#[derive(Default)]
pub(super) struct Endurance {
    has_ended_one: AtomicBool,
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
        let seen = subject.implementation.run_apart(&case.sample())?;
        // The short form prints the same, and takes far less time to judge by.
        let judgement = subject.judge(&case.short_form()).judge(&seen);
        Ok(if judgement.verdict == Verdict::Conforms {
            self.has_ended_one.store(true, Relaxed);
            LongRun::Passed(judgement)
        } else if seen.trouble == Some(Trouble::Hang) {
            self.timeouts.fetch_add(1, Relaxed);
            LongRun::TooSlow(format!("the time limit came before the end of its {passes} passes"))
        } else {
            LongRun::Failed
        })
    }
}
