//! The parts of a profile that are not known, as when a measurement has failed.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A key of a profile that the judge would otherwise rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is the field of `Profile` with that name")]
pub enum ProfileKey {
    Margin,
    ZoneWidth,
    Zones,
    SignificanceWidth,
    Numbers,
    MachineInfinity,
    MachineInfinitesimal,
    Prompt,
    MaxString,
}

impl ProfileKey {
    pub(crate) const ALL: [Self; 9] = [
        Self::Margin,
        Self::ZoneWidth,
        Self::Zones,
        Self::SignificanceWidth,
        Self::Numbers,
        Self::MachineInfinity,
        Self::MachineInfinitesimal,
        Self::Prompt,
        Self::MaxString,
    ];

    /// How a profile's file spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Margin => "margin",
            Self::ZoneWidth => "zone_width",
            Self::Zones => "zones",
            Self::SignificanceWidth => "significance_width",
            Self::Numbers => "numbers",
            Self::MachineInfinity => "machine_infinity",
            Self::MachineInfinitesimal => "machine_infinitesimal",
            Self::Prompt => "prompt",
            Self::MaxString => "max_string",
        }
    }
}

/// What is known of a value that is not known exactly. The default knows nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Unknown {
    /// It is no less than this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_least: Option<f64>,
    /// It is no more than this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<f64>,
}

impl Unknown {
    pub(crate) fn between(
        at_least: impl Into<Option<f64>>,
        at_most: impl Into<Option<f64>>,
    ) -> Self {
        Self { at_least: at_least.into(), at_most: at_most.into() }
    }

    pub(crate) fn is_possible(self) -> bool {
        self.at_least.iter().chain(&self.at_most).all(|bound| bound.is_finite() && *bound > 0.0)
            && self.at_least.zip(self.at_most).is_none_or(|(least, most)| least <= most)
    }
}

/// As an inline table of TOML.
impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bounds = [("at_least", self.at_least), ("at_most", self.at_most)];
        let spelled = |(name, bound): (&str, Option<f64>)| match bound? {
            bound @ 1.0..1e9 => Some(format!(" {name} = {bound}")),
            bound => Some(format!(" {name} = {bound:e}")),
        };
        let bounds: Vec<String> = bounds.into_iter().filter_map(spelled).collect();
        write!(f, "{{{}{}}}", bounds.join(","), if bounds.is_empty() { "" } else { " " })
    }
}
