//! From bytes to rows, and from each row to a parse tree.

mod data;
mod decode;
mod diagnose;
mod grammar;
mod row;

pub(crate) use data::{datum, reply, string_value};
pub(crate) use decode::decode;
pub(crate) use diagnose::diagnose;
pub(crate) use grammar::{Node, Rule, parse};
pub(crate) use row::Row;

use crate::standard::{Dialect, Requirement};

/// How to read a program: in which dialect, and how strictly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Language {
    /// The definition to follow.
    pub dialect: Dialect,
    /// Whether to accept lower case, missing spaces, long lines, a missing LET or END, and any
    /// character in strings and remarks. It changes the meaning of no conforming program.
    pub lenient: bool,
}

impl Language {
    /// This dialect, read leniently.
    pub fn lenient(dialect: Dialect) -> Self {
        Self { dialect, lenient: true }
    }
}

impl From<Dialect> for Language {
    fn from(dialect: Dialect) -> Self {
        Self { dialect, lenient: false }
    }
}

/// A breach of a static rule within one row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub broken: Requirement,
    pub column: u32,
    pub message: String,
    pub remedy: Remedy,
}

/// What can be done about a [`Fault`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remedy {
    /// Lenient reading accepts it.
    Lenient,
    Hint(String),
    None,
}

impl Fault {
    pub fn new(broken: Requirement, column: u32, message: impl Into<String>) -> Self {
        Self { broken, column, message: message.into(), remedy: Remedy::None }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { remedy: Remedy::Hint(hint.into()), ..self }
    }

    pub fn waivable(self) -> Self {
        Self { remedy: Remedy::Lenient, ..self }
    }
}
