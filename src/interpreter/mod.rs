//! The state-transition function: one small function for each instruction, one file for each
//! family of clauses.

mod advance;
mod arithmetic;
mod control;
mod data;
mod environment;
mod exceptions;
mod expressions;
mod functions;
mod input;
mod loops;
mod print;
mod run;
mod short_cut;
mod stacks;
mod statements;
mod step;
mod transition;
mod variables;

pub use advance::{Progress, advance};
pub use environment::{Environment, Script};
pub(crate) use exceptions::Origin;
pub use run::Run;
pub use step::{observe, step};
