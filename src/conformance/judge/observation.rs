//! What can be seen of one run of an implementation.

use std::fmt;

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

    /// Whether the run did not come to an orderly end.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.trouble.as_ref().is_some_and(|trouble| *trouble != Trouble::NotText)
    }

    pub(crate) fn has_message(&self) -> bool {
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
    /// The program needs replies and there is no way to send it any, so it was not run.
    NoReplies,
    /// The step that builds the program failed.
    NotBuilt,
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hang => f.write_str("a hang: it was still running at the time limit"),
            Self::Crash(signal) => write!(f, "a crash: it was ended by signal {signal}"),
            Self::Flood => f.write_str("a flood: it wrote more output than the cap"),
            Self::NotText => f.write_str("output that is invalid UTF-8"),
            Self::NotBuilt => f.write_str("a build step that fails"),
            Self::NoReplies => f.write_str("no run: the adapter has no way to send replies"),
        }
    }
}
