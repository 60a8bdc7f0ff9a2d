//! The state-transition function: one small function for each instruction, one file for each
//! family of clauses. Start at `step.rs`.

mod arithmetic;
mod control;
mod data;
mod environment;
mod exceptions;
mod expressions;
mod functions;
mod input;
mod lee;
mod limits;
mod loops;
mod print;
mod statements;
mod step;
mod transition;
mod variables;

pub(crate) use arithmetic::prefix;
pub use environment::{Environment, Script};
pub(crate) use exceptions::Origin;
pub(crate) use print::Spacing;
pub use step::{observe, step, successors};
