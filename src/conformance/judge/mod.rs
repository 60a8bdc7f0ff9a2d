//! Is this observation among the behaviours that the standard allows?
//!
//! The watcher turns our own run into cues: items with error bounds, and no layout. The matcher
//! looks for a layout under which the observed page is those cues. If there is none, a second look
//! that ignores layout tells a fault of PRINT from a fault of what was printed.

mod blame;
mod bounded;
mod bounds;
mod coverage;
mod examination;
mod expected;
mod latitude;
mod layout;
mod numbers;
mod numerals;
mod observation;
mod page;
mod reading;
mod rejected;
mod sample;
mod texts;
mod verdict;
mod watcher;

pub use coverage::{broken, exercised};
pub use latitude::Latitude;
pub(crate) use latitude::Span;
pub use observation::{Observation, Trouble};
pub use sample::Sample;
pub(crate) use verdict::Symptom;
pub use verdict::{Judgement, Verdict};

use examination::Examination;
use expected::{Close, Event};
use page::Page;
use reading::{Matcher, Strictness};

use crate::machine::State;
use crate::standard::Force;
use crate::syntax::Program;
use crate::translator::Rejection;

/// How far our own run is followed.
pub(crate) const MOST_STEPS: u64 = 100_000_000;

/// What the standard says of one program, ready to be held against an observation.
pub(crate) struct Judge<'a> {
    sample: &'a Sample,
    latitude: &'a Latitude,
    standing: Result<(Program, expected::Expected), Rejection>,
}

impl<'a> Judge<'a> {
    pub fn new(sample: &'a Sample, latitude: &'a Latitude, most_steps: u64) -> Self {
        let standing = Program::load(&sample.program, latitude.language).map(|program| {
            let state = State::with_profile(&program, &latitude.reference_profile())
                .unwrap_or_else(|_| State::new(&program));
            let expected =
                watcher::watch(state.with_max_steps(most_steps), &sample.replies, latitude);
            (program, expected)
        });
        Self { sample, latitude, standing }
    }

    /// If the program conforms: its steps, and whether the standard settles all of them.
    pub fn extent(&self) -> Option<(u64, bool)> {
        self.standing
            .as_ref()
            .ok()
            .map(|(_, expected)| (expected.steps, !matches!(expected.close, Close::Open(_))))
    }

    /// How many replies the program reads, if the standard settles that.
    pub fn replies_read(&self) -> Option<usize> {
        let (_, expected) = self.standing.as_ref().ok()?;
        let replies = expected.cues.iter().filter(|cue| matches!(cue.event, Event::Reply(_)));
        (!matches!(expected.close, Close::Open(_))).then(|| replies.count())
    }

    pub fn judge(&self, observation: &Observation) -> Judgement {
        let (program, expected) = match &self.standing {
            Ok(standing) => standing,
            Err(rejection) => {
                return Judgement {
                    touched: broken(rejection),
                    ..rejected::judge_rejection(self.sample, rejection, observation)
                };
            }
        };
        let page = Page::new(&observation.output, Some(&program.0), &self.sample.replies);
        let noisy = expected.cues.iter().any(|cue| matches!(cue.event, Event::Report(_)));
        let matcher = Matcher {
            page: &page,
            expected,
            latitude: self.latitude,
            strictness: Strictness::Layout,
            noisy,
        };
        let judgement = Examination { matcher, observation }.verdict();
        Judgement {
            touched: expected.touched,
            determinate: !matches!(expected.close, Close::Open(_)),
            ..self.softened(judgement)
        }
    }

    /// Nobody violates a rule that their document does not lay down, or only advises.
    fn softened(&self, judgement: Judgement) -> Judgement {
        let dialect = self.latitude.dialect();
        match judgement
            .requirement
            .filter(|_| judgement.verdict == Verdict::Violates && !judgement.symptom.is_ambiguous())
        {
            Some(rule) if rule.is_borrowed(dialect) => judgement.left_open_by(dialect),
            Some(rule) if rule.force(dialect) == Force::Recommended => {
                Judgement { verdict: Verdict::Departs, ..judgement }
            }
            _ => judgement,
        }
    }
}
