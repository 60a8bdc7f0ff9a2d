//! What a step did, apart from its assignment. Whatever has to act on a step goes by this. The rules
//! that a step cites are only for the reader.

use std::sync::Arc;

use crate::standard::Requirement;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Effect {
    #[default]
    None,
    /// Whether the relation of an IF holds.
    Compared(bool),
    /// Whether a loop's test lets it make another pass.
    Tested(bool),
    /// The place in the list of an ON that was chosen, counting from 1, unless none was.
    Selected(Option<u32>),
    /// It took a value of RND.
    Drew,
    Overflowed,
    Underflowed,
    BadReply(ReplyFault),
}

/// What a step of PRINT or INPUT has put on the page.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Printed {
    Text(Arc<str>),
    Number {
        value: f64,
        /// Whether a semicolon puts a space before it (UMass 7.1.3.1).
        is_parted: bool,
    },
    Comma,
    Tab,
    /// The end of a list with no separator after it.
    EndOfLine,
    Prompt,
}

/// What is wrong with a reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ReplyFault {
    IllFormed,
    TooFew,
    TooMany,
    WrongType,
    Overflow,
    StringOverflow,
    /// It has too few data, and only the rest are asked for.
    Incomplete,
    /// It has too many data, and the rest are ignored.
    Excess,
}

impl ReplyFault {
    /// The rule that makes it an exception.
    pub fn rule(self) -> Requirement {
        match self {
            Self::IllFormed => Requirement::InputReplyForm,
            Self::TooFew => Requirement::InputTooFew,
            Self::TooMany => Requirement::InputTooMany,
            Self::WrongType => Requirement::InputType,
            Self::Overflow => Requirement::InputOverflow,
            Self::StringOverflow => Requirement::InputStringOverflow,
            Self::Incomplete => Requirement::InputAskForRest,
            Self::Excess => Requirement::InputExcessIgnored,
        }
    }
}
