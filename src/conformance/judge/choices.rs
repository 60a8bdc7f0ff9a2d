//! What the documents leave open: every way in which one allowed run can part from another.
//!
//! The search takes an alternative only if this table has a clause for it in the dialect.

use crate::standard::{Dialect, Force, Requirement};

/// A place where a run may go otherwise than the definition's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Comparison,
    Rounding,
    Sign,
    Range,
    StaysInfinite,
    Grouping,
    Order,
    NeedlessOperand,
    UnfinishedPrint,
    InitialValue,
    StringLength,
    UnderflowingReply,
    SeedAskedFor,
    ConstantLength,
    ConstantDigits,
    LineLength,
    LoopDepth,
    GosubDepth,
    MissingLine,
    Misuse,
    Escape,
    IllFormedReply,
    ShortRange,
    FewDigits,
    /// With the recovery that is not followed.
    OtherRecovery(Requirement),
    /// With the recovery that is not followed.
    NoRecovery(Requirement),
    /// With the rule by which ECMA-55 ends the run.
    UnlistedError(Requirement),
}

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

/// The clauses of ECMA-55, ISO 6373, UMass 1973 and Lee 1972 that leave a choice open.
type Clauses = [&'static str; 4];
const CLOSED: &str = "-";
const PRECISION: Clauses = ["8.6", "9.6", "4.1", "A2"];

impl Choice {
    #[rustfmt::skip]
    fn row(self) -> (Clauses, Price, &'static str) {
        use Price::{Breaks, Extends, Free};
        use Requirement as R;
        match self {
            Self::Comparison => (PRECISION, Free, "a comparison or a loop's test on numbers whose bounds overlap"),
            Self::Rounding => (["7.4, 12.4, 14.4", "8.4, 13.4, 15.4", "4.1", "A2"], Free, "the integer for a subscript, ON or TAB, where the bounds hold a tie or several"),
            Self::Sign => (PRECISION, Free, "the sign of a divisor, a base, an exponent, an increment or an argument near zero"),
            Self::Range => (["6.4", "7.4", "2", "A2"], Free, "whether a number is within range"),
            Self::StaysInfinite => (["-", "4.12", "-", "-"], Free, "whether arithmetic on machine infinity gives machine infinity"),
            Self::Grouping => (["8.4", "9.4", "6.1", "-"], Free, "whether a regrouped sum or product is within range"),
            Self::Order => (["-", "-", "6.1", "A3.15"], Free, "the order of operands, where a program can tell"),
            Self::NeedlessOperand => (["-", "-", "6.1", "-"], Free, "whether a factor is evaluated when the other is zero"),
            Self::UnfinishedPrint => (["14.4", "15.4", "7.1.3.1", "A3.31"], Free, "whether a PRINT that a fatal exception stops shows its earlier items"),
            Self::InitialValue => (["7.4, 7.6", "8.4, 8.6", "-", "-"], Free, "what the use of an unassigned variable does"),
            Self::StringLength => (["6.6, 11.5", "7.6, 12.5", "5.2", "-"], Free, "whether a variable can keep a long string"),
            Self::UnderflowingReply => (["15.6", "16.6", "6.1", "-"], Free, "whether a reply that underflows is asked for again"),
            Self::SeedAskedFor => (["20.6", "21.6", "-", "-"], Free, "whether RANDOMIZE asks the user"),
            Self::ConstantLength => (["-", "-", "4.2", "-"], Free, "whether a string constant of over six characters is accepted"),
            Self::ConstantDigits => (["-", "-", "4.1", "-"], Free, "whether a constant of over six digits, or out of range, is accepted"),
            Self::LineLength => (["-", "-", "3.2", "-"], Free, "whether a long line is accepted"),
            Self::LoopDepth => (["-", "-", "7.1.2.3", "-"], Free, "whether loops may be nested over four deep"),
            Self::GosubDepth => (["-", "-", "7.1.2.4.1", "-"], Free, "how many GOSUBs may be pending"),
            Self::MissingLine => (["-", "-", "4.3", "-"], Free, "whether IF or ON to a missing line is refused before the run"),
            Self::Misuse => (["-", "-", "8.2", "-"], Free, "whether the misuse of a supplied function is fatal"),
            Self::Escape => (["-", "-", "7.1.3.3", "-"], Free, "which character in a reply halts the run"),
            Self::IllFormedReply => (["A3", "2", "7.1.3.3", "-"], Extends(R::InputReplyForm), "a reply that is not well formed is accepted"),
            Self::ShortRange => (["-", "7.4", "2", "A2"], Breaks(R::ConstantRangeRecommended), "the range of numbers is short of 1E-37 to 1E37"),
            Self::FewDigits => (PRECISION, Breaks(R::Accuracy), "arithmetic keeps fewer than six digits"),
            Self::OtherRecovery(rule) => (["3", "2", "2", "A3.16"], Breaks(rule), "the recovery from an exception is not the recommended one"),
            Self::NoRecovery(rule) => (["3", "2", "2", "A3.16"], Breaks(rule), "the run ends at a nonfatal exception"),
            Self::UnlistedError(rule) => (["-", "-", "-", "A3.16"], Breaks(rule), "the run goes on after a fatal exception"),
        }
    }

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
        Some(self.row().0[dialect as usize]).filter(|clause| *clause != CLOSED)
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
    /// Each row of the table above, as the manual has it: its words, then its four clauses.
    #[test]
    fn the_manual_lists_every_choice_with_its_clauses() {
        let manual = include_str!("../../../docs/judge.md");
        let rows = include_str!("choices.rs")
            .lines()
            .filter(|line| line.contains(" => (") && line.ends_with("\"),"));
        let mut count = 0;
        for row in rows {
            let quoted: Vec<&str> = row.split('"').skip(1).step_by(2).collect();
            let (what, clauses) = quoted.split_last().unwrap();
            let clauses = if clauses.is_empty() { &super::PRECISION } else { clauses };
            let listed = format!("| {what} | {} |", clauses.join(" | "));
            assert!(manual.to_lowercase().contains(&listed.to_lowercase()), "{listed}");
            count += 1;
        }
        assert!(count > 20);
    }
}
