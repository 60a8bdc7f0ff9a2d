//! What an exploration finds.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::machine::{Ending, Value};
use crate::standard::Diagnostic;

/// The distinct outcomes of a program. It serialises as the object that `explore --format json` prints.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Exploration {
    /// That of the profile's own order comes first, and then those that depart least from it.
    pub outcomes: Vec<Outcome>,
    /// Whether every order was followed to its end.
    pub complete: bool,
    /// Why not, if not.
    pub limit: Option<Partial>,
}

/// One way in which a run can end.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// All that was printed.
    pub output: String,
    /// The exceptions, in order.
    pub exceptions: Vec<Diagnostic>,
    /// How it ended.
    pub ending: Ending,
    /// The program's variables that were assigned. Those of functions are left out.
    #[serde(serialize_with = "as_object")]
    pub variables: Vec<(String, Value)>,
    /// A shortest way to it: the fewest departures from the profile's order that lead here.
    pub way: Vec<Departure>,
    /// The line where its order first parts from that of another outcome, if there is another.
    pub line: Option<u32>,
}

fn as_object<S: Serializer>(pairs: &[(String, Value)], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

/// A place where a run takes one thing before another that the profile would have taken.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Departure {
    /// How many statements the run had begun.
    pub statement: u64,
    /// The line that was being executed.
    pub line: u32,
    /// What goes first, such as `RND at column 14`.
    pub first: String,
    /// What it goes before.
    pub before: String,
}

impl fmt::Display for Departure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { statement, line, first, before } = self;
        write!(f, "in line {line} (statement {statement}), {first} goes before {before}")
    }
}

/// The limit that left a list of outcomes partial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Partial {
    /// There were more different runs than may be kept.
    Runs,
    /// One run reached a limit of the machine, such as that on its steps.
    Steps,
    /// All the runs together took too many steps, or printed too much.
    Work,
}

impl fmt::Display for Partial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Runs => "there are more different runs than may be kept",
            Self::Steps => "a run reached a limit before its end",
            Self::Work => "the runs together took too many steps or printed too much",
        })
    }
}
