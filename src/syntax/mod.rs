//! The typed abstract syntax.
//!
//! Numeric and string expressions are different types, jumps are resolved, and variables have
//! their places in storage. Only the translator builds a program, so one that breaks a static
//! rule does not exist. Nodes refer to one another by index, which lets an instruction name a node
//! and stay a few bytes long.

mod expression;
mod listing;
mod object;
mod program;
mod source;
mod statement;
mod table;
#[cfg(feature = "cli")]
mod trees;
mod vdl;

pub(crate) use expression::*;
pub(crate) use object::Object;
pub use program::Program;
pub(crate) use program::{AbstractProgram, Array, Body, ForBlock, Function, Line, Role, Simple};
pub(crate) use source::{Source, leading_number};
pub(crate) use statement::*;
pub(crate) use table::{Id, Table};
