//! The four definitions, as data.
//!
//! Where a document simply has or lacks a rule, the catalogue says so and the code asks
//! [`Dialect::has`]. Where documents give rival rules, the choice has a name here.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Requirement;

/// A document that defines BASIC.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// Standard ECMA-55, Minimal BASIC (1978).
    #[default]
    Ecma55,
    /// ISO 6373, Minimal BASIC (1984).
    Iso6373,
    /// Lee, Beckhardt and Karshmer, BASIC Specifications (1973).
    Umass73,
    /// Lee, The formal definition of the BASIC language (1972).
    Lee72,
}

/// How a subscript or an ON value becomes an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ToInteger {
    Nearest,
    Floor,
}

/// What INT does to a negative fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IntFunction {
    Floor,
    TowardZero,
}

/// What raising zero to a power that is not positive does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ZeroPower {
    /// 1 for a zero exponent, a nonfatal exception for a negative one.
    Defined,
    Fatal,
}

/// What RND does with an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RndArgument {
    Forbidden,
    Seeds,
    Ignored,
}

/// How much one step does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grain {
    /// A document in prose has no instructions, so a step that would only hand on is left out.
    Merged,
    /// Each instruction of Lee's Appendix 3 is a step.
    Lee,
}

/// Where a loop keeps its state, and when it sets its control variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loops {
    /// Each for-block has its own variables; the control variable is set, then tested.
    AssignThenTest,
    /// Each for-block has its own variables; only a value that passes the test is assigned.
    TestThenAssign,
    /// FOR and NEXT meet on a stack, at run time.
    Stacked,
}

/// What ON does with a value that selects no line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OnOutOfRange {
    Fatal,
    FallThrough,
    Clamp,
}

/// Which jumps to a line that is not there get a program rejected. The rest fail when taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RejectedJumps {
    All,
    Unconditional,
    None,
}

/// Whose rules lay out numbers and strings on the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PrintStyle {
    /// Numbers end in a space; an item that does not fit moves to a new line whole.
    Minimal,
    /// A semicolon parts two numbers; a string breaks at the margin.
    Umass,
}

/// What happens when a reply has the wrong number of data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WrongCount {
    AskAgain,
    /// Ask for what is missing, and drop what is left over.
    MakeDo,
}

/// Whether a datum that looks like a number can go to a string variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumericData {
    AlsoStrings,
    OnlyNumbers,
}

/// What a document decides where the documents disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choices {
    pub to_integer: ToInteger,
    pub int: IntFunction,
    pub zero_power: ZeroPower,
    pub rnd: RndArgument,
    pub grain: Grain,
    pub loops: Loops,
    pub on_out_of_range: OnOutOfRange,
    pub rejected_jumps: RejectedJumps,
    pub print: PrintStyle,
    pub wrong_count: WrongCount,
    pub numeric_data: NumericData,
}

const MINIMAL: Choices = Choices {
    to_integer: ToInteger::Nearest,
    int: IntFunction::Floor,
    zero_power: ZeroPower::Defined,
    rnd: RndArgument::Forbidden,
    grain: Grain::Merged,
    loops: Loops::AssignThenTest,
    on_out_of_range: OnOutOfRange::Fatal,
    rejected_jumps: RejectedJumps::All,
    print: PrintStyle::Minimal,
    wrong_count: WrongCount::AskAgain,
    numeric_data: NumericData::AlsoStrings,
};

const UMASS: Choices = Choices {
    to_integer: ToInteger::Floor,
    int: IntFunction::TowardZero,
    zero_power: ZeroPower::Fatal,
    rnd: RndArgument::Seeds,
    loops: Loops::TestThenAssign,
    on_out_of_range: OnOutOfRange::FallThrough,
    rejected_jumps: RejectedJumps::Unconditional,
    print: PrintStyle::Umass,
    wrong_count: WrongCount::MakeDo,
    numeric_data: NumericData::OnlyNumbers,
    ..MINIMAL
};

const LEE: Choices = Choices {
    to_integer: ToInteger::Floor,
    rnd: RndArgument::Ignored,
    grain: Grain::Lee,
    loops: Loops::Stacked,
    on_out_of_range: OnOutOfRange::Clamp,
    rejected_jumps: RejectedJumps::None,
    ..MINIMAL
};

impl Dialect {
    /// Every dialect.
    pub const ALL: &'static [Self] = &[Self::Ecma55, Self::Iso6373, Self::Umass73, Self::Lee72];

    /// The name that `--dialect` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ecma55 => "ecma55",
            Self::Iso6373 => "iso6373",
            Self::Umass73 => "umass73",
            Self::Lee72 => "lee72",
        }
    }

    /// The short title of its document.
    pub fn document(self) -> &'static str {
        match self {
            Self::Ecma55 => "ECMA-55",
            Self::Iso6373 => "ISO 6373",
            Self::Umass73 => "UMass 1973",
            Self::Lee72 => "Lee 1972",
        }
    }

    /// Its requirements, in the catalogue's order.
    pub fn requirements(self) -> impl Iterator<Item = Requirement> {
        Requirement::ALL.iter().copied().filter(move |each| self.has(*each))
    }

    pub(crate) fn has(self, requirement: Requirement) -> bool {
        requirement.applies_to(self)
    }

    /// The first of two rival requirements if this dialect has it, or else the second.
    pub(crate) fn either(self, first: Requirement, second: Requirement) -> Requirement {
        if self.has(first) { first } else { second }
    }

    pub(crate) fn choices(self) -> Choices {
        match self {
            Self::Ecma55 | Self::Iso6373 => MINIMAL,
            Self::Umass73 => UMASS,
            Self::Lee72 => LEE,
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A name that is no dialect's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a dialect; the dialects are ecma55, iso6373, umass73 and lee72")]
pub struct UnknownDialect(String);

impl FromStr for Dialect {
    type Err = UnknownDialect;

    fn from_str(name: &str) -> Result<Self, UnknownDialect> {
        let found = Self::ALL.iter().find(|each| each.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| UnknownDialect(name.to_owned()))
    }
}
