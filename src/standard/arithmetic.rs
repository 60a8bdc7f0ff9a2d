//! The ways in which a profile can round.

use serde::{Deserialize, Serialize};

/// Which way a result goes that a machine cannot hold exactly. A constant always goes to the nearest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearest number that it can hold.
    #[default]
    Nearest,
    /// The digits that do not fit are dropped.
    TowardZero,
    /// To the next number of greater magnitude.
    AwayFromZero,
}

/// How right the last digit is, of involution and of ATN, COS, EXP, LOG, SIN, SQR and TAN.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Functions {
    /// It is rounded as that of any result is.
    #[default]
    Rounded,
    /// The magnitude is one unit too small.
    Low,
    /// The magnitude is one unit too great.
    High,
}

/// Where a subscript, or the value of ON or TAB, goes from halfway between two integers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ties {
    /// To the greater.
    #[default]
    Up,
    /// To the less.
    Down,
}

impl Ties {
    /// The integer that is nearest to a value.
    pub(crate) fn nearest(self, value: f64) -> f64 {
        match self {
            Self::Up => libm::floor(value + 0.5),
            Self::Down => libm::ceil(value - 0.5),
        }
    }
}
