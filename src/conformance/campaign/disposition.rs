//! What has become of a case, apart from its verdict.

use serde::{Deserialize, Serialize};

use crate::conformance::judge::{Judgement, Reason};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Keys", into = "Keys")]
pub(crate) enum Disposition {
    /// There is no more to say than its verdict does.
    #[default]
    AsJudged,
    /// It conforms once what another finding is about has been put right, or left aside.
    Excused,
    /// It fails, and counts as inconclusive because another finding may explain that.
    SetAside,
    /// It fails, and there was no time to find out why.
    Unexplained,
    /// A run of it has failed, and the failure did not repeat.
    Unsteady,
    /// The work ended before its turn came.
    NotRun,
}

impl Disposition {
    /// That of a case which no finding bears on.
    pub fn of(judgement: &Judgement) -> Self {
        match judgement.reason {
            Reason::Unsteady => Self::Unsteady,
            Reason::Untried => Self::SetAside,
            _ => Self::AsJudged,
        }
    }

    /// Whether the program was run, and what came of that can be relied on.
    #[cfg(feature = "cli")]
    pub fn is_settled(self) -> bool {
        !matches!(self, Self::Unsteady | Self::NotRun)
    }
}

/// A JSON report has a key for each disposition but the usual one, and at most one of them is there.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Keys {
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    excused: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    set_aside: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    unexplained: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    unsteady: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    not_run: bool,
}

impl From<Disposition> for Keys {
    fn from(disposition: Disposition) -> Self {
        Self {
            excused: disposition == Disposition::Excused,
            set_aside: disposition == Disposition::SetAside,
            unexplained: disposition == Disposition::Unexplained,
            unsteady: disposition == Disposition::Unsteady,
            not_run: disposition == Disposition::NotRun,
        }
    }
}

impl From<Keys> for Disposition {
    fn from(keys: Keys) -> Self {
        match keys {
            Keys { not_run: true, .. } => Self::NotRun,
            Keys { unsteady: true, .. } => Self::Unsteady,
            Keys { unexplained: true, .. } => Self::Unexplained,
            Keys { set_aside: true, .. } => Self::SetAside,
            Keys { excused: true, .. } => Self::Excused,
            Keys { .. } => Self::AsJudged,
        }
    }
}
