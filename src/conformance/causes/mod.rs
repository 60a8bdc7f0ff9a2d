//! Why an implementation fails: one loop, from failing programs to faults.
//!
//! A failure is shrunk to a *witness* (`shrink.rs`, `witness.rs`). Small edits are tried until one passes, and
//! that is its *contrast* (`contrast.rs`). What has to stay for it to fail is its *trigger*
//! (`trigger.rs`). Another failure belongs to the same fault if it has the trigger and the same edit
//! cures it (`compare.rs`, `repair.rs`), or
//! if it goes round the loop and comes to the same (`likeness.rs`). The rule is a label that is put on last (`name.rs`).

mod climb;
mod compare;
mod contrast;
mod explain;
mod failure;
mod fault;
mod inquiry;
mod likeness;
mod name;
mod passing;
mod repair;
mod shrink;
mod trial;
mod trigger;
mod witness;

pub(crate) use failure::{Failure, Link, Progress};
pub use fault::Basis;
pub(crate) use fault::{Fault, FindingId};
pub(crate) use inquiry::{Effort, Inquiry, Knowledge};
pub(crate) use trial::Trial;
