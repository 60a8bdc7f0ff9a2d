//! What came of testing a property.

use std::fmt;

use serde::Serialize;
use serde::ser::SerializeMap;

use crate::standard::Requirement;

/// The five results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    /// It holds in every allowed run of every instance that was tried.
    Holds,
    /// No run was seen to break it, but the search could not cover them all.
    Undecided,
    /// Some run that the standard allows breaks it.
    Open,
    /// Too few instances reached its rules or met its assumptions.
    Vacuous,
    /// The definition's own run breaks it; or the implementation does, in a run that is not allowed.
    Fails,
}

impl Standing {
    /// All five, from the best to the worst.
    pub const ALL: [Self; 5] =
        [Self::Holds, Self::Undecided, Self::Open, Self::Vacuous, Self::Fails];

    /// Whether it makes the exit status 1.
    pub fn is_failure(self) -> bool {
        self >= Self::Vacuous
    }
}

impl fmt::Display for Standing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// One property's result. It serialises as in `property --format json`, less the command.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tested {
    /// The property's name.
    pub name: String,
    /// The requirements that it is about.
    pub tests: Vec<Requirement>,
    /// The result.
    pub result: Standing,
    /// The result, in words.
    pub detail: String,
    /// How many instances were tried.
    pub instances: usize,
    /// How many others broke an assumption.
    pub dropped: usize,
    /// How many others were not programs of the dialect.
    pub unloadable: usize,
    /// Whether every way to fill its holes was tried.
    pub exhaustive: bool,
    /// The simplest instance found that gives this result, unless it holds or is vacuous.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Counterexample>,
}

/// An instance on which a claim is broken, or is not settled.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each hole's name, with its value.
    #[serde(serialize_with = "as_map")]
    pub holes: Vec<(String, String)>,
    /// The program.
    pub program: String,
    /// If the claim is that comparisons hold, the program with lines at its end that test them.
    #[serde(skip)]
    pub with_checks: Option<String>,
    /// Its replies.
    pub replies: Vec<String>,
    /// The second program, if the claim is that they behave the same.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub same_as: Option<String>,
    /// The second program, if the claim is that they behave differently.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub differs_from: Option<String>,
    /// The claim, in words.
    pub claim: String,
    /// What happened instead.
    pub seen: String,
    /// The rules that the definition's own run applies.
    pub rules: Vec<Requirement>,
    /// If it is open or undecided, the choice that this comes of.
    #[serde(flatten)]
    pub choice: Option<OpenChoice>,
    /// The settings of `--profile` under which the definition breaks it, unless those are the default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<String>,
    /// If an implementation fails, the title of the finding that gives the cause.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
}

/// Something that the standard leaves to the implementation.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct OpenChoice {
    /// Its id, such as `tie`.
    pub choice: &'static str,
    /// In words.
    pub what: &'static str,
    /// The clause that leaves it open.
    pub clause: String,
    /// Its line, unless it lies in the claim itself or in the program as a whole.
    pub line: Option<u32>,
}

fn as_map<S: serde::Serializer>(
    pairs: &[(String, String)],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(Some(pairs.len()))?;
    pairs.iter().try_for_each(|(name, value)| map.serialize_entry(name, value))?;
    map.end()
}
