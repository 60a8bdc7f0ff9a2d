//! What a requirement is about.

use std::fmt;

/// The part of the language that a requirement is about. Its word is the first of the id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Character,
    String,
    Program,
    Space,
    Constant,
    Variable,
    Subscript,
    Expression,
    Function,
    Def,
    Let,
    Goto,
    If,
    Relation,
    Gosub,
    Return,
    On,
    Stop,
    For,
    Next,
    Print,
    Input,
    Read,
    Restore,
    Data,
    Dim,
    Option,
    Remark,
    Randomize,
    Conformance,
}

impl fmt::Display for Topic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}
