//! The parts of the language that a recipe can leave out.

use std::str::FromStr;

use crate::standard::Requirement;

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
        const STARTS_OF_IDS: &[(Feature, &[&str])] = &[
            (
                Feature::Exceptions,
                &["subscript.range", "expression.overflow", "expression.underflow"],
            ),
            (
                Feature::Exceptions,
                &["expression.division-by", "expression.zero-to-neg", "expression.zero-power"],
            ),
            (
                Feature::Exceptions,
                &["expression.negative-to-f", "constant.overflow", "constant.underflow"],
            ),
            (
                Feature::Exceptions,
                &["function.overflow", "function.underflow", "function.log-", "function.sqr-"],
            ),
            (
                Feature::Spelling,
                &["remark.", "let.keyword-optional", "restore.reset", "expression.involution-a"],
            ),
            (Feature::Strings, &["variable.string"]),
            (Feature::Arrays, &["variable.array-name", "dim.", "option.base"]),
            (
                Feature::Fractions,
                &["constant.explicit-point", "constant.implicit-point-", "expression.division"],
            ),
            (Feature::Powers, &["expression.involution"]),
            (Feature::Random, &["function.rnd", "randomize."]),
            (
                Feature::Functions,
                &["function.a", "function.c", "function.e", "function.i", "function.l"],
            ),
            (Feature::Functions, &["function.s", "function.t"]),
            (Feature::Def, &["def."]),
            (Feature::If, &["if.", "goto.transfers"]),
            (Feature::On, &["on."]),
            (Feature::For, &["for."]),
            (Feature::Gosub, &["gosub.", "stop."]),
            (Feature::Data, &["read.", "restore."]),
            (Feature::Input, &["input."]),
            (Feature::Layout, &["print.comma", "print.tab"]),
        ];
        let holds = |starts: &[&str]| starts.iter().any(|start| rule.id().starts_with(start));
        STARTS_OF_IDS.iter().find(|(_, starts)| holds(starts)).map(|(feature, _)| *feature)
    }
}
