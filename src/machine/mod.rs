//! The abstract machine: its state, its storage and its instruction set.

mod cells;
mod definition;
mod early;
mod effect;
mod elements;
mod instruction;
mod lee;
mod mark;
mod overview;
mod place;
mod stack;
mod state;
mod step;
mod storage;
mod tree;

pub(crate) use definition::Definition;
pub(crate) use early::{Shift, Turn};
pub(crate) use effect::{Effect, Printed, ReplyFault};
pub(crate) use elements::{Elements, PAGE, Page};
pub(crate) use instruction::Instruction;
pub(crate) use lee::Lee;
pub use overview::{ArrayBounds, OpenLoop};
pub use place::Value;
pub(crate) use place::{Location, Place, Returned};
pub(crate) use state::{Answer, Components, Frame, LastPrinted, Own};
pub use state::{Ending, Request, State, Status};
pub(crate) use step::Assignment;
pub use step::{Change, Step};
pub use tree::ControlNode;
