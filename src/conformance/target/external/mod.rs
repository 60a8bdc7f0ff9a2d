//! An implementation that is another program.

mod adapter;
mod process;

pub(crate) use adapter::{Adapter, External};
