//! The parts of the language that a recipe can leave out.

use std::str::FromStr;

use crate::standard::{Requirement, Topic};

macro_rules! features {
    ($($(#[$doc:meta])* $variant:ident $name:literal)+) => {
        /// A part of the language that generated programs may use. LET, PRINT, END, integers and
        /// `+ - *` are always there.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Feature { $($(#[$doc])* $variant,)+ }

        impl Feature {
            /// Every feature.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The name that `--features` and `--without` take.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }
        }
    };
}

features! {
    /// String variables.
    Strings "strings"
    /// Arrays, DIM and OPTION.
    Arrays "arrays"
    /// Fractions, exrads and division.
    Fractions "fractions"
    /// Involution.
    Powers "powers"
    /// The supplied functions but RND.
    Functions "functions"
    /// RND and RANDOMIZE.
    Random "random"
    /// DEF.
    Def "def"
    /// IF and GOTO.
    If "if"
    /// ON, with GOTO.
    On "on"
    /// FOR and NEXT.
    For "for"
    /// GOSUB and RETURN, with STOP.
    Gosub "gosub"
    /// READ, DATA and RESTORE.
    Data "data"
    /// INPUT.
    Input "input"
    /// Commas, TAB and lines that reach the margin.
    Layout "layout"
    /// Exceptions, with a fatal one only as the last act.
    Exceptions "exceptions"
    /// Remarks, odd spacing, leading zeros and the dialect's other spellings.
    Spelling "spelling"
}

/// A name that is no feature's.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is not a feature of the generator")]
pub struct UnknownFeature(String);

impl FromStr for Feature {
    type Err = UnknownFeature;

    fn from_str(name: &str) -> Result<Self, UnknownFeature> {
        let found = Self::ALL.iter().find(|each| each.name() == name);
        found.copied().ok_or_else(|| UnknownFeature(name.to_owned()))
    }
}

impl Feature {
    /// The feature that a program has if it uses this rule, unless every program may.
    pub(crate) fn of(rule: Requirement) -> Option<Self> {
        use Requirement as R;
        Some(match (rule.topic(), rule) {
            (
                _,
                R::ConstantOverflow
                | R::ConstantOverflowRecovery
                | R::ConstantUnderflow
                | R::ConstantUnderflowReported
                | R::SubscriptRange
                | R::ZeroPowerFatal
                | R::DivisionByZero
                | R::DivisionByZeroRecovery
                | R::Overflow
                | R::OverflowRecovery
                | R::NegativeToFractional
                | R::ZeroToNegative
                | R::ZeroToNegativeRecovery
                | R::Underflow
                | R::UnderflowReported
                | R::LogDomain
                | R::SqrDomain
                | R::FunctionOverflow
                | R::FunctionOverflowRecovery
                | R::FunctionUnderflow
                | R::FunctionUnderflowReported,
            ) => Self::Exceptions,
            (_, R::InvolutionArrow | R::InvolutionAsterisks | R::LetKeywordOptional | R::Reset) => {
                Self::Spelling
            }
            (Topic::Remark, _) => Self::Spelling,
            (
                _,
                R::StringName
                | R::StringNameDigit
                | R::StringValue
                | R::StringLength
                | R::StringDistinct,
            ) => Self::Strings,
            (_, R::ArrayName | R::OptionBase) => Self::Arrays,
            (Topic::Dim, _) => Self::Arrays,
            (
                _,
                R::ExplicitPoint | R::ExplicitPointScaled | R::ImplicitPointScaled | R::Division,
            ) => Self::Fractions,
            (_, R::Involution | R::InvolutionFirst | R::InvolutionLeft | R::InvolutionNoChain) => {
                Self::Powers
            }
            (_, R::Rnd | R::RndSeeded | R::RndUniform | R::RndSequence | R::RndRepeatable) => {
                Self::Random
            }
            (Topic::Randomize, _) => Self::Random,
            (
                _,
                R::ArgumentCount
                | R::Abs
                | R::Atn
                | R::Cos
                | R::Exp
                | R::Int
                | R::IntTowardZero
                | R::Log
                | R::Sgn
                | R::Sin
                | R::Sqr
                | R::Tan,
            ) => Self::Functions,
            (Topic::Def, _) => Self::Def,
            (_, R::Goto) => Self::If,
            (Topic::If, _) => Self::If,
            (Topic::On, _) => Self::On,
            (Topic::For, _) => Self::For,
            (Topic::Gosub | Topic::Stop, _) => Self::Gosub,
            (_, R::Restore) => Self::Data,
            (Topic::Read, _) => Self::Data,
            (Topic::Input, _) => Self::Input,
            (
                _,
                R::PrintComma
                | R::PrintCommaLastZone
                | R::Tab
                | R::TabRounded
                | R::TabBackwards
                | R::TabReduced
                | R::TabRange
                | R::TabRangeRecovery,
            ) => Self::Layout,
            _ => return None,
        })
    }
}
