//! What the judge can say about one run.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Observation, Observed, Reason};
use crate::standard::{Dialect, Requirement, Requirements};

/// How an observation stands to the standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// It is allowed.
    Conforms,
    /// It breaks a requirement.
    Violates,
    /// It breaks only a recommendation.
    Departs,
    /// A program or a reply outside the standard was accepted, which is allowed if documented.
    Extension,
    /// It depends on something left open, or could not be observed.
    Inconclusive,
}

impl Verdict {
    /// All five.
    pub const ALL: [Self; 5] =
        [Self::Conforms, Self::Violates, Self::Departs, Self::Extension, Self::Inconclusive];
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// A verdict with its grounds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The verdict.
    pub verdict: Verdict,
    /// The requirement at stake. If the run does not show which rule is broken, as with a wrong
    /// value, it is [`Requirement::AcceptsPrograms`]; in a report it is that of the case's finding.
    pub requirement: Option<Requirement>,
    /// The line of the program at which it shows.
    pub line: Option<u32>,
    /// The grounds, in words.
    pub detail: String,
    /// What the standard allows there.
    pub allowed: Option<String>,
    /// What was seen there.
    pub seen: Option<String>,
    /// The whole of the run that it rests on, unless that conforms.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub observed: Option<Box<Observed>>,
    /// For an inconclusive case, the requirement whose finding keeps it from being judged.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub blocked_by: Option<Requirement>,
    #[serde(skip)]
    pub(crate) reason: Reason,
    /// The row of the output at which it shows, counting from 0.
    #[serde(skip)]
    pub(crate) row: Option<u32>,
    /// For a fault of layout, the verdict that there would be without that.
    #[serde(skip)]
    pub(crate) on_items: Option<Box<Judgement>>,
    #[serde(skip_serializing_if = "Symptom::is_plain")]
    pub(crate) symptom: Symptom,
    /// The requirements that the program exercises.
    #[serde(skip)]
    pub(crate) touched: Requirements,
    /// If the verdict takes a message for a report, the line of the first thing that can be reported.
    #[serde(skip)]
    pub(crate) reported_from: Option<u32>,
}

/// How a fault shows. For the last three the observation alone does not tell which rule is broken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Symptom {
    /// None, or one that points at its rule, such as a missing report.
    #[default]
    Plain,
    /// The right items are there, but their form or their place is wrong.
    Layout,
    /// It goes on past an exception as if there were none. The fault may lie in what led there.
    Unnoticed,
    /// An item is wrong, missing or extra.
    Content,
    /// A conforming program is refused or cut short, with a message.
    Refusal,
    /// A hang, a crash or a flood.
    Trouble,
}

impl Symptom {
    fn is_plain(&self) -> bool {
        *self == Self::Plain
    }

    pub fn is_ambiguous(self) -> bool {
        matches!(self, Self::Content | Self::Refusal | Self::Trouble)
    }
}

impl Judgement {
    pub(crate) fn new(
        verdict: Verdict,
        requirement: impl Into<Option<Requirement>>,
        reason: impl Into<Reason>,
    ) -> Self {
        let reason = reason.into();
        Self {
            verdict,
            requirement: requirement.into(),
            line: None,
            detail: reason.to_string(),
            allowed: None,
            seen: None,
            observed: None,
            blocked_by: None,
            reason,
            row: None,
            on_items: None,
            symptom: Symptom::Plain,
            touched: Requirements::default(),
            reported_from: None,
        }
    }

    /// If the verdict takes some words for the report of an exception, the first line that could have one.
    pub fn reported_from(&self) -> Option<u32> {
        self.reported_from
    }

    /// Whether it breaks a requirement or a recommendation.
    pub(crate) fn fails(&self) -> bool {
        matches!(self.verdict, Verdict::Violates | Verdict::Departs)
    }

    /// Whether every item is right, whatever their layout.
    pub(crate) fn has_right_items(&self) -> bool {
        self.verdict == Verdict::Conforms || self.symptom == Symptom::Layout
    }

    pub(crate) fn apart_from_layout(&self) -> &Self {
        self.on_items.as_deref().unwrap_or(self)
    }

    pub(crate) fn at(self, line: u32) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(crate) fn resting_on(self, seen: &Observation) -> Self {
        Self {
            observed: (self.verdict != Verdict::Conforms).then(|| Box::new(seen.into())),
            ..self
        }
    }

    pub(crate) fn showing(self, symptom: Symptom) -> Self {
        Self { symptom, ..self }
    }

    /// For a rule that the dialect only borrows.
    pub(crate) fn left_open_by(self, dialect: Dialect) -> Self {
        let detail =
            format!("{} does not settle this; by ECMA-55, {}", dialect.document(), self.detail);
        Self { verdict: Verdict::Inconclusive, detail, ..self }
    }

    /// Adds both sides, to the fields and to the words.
    pub(crate) fn contrasting(self, allowed: String, seen: String) -> Self {
        let detail = format!("{}: expected {allowed}, but saw {seen}", self.detail);
        Self { allowed: Some(allowed), seen: Some(seen), detail, ..self }
    }

    /// The rule that the run itself shows to be broken, if it shows one.
    pub(crate) fn shown_rule(&self) -> Option<Requirement> {
        self.requirement.filter(|rule| *rule != Requirement::AcceptsPrograms)
    }
}
