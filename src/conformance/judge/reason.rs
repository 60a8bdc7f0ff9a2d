//! The grounds of a verdict, as data. They become words only when they are shown.

use std::fmt;

use super::Trouble;
use super::choices::Choice;
use crate::standard::Requirement;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Reason {
    /// Words on which nothing is decided: why a run is allowed or not settled, or what a saved
    /// report said.
    Remark(String),
    /// A failure that no one run of a conforming program shows: a measurement, a comparison of
    /// runs, or what became of a faulty program.
    Measured(String),
    /// A run has failed, and the failure did not repeat.
    Unsteady,
    /// It needs a feature that is known to be missing, so it was not run.
    Untried,
    Unreported,
    NarrowZones,
    /// The run is explained only by a choice that has a price.
    Chose(Choice),
    /// The right items are there, in the wrong form or place.
    Misprinted(Flaw),
    /// A word stands for a value that is not a number, or for one that is infinite.
    NotANumber,
    Infinite,
    WrongOutput,
    Refused,
    EndsTooSoon,
    NotBuilt,
    Trouble(Trouble),
}

/// What is wrong with the layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    NoFullStop,
    NoExradSign,
    /// The exrad starts with another letter than E.
    ExradLetter,
    /// There are empty rows before the first item.
    EmptyRow,
    /// The page does not show which rule is broken.
    Unclear,
    /// Anything else that this rule forbids.
    Against(Requirement),
}

impl Flaw {
    /// Whether it lies in how one number is written, which the page itself shows.
    pub fn is_of_form(self) -> bool {
        use Requirement as R;
        match self {
            Self::NoFullStop | Self::NoExradSign | Self::ExradLetter => true,
            Self::EmptyRow | Self::Unclear => false,
            Self::Against(rule) => matches!(
                rule,
                R::PrintScaled
                    | R::PrintNoLeadingZero
                    | R::PrintUnscaled
                    | R::PrintInteger
                    | R::PrintRounded
                    | R::PrintNumberForm
                    | R::PrintLeadingSpace
                    | R::PrintMinus
                    | R::PrintTrailingSpace
                    | R::PrintSemicolonSpace
            ),
        }
    }

    /// Whether the right form depends on the significance width.
    pub fn turns_on_width(self) -> bool {
        use Requirement as R;
        matches!(self, Self::Against(R::PrintScaled | R::PrintUnscaled | R::PrintRounded))
    }
}

impl Reason {
    /// Whether the page itself shows the fault, in the form of a number or the width of a zone.
    pub fn is_of_form(&self) -> bool {
        matches!(self, Self::Misprinted(flaw) if flaw.is_of_form())
            || matches!(self, Self::Infinite | Self::NarrowZones)
    }

    /// Whether no edit of the program could show more than it does.
    pub fn is_measured(&self) -> bool {
        matches!(self, Self::Measured(_))
    }

    pub fn is_overrun(&self) -> bool {
        matches!(self, Self::Trouble(trouble) if trouble.is_overrun())
    }

    /// Whether only a run with an exception can be given it.
    pub fn is_about_an_exception(&self) -> bool {
        matches!(
            self,
            Self::Unreported | Self::Chose(Choice::OtherRecovery(_) | Choice::NoRecovery(_))
        )
    }

    /// Whether only a run that prints can be given it.
    pub fn is_about_an_item(&self) -> bool {
        *self == Self::NotANumber || self.is_of_form()
    }

    pub fn ends_at_exception(&self) -> bool {
        matches!(self, Self::Chose(Choice::NoRecovery(_)))
    }
}

impl From<&str> for Reason {
    fn from(words: &str) -> Self {
        Self::Remark(words.to_owned())
    }
}

impl From<String> for Reason {
    fn from(words: String) -> Self {
        Self::Remark(words)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Remark(words) | Self::Measured(words) => words,
            Self::Unsteady => "it failed, but the failure did not repeat",
            Self::Untried => "it was not tried",
            Self::Unreported => "an exception is not reported",
            Self::NarrowZones => "the zones are too narrow",
            Self::Chose(choice) => choice.what(),
            Self::Misprinted(flaw) => return flaw.fmt(f),
            Self::NotANumber | Self::Infinite => "a value is not a number",
            Self::WrongOutput => "the output is wrong",
            Self::Refused => "a conforming program brings a message, and no output",
            Self::EndsTooSoon => "the run ends too soon",
            Self::NotBuilt => "the build step fails",
            Self::Trouble(_) => "the run does not end as it should",
        })
    }
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Requirement as R;
        f.write_str(match self {
            Self::NoFullStop => "the full stop is missing",
            Self::NoExradSign => "the sign of the exrad is missing",
            Self::ExradLetter => "the exrad does not start with a capital E",
            Self::EmptyRow => "there is an empty row that nothing prints",
            Self::Unclear => "the items are right, but not their layout",
            Self::Against(rule) => match rule {
                R::PrintNoLeadingZero => "a zero stands before the full stop",
                R::PrintScaled => {
                    "the number is not in the scaled form: one digit, a full stop, more digits, E and a signed exrad"
                }
                R::PrintUnscaled => "the number has an exrad that it does not need",
                R::PrintInteger => "an integer has a full stop, an exrad or a leading zero",
                R::PrintRounded => "the number has too many digits, or too few",
                R::PrintNumberForm => "what stands for the number is not one numeric constant",
                R::PrintLeadingSpace => {
                    "a number that is not negative does not start with one space"
                }
                R::PrintMinus => "a space stands before the minus sign",
                R::PrintTrailingSpace | R::PrintSemicolonSpace => {
                    "the space after a number is missing"
                }
                R::PrintSemicolon | R::PrintString => "there are spaces that nothing prints",
                R::PrintKeepsLine => "the line is ended after a closing separator",
                R::PrintEndsLine | R::PrintEmpty => "the line is not ended",
                R::PrintItemWraps | R::PrintStringBroken | R::PrintLongString => {
                    "the line is not broken where the margin calls for it"
                }
                R::InputPrompt | R::InputWaits => "the prompt is wrong",
                R::PrintComma | R::Tab | R::TabRounded | R::TabReduced | R::TabBackwards => {
                    "the next item starts in the wrong place"
                }
                _ => "the items are right, but not their layout",
            },
        })
    }
}
