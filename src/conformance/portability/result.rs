//! The answer to whether a program is portable.

use std::fmt;

use serde::Serialize;

use crate::machine::Ending;
use crate::standard::{Diagnostic, Profile};

/// The three verdicts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Portable {
    /// The search covered every allowed run for these replies, and they all agree.
    Portable,
    /// Two real runs differ.
    NotPortable,
    /// Neither could be shown.
    Undecided,
}

impl fmt::Display for Portable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Portable => "portable",
            Self::NotPortable => "not-portable",
            Self::Undecided => "undecided",
        })
    }
}

/// It serialises as what `portable --format json` prints, less the commands.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Portability {
    /// The verdict.
    pub verdict: Portable,
    /// Each place where two runs were seen to part, in the order of the lines.
    pub hazards: Vec<Hazard>,
    /// What was neither shown to be harmless nor seen to do harm.
    pub unsettled: Vec<Unsettled>,
    /// What may differ and does not count, such as the width of a zone.
    pub notes: Vec<Diagnostic>,
    /// If replies were searched for, the exceptions that some lead to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exceptions: Option<Vec<Provoked>>,
}

/// A choice that the standard leaves open, and that changes what a program does.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Hazard {
    /// The line in which the two runs part.
    pub line: u32,
    /// The id of the choice, such as `comparison`.
    pub choice: &'static str,
    /// The clause of the dialect's document that leaves it open.
    pub clause: &'static str,
    /// What is open here, in words.
    pub message: String,
    /// How to make the line safe.
    pub hint: &'static str,
    /// The replies that both runs are given.
    pub replies: Vec<String>,
    /// The seed that both are given, if they come to a RANDOMIZE.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// Two runs that the standard allows, and that differ.
    pub runs: [HazardRun; 2],
}

/// One of the two runs of a hazard. To replay it, start the program under its profile.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct HazardRun {
    /// It serialises as the text that `--profile` takes.
    #[serde(serialize_with = "as_settings")]
    pub profile: Profile,
    /// The step at which it parts from the other, or else first shows something different.
    pub step: u64,
    /// What it does there, and the first thing that it shows differently, in words.
    pub does: String,
    /// All that it prints.
    pub output: String,
    /// Its exceptions.
    pub exceptions: Vec<Diagnostic>,
    /// How it ends.
    pub ending: Ending,
    /// The steps after which it was stopped, if it was.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_steps: Option<u64>,
}

fn as_settings<S: serde::Serializer>(profile: &Profile, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&profile.to_settings())
}

/// Something that keeps a program from being called portable, though no harm was seen.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Unsettled {
    /// Its line, unless it concerns the program as a whole.
    pub line: Option<u32>,
    /// The id of the choice; or `length`, `replies` or `interrupted` for a run that was not
    /// followed to its end.
    pub choice: &'static str,
    /// The clause that leaves it open, if it is a choice.
    pub clause: Option<&'static str>,
    /// In words.
    pub message: String,
}

/// An exception, with the simplest replies that were found to lead to it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Provoked {
    /// The exception, as the definition raises it.
    #[serde(flatten)]
    pub exception: Diagnostic,
    /// The replies.
    pub replies: Vec<String>,
}
