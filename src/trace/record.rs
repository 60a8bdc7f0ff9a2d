//! The lines of a trace. `docs/traces.md` describes the format.

use serde::{Deserialize, Serialize};

use crate::interpreter::Script;
use crate::machine::{Change, Ending, State};
use crate::standard::{Diagnostic, Dialect, Profile, Requirement};
use crate::syntax::Statement;

pub(super) const FORMAT: &str = "vdl-basic-trace";
pub(super) const VERSION: u32 = 1;

/// What one step of a trace is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// The execution of a statement.
    #[default]
    Statement,
    /// One instruction of the machine.
    Instruction,
}

#[cfg(feature = "cli")]
impl Level {
    /// How many steps of a trace a stretch has.
    pub(crate) fn count(self, stretch: &crate::engine::Skipped) -> u64 {
        match self {
            Self::Statement => stretch.statements,
            Self::Instruction => stretch.steps,
        }
    }
}

/// The first line of a trace. Another implementation need give only `format` and `version`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Header {
    /// Always `vdl-basic-trace`.
    pub format: String,
    /// The version of the format.
    pub version: u32,
    /// What a step is.
    pub level: Level,
    /// Which of `changes`, `output`, `exception` and `ending` are never left out where they apply.
    pub records: Vec<String>,
    /// Whether some steps were left out.
    pub narrowed: bool,
    /// The dialect of the run.
    pub dialect: Option<Dialect>,
    /// Whether the program was read leniently.
    pub lenient: bool,
    /// The profile of the run.
    pub profile: Option<Profile>,
    /// The seed of the first RANDOMIZE; each later one gets the next number.
    pub seed: Option<u64>,
    /// The limit on instructions.
    pub max_steps: Option<u64>,
    /// The replies that were known before the run. Those typed later are in the steps.
    pub replies: Vec<String>,
    /// The text of the program.
    pub program: Option<String>,
}

impl Header {
    /// The header for a run from this initial state, with these answers in store.
    pub fn new(start: &State, level: Level, answers: &Script) -> Self {
        let randomizes =
            start.text().lines.iter().any(|line| line.statement == Statement::Randomize);
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            level,
            records: ["changes", "output", "exception", "ending"].map(String::from).into(),
            narrowed: false,
            dialect: Some(start.text().dialect),
            lenient: start.text().lenient,
            profile: Some(start.profile().clone()),
            seed: Some(answers.seed).filter(|_| randomizes),
            max_steps: Some(start.components.most_steps).filter(|most| *most < u64::MAX),
            replies: answers.replies.iter().cloned().collect(),
            program: Some(start.text().source.text().to_owned()),
        }
    }

    pub(crate) fn records(&self, key: &str) -> bool {
        self.records.iter().any(|each| each == key)
    }
}

/// One step of a trace. Another implementation need give only `line`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// Its place in the trace, from 1.
    #[serde(default)]
    pub step: u64,
    /// The number of the line being executed.
    pub line: u32,
    /// The name of its instruction; for a statement, of its first.
    #[serde(default)]
    pub instruction: String,
    /// The chief rule that it applies.
    #[serde(default, deserialize_with = "if_known")]
    pub requirement: Option<Requirement>,
    /// Where the dialect's document states that rule.
    pub clause: Option<String>,
    /// The other rules that it applies.
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    pub also: Vec<Requirement>,
    /// For a statement: the number of its first instruction, as the debugger counts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at: Option<u64>,
    /// For a statement: whether this is more of one that an earlier step began.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub resumed: bool,
    /// For an instruction under `lee72`: the number of its rule in Lee's Appendix 3.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<u8>,
    /// For an instruction: itself with its arguments.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub detail: Option<String>,
    /// For an instruction: how many expansions lie between it and its statement.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub depth: Option<usize>,
    /// For a self-replacing instruction: what took its place, in the order of execution.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub expands: Vec<String>,
    /// For a value-returning instruction: the number, the location or the line that it passed on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub returns: Option<String>,
    /// The replies that it took.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub replies: Vec<String>,
    /// Its assignments, one for each variable.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<Change>,
    /// What it printed.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub output: String,
    /// Its last exception.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exception: Option<Diagnostic>,
    /// The exceptions before that one, if the statement had several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier_exceptions: Vec<Diagnostic>,
    /// How the run ended, on the last step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ending: Option<Ending>,
}

/// Another implementation may cite rules of its own.
fn if_known<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Option<Requirement>, D::Error> {
    Ok(Option::<String>::deserialize(from)?.as_deref().and_then(Requirement::from_id))
}

impl Record {
    /// Its exceptions, in order.
    pub fn exceptions(&self) -> impl Iterator<Item = &Diagnostic> {
        self.earlier_exceptions.iter().chain(&self.exception)
    }

    pub(crate) fn codes(&self) -> impl Iterator<Item = &str> {
        self.exceptions().map(|each| &*each.code)
    }

    pub(crate) fn change_of(&self, variable: &str) -> Option<&Change> {
        self.changes.iter().find(|each| each.variable == variable)
    }
}
