//! An implementation under test, and what can be seen of one of its runs.

use std::sync::atomic::{AtomicU64, Ordering};
use std::{fmt, io};

use super::Sample;
use crate::analyser::Language;
use crate::interpreter::{Run, Script};
use crate::machine::{Ending, State};
use crate::standard::Profile;
use crate::syntax::Program;

/// What came of running one program.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Observation {
    /// What was printed, with `\n` at the end of each line. It may have messages mixed in.
    pub output: String,
    /// The messages that came by another way, such as standard error. `None` if that way was not
    /// watched, so that silence proves nothing.
    pub messages: Option<String>,
    /// What went wrong with the run itself.
    pub trouble: Option<Trouble>,
}

impl Observation {
    /// A recording of the output alone.
    pub fn of_output(output: impl Into<String>) -> Self {
        Self { output: output.into(), messages: None, trouble: None }
    }

    /// The output, and all the messages that are not in it.
    pub fn new(output: impl Into<String>, messages: impl Into<String>) -> Self {
        Self { messages: Some(messages.into()), ..Self::of_output(output) }
    }

    pub(super) fn has_message(&self) -> bool {
        self.messages.as_ref().is_some_and(|messages| !messages.trim().is_empty())
    }
}

/// Misbehaviour of an implementation's process.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trouble {
    /// It was still running at the time limit.
    Hang,
    /// It was ended by this signal.
    Crash(i32),
    /// It wrote more than the cap.
    Flood,
    /// Its output is not UTF-8.
    NotText,
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hang => f.write_str("a hang: it was still running at the time limit"),
            Self::Crash(signal) => write!(f, "a crash: it was ended by signal {signal}"),
            Self::Flood => f.write_str("a flood: it wrote more output than the cap"),
            Self::NotText => f.write_str("output that is invalid UTF-8"),
        }
    }
}

/// Something that runs BASIC programs. Any `Fn(&Sample) -> Observation` is one.
pub trait Implementation: Sync {
    /// Runs a program on its replies.
    ///
    /// # Errors
    /// If it could not be started, or the user interrupted it. A run that goes wrong is no error.
    fn run(&self, sample: &Sample) -> io::Result<Observation>;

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
    const MOST_STEPS: u64 = 2_000_000;

    /// The interpreter for this language, under this profile.
    pub fn new(language: impl Into<Language>, profile: Profile) -> Self {
        Self { language: language.into(), profile, runs: AtomicU64::new(0) }
    }
}

impl Implementation for Reference {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        let program = match Program::load(&sample.program, self.language) {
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
