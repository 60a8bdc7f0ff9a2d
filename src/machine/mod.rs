//! The abstract machine: its state, its storage and its instruction set.

mod definition;
mod instruction;
mod stack;
mod state;
mod step;
mod storage;

pub(crate) use definition::Definition;
pub(crate) use instruction::Instruction;
pub(crate) use state::{Answer, Components, Frame, LastPrinted, Own};
pub use state::{Ending, Request, State, Status};
pub(crate) use step::{Assignment, Returned, Stored, Texts};
pub use step::{Change, Step};
pub use storage::Value;
pub(crate) use storage::{Location, Place};
