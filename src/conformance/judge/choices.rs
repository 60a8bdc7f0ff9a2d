//! What the documents leave open: every way in which one allowed run can part from another.
//!
//! The search takes an alternative only if this table has a clause for it in the dialect.

use crate::standard::Dialect::{Ecma55, Iso6373, Lee72, Umass73};
use crate::standard::{Dialect, Force, Requirement};

/// What it takes for a run to be explained, the cheapest first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cost {
    #[default]
    Free,
    /// It breaks a rule that the dialect only borrows from ECMA-55.
    Unspecified,
    Extension,
    Departure,
    Violation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Price {
    Free,
    /// It gives a meaning to something that this rule does not allow.
    Extends(Requirement),
    /// It goes against this rule, so the cost depends on how firmly the dialect lays that down.
    Breaks(Requirement),
}

/// Each dialect that leaves a choice open, with the clause of its document that does.
type Clauses = &'static [(Dialect, &'static str)];
const PRECISION: Clauses = &[(Ecma55, "8.6"), (Iso6373, "9.6"), (Umass73, "4.1"), (Lee72, "A2")];

/// Builds the enum and its table from one list, so that they cannot drift apart.
macro_rules! choices {
    ($($(#[$doc:meta])* $name:ident $(($rule:ident))? $id:literal: $price:expr, $what:literal, $clauses:expr;)+) => {
        /// A place where a run may go otherwise than the definition's own.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Choice {
            $($(#[$doc])* $name $((choices!(@type $rule)))?,)+
        }

        impl Choice {
            fn row(self) -> (Clauses, Price, &'static str) {
                use Price::{Breaks, Extends, Free};
                use Requirement as R;
                match self {
                    $(Self::$name $(($rule))? => ($clauses, $price, $what),)+
                }
            }

            /// The name by which a report knows it.
            pub fn id(self) -> &'static str {
                match self {
                    $(Self::$name { .. } => $id,)+
                }
            }

            /// One of each, with this rule in those that have one.
            #[cfg(test)]
            fn all(any: Requirement) -> Vec<Self> {
                vec![$(Self::$name $(({ let $rule = any; $rule }))?),+]
            }
        }
    };
    (@type $rule:ident) => { Requirement };
}

choices! {
    Comparison "comparison": Free, "a comparison or a loop's test on numbers whose bounds overlap",
        PRECISION;
    Rounding "tie": Free, "the integer for a subscript, ON or TAB, where the bounds hold a tie or several",
        &[(Ecma55, "7.4, 12.4, 14.4"), (Iso6373, "8.4, 13.4, 15.4"), (Umass73, "4.1"), (Lee72, "A2")];
    Sign "sign": Free, "the sign of a divisor, a base, an exponent, an increment or an argument near zero",
        PRECISION;
    Edge "edge": Free, "the value of INT or SGN, where the bounds of its argument hold an edge",
        PRECISION;
    PrintedDigits "lost-digits": Free, "the digits of a printed number, within its bounds",
        PRECISION;
    Range "range": Free, "whether a number is within range",
        &[(Ecma55, "6.4"), (Iso6373, "7.4"), (Umass73, "2"), (Lee72, "A2")];
    StaysInfinite "stays-infinite": Free, "whether arithmetic on machine infinity gives machine infinity",
        &[(Iso6373, "4.12")];
    Grouping "grouping": Free, "whether a regrouped sum or product is within range",
        &[(Ecma55, "8.4"), (Iso6373, "9.4"), (Umass73, "6.1")];
    Order "order": Free, "the order of operands, where a program can tell",
        &[(Ecma55, "8.4"), (Iso6373, "9.4"), (Umass73, "6.1"), (Lee72, "A3.15")];
    NeedlessOperand "needless-operand": Free, "whether a factor is evaluated when the other is zero",
        &[(Umass73, "6.1")];
    UnfinishedPrint "unfinished-print": Free, "whether a PRINT that a fatal exception stops shows its earlier items",
        &[(Ecma55, "14.4"), (Iso6373, "15.4"), (Umass73, "7.1.3.1"), (Lee72, "A3.31")];
    InitialValue "unassigned-variable": Free, "what the use of an unassigned variable does",
        &[(Ecma55, "7.4, 7.6"), (Iso6373, "8.4, 8.6")];
    StringLength "long-string": Free, "whether a variable can keep a long string",
        &[(Ecma55, "6.6, 11.5"), (Iso6373, "7.6, 12.5"), (Umass73, "5.2")];
    UnderflowingReply "underflowing-reply": Free, "whether a reply that underflows is asked for again",
        &[(Ecma55, "15.6"), (Iso6373, "16.6"), (Umass73, "6.1")];
    SeedAskedFor "seed-asked-for": Free, "whether RANDOMIZE asks the user",
        &[(Ecma55, "20.6"), (Iso6373, "21.6")];
    ConstantLength "constant-length": Free, "whether a string constant of over six characters is accepted",
        &[(Umass73, "4.2")];
    ConstantDigits "constant-digits": Free, "whether a constant of over six digits, or out of range, is accepted",
        &[(Umass73, "4.1")];
    LineLength "line-length": Free, "whether a long line is accepted",
        &[(Umass73, "3.2")];
    LoopDepth "loop-depth": Free, "whether loops may be nested over four deep",
        &[(Umass73, "7.1.2.3")];
    GosubDepth "gosub-depth": Free, "how many GOSUBs may be pending",
        &[(Umass73, "7.1.2.4.1")];
    MissingLine "missing-line": Free, "whether IF or ON to a missing line is refused before the run",
        &[(Umass73, "4.3")];
    Misuse "misuse": Free, "whether the misuse of a supplied function is fatal",
        &[(Umass73, "8.2")];
    Escape "escape": Free, "which character in a reply halts the run",
        &[(Umass73, "7.1.3.3")];
    IllFormedReply "ill-formed-reply": Extends(R::InputReplyForm), "a reply that is not well formed is accepted",
        &[(Ecma55, "A3"), (Iso6373, "2"), (Umass73, "7.1.3.3")];
    ShortRange "short-range": Breaks(R::ConstantRangeRecommended), "the range of numbers is short of 1E-37 to 1E37",
        &[(Iso6373, "7.4"), (Umass73, "2"), (Lee72, "A2")];
    FewDigits "few-digits": Breaks(R::Accuracy), "arithmetic keeps fewer than six digits",
        PRECISION;
    /// With the recovery that is not followed.
    OtherRecovery(rule) "other-recovery": Breaks(rule), "the recovery from an exception is not the recommended one",
        &[(Ecma55, "3"), (Iso6373, "2"), (Umass73, "2"), (Lee72, "A3.16")];
    /// With the recovery that is not followed.
    NoRecovery(rule) "no-recovery": Breaks(rule), "the run ends at a nonfatal exception",
        &[(Ecma55, "3"), (Iso6373, "2"), (Umass73, "2"), (Lee72, "A3.16")];
    /// With the rule by which ECMA-55 ends the run.
    UnlistedError(rule) "unlisted-error": Breaks(rule), "the run goes on after a fatal exception",
        &[(Lee72, "A3.16")];
}

impl Choice {
    /// What is open, or for a choice with a cost, what the run does.
    pub fn what(self) -> &'static str {
        self.row().2
    }

    /// The rule that it goes against, if any.
    pub fn rule(self) -> Option<Requirement> {
        match self.row().1 {
            Price::Free => None,
            Price::Extends(rule) | Price::Breaks(rule) => Some(rule),
        }
    }

    pub fn clause(self, dialect: Dialect) -> Option<&'static str> {
        self.row().0.iter().find(|(open, _)| *open == dialect).map(|(_, clause)| *clause)
    }

    /// What taking it costs, or `None` if the dialect's document does not allow it.
    pub(super) fn cost(self, dialect: Dialect) -> Option<Cost> {
        self.clause(dialect)?;
        match self.row().1 {
            Price::Free => Some(Cost::Free),
            Price::Extends(_) => Some(Cost::Extension),
            Price::Breaks(rule) if !dialect.has(rule) => Some(Cost::Free),
            Price::Breaks(rule) if rule.is_borrowed(dialect) => Some(Cost::Unspecified),
            Price::Breaks(rule) => {
                (rule.force(dialect) == Force::Recommended).then_some(Cost::Departure)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Choice, Dialect, Requirement};

    /// Each row of the table above, as the manual has it: its words, then its four clauses.
    #[test]
    fn the_manual_lists_every_choice_with_its_clauses() {
        let manual = include_str!("../../../docs/judge.md").to_lowercase();
        for choice in Choice::all(Requirement::OverflowRecovery) {
            let clauses: Vec<&str> =
                Dialect::ALL.iter().map(|it| choice.clause(*it).unwrap_or("-")).collect();
            let listed = format!("| {} | {} |", choice.what(), clauses.join(" | "));
            assert!(manual.contains(&listed.to_lowercase()), "{listed}");
        }
    }
}
