//! An implementation that is another program.

mod adapter;
mod command;
mod conversation;
mod discovery;
mod driver;
mod folder;
mod introduction;
mod marks;
mod pattern;
mod process;
mod prompts;
mod sieve;

pub(crate) use adapter::Adapter;
pub(crate) use command::quoted;
pub(crate) use discovery::{Discovered, NoWayIn, check, discover};
pub(crate) use driver::External;
pub(crate) use sieve::Sieve;
