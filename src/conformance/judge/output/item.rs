//! What a run prints, with no layout decided yet.

use std::sync::Arc;

use crate::conformance::judge::bounds::{Bounds, Digits};
use crate::conformance::judge::number::Number;
use crate::standard::Requirement;

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Text(Arc<str>),
    /// A string that may hold anything.
    AnyText,
    Number {
        number: Number,
        /// Whether a semicolon has put a space before it (UMass 7.1.3.1).
        is_parted: bool,
        digits: Digits,
    },
    Comma,
    /// A move to one of the columns within these bounds.
    Tab(Bounds),
    AnyColumn,
    EndLine,
    Prompt(Prompt),
    /// A reply, which may be echoed.
    Reply(Arc<str>),
}

impl Item {
    /// Whether it is an element of a print list.
    pub fn is_written(&self) -> bool {
        !matches!(self, Self::EndLine | Self::Prompt(_) | Self::Reply(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prompt {
    /// The first of an INPUT, and so the usual one.
    First,
    Again,
    ForSeed,
}

/// An item, with the line and the rule that call for it.
#[derive(Clone, Debug)]
pub(crate) struct Wanted {
    pub item: Item,
    pub line: u32,
    pub rule: Requirement,
}
