//! The implementation under test: how to run it, and what is known of it.

mod control;
#[cfg(feature = "cli")]
pub(crate) mod external;
mod implementation;
mod noise;
mod probe;
mod subject;
mod trimmed;

pub use implementation::{Implementation, Reference};
pub use probe::{Probed, probe};
pub(crate) use subject::Subject;
pub(crate) use trimmed::Trimmed;
