//! What can be seen of one run of an implementation.

use std::fmt;

use serde::{Deserialize, Serialize};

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
    /// The exit status, if it is known and the run ended by itself.
    pub status: Option<i32>,
    /// The seeds that it was given when RANDOMIZE asked for them.
    pub(crate) seeds: Vec<u32>,
    /// Whether it is a second try that had something which the first lacked, such as more time.
    pub(crate) needed_patience: bool,
}

impl Observation {
    /// A recording of the output alone.
    pub fn of_output(output: impl Into<String>) -> Self {
        Self { output: output.into(), ..Self::default() }
    }

    /// The output, and all the messages that are not in it.
    pub fn new(output: impl Into<String>, messages: impl Into<String>) -> Self {
        Self { messages: Some(messages.into()), ..Self::of_output(output) }
    }

    /// Whether the run did not come to an orderly end.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.trouble
            .as_ref()
            .is_some_and(|trouble| !matches!(trouble, Trouble::NotText | Trouble::Waiting))
    }

    /// Whether it was still going when a limit was reached.
    pub(crate) fn has_overrun(&self) -> bool {
        self.trouble.as_ref().is_some_and(Trouble::is_overrun)
    }

    /// The messages that came by another way than the output, if any did.
    pub(crate) fn said(&self) -> Option<&str> {
        self.messages.as_deref().filter(|messages| !messages.trim().is_empty())
    }

    pub(crate) fn has_message(&self) -> bool {
        self.said().is_some()
    }
}

/// An observation as a report keeps it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Observed {
    /// What was printed. A text of more than 64 KiB keeps its two ends, and says what is left out.
    pub output: String,
    /// The messages that came by another way, if that was watched.
    pub messages: Option<String>,
    /// The exit status, if it is known and the run ended by itself.
    pub status: Option<i32>,
    /// What went wrong with the run itself, in words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trouble: Option<String>,
}

/// All of a text, unless it is a flood.
fn kept(text: &str) -> String {
    const EACH_END: usize = 32 << 10;
    if text.len() <= 2 * EACH_END {
        return text.to_owned();
    }
    let boundary = |at: usize| (0..=at).rev().find(|at| text.is_char_boundary(*at)).unwrap_or(0);
    let (from, to) = (boundary(EACH_END), boundary(text.len() - EACH_END));
    format!("{}\n[{} bytes are left out]\n{}", &text[..from], to - from, &text[to..])
}

/// The whole of what an implementation said, for use in a sentence.
pub(crate) fn the_message(said: &str) -> String {
    format!("the message \"{}\"", kept(said.trim_start_matches('\n').trim_end()))
}

/// Whether a message has this number in it.
pub(crate) fn names_line(said: &str, line: u32) -> bool {
    said.split(|each: char| !each.is_ascii_digit()).any(|word| word.parse() == Ok(line))
}

impl From<&Observation> for Observed {
    fn from(seen: &Observation) -> Self {
        Self {
            output: kept(&seen.output),
            messages: seen.messages.as_deref().map(kept),
            status: seen.status,
            trouble: seen.trouble.as_ref().map(Trouble::to_string),
        }
    }
}

/// Misbehaviour of an implementation's process.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trouble {
    /// It was still computing at the time limit.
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
    /// It had not ended at the time limit, but it was not computing.
    Idle,
    /// It asked for more input than the program had replies, and was ended.
    Waiting,
}

impl Trouble {
    /// Whether the run was still going when a limit was reached.
    pub(crate) fn is_overrun(&self) -> bool {
        matches!(self, Self::Hang | Self::Idle | Self::Flood)
    }
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hang => f.write_str("a hang: it was still running at the time limit"),
            Self::Idle => {
                f.write_str("a hang: it was doing nothing at the time limit, and had not ended")
            }
            Self::Waiting => {
                f.write_str("a request for more input, when all the replies had been given")
            }
            Self::Crash(signal) => write!(f, "a crash: it was ended by signal {signal}"),
            Self::Flood => f.write_str("a flood: it wrote more output than the cap"),
            Self::NotText => f.write_str("output that is invalid UTF-8"),
            Self::NotBuilt => f.write_str("a build step that fails"),
            Self::NoReplies => f.write_str("no run: the adapter has no way to send replies"),
        }
    }
}
