//! An implementation under test, and our own interpreter as one.

use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::analyser::Language;
use crate::conformance::judge::{Observation, Sample, Trouble};
use crate::engine::Run;
use crate::interpreter::Script;
use crate::machine::{Ending, State};
use crate::standard::Profile;

/// Something that runs BASIC programs. Any `Fn(&Sample) -> Observation` is one.
pub trait Implementation: Sync {
    /// Runs a program on its replies.
    ///
    /// # Errors
    /// If it could not be started, or the user interrupted it. A run that goes wrong is no error.
    fn run(&self, sample: &Sample) -> io::Result<Observation>;

    /// Runs a program that counts as hanging after this long, if that is less than the usual limit.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    fn run_within(&self, sample: &Sample, _limit: Duration) -> io::Result<Observation> {
        self.run(sample)
    }

    /// Runs a program again that had not ended at the time limit. It should get every chance: a
    /// longer limit, the machine to itself, and each line only when it asks for one.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    fn run_patiently(&self, sample: &Sample) -> io::Result<Observation> {
        self.run(sample)
    }

    /// How long a run may take, if that is limited.
    fn time_limit(&self) -> Option<Duration> {
        None
    }

    /// Waits until a clock that it may seed RND from has surely moved on.
    fn let_time_pass(&self) {}
}

impl<F: Fn(&Sample) -> Observation + Sync> Implementation for F {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        Ok(self(sample))
    }
}

/// This crate's own interpreter, as an implementation to be tested or imitated.
#[derive(Debug)]
pub struct Reference {
    language: Language,
    profile: Profile,
    runs: AtomicU64,
}

impl Reference {
    /// It counts as hanging after this many steps.
    const MOST_STEPS: u64 = 4_000_000;

    /// The interpreter for this language, under this profile.
    pub fn new(language: impl Into<Language>, profile: Profile) -> Self {
        Self { language: language.into(), profile, runs: AtomicU64::new(0) }
    }
}

impl Implementation for Reference {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        let program = match sample.load(self.language) {
            Ok(program) => program,
            Err(rejection) => return Ok(Observation::new("", rejection.to_string())),
        };
        let state = State::with_profile(&program, &self.profile).map_err(io::Error::other)?;
        let seed = self.runs.fetch_add(1, Ordering::Relaxed) << 32;
        let script = Script { seed, ..Script::new(&sample.replies) };
        let Run { output, exceptions, ending, .. } =
            state.with_max_steps(Self::MOST_STEPS).run_on(script);
        let messages = program.notes().iter().chain(&exceptions);
        let messages: String = messages.map(|message| format!("{message}\n")).collect();
        let trouble = (ending == Ending::Limit).then_some(Trouble::Hang);
        Ok(Observation { trouble, ..Observation::new(output, messages) })
    }
}
