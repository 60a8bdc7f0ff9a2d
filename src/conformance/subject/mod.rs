//! The implementation under test: how to run it, and what is known of it.

mod control;
mod examine;
#[cfg(feature = "cli")]
pub(crate) mod external;
mod implementation;
mod noise;
mod probe;
mod trimmed;

pub(crate) use examine::Subject;
pub use implementation::{Implementation, Reference};
pub use probe::{Probed, probe};
pub(crate) use trimmed::Trimmed;
