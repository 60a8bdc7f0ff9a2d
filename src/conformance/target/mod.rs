//! The implementation under test: how to run it, and what is known of it.

#[cfg(feature = "cli")]
pub(crate) mod external;
mod implementation;
mod probe;
mod trimmed;

pub use implementation::{Implementation, Reference};
pub use probe::{Probed, probe};
pub(crate) use trimmed::Trimmed;
