//! An implementation that is another program.

mod adapter;
mod command;
mod discovery;
mod driver;
mod process;
mod sieve;

pub(crate) use adapter::Adapter;
pub(crate) use command::quoted;
pub(crate) use discovery::{Discovered, NoWayIn, check, discover};
pub(crate) use driver::External;
pub(crate) use sieve::Sieve;
